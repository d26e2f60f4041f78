"""Proving a tour or a plan shortest by branch-and-cut on the subtour LP."""

import heapq
import itertools
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from fairvrp_kit.edges.cuts import Loading, capacity_cuts, comb_cuts, subtour_cuts
from fairvrp_kit.edges.subtour_lp import SetRow, Solved, SubtourLp
from fairvrp_kit.kernels.tours.separation import SMALL
from fairvrp_kit.kit import Backend, Bools, Floats, Ints, SolverError

ONE_VEHICLE = Loading()
FIRST_NEIGHBOURS = 5
PROBED_EDGES = 6
ARCS_PER_STOP = 8  # once no more are allowed, all are loaded and none has to be priced
STALLED = 0.02  # cuts end at a node when a round closes less than this share of its gap


class Branch(NamedTuple):
    """The tours that use only `allowed` arcs and keep the `forced` rows. Its LP starts with `arcs` and `cuts`."""

    allowed: Bools
    forced: list[SetRow]
    arcs: Bools
    cuts: list[SetRow]


class BranchAndCut:
    """Improves a `tour` through a table of whole lengths, until no shorter one can be left.

    The tour passes the depot, stop 0, once for each vehicle. No tour is shorter than `bound`.
    """

    def __init__(
        self, backend: Backend, lengths: Ints, tour: Ints, may_go_on: Callable[[], bool], loading: Loading = ONE_VEHICLE
    ) -> None:
        self._lengths, self._may_go_on, self._loading = lengths, may_go_on, loading
        self._symmetric = np.array_equal(lengths, lengths.T)
        self.tour, self.bound = tour, 0.0
        self._upper = self._length(tour)
        # An arc that is longer than the whole tour is never used, and its true length would upset the LP.
        clipped = np.minimum(lengths, self._upper).astype(np.float64)
        self._lp = SubtourLp(backend, clipped, self._symmetric, self._upper, loading.vehicles)

    def prove(self) -> bool:
        """False if `may_go_on`, which is asked before each LP, or trouble in the backend has ended the search."""
        newest_first = itertools.count(0, -1)
        queue = [(0.0, 0, self._root())]
        try:
            while queue and queue[0][0] <= self._ceiling:
                self.bound, _, branch = heapq.heappop(queue)
                for bound, child in self._children(branch):
                    heapq.heappush(queue, (bound, next(newest_first), child))
        except SolverError:
            return False
        self.bound = self._upper
        return True

    def _root(self) -> Branch:
        allowed = ~np.eye(len(self._lengths), dtype=bool)
        nearest = np.argsort(np.where(allowed, self._lengths, np.inf), axis=1)[:, :FIRST_NEIGHBOURS]
        arcs = np.zeros_like(allowed)
        np.put_along_axis(arcs, nearest, True, axis=1)
        arcs[self.tour, np.roll(self.tour, -1)] = True
        allowed = np.triu(allowed) if self._symmetric else allowed
        return Branch(allowed, [], (arcs | arcs.T) & allowed, [])

    def _children(self, branch: Branch) -> Iterator[tuple[float, Branch]]:
        solved = self._relax(branch)
        if solved is None:
            return
        weights = solved.weights.copy()
        weights[0] = weights[:, 0] = 0  # the edges between customers settle those at the depot
        doubt = np.minimum(weights, 1 - weights)
        if doubt.max() < SMALL:
            self._keep(solved.weights)
            if solved.bound > self._ceiling:
                return
            doubt = weights  # rounding errors have left a gap, so the tour's own edges are branched on
            for row in branch.forced:
                doubt[np.ix_(row.sets[0], row.sets[0])] = 0
            if doubt.max() < SMALL:
                return
        one, other = self._branching_edge(solved, doubt)
        allowed = branch.allowed & (solved.bound + solved.reduced_costs <= self._ceiling)
        forced = {id(row) for row in branch.forced}
        child = Branch(allowed, branch.forced, self._lp.arcs, [row for row in solved.binding if id(row) not in forced])
        without = allowed.copy()
        without[one, other] = without[other, one] = False
        yield solved.bound, child._replace(allowed=without)
        yield solved.bound, child._replace(forced=[*branch.forced, self._fixed(one, other, used=True)])

    def _branching_edge(self, solved: Solved, doubt: Floats) -> tuple[int, int]:
        """Strong branching: of some long edges that are about half used, the one that lifts both children most."""
        promise = np.triu(doubt * (self._lengths + 1.0) * (doubt > doubt.max() / 2))
        candidates = np.argwhere(promise)[np.argsort(-promise[promise > 0], kind="stable")[:PROBED_EDGES]].tolist()
        gap = self._upper - solved.bound

        def lift(edge: list[int]) -> float:
            gains = (self._lp.probe(self._fixed(edge[0], edge[1], used)) - solved.bound for used in (False, True))
            return math.prod(min(max(gain, gap / 1000), gap) for gain in gains)

        one, other = max(candidates, key=lift)
        return one, other

    def _fixed(self, one: int, other: int, used: bool) -> SetRow:
        return SetRow(np.isin(np.arange(len(self._lengths)), (one, other))[None], limit=-used, sign=-1 if used else 1)

    def _relax(self, branch: Branch) -> Solved | None:
        """The branch's LP with all its arcs and cuts, or None if its bound closes the branch."""
        few = branch.allowed.sum() <= ARCS_PER_STOP * len(self._lengths)
        self._lp.load((branch.arcs | few) & branch.allowed, branch.forced + branch.cuts)
        previous = -np.inf
        while self._may_go_on():
            solved = self._lp.solve(branch.allowed)
            if solved.bound > self._ceiling:
                return None
            cuts = subtour_cuts(solved.weights, self._loading) + capacity_cuts(solved.weights, self._loading)
            if not cuts and solved.missing.any():
                costs = np.where(solved.missing, solved.reduced_costs, np.inf)
                self._lp.add_arcs(solved.missing & (costs <= np.partition(costs, len(costs), axis=None)[len(costs)]))
                continue
            if cuts or solved.bound - previous > STALLED * (self._upper - solved.bound):
                previous = previous if cuts else solved.bound
                cuts += comb_cuts(solved.weights, self._loading)
            if not cuts:
                return solved
            self._lp.add_rows(cuts)
        raise SolverError("stopped")

    def _keep(self, weights: Floats) -> None:
        """Take the routes that whole weights describe, if they are a plan and a shorter one."""
        unvisited = np.arange(len(weights)) > 0
        routes = [self._follow(weights, unvisited) for _ in range(self._loading.vehicles)]
        if not unvisited.any() and all(len(route) > 1 and self._loading.vehicles_for(route) == 1 for route in routes):
            self.tour = min(self.tour, np.concatenate(routes), key=self._length)
            self._upper = self._length(self.tour)

    def _follow(self, weights: Floats, unvisited: Bools) -> Ints:
        """One route from the depot on, in its better direction. Its customers are struck off `unvisited`."""
        route = [0]
        while (uses := weights[route[-1]] * unvisited).max() > 0.5:
            route.append(int(uses.argmax()))
            unvisited[route[-1]] = False
        return min(np.array(route), np.array([0, *route[:0:-1]]), key=self._length)

    @property
    def _ceiling(self) -> float:
        """Lengths are whole, so a shorter tour is shorter by at least 1."""
        return self._upper - 1 + SMALL

    def _length(self, tour: Ints) -> int:
        return int(self._lengths[tour, np.roll(tour, -1)].sum())
