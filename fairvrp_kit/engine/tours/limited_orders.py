"""The shortest order of some customers that a type of vehicle can drive."""

from collections.abc import Callable, Sequence

import numpy as np

from fairvrp_kit import schedule
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.tours.free_orders import KICK_WORK, FreeOrders
from fairvrp_kit.engine.tours.linked_orders import LinkedOrders
from fairvrp_kit.kernels.bits import WORD
from fairvrp_kit.kernels.constrained_paths.best_order import LabellingEffort, best_order
from fairvrp_kit.kernels.constrained_paths.labels import resource_label_type
from fairvrp_kit.kernels.constrained_paths.moves import anneal_order
from fairvrp_kit.kernels.resources.route import Resources
from fairvrp_kit.kit import Backend, Ints, Measure, Problem, Rounds, Tour
from fairvrp_kit.problem.features import ON_THE_ORDER
from fairvrp_kit.problem.kernel_data import of_one_route

MOST_LABELLED = 2 * WORD  # stops
QUICK, THOROUGH = LabellingEffort(steps=40, width=300), LabellingEffort(steps=150, width=50_000)
FIRST_KICKS_PER_STOP, KICKS_PER_STOP, THOROUGH_KICKS_PER_STOP, MOST_KICKS = 1, 20, 200, 20_000
MOVES_PER_KICK = 5  # of linked annealing, in its place
LABEL_WORK = 300  # in edges looked at


class LimitedOrders:
    """There are two proofs. Labelling is quick where the limits are tight. Where they are loose, the shortest tour
    that ignores them can often be driven, or is no shorter than the best that can.
    """

    def __init__(self, problem: Problem, clock: Clock, new_backend: Callable[[], Backend]) -> None:
        self._problem, self._fleet = problem, problem.fleet
        self._clock, self._new_backend = clock, new_backend
        self._free = FreeOrders(problem, clock, new_backend)
        self._linked = LinkedOrders(problem, clock)
        self._order_matters = bool(problem.features & ON_THE_ORDER)
        self.work = 0

    def proof_seconds(self, stops: int) -> float:
        """A generous guess at the time that the proof of a polished order takes."""
        labelling = 0.3 * (stops / 25) ** 3 if self._order_matters and 15 < stops <= MOST_LABELLED else 0.0
        return self._free.proof_seconds(stops) + min(labelling, self._clock.remaining / 10 / self._problem.vehicles)

    def as_given(self, route: Sequence[int], vehicle_type: int) -> Tour:
        order, impassable = tuple(map(int, route)), self._problem.impassable
        length = self._problem.length(order, vehicle_type) if self._fleet.can_drive(order, vehicle_type) else impassable
        return Tour(order, min(length, impassable), False)

    def polished(self, route: Sequence[int], vehicle_type: int) -> Tour:
        tour = self.as_given(route, vehicle_type)
        if len(route) <= schedule.LABELLING_ALONE_STOPS:
            return self._labelled(tour, vehicle_type, THOROUGH._replace(steps=0))
        if self._resources(tour, vehicle_type) is None:
            return tour._replace(proved=True)
        if not self._order_matters:
            return self._without_limits(tour, vehicle_type, proving=False)
        if len(route) <= schedule.QUICK_PROOF_STOPS:
            tour = self.quickly_proved(self._annealed(tour, vehicle_type, FIRST_KICKS_PER_STOP), vehicle_type)
        return tour if tour.proved else self._annealed(tour, vehicle_type, KICKS_PER_STOP)

    def quickly_proved(self, tour: Tour, vehicle_type: int) -> Tour:
        if not self._clock.remaining:
            return tour
        if self._order_matters:
            tour = self._labelled(tour, vehicle_type, QUICK)
        if not tour.proved and self._has_wide_windows(tour.order):
            tour = self._without_limits(tour, vehicle_type, proving=False)
        return tour

    def proved(self, tour: Tour, vehicle_type: int) -> Tour:
        if not self._clock.remaining:  # the bounds that a proof begins with are long in the making, and poll nothing
            return tour
        if self._has_wide_windows(tour.order):
            tour = self._without_limits(tour, vehicle_type, proving=True)
        if tour.proved or not self._order_matters:
            return tour
        if 2 ** len(tour.order) * len(tour.order) > THOROUGH.width:  # else the labelling needs no good start
            tour = self._annealed(tour, vehicle_type, THOROUGH_KICKS_PER_STOP)
        return self._labelled(tour, vehicle_type, THOROUGH)

    def _annealed(self, tour: Tour, vehicle_type: int, kicks_per_stop: int) -> Tour:
        kicks, stops = min(kicks_per_stop * len(tour.order), MOST_KICKS), list(tour.order)
        self.work += KICK_WORK * kicks
        if self._fleet.types[vehicle_type].reloads or self._fleet.is_dropoff[stops].any():
            return self.as_given(self._linked.annealed(stops, vehicle_type, MOVES_PER_KICK * kicks), vehicle_type)
        resources = self._resources(tour, vehicle_type)
        assert resources is not None
        order = np.arange(len(stops) + 2)
        anneal_order(resources, order, kicks, self._clock.flag)
        return self.as_given([stops[position - 1] for position in order[1:-1]], vehicle_type)

    def _labelled(self, tour: Tour, vehicle_type: int, effort: LabellingEffort) -> Tour:
        resources = self._resources(tour, vehicle_type)
        if resources is None or len(tour.order) > MOST_LABELLED:
            return tour._replace(proved=resources is None)
        first = np.zeros(1, resource_label_type(len(tour.order), resources))
        # Of orders with equal shifts, the one with less driving is wanted.
        to_beat = tour.length + (self._fleet.counts_waiting and tour.length < self._problem.impassable)
        order, complete, labels = best_order(resources, first, to_beat, effort, self._clock.flag)
        self.work += LABEL_WORK * labels + effort.steps * len(tour.order) ** 3
        if len(order):
            found = self.as_given([tour.order[position - 1] for position in order], vehicle_type)
            tour = found if complete or found.length < tour.length else tour
        return tour._replace(proved=complete)

    def _without_limits(self, tour: Tour, vehicle_type: int, proving: bool) -> Tour:
        """The route as a plain problem of one vehicle, whose depot is left from the start and reached at the end."""
        places = np.array(self._fleet.places(tour.order, vehicle_type))
        table = self._fleet.travel[np.ix_(places[:-1], np.roll(places[1:], 1))]
        table[0, 0] = 0
        nothing = np.zeros_like(places[1:])
        plain = Problem.of(Rounds.plain(table, nothing, 1, 1), Measure(1, nothing), impassable=self._problem.impassable)
        orders = FreeOrders(plain, self._clock, self._new_backend)
        free = orders.polished(range(1, len(table)))
        if proving and not free.proved:
            free = orders.proved(free)
        self.work += orders.work
        order = places[list(free.order)].tolist()
        tours = tour, self.as_given(order, vehicle_type), self.as_given(order[::-1], vehicle_type)
        best = min(tours, key=lambda each: each.length)
        least = free.length + self._unavoidable_break(free.length, places, vehicle_type)
        return best._replace(proved=free.proved and (best.length <= least or not self._order_matters))

    def _unavoidable_break(self, least_driving: int, places: Ints, vehicle_type: int) -> int:
        """Where it counts as travel. A route that needs one in its shortest order needs one in any."""
        fleet, kind = self._fleet, self._fleet.types[vehicle_type]
        is_due = least_driving + int(fleet.services[places].sum()) > kind.break_after
        return (is_due * kind.break_length + sum(each.length for each in kind.fixed_breaks)) * fleet.counts_waiting

    def _has_wide_windows(self, route: Sequence[int]) -> bool:
        """Whether most pairs of customers could be served in either order."""
        stops, fleet = list(route), self._fleet
        return bool(np.mean(fleet.earliest[stops, None] > fleet.latest[stops]) < 0.02)

    def _resources(self, tour: Tour, vehicle_type: int) -> Resources | None:
        return of_one_route(self._fleet.resources, vehicle_type, self._fleet.places(tour.order, vehicle_type))
