"""Set partitioning over the routes that ruin-and-recreate has passed through."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from fairvrp_kit.components.heuristics.annealing.annealers import ANNEALERS
from fairvrp_kit.kit import INTEGRALITY, Floats, Node, Plan, Routes, Scope, Search, SolverError, Window, register
from fairvrp_kit.valid import whole

MAX_CELLS = 4_000_000  # of the LP's matrix, which keeps one solve well under a second


@register("heuristics", "recombine")
class Recombine:
    """Dives on the LP for a short plan made of routes seen so far, all within a window of workloads."""

    scope = Scope.PLAIN
    uses = (ANNEALERS,)

    def __init__(self, max_routes: int) -> None:
        self._max_routes = whole("max_routes", max_routes)
        self._cycles = 0

    def improve(self, search: Search, node: Node | None) -> None:
        annealers = search.shared(ANNEALERS)
        if annealers is None or search.incumbent is None or annealers.cycles == self._cycles:
            return
        self._cycles = annealers.cycles
        most = min(self._max_routes, MAX_CELLS // search.problem.customers)
        for window in _windows(search, search.incumbent):
            kept = zip(search.incumbent.routes, search.incumbent.workloads, strict=True)
            routes = [route for route, workload in kept if window.low <= workload <= window.high]
            with suppress(SolverError):
                _dive(search, Routes.of(search.problem, [*routes, *annealers.routes_seen(window, most)]))


def _windows(search: Search, plan: Plan) -> Iterator[Window]:
    """The plan's own window, where a shorter plan wins back budget, and then the windows just inside it."""
    problem, limits = search.problem, search.limits
    balanced = problem.minds_range or not problem.limits_suffice
    low = min(plan.workloads) if balanced else 0
    high = max(plan.workloads) if balanced or problem.fairness else limits.workload
    yield Window(low, high)
    if problem.fairness:
        yield Window(low, high - 1)
    if problem.fairness and balanced:
        yield Window(low + 1, high)


def _dive(search: Search, routes: Routes) -> None:
    """Take the routes that the LP likes best, drop those that clash with them, and solve again."""
    block = np.vstack((routes.visits, np.ones(len(routes))), dtype=np.float64)
    wanted = np.append(np.ones(search.problem.customers), search.problem.vehicles)
    chosen: list[tuple[int, ...]] = []
    budget = search.problem.max_distance
    while len(routes) and wanted.any():
        search.clock.check()
        weights = _partition(search, routes.lengths / search.unit, block[wanted > 0], wanted[wanted > 0])
        if weights is None or weights @ routes.lengths > budget + 0.5:
            return
        taken = weights > 1 - INTEGRALITY
        taken[weights.argmax()] = True
        chosen += routes[taken].sequences()
        budget -= int(routes.lengths[taken].sum())
        wanted -= block[:, taken].sum(axis=1)
        fitting = block[wanted <= 0].sum(axis=0) == 0
        routes, block = routes[fitting], block[:, fitting]
    search.offer(chosen)


def _partition(search: Search, costs: Floats, block: Floats, wanted: Floats) -> Floats | None:
    if not block.any(axis=1).all():
        return None
    search.backend.reset()
    search.backend.add_rows(wanted, wanted, np.empty((len(wanted), 0)))
    search.backend.add_columns(costs, np.zeros(len(costs)), np.full(len(costs), np.inf), block)
    return search.backend.solve().values
