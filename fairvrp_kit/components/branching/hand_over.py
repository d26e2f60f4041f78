"""Narrowing a padded node's box, and handing what survives to the search over sets."""

from collections.abc import Callable, Sequence

import numpy as np

from fairvrp_kit.components.branching.box import halves
from fairvrp_kit.kit import Box, Node, Relaxation, Routes, Search, register
from fairvrp_kit.problem.features import ON_COLUMNS
from fairvrp_kit.valid import number

COLUMNS_PER_CUSTOMER = 2
FINEST = 0.002  # of the longest workload: smaller boxes would be too many, however small the gap


@register("branching", "hand_over")
class HandOver:
    """Halves a box for as long as the padded LP may close a part of it. Then the node stops being padded."""

    handles = ON_COLUMNS

    def __init__(self, gap_share: float, narrow: float, wide: float, large_loss: float) -> None:
        self._gap_share, self._narrow = number("gap_share", gap_share), number("narrow", narrow)
        self._wide, self._large_loss = number("wide", wide), number("large_loss", large_loss)

    def branch(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[Node]:
        box, limits = node.box, search.limits
        out_of_labels = relaxation.estimate.value > limits.distance  # else pricing would have closed the node

        def some_survivor(test: Callable[[Relaxation], bool]) -> bool:
            return search.recall(HandOver, lambda survivors: any(map(test, survivors or ())))

        if not out_of_labels and not some_survivor(lambda each: _corner_cost(box, each) <= limits.distance):
            gap = min(limits.range - box.least_range, limits.workload - box.longest_min) + 1
            narrow = min(max(self._gap_share * gap, FINEST * box.longest_max), self._narrow * box.longest_max)
            if some_survivor(lambda each: each.estimate.value < (1 - self._large_loss) * limits.distance):
                narrow = self._wide * box.longest_max
            # The upper half of a box has the same window, so such a split only raises the bound for the time being.
            headroom = min(box.shortest_max + limits.range, limits.workload) - box.longest_max
            if children := halves(search.problem, node, narrow, flat=headroom):
                return children
            search.learn(HandOver, lambda survivors: (*(survivors or ()), relaxation))
        return [node.unpadded(_as_sets(search, relaxation.columns))]


def _corner_cost(box: Box, relaxation: Relaxation) -> float:
    """What the LP's solution costs in the box's narrowest window. If that survives, so does every other."""
    routes, rate = relaxation.routes, relaxation.estimate.prices.costs.padding
    if routes.workloads.max(initial=0) > box.longest_min:
        return np.inf
    return float(relaxation.weights @ (routes.lengths + rate * routes.shortfalls(box.shortest_max)))


def _as_sets(search: Search, routes: Routes) -> Routes:
    problem = search.problem
    routes = routes[: COLUMNS_PER_CUSTOMER * problem.customers]
    sets = [list(dict.fromkeys(order)) for order in routes.sequences()]
    tours = list(map(search.tours.shortest, sets, routes.types.tolist() or [0] * len(sets)))
    lengths = np.array([tour.length if tour.proved else problem.impassable for tour in tours], dtype=np.int64)
    return Routes.of_sets(problem, routes.masks, lengths, routes.types)[lengths < problem.impassable]
