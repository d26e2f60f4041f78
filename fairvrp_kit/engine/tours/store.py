"""The best order known for each set of customers."""

import threading
from collections.abc import Callable, Sequence

import numpy as np

from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.tours.branch_and_cut import BranchAndCut
from fairvrp_kit.engine.tours.one_tree import prove_by_one_tree
from fairvrp_kit.engine.tours.polish import polish
from fairvrp_kit.kernels.tours.held_karp import held_karp_tour
from fairvrp_kit.kit import Backend, Ints, Plan, Problem, Tour

HELD_KARP_STOPS = 11  # past this, branch-and-bound is faster
QUICK_PROOF_STOPS = 40  # up to here a proof costs little more than local search
# Where the two ways of a leg have little in common, local search is weak, and a few LPs usually give the proof.
LOPSIDED_PROOF_STOPS, LOPSIDED_LPS = 150, 200
ONE_TREE_STOPS, ONE_TREE_WORK = 60, 10**7  # past either, the LP is faster. Work is in edges looked at.
KICKS_PER_STOP = 10
QUICK_KICKS = 3 * 10**6  # divided by the stops: a giant tour gets its full share only once its proof is asked for
PROOF_STOPS = 400  # a proof for more would not finish
LP_WORK, KICK_WORK = 2_000_000, 20_000  # what one LP and one kick cost, in edges looked at
MOST_LPS, MOST_LPS_PER_SECOND = 100_000, 400  # for one proof, and for each second of the time limit
REMEMBERED_STOPS = 2_000_000


def proof_seconds(stops: int) -> float:
    """A generous guess at the time that the proof of a polished tour takes."""
    return 0.0 if not QUICK_PROOF_STOPS < stops <= PROOF_STOPS else 0.5 * (stops / 100) ** 6 + 0.1 * stops / 100


class TourStore:
    """The `kit.Tours` of a run. Several threads may use it at once."""

    def __init__(self, problem: Problem, clock: Clock, new_backend: Callable[[], Backend]) -> None:
        self._problem, self._clock, self._new_backend = problem, clock, new_backend
        self._most_lps = min(MOST_LPS, MOST_LPS_PER_SECOND * max(clock.time_limit, 5))
        self._lopsided = _is_lopsided(problem)
        self._known: dict[tuple[int, ...], Tour] = {}
        self._too_hard: set[tuple[int, ...]] = set()
        self._remembered = 0
        self._of_thread = threading.local()
        self.work = 0

    def shortest(self, route: Sequence[int], vehicle_type: int = 0) -> Tour:
        tour = self.polished(route)
        return tour if tour.proved else self._remember(self._proved(tour))

    def polished(self, route: Sequence[int], vehicle_type: int = 0) -> Tour:
        customers = tuple(sorted(route))
        tour = self._known.get(customers)
        if tour and (tour.proved or tour.length <= self._problem.length(route)):
            return tour
        if len(route) <= HELD_KARP_STOPS:
            return self._remember(self._tour(held_karp_tour(self._problem.distances, np.array([0, *customers])), True))
        kicks = min(KICKS_PER_STOP * len(route), QUICK_KICKS // len(route)) if len(route) > QUICK_PROOF_STOPS else 0
        tour = self._polish(route, kicks)
        if len(route) <= QUICK_PROOF_STOPS:
            tour = self._proved(tour)
        elif self._lopsided and len(route) <= LOPSIDED_PROOF_STOPS:
            tour = self._tour(*self._branch_and_cut(np.array([0, *tour.order]), LOPSIDED_LPS))
        return self._remember(tour)

    def empty_copy(self, clock: Clock) -> "TourStore":
        return TourStore(self._problem, clock, self._new_backend)

    def learn(self, plan: Plan) -> None:
        """Take over the tours that another store has proved."""
        for route, length, proved in zip(plan.routes, plan.lengths, plan.tsp_optimal, strict=True):
            if proved:
                self._remember(Tour(route, length, True))

    def is_settled(self, tour: Tour) -> bool:
        """False for a tour whose local search the clock has cut short."""
        return tour.proved or tuple(sorted(tour.order)) in self._known

    def _remember(self, tour: Tour) -> Tour:
        if tour.proved or self._clock.remaining:
            if self._remembered > REMEMBERED_STOPS:
                self._known, self._remembered = {}, 0
            self._known[tuple(sorted(tour.order))] = tour
            self._remembered += len(tour.order)
        return tour

    def _polish(self, route: Sequence[int], kicks: int) -> Tour:
        self.work += KICK_WORK * kicks
        return self._tour(polish(self._problem, np.array([0, *route]), kicks, self._clock.flag), False)

    def _proved(self, tour: Tour) -> Tour:
        customers, stops = tuple(sorted(tour.order)), np.array([0, *tour.order])
        if customers in self._too_hard:
            return tour
        if len(customers) > PROOF_STOPS:
            self._too_hard.add(customers)
            return self._polish(tour.order, KICKS_PER_STOP * len(customers))
        proved = False
        if len(customers) <= ONE_TREE_STOPS:
            order, proved, work = prove_by_one_tree(self._table(stops), ONE_TREE_WORK, self._clock.flag)
            stops, self.work = stops[order], self.work + work
        if not proved:
            stops, proved = self._branch_and_cut(stops, self._most_lps)
        if not proved and self._clock.remaining:
            self._too_hard.add(customers)
        return self._tour(stops, proved)

    def _branch_and_cut(self, stops: Ints, most_lps: float) -> tuple[Ints, bool]:
        lps = 0

        def may_go_on() -> bool:
            nonlocal lps
            lps, self.work = lps + 1, self.work + LP_WORK
            return lps <= most_lps and self._clock.remaining > 0

        # A backend of its own, since a search may be in the middle of using its one.
        if not hasattr(self._of_thread, "backend"):
            self._of_thread.backend = self._new_backend()
        search = BranchAndCut(self._of_thread.backend, self._table(stops), may_go_on)
        proved = search.prove()
        return stops[search.tour], proved

    def _table(self, stops: Ints) -> Ints:
        return self._problem.distances[np.ix_(stops, stops)]

    def _tour(self, stops: Ints, proved: bool) -> Tour:
        order = tuple(stops[1:].tolist())
        return Tour(order, self._problem.length(order), proved)


def _is_lopsided(problem: Problem) -> bool:
    sample = problem.distances[:100, :100]
    sample = np.where(np.maximum(sample, sample.T) < problem.impassable, np.minimum(sample, problem.mean_leg * 3), 0)
    return bool(np.abs(sample - sample.T).sum() > 0.3 * sample.sum())
