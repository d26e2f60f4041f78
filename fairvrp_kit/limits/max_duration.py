"""`max_duration`: a route's driving, setup, service and reloading. The key binds beside a vehicle's own."""

import numpy as np

from fairvrp_kit.arrays import Ints
from fairvrp_kit.limits.maximum import Maximum
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.features import NO_FEATURES, Feature
from fairvrp_kit.problem.reach import there_and_back
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.vehicle_type import VehicleType


class MaxDuration(Maximum):
    name = "max_duration"
    is_on_time = True

    def whole(self, vehicle: Vehicle, scale: Scale) -> int:
        return min(scale.durations.rounded_down(vehicle.max_duration), scale.durations.max_duration)

    def features(self, rounds: Rounds) -> Feature:
        """A plain problem has this limit too, as long as a route's length tells its duration."""
        is_told = rounds.driving is rounds.travel and not rounds.profiles
        return NO_FEATURES if is_told else Feature.DURATION_TABLE

    def least(self, rounds: Rounds, kind: VehicleType) -> Ints:
        return np.add(*there_and_back(rounds, kind, "times"))
