"""TSP-optimality cuts and their liftings: section 4 of van Rossum, Chen and Lodi (2026)."""

from collections.abc import Iterator, Sequence

import numpy as np

from fairvrp_kit.components.separators.selection import ViolatedCuts
from fairvrp_kit.kernels.cuts.paths import detour_paths, lifted_arcs
from fairvrp_kit.kit import ArcCut, Bools, Ints, Need, Node, Problem, Relaxation, Search, register
from fairvrp_kit.valid import whole


@register("separators", "tsp_path")
class PathCuts(ViolatedCuts):
    """A plan cannot drive every arc of a path whose inner stops have a shorter order."""

    needs = frozenset({Need.ARC_CUTS, Need.NO_DETOURS})

    def __init__(self, min_violation: float, max_cuts: int, max_inner_stops: int) -> None:
        super().__init__(min_violation, max_cuts)
        self._max_inner_stops = whole("max_inner_stops", max_inner_stops, least=2, most=16)

    def separate(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[ArcCut]:
        flows = relaxation.flows
        cuts = (self.cut(search.problem, path) for path in self._paths(search, relaxation))
        violations = {cut: flows.take(cut.arcs).sum() - cut.upper for cut in cuts}
        return sorted(violations, key=violations.__getitem__, reverse=True)[: self._max_cuts]

    def cut(self, problem: Problem, path: Ints) -> ArcCut:
        arcs = self._lifting(problem, path)
        arcs[path[:-1], path[1:]] = True
        return ArcCut.on(arcs, upper=len(path) - 2)

    def _lifting(self, problem: Problem, path: Ints) -> Bools:
        return np.zeros(problem.distances.shape, dtype=bool)

    def _paths(self, search: Search, relaxation: Relaxation) -> Iterator[Ints]:
        problem = search.problem
        limits = self._min_violation, self._max_inner_stops
        # Paths into the depot are the paths out of it once every arc is turned round.
        for step, turn in ((1, np.asarray), (-1, _turned)):
            paths, sizes = detour_paths(turn(relaxation.flows), turn(problem.distances), *limits)
            yield from (path[:size][::step].copy() for path, size in zip(paths, sizes, strict=True))
        if relaxation.integral:  # routes too long for the search above
            for route in relaxation.routes.sequences():
                long = len(route) == len(set(route)) > self._max_inner_stops
                if long and search.tours.shortest(route).length < problem.length(route):
                    yield np.array([0, *route, 0])


@register("separators", "tsp_forward")
class ForwardLiftedCuts(PathCuts):
    """Path cuts that also count each arc by which no TSP-optimal route can leave a prefix of the path."""

    def _lifting(self, problem: Problem, path: Ints) -> Bools:
        return lifted_arcs(problem.distances, problem.demands, problem.capacity, path, self._max_inner_stops)


@register("separators", "tsp_backward")
class BackwardLiftedCuts(PathCuts):
    """Path cuts that also count each arc by which no TSP-optimal route can enter a suffix of the path."""

    def _lifting(self, problem: Problem, path: Ints) -> Bools:
        distances, backwards = _turned(problem.distances), path[::-1].copy()
        return lifted_arcs(distances, problem.demands, problem.capacity, backwards, self._max_inner_stops).T


def _turned(matrix: np.ndarray) -> np.ndarray:
    return np.ascontiguousarray(matrix.T)
