"""Heuristic pricing over padded routes."""

import numpy as np

from fairvrp_kit.components.pricing.padded_costs import SUPPORTED, padded_costs
from fairvrp_kit.kernels.padded.tabu import tabu_search
from fairvrp_kit.kit import Node, Priced, Prices, Routes, Search, register
from fairvrp_kit.problem.kernel_data import data_of
from fairvrp_kit.problem.settings import whole


@register("pricing", "padded_tabu")
class PaddedTabu:
    """Tabu search from the master's cheapest routes. It gives way once its finds are few or slight."""

    exact = False
    supports = SUPPORTED

    def __init__(self, starts: int, steps: int, min_routes: int) -> None:
        self._starts, self._steps = whole("starts", starts), whole("steps", steps)
        self._min_routes = whole("min_routes", min_routes)

    def price(self, search: Search, node: Node, prices: Prices) -> Priced:
        problem, starts = search.problem, prices.columns
        starts = starts[np.argsort(prices.reduced_costs(starts), kind="stable")[: self._starts]]
        if node.relaxation and len(starts) < self._starts:
            starts += node.relaxation.routes  # the parent's, which may lie just above the window
        best = np.zeros((len(starts), min(starts.stops.shape[1] + self._steps, problem.customers + 2)), dtype=np.int64)
        least = np.full(len(starts), -prices.tolerance)
        tabu_search(data_of(problem), padded_costs(problem, node, prices), starts.stops, self._steps, best, least)
        found = np.flatnonzero(least < -prices.tolerance)
        found = found[np.unique(least[found].round(6), return_index=True)[1]]  # several starts reach the same route
        helps = len(found) >= self._min_routes and least.min() < prices.closing_threshold(problem.vehicles)
        return Priced(Routes.along(problem, best[found if helps else found[:0]]).trimmed())
