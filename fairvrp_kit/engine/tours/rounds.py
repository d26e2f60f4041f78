"""The best order known for each type of vehicle and set of customers, in real rounds."""

from collections.abc import Callable, Sequence

import numpy as np

from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.tours.store import KICK_WORK, REMEMBERED_STOPS, TourStore
from fairvrp_kit.kernels.bits import WORD
from fairvrp_kit.kernels.rounds.best_order import Effort, best_order
from fairvrp_kit.kernels.rounds.moves import anneal_order
from fairvrp_kit.kernels.rounds.timing import Legs, Shift
from fairvrp_kit.kit import Backend, Measure, Plan, Problem, Rounds, Tour

PLAIN_LABELLING_STOPS = 8  # up to here, labelling needs neither a good order to beat nor tuned bounds
QUICK, THOROUGH = Effort(steps=40, width=300), Effort(steps=150, width=50_000)
KICKS_PER_STOP, THOROUGH_KICKS_PER_STOP, MOST_KICKS = 20, 200, 20_000
LABEL_WORK = 300  # in edges looked at

Key = tuple[int, tuple[int, ...]]


def labelling_seconds(stops: int) -> float:
    """A generous guess at the time that the proof of a polished order takes."""
    return 0.3 * (stops / 25) ** 3 if stops > 15 else 0.0


def tour_store(problem: Problem, clock: Clock, new_backend: Callable[[], Backend]) -> "TourStore | RoundTours":
    return (RoundTours if problem.rounds else TourStore)(problem, clock, new_backend)


class RoundTours:
    """The `kit.Tours` of real rounds. Several threads may use it at once.

    There are two proofs. Labelling is quick where windows are tight. Where they are wide, the shortest tour that
    ignores them is often in time, or no shorter than the best that is.
    """

    def __init__(self, problem: Problem, clock: Clock, new_backend: Callable[[], Backend]) -> None:
        assert problem.rounds is not None
        self._problem, self._clock, self._new_backend = problem, clock, new_backend
        self._rounds: Rounds = problem.rounds
        self._known: dict[Key, Tour] = {}
        self._too_hard: set[Key] = set()
        self._remembered = self.work = 0

    def polished(self, route: Sequence[int], vehicle_type: int = 0) -> Tour:
        known = self._known.get(_key(route, vehicle_type))
        if known and known.proved:
            return known
        tour = self._tour(route, vehicle_type)
        if known and known.length <= tour.length:
            return known
        if not self._rounds.can_carry(route, vehicle_type):
            return tour._replace(proved=True)
        if len(route) <= PLAIN_LABELLING_STOPS:
            return self._remember(self._labelled(tour, vehicle_type, THOROUGH._replace(steps=0)), vehicle_type)
        tour = self._labelled(self._annealed(tour, vehicle_type, KICKS_PER_STOP), vehicle_type, QUICK)
        if not tour.proved and self._has_wide_windows(route):
            tour = self._without_clock(tour, vehicle_type, proving=False)
        return self._remember(tour, vehicle_type)

    def shortest(self, route: Sequence[int], vehicle_type: int = 0) -> Tour:
        tour, key = self.polished(route, vehicle_type), _key(route, vehicle_type)
        if tour.proved or key in self._too_hard:
            return tour
        if self._has_wide_windows(route):
            tour = self._without_clock(tour, vehicle_type, proving=True)
        if not tour.proved:
            tour = self._labelled(self._annealed(tour, vehicle_type, THOROUGH_KICKS_PER_STOP), vehicle_type, THOROUGH)
        if not tour.proved and self._clock.remaining:
            self._too_hard.add(key)
        return self._remember(tour, vehicle_type)

    def empty_copy(self, clock: Clock) -> "RoundTours":
        return RoundTours(self._problem, clock, self._new_backend)

    def learn(self, plan: Plan) -> None:
        """Take over the orders that another store has settled."""
        tours = map(Tour, plan.routes, plan.lengths, map(bool, plan.tsp_optimal))
        for tour, kind in zip(tours, self._problem.types, strict=True):
            self._known.setdefault(_key(tour.order, kind), tour)

    def is_settled(self, tour: Tour) -> bool:
        """False for a tour whose local search the clock has cut short."""
        return tour.proved or any(_key(tour.order, kind) in self._known for kind in range(len(self._rounds.types)))

    def _remember(self, tour: Tour, vehicle_type: int) -> Tour:
        if tour.proved or self._clock.remaining:
            if self._remembered > REMEMBERED_STOPS:
                self._known, self._remembered = {}, 0
            self._known[_key(tour.order, vehicle_type)] = tour
            self._remembered += len(tour.order)
        return tour

    def _annealed(self, tour: Tour, vehicle_type: int, kicks_per_stop: int) -> Tour:
        order, kicks = np.arange(len(tour.order) + 2), min(kicks_per_stop * len(tour.order), MOST_KICKS)
        anneal_order(*self._tables(tour.order, vehicle_type), order, kicks, self._clock.flag)
        self.work += KICK_WORK * kicks
        return self._tour([tour.order[position - 1] for position in order[1:-1]], vehicle_type)

    def _labelled(self, tour: Tour, vehicle_type: int, effort: Effort) -> Tour:
        if len(tour.order) > WORD:
            return tour
        legs, shift = self._tables(tour.order, vehicle_type)
        order, complete, labels = best_order(legs, shift, tour.length, effort, self._clock.flag)
        self.work += LABEL_WORK * labels + effort.steps * len(tour.order) ** 3
        if len(order):
            tour = self._tour([tour.order[position - 1] for position in order], vehicle_type)
        return tour._replace(proved=complete)

    def _without_clock(self, tour: Tour, vehicle_type: int, proving: bool) -> Tour:
        """The route as a plain problem of one vehicle, whose depot is left from the start and reached at the end."""
        places = np.array(self._rounds.places(tour.order, vehicle_type))
        table, nothing = self._rounds.travel[np.ix_(places[:-1], np.roll(places[1:], 1))], np.zeros_like(places[1:])
        table[0, 0] = 0
        plain = Problem(table, nothing, 1, 1, Measure(1, nothing), impassable=self._problem.impassable)
        store = TourStore(plain, self._clock, self._new_backend)
        free = (store.shortest if proving else store.polished)(range(1, len(table)))
        self.work += store.work
        order = places[list(free.order)].tolist()
        best = min(tour, *(self._tour(way, vehicle_type) for way in (order, order[::-1])), key=lambda t: t.length)
        return best._replace(proved=free.proved and best.length <= free.length)

    def _has_wide_windows(self, route: Sequence[int]) -> bool:
        """Whether most pairs of customers could be served in either order."""
        stops, rounds = list(route), self._rounds
        return bool(np.mean(rounds.earliest[stops, None] > rounds.latest[stops]) < 0.02)

    def _tables(self, route: Sequence[int], vehicle_type: int) -> tuple[Legs, Shift]:
        """With the places numbered as in the route."""
        rounds, kind = self._rounds, self._rounds.types[vehicle_type]
        places = np.array(rounds.places(route, vehicle_type))
        square = places[:, None], places
        legs = Legs(rounds.travel[square], rounds.times[square], rounds.earliest[places], rounds.latest[places])
        return legs, Shift(kind.opens, kind.closes, kind.max_duration)

    def _tour(self, route: Sequence[int], vehicle_type: int) -> Tour:
        order, impassable = tuple(map(int, route)), self._problem.impassable
        length = (
            self._problem.length(order, vehicle_type) if self._rounds.can_drive(order, vehicle_type) else impassable
        )
        return Tour(order, min(length, impassable), False)


def _key(route: Sequence[int], vehicle_type: int) -> Key:
    return vehicle_type, tuple(sorted(route))
