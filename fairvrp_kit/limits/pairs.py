"""A stop's `pair`: one load, which is on board from its pickup to its drop-off."""

from dataclasses import replace

import numpy as np

from fairvrp_kit.arrays import Bools
from fairvrp_kit.limits.capacity import Capacity
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.limit import Fields, Limit
from fairvrp_kit.problem.rounds import Pairs, Rounds
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.vehicle_type import VehicleType


class PairedLoads(Limit):
    name = "the pairs"
    feature = Feature.PAIRS
    refusal = Capacity.refusal

    def of_places(self, scale: Scale) -> Fields:
        """It comes after the limits on demands and pickups, from which it takes the pairs' loads."""
        if not scale.instance.model.pairs:
            return {}
        firsts, seconds = np.array(scale.instance.model.pairs).T
        demands, pickups = np.array([load.whole for load in scale.loads]).swapaxes(0, 1).copy()
        loads = pickups[:, firsts].copy()
        demands[:, seconds] = pickups[:, firsts] = 0
        return {"demands": demands, "pickups": pickups, "pairs": Pairs(firsts, seconds, loads)}

    def is_set(self, rounds: Rounds) -> bool:
        return rounds.pairs is not None

    def lifted(self, rounds: Rounds) -> Rounds:
        return replace(rounds, pairs=None)

    def allows(self, rounds: Rounds, kind: VehicleType) -> Bools:
        return np.logical_and.reduce(rounds.paired_loads <= np.array(kind.capacities)[:, None])
