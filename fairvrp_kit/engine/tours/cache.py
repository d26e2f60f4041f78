"""The best order known for each type of vehicle and set of customers."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.tours.free_orders import FreeOrders
from fairvrp_kit.engine.tours.limited_orders import LimitedOrders
from fairvrp_kit.kit import Backend, Plan, Problem, Tour

REMEMBERED_STOPS = 2_000_000


class Key(NamedTuple):
    vehicle_type: int
    customers: tuple[int, ...]

    @classmethod
    def of(cls, route: Sequence[int], vehicle_type: int) -> "Key":
        return cls(vehicle_type, tuple(sorted(route)))


class TourCache:
    """The `kit.Tours` of a run. Several threads may use it at once."""

    def __init__(self, problem: Problem, clock: Clock, new_backend: Callable[[], Backend]) -> None:
        self._problem, self._clock, self._new_backend = problem, clock, new_backend
        self.orders = (LimitedOrders if problem.features else FreeOrders)(problem, clock, new_backend)
        self._known: dict[Key, Tour] = {}
        self._too_hard: set[Key] = set()
        self._remembered = 0

    @property
    def work(self) -> int:
        return self.orders.work

    def polished(self, route: Sequence[int], vehicle_type: int = 0) -> Tour:
        known = self._known.get(Key.of(route, vehicle_type))
        if known and (known.proved or known.length <= self.orders.as_given(route, vehicle_type).length):
            return known
        return self._remember(self.orders.polished(route, vehicle_type), vehicle_type)

    def quickly_proved(self, route: Sequence[int], vehicle_type: int) -> Tour:
        """With only the proofs that take no longer than polishing."""
        tour = self.polished(route, vehicle_type)
        return tour if tour.proved else self._remember(self.orders.quickly_proved(tour, vehicle_type), vehicle_type)

    def shortest(self, route: Sequence[int], vehicle_type: int = 0) -> Tour:
        tour = self.polished(route, vehicle_type)
        if tour.proved or (key := Key.of(route, vehicle_type)) in self._too_hard:
            return tour
        tour = self.orders.proved(tour, vehicle_type)
        if not tour.proved and self._clock.remaining:
            self._too_hard.add(key)
        return self._remember(tour, vehicle_type)

    def for_problem(self, problem: Problem) -> "TourCache":
        """This one, if the problem has the same vehicles."""
        return self if problem.fleet is self._problem.fleet else TourCache(problem, self._clock, self._new_backend)

    def empty_copy(self, clock: Clock) -> "TourCache":
        return TourCache(self._problem, clock, self._new_backend)

    def learn(self, plan: Plan) -> None:
        """Take over the orders that another cache has settled."""
        tours = map(Tour, plan.routes, plan.lengths, map(bool, plan.tsp_optimal))
        for tour, vehicle_type in zip(tours, self._problem.types, strict=True):
            if tour.proved or not self.is_settled(tour, vehicle_type):
                self._known[Key.of(tour.order, vehicle_type)] = tour

    def is_settled(self, tour: Tour, vehicle_type: int) -> bool:
        """False for a tour whose local search the clock has cut short."""
        return tour.proved or Key.of(tour.order, vehicle_type) in self._known

    def _remember(self, tour: Tour, vehicle_type: int) -> Tour:
        if tour.proved or self._clock.remaining:
            if self._remembered > REMEMBERED_STOPS:
                self._known, self._remembered = {}, 0
            self._known[Key.of(tour.order, vehicle_type)] = tour
            self._remembered += len(tour.order)
        return tour
