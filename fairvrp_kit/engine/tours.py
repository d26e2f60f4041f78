"""Shortest tours of customer sets, each solved once."""

from collections.abc import Sequence

import numpy as np

from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.kernels.tours.held_karp import held_karp_tour
from fairvrp_kit.kernels.tours.moves import shorten
from fairvrp_kit.kernels.tours.one_tree import BANNED, FORCED, FREE, improve_tour
from fairvrp_kit.kit import Floats, Ints, Problem, Tour

HELD_KARP_STOPS = 11  # past this, branch-and-bound is faster
# A proof is given up after looking at this many edges: a few seconds, or a twentieth of a short time limit.
PROOF_WORK, PROOF_WORK_PER_SECOND = 4 * 10**9, 3 * 10**7
PROOF_STOPS = 400  # a proof for more would not finish
REMEMBERED_TOURS = 200_000


class Tours:
    def __init__(self, problem: Problem, clock: Clock) -> None:
        self._problem = problem
        self._clock = clock
        self._work_limit = int(min(PROOF_WORK, PROOF_WORK_PER_SECOND * max(clock.time_limit, 5)))
        self.work = 0  # the edges that all proofs have looked at
        self._known: dict[tuple[int, ...], Tour] = {}

    def shortest(self, route: Sequence[int]) -> Tour:
        """The best order of the route's customers. It is unproved if time or work ran out."""
        customers = tuple(sorted(route))
        tour = self._known.get(customers)
        if tour is None or (not tour.proved and self._problem.length(route) < tour.length):
            tour = self._solve(customers, route)
            if len(self._known) == REMEMBERED_TOURS:
                self._known.clear()
            if tour.proved or self._clock.remaining:
                self._known[customers] = tour
        return tour

    def _solve(self, customers: tuple[int, ...], start: Sequence[int]) -> Tour:
        distances = self._problem.distances
        if len(customers) <= HELD_KARP_STOPS:
            stops, proved = held_karp_tour(distances, np.array([0, *customers])), True
        else:
            closed = np.array([0, *start, 0])
            shorten(distances, closed, len(start))
            stops, proved = self._branch_and_bound(closed[:-1])
        order = tuple(stops[1:].tolist())
        return Tour(order, self._problem.length(order), proved)

    def _branch_and_bound(self, stops: Ints) -> tuple[Ints, bool]:
        if len(stops) > PROOF_STOPS:
            return stops, False
        lengths = self._problem.distances[np.ix_(stops, stops)].astype(np.float64)
        if np.array_equal(lengths, lengths.T):
            tour = np.arange(len(stops))
            states = np.where(np.eye(len(stops)), BANNED, FREE)
            proved = self._improve(lengths, states, tour)
            return stops[tour], proved

        # Jonker and Volgenant's reduction: stop i becomes an entrance 2i tied to an exit 2i + 1.
        tour = np.arange(2 * len(stops))
        doubled = np.zeros((len(tour), len(tour)))
        states = np.full(doubled.shape, BANNED)
        doubled[1::2, ::2], doubled[::2, 1::2] = lengths, lengths.T
        states[1::2, ::2] = states[::2, 1::2] = np.where(np.eye(len(stops)), FORCED, FREE)
        proved = self._improve(doubled, states, tour)
        entrances = tour[::2] if tour[1] == 1 else np.roll(tour[::-1], 1)[::2]
        return stops[entrances // 2], proved

    def _improve(self, lengths: Floats, states: Ints, tour: Ints) -> bool:
        proved, work = improve_tour(lengths, states, tour, self._work_limit, self._clock.flag)
        self.work += work
        return proved
