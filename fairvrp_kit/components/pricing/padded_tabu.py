"""Heuristic pricing over padded routes."""

from itertools import pairwise

import numpy as np

from fairvrp_kit.components.pricing.padded_costs import SUPPORTED, padded_costs
from fairvrp_kit.components.pricing.vehicle_view import VIEWS, VehicleView, views_of
from fairvrp_kit.kernels.padded.costs import PaddedCosts
from fairvrp_kit.kernels.padded.tabu import tabu_search
from fairvrp_kit.kit import Feature, Floats, Ints, Node, Priced, Prices, Routes, Search, register
from fairvrp_kit.problem.features import ON_COLUMNS, ON_THE_ORDER
from fairvrp_kit.problem.kernel_data import data_of
from fairvrp_kit.valid import whole


@register("pricing", "padded_tabu")
class PaddedTabu:
    """Tabu search from the master's cheapest routes. It gives way once its finds are few or slight."""

    exact = False
    supports = SUPPORTED
    handles = ON_COLUMNS & ~(ON_THE_ORDER | Feature.SKILLS)  # its moves know no clock, and no leg that is closed
    provides = (VIEWS,)

    def __init__(self, starts: int, steps: int, min_routes: int) -> None:
        self._starts, self._steps = whole("starts", starts), whole("steps", steps)
        self._min_routes = whole("min_routes", min_routes)

    def price(self, search: Search, node: Node, prices: Prices) -> Priced:
        problem, starts = search.problem, prices.columns
        starts = starts[np.argsort(prices.reduced_costs(starts), kind="stable")[: self._starts]]
        if node.relaxation and len(starts) < self._starts:
            starts += node.relaxation.routes  # the parent's, which may lie just above the window
        routes, costs = Routes.of(problem, []), np.zeros(0)
        for view in views_of(search):
            own = starts[starts.types == view.type] if problem.features else starts
            best, least = self._searched(search, view, padded_costs(view, node, prices), own.stops, -prices.tolerance)
            routes, costs = routes + view.routes(best), np.append(costs, least)
        helps = len(routes) >= self._min_routes and costs.min() < prices.closing_threshold(problem.vehicles)
        return Priced(routes if helps else routes[:0])

    def _searched(
        self, search: Search, view: VehicleView, costs: PaddedCosts, starts: Ints, below: float
    ) -> tuple[Ints, Floats]:
        best = np.zeros((len(starts), min(starts.shape[1] + self._steps, view.problem.customers + 2)), dtype=np.int64)
        least, data = np.full(len(starts), below), data_of(view.problem)
        edges = np.linspace(0, len(starts), search.threads + 1).astype(int)
        shares = [slice(*span) for span in pairwise(edges)]
        search.map(lambda own: tabu_search(data, costs, starts[own], self._steps, best[own], least[own]), shares)
        found = np.flatnonzero(least < below)
        found = found[np.unique(least[found].round(6), return_index=True)[1]]  # several starts reach the same route
        return best[found], least[found]
