"""`max_stops`: the customers on a route. The kernels count them as one more dimension of capacity."""

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Ints
from fairvrp_kit.limits.maximum import Maximum
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.vehicle_type import VehicleType


class MaxStops(Maximum):
    name = "max_stops"
    feature = Feature.MAX_STOPS

    def whole(self, vehicle: Vehicle, scale: Scale) -> int:
        most = vehicle.max_stops
        return most if most is not None and most < scale.instance.customers else UNLIMITED

    def is_set(self, rounds: Rounds) -> bool:
        return any(kind.max_stops < rounds.stops - 1 for kind in rounds.types)

    def least(self, rounds: Rounds, kind: VehicleType) -> Ints:
        return np.ones(rounds.stops, dtype=np.int64)
