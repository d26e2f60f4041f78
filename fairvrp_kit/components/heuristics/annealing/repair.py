"""Finding a first plan where the limits are tight.

Every route can be driven, and the customers who fit nowhere are absent at a price. It rises while they are, and
sinks back afterwards, so they take turns in pushing others out (after Christiaens and Vanden Berghe, 2020).
"""

from collections.abc import Sequence

import numpy as np

from fairvrp_kit.kernels.linked_annealing.plan import Charges
from fairvrp_kit.kit import Clock, Floats, Problem
from fairvrp_kit.problem.linked import Linked

BATCH = 200
MOST_ANCHORS = 30  # of one vehicle
HOT, COLD = 0.8, 0.06  # in mean legs, as are the prices
USUAL_PRICE, RISE, FALL = 0.5, 0.08, 0.993  # the last two are for each batch


def usual_prices(problem: Problem) -> Floats:
    """Those whom few vehicles can serve come first. They settle which vehicle works where.

    Where vehicles reload, a stop must also be worth a trip of its own.
    """
    fleet = problem.fleet
    able, reloads = np.maximum(fleet.counts @ fleet.serves, 1), [each for kind in fleet.types for each in kind.reloads]
    own_trip = max((2 * problem.mean_leg + each.length * fleet.travel_is_time for each in reloads), default=0)
    return USUAL_PRICE * max(problem.mean_leg, 1) * problem.vehicles / able + own_trip


def _anchors(problem: Problem) -> list[list[int]]:
    """For each vehicle, those whom no other can serve. Its route then grows where they are."""
    fleet = problem.fleet
    is_tied = (fleet.counts @ fleet.serves == 1) & (np.arange(fleet.stops) > 0)
    routes = []
    for kind in problem.types:
        own = np.flatnonzero(is_tied & fleet.serves[kind])
        route: list[int] = []
        for stop in own[np.argsort(fleet.latest[own], kind="stable")][:MOST_ANCHORS].tolist():
            longer = route + fleet.job_of(stop)
            route = longer if stop not in route and fleet.can_drive(longer, kind) else route
        routes.append(route if problem.length(route, kind) < problem.impassable else [])
    return routes


class Repair:
    """It keeps its plan and its prices from one cycle to the next."""

    def __init__(self, problem: Problem, linked: Linked) -> None:
        self._problem, self._linked = problem, linked
        self._usual = usual_prices(problem)
        linked.prices[:] = self._usual
        linked.move_to(_anchors(problem))
        self.rivals: Sequence[Repair] = ()

    @property
    def is_done(self) -> bool:
        return len(self._linked.absent) == 0

    def step(self, _progress: float, heat: float) -> int:
        if any(each.is_done for each in self.rivals):
            return 0
        linked, leg = self._linked, self._problem.mean_leg
        linked.anneal(BATCH, Charges(1.0, 0.0, 0.0, heat * leg))
        prices = linked.prices
        prices[linked.absent] += RISE * leg
        prices[:] = self._usual + FALL * (prices - self._usual)
        return BATCH

    def routes(self, clock: Clock) -> list[list[int]]:
        return with_each_vehicle(self._problem, self._linked.sequences(), clock)


def with_each_vehicle(problem: Problem, start: Sequence[list[int]], clock: Clock) -> list[list[int]]:
    """With a stop, or a pair, for each vehicle that has none, as far as others can spare one."""
    routes, types, fleet = list(start), problem.types, problem.fleet
    donors = {customer: vehicle for vehicle, route in enumerate(routes) for customer in route}
    for idle in (vehicle for vehicle, route in enumerate(routes) if not route):
        for customer in filter(donors.__contains__, fleet.nearest_first(types[idle]).tolist()):
            clock.check()
            donor, job = donors[customer], fleet.job_of(customer)
            rest = [other for other in routes[donor] if other not in job]
            if rest and fleet.can_drive(job, types[idle]) and fleet.can_drive(rest, types[donor]):
                routes[idle], routes[donor] = job, rest
                donors |= dict.fromkeys(job, idle)
                break
    return routes
