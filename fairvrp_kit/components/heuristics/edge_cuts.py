"""The minimum distance where routes are long, and there are too many of them to price."""

import math

import numpy as np

from fairvrp_kit.edges.branch_and_cut import BranchAndCut
from fairvrp_kit.edges.cuts import Loading
from fairvrp_kit.kit import Node, Problem, Scope, Search, register
from fairvrp_kit.valid import number, whole


@register("heuristics", "edge_cuts")
class EdgeCuts:
    """Branch-and-cut on edges. It knows only the capacity, so under any other limit it may give just a bound."""

    scope = Scope.PLAIN

    def __init__(self, min_room: int, max_loads: int, max_customers: int, time_share: float) -> None:
        self._min_room = whole("min_room", min_room, least=0)
        self._max_loads = whole("max_loads", max_loads)
        self.max_customers = whole("max_customers", max_customers, least=0)
        self._time_share = number("time_share", time_share)

    def improve(self, search: Search, node: Node | None) -> None:
        problem, clock, plan = search.problem, search.clock, search.incumbent
        if node is not None or plan is None or problem.fairness or not self._suits(problem):
            return
        demands = problem.demands if problem.demands.sum() > problem.capacity else None
        tour = np.concatenate([(0, *route) for route in plan.routes])
        loading = Loading(problem.vehicles, demands, problem.capacity)
        tree = BranchAndCut(search.backend, problem.distances, tour, lambda: clock.remaining > 0, loading)
        with clock.within(self._time_share * clock.time_limit):
            tree.prove()
        search.raise_bound(math.ceil(tree.bound))
        routes = np.split(tree.tour, np.flatnonzero(tree.tour == 0)[1:])
        search.offer(route[1:].tolist() for route in routes)

    def _suits(self, problem: Problem) -> bool:
        """One vehicle's plan is a shortest tour, which the search proves anyway."""
        has_few_loads = int(problem.demands.sum()) <= self._max_loads * problem.capacity
        return problem.vehicles > 1 and problem.room >= self._min_room and has_few_loads
