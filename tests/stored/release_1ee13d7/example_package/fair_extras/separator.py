from collections.abc import Sequence
from itertools import combinations

import numpy as np

from fairvrp_kit.kit import INTEGRALITY, Need, Node, Relaxation, Search, Separator, SetCut, register


@register("separators", "odd_sets")
class OddSets(Separator):
    """Of any n customers, at most n // 2 routes hold two or more each."""

    needs = frozenset({Need.SET_CUTS})
    global_cuts = True

    def __init__(self, sizes: Sequence[int], candidates: int, max_cuts: int) -> None:
        self._sizes, self._candidates, self._max_cuts = sizes, candidates, max_cuts

    def separate(self, search: Search, node: Node, relaxation: Relaxation) -> list[SetCut]:
        members, weights = relaxation.routes.members, relaxation.weights
        # The customers whom the LP spreads over the most routes are the likeliest to be in a violated cut.
        spread = 1 + np.argsort(-members[:, 1:].sum(axis=0), kind="stable")[: self._candidates]
        violations = {
            SetCut.on(group, hits=2, upper=size // 2): weights[members[:, group].sum(axis=1) >= 2].sum() - size // 2
            for size in self._sizes
            for group in combinations(spread.tolist(), size)
        }
        worst = sorted(violations, key=lambda cut: -violations[cut])[: self._max_cuts]
        return [cut for cut in worst if violations[cut] > INTEGRALITY]
