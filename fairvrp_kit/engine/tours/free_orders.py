"""The shortest tour of some customers, where any order can be driven."""

import threading
from collections.abc import Callable, Sequence

import numpy as np

from fairvrp_kit import schedule
from fairvrp_kit.edges.branch_and_cut import BranchAndCut
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.tours.one_tree import prove_by_one_tree
from fairvrp_kit.engine.tours.polish import polish
from fairvrp_kit.kernels.tours.held_karp import held_karp_tour
from fairvrp_kit.kit import Backend, Ints, Problem, Tour

LOPSIDED_LPS = 200  # for a quick proof on a very asymmetric table
ONE_TREE_WORK = 10**7  # in edges looked at, after which the LP takes over
ONE_WAY_FACTOR = 6  # by which a tour takes longer to prove on an asymmetric table
KICKS_PER_STOP = 10
QUICK_KICKS = 3 * 10**6  # divided by the stops: a giant tour gets its full share only once its proof is asked for
LP_WORK, KICK_WORK = 2_000_000, 20_000  # what one LP and one kick cost, in edges looked at
MOST_LPS, MOST_LPS_PER_SECOND = 100_000, 400  # for one proof, and for each second of the time limit


class FreeOrders:
    def __init__(self, problem: Problem, clock: Clock, new_backend: Callable[[], Backend]) -> None:
        self._problem, self._clock, self._new_backend = problem, clock, new_backend
        self._most_lps = min(MOST_LPS, MOST_LPS_PER_SECOND * max(clock.time_limit, 5))
        self._lopsided = _is_lopsided(problem)
        self._of_thread = threading.local()
        self.work = 0

    def proof_seconds(self, stops: int) -> float:
        """A generous guess at the time that the proof of a polished tour takes."""
        if not schedule.QUICK_PROOF_STOPS < stops <= schedule.TOUR_PROOF_STOPS:
            return 0.0
        return (0.5 * (stops / 100) ** 6 + 0.1 * stops / 100) * (1 if self._problem.symmetric else ONE_WAY_FACTOR)

    def as_given(self, route: Sequence[int], _vehicle_type: int = 0) -> Tour:
        return self._tour(np.array([0, *route]), False)

    def polished(self, route: Sequence[int], _vehicle_type: int = 0) -> Tour:
        if len(route) <= schedule.HELD_KARP_STOPS:
            return self._tour(held_karp_tour(self._problem.distances, np.array([0, *sorted(route)])), True)
        if len(route) <= schedule.QUICK_PROOF_STOPS:
            return self.proved(self._polish(route, kicks=0))
        tour = self._polish(route, min(KICKS_PER_STOP * len(route), QUICK_KICKS // len(route)))
        if self._lopsided and len(route) <= schedule.LOPSIDED_PROOF_STOPS:
            return self._tour(*self._branch_and_cut(np.array([0, *tour.order]), LOPSIDED_LPS))
        return tour

    def _polish(self, route: Sequence[int], kicks: int) -> Tour:
        self.work += KICK_WORK * kicks
        return self._tour(polish(self._problem, np.array([0, *route]), kicks, self._clock.flag), False)

    def quickly_proved(self, tour: Tour, _vehicle_type: int = 0) -> Tour:
        """`polished` has tried all that is quick."""
        return tour

    def proved(self, tour: Tour, _vehicle_type: int = 0) -> Tour:
        customers, stops = tour.order, np.array([0, *tour.order])
        if len(customers) > schedule.TOUR_PROOF_STOPS:
            return self._polish(customers, KICKS_PER_STOP * len(customers))
        proved = False
        if len(customers) <= schedule.ONE_TREE_STOPS:
            order, proved, work = prove_by_one_tree(self._table(stops), ONE_TREE_WORK, self._clock.flag)
            stops, self.work = stops[order], self.work + work
        if not proved:
            stops, proved = self._branch_and_cut(stops, self._most_lps)
        return self._tour(stops, proved)

    def _branch_and_cut(self, stops: Ints, most_lps: float) -> tuple[Ints, bool]:
        if not self._clock.remaining:
            return stops, False
        lps = 0

        def may_go_on() -> bool:
            nonlocal lps
            lps, self.work = lps + 1, self.work + LP_WORK
            return lps <= most_lps and self._clock.remaining > 0

        # A backend of its own, since a search may be in the middle of using its one.
        if not hasattr(self._of_thread, "backend"):
            self._of_thread.backend = self._new_backend()
        search = BranchAndCut(self._of_thread.backend, self._table(stops), np.arange(len(stops)), may_go_on)
        proved = search.prove()
        return stops[search.tour], proved

    def _table(self, stops: Ints) -> Ints:
        return self._problem.distances[np.ix_(stops, stops)]

    def _tour(self, stops: Ints, proved: bool) -> Tour:
        distances = self._problem.distances
        length = distances[stops[:-1], stops[1:]].sum() + distances[stops[-1], 0]
        return Tour(tuple(stops[1:].tolist()), int(length), proved)


def _is_lopsided(problem: Problem) -> bool:
    sample = problem.distances[:100, :100]
    sample = np.where(np.maximum(sample, sample.T) < problem.impassable, np.minimum(sample, problem.mean_leg * 3), 0)
    return bool(np.abs(sample - sample.T).sum() > 0.3 * sample.sum())
