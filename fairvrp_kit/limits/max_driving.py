"""`max_driving`: a route's time at the wheel, without service, waiting and the break."""

import numpy as np

from fairvrp_kit.arrays import Ints
from fairvrp_kit.limits.maximum import Maximum
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.reach import there_and_back
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.vehicle_type import VehicleType


class MaxDriving(Maximum):
    name = key = "max_driving"
    feature = Feature.MAX_DRIVING
    is_on_time = True

    def whole(self, vehicle: Vehicle, scale: Scale) -> int:
        return scale.durations.rounded_down(vehicle.max_driving)

    def least(self, rounds: Rounds, kind: VehicleType) -> Ints:
        return rounds.pace * np.add(*there_and_back(rounds, kind, "driving"))
