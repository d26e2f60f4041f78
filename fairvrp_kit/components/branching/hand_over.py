"""Narrowing a padded node's box, and handing what survives to the search over sets."""

from collections.abc import Sequence

import numpy as np

from fairvrp_kit.components.branching.box import halves
from fairvrp_kit.kit import Box, Node, Relaxation, Routes, Search, register
from fairvrp_kit.problem.settings import number

COLUMNS_PER_CUSTOMER = 2
FINEST = 0.002  # of the longest workload: smaller boxes would be too many, however small the gap


@register("branching", "hand_over")
class HandOver:
    """Halves a box for as long as the padded LP may close a part of it. Then the node stops being padded."""

    def __init__(self, gap_share: float, narrow: float, wide: float, large_loss: float) -> None:
        self._gap_share, self._narrow = number("gap_share", gap_share), number("narrow", narrow)
        self._wide, self._large_loss = number("wide", wide), number("large_loss", large_loss)
        self._survivors: list[Relaxation] = []

    def branch(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[Node]:
        box, limits = node.box, search.limits
        out_of_labels = relaxation.estimate.value > limits.distance  # else pricing would have closed the node
        if not out_of_labels and not any(_corner_cost(box, each) <= limits.distance for each in self._survivors):
            gap = min(limits.range - box.least_range, limits.workload - box.longest_min) + 1
            narrow = min(max(self._gap_share * gap, FINEST * box.longest_max), self._narrow * box.longest_max)
            if any(each.estimate.value < (1 - self._large_loss) * limits.distance for each in self._survivors):
                narrow = self._wide * box.longest_max
            if children := halves(search.problem, node, narrow):
                return children
            self._survivors.append(relaxation)
        return [node.unpadded(_as_sets(search, relaxation.columns))]


def _corner_cost(box: Box, relaxation: Relaxation) -> float:
    """What the LP's solution costs in the box's narrowest window. If that survives, so does every other."""
    routes, rate = relaxation.routes, relaxation.estimate.prices.costs.padding
    if routes.workloads.max(initial=0) > box.longest_min:
        return np.inf
    return float(relaxation.weights @ (routes.lengths + rate * np.maximum(box.shortest_max - routes.workloads, 0)))


def _as_sets(search: Search, routes: Routes) -> Routes:
    problem = search.problem
    orders = routes[: COLUMNS_PER_CUSTOMER * problem.customers].sequences()
    tours = [search.tours.shortest(list(dict.fromkeys(order))) for order in orders]
    routes = Routes.of(problem, [tour.order for tour in tours if tour.proved])
    return Routes.of_sets(problem, routes.masks, routes.lengths)
