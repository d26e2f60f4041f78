"""`max_shift`: from leaving to finishing. The key binds beside a vehicle's own."""

import numpy as np

from fairvrp_kit.arrays import Ints
from fairvrp_kit.limits.maximum import Maximum
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.reach import there_and_back
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.vehicle_type import VehicleType


class MaxShift(Maximum):
    name = "max_shift"
    feature = Feature.MAX_SHIFT
    is_on_time = True

    def whole(self, vehicle: Vehicle, scale: Scale) -> int:
        return min(scale.durations.rounded_down(vehicle.max_shift), scale.durations.max_shift)

    def least(self, rounds: Rounds, kind: VehicleType) -> Ints:
        return np.add(*there_and_back(rounds, kind, "times"))
