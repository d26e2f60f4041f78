"""A stop's `pickup`, which rides to the route's end and takes up capacity."""

from dataclasses import replace

import numpy as np

from fairvrp_kit.arrays import Bools
from fairvrp_kit.limits.capacity import Capacity
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.limit import Fields, Limit
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.vehicle_type import VehicleType


class Pickups(Limit):
    name = "the pickups"
    feature = Feature.PICKUPS
    refusal = Capacity.refusal

    def of_places(self, scale: Scale) -> Fields:
        return {"pickups": np.array([load.pickups for load in scale.loads])}

    def is_set(self, rounds: Rounds) -> bool:
        return bool(rounds.pickups.any())

    def lifted(self, rounds: Rounds) -> Rounds:
        return replace(rounds, pickups=np.zeros_like(rounds.pickups))

    def allows(self, rounds: Rounds, kind: VehicleType) -> Bools:
        return np.logical_and.reduce(rounds.pickups <= np.array(kind.capacities)[:, None])
