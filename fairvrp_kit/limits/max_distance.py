"""`max_distance`: the length of a whole route, whatever is balanced."""

import math

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Ints
from fairvrp_kit.limits.maximum import Maximum
from fairvrp_kit.model.columns import Distance
from fairvrp_kit.model.times import KILOMETRES_IN
from fairvrp_kit.model.units import as_fraction
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.reach import there_and_back
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.vehicle_type import VehicleType


class MaxDistance(Maximum):
    name = key = "max_distance"
    feature = Feature.MAX_DISTANCE

    def whole(self, vehicle: Vehicle, scale: Scale) -> int:
        most = vehicle.max_distance
        if most == math.inf:
            return UNLIMITED
        given_in = most.unit if isinstance(most, Distance) else None
        counted_in = scale.instance.distance_unit or scale.durations.speed.distance_unit
        factor = KILOMETRES_IN[given_in] / KILOMETRES_IN[counted_in] if given_in and counted_in else 1
        return min(math.floor(as_fraction(most) * factor * 10**scale.instance.decimals), UNLIMITED)

    def least(self, rounds: Rounds, kind: VehicleType) -> Ints:
        return np.add(*there_and_back(rounds, kind, "distances"))
