"""Heuristic pricing over customer sets."""

import numpy as np

from fairvrp_kit.kernels.sets.labelling import label_type
from fairvrp_kit.kernels.sets.moves import descend
from fairvrp_kit.kit import Need, Node, Priced, Prices, Routes, Scope, Search, register
from fairvrp_kit.problem.kernel_data import data_of
from fairvrp_kit.valid import whole


@register("pricing", "set_search")
class SetSearch:
    """Adds, drops and swaps customers in the master's cheapest sets, for as long as their reduced cost falls."""

    scope = Scope.PLAIN
    exact = False
    supports = frozenset({Need.SET_CUTS, Need.PAIRS, Need.SETS})
    needs = frozenset({Need.SETS})

    def __init__(self, starts: int) -> None:
        self._starts = whole("starts", starts)

    def price(self, search: Search, node: Node, prices: Prices) -> Priced:
        problem, starts = search.problem, prices.columns
        starts = starts[np.argsort(prices.reduced_costs(starts), kind="stable")[: self._starts]]
        if node.relaxation and len(starts) < self._starts:
            starts += node.relaxation.routes  # the parent's, which may lie just outside the window
        orders = [search.tours.shortest(route).order for route in starts.sequences()]
        tours = np.zeros((len(orders), problem.customers + 2), dtype=np.int64)
        for tour, order in zip(tours, orders, strict=True):
            tour[1 : len(order) + 1] = order
        counts, costs = np.count_nonzero(tours, axis=1), np.zeros(len(tours))
        label = np.zeros(1, label_type(problem.customers))
        descend(data_of(problem), prices.for_sets(node.box.window), prices.customers, tours, counts, costs, label)

        cheap = np.flatnonzero(costs < -prices.tolerance)
        found = Routes.of(problem, [search.tours.shortest(tours[i, 1 : counts[i] + 1].tolist()).order for i in cheap])
        return Priced(Routes.of_sets(problem, found.masks, found.lengths))
