"""Where a customer fits into one tour. A tour is its start, its customers in order, and its end."""

from typing import Any, NamedTuple

from fairvrp_kit.arrays import Ints
from fairvrp_kit.kernels.bits import NO_PATH
from fairvrp_kit.kernels.jit import inlined
from fairvrp_kit.kernels.resources import route, time
from fairvrp_kit.kernels.resources.order import UNDRIVABLE, best_day
from fairvrp_kit.kernels.resources.route import Resources


class Uses(NamedTuple):
    """The front that ends at each position of a tour, and the back that starts there."""

    fronts: Ints
    backs: Ints
    room: Ints  # from `room_for_order`


class TourPlace(NamedTuple):
    after: int  # a position
    travel: int  # that the customer adds
    violation: int


class TourCost(NamedTuple):
    violation: int
    idle: int  # what the tour adds to its travel, beyond its legs


@inlined
def fill_uses(resources: Resources, vehicle: Any, tour: Ints, count: int, uses: Uses) -> TourCost:
    """By the quick steps alone."""
    fronts, backs = uses.fronts, uses.backs
    route.start_back(resources, vehicle, backs[count + 1])
    for position in range(count, 0, -1):
        route.extend_back(resources, vehicle, backs[position + 1], tour[position], tour[position + 1], backs[position])
    route.start(resources, vehicle, fronts[0])
    violation = 0
    for position in range(1, count + 1):
        tail, head = tour[position - 1], tour[position]
        violation += route.extend(resources, vehicle, fronts[position - 1], tail, head, fronts[position])
    joined = route.join(resources, vehicle, fronts[count], tour[count], vehicle.end, backs[count + 1])
    return TourCost(violation + joined.violation, joined.waiting)


@inlined
def confirmed(resources: Resources, vehicle: Any, tour: Ints, count: int, room: Ints, quick: TourCost) -> TourCost:
    if not route.needs_confirming(resources, vehicle):
        return quick
    idle = best_day(resources, vehicle, tour[1 : count + 1], room).idle
    return TourCost(quick.violation or resources.severity, quick.idle) if idle == UNDRIVABLE else TourCost(0, idle)


@inlined
def best_place(resources: Resources, vehicle: Any, tour: Ints, count: int, uses: Uses, customer: int) -> TourPlace:
    """The place that adds least to the violation, and then to the travel."""
    travel, best = resources.travel, TourPlace(0, NO_PATH, NO_PATH)
    trial = uses.room[0, 0]
    waiting = route.join(resources, vehicle, uses.fronts[0], tour[0], tour[1], uses.backs[1]).waiting
    for position in range(count + 1):
        before, after = tour[position], tour[position + 1]
        front, back = uses.fronts[position], uses.backs[position + 1]
        if time.delay_at(resources.timing, front, customer) > best.violation:
            break
        added = travel[before, customer] + travel[customer, after] - travel[before, after] - waiting
        if best.violation == 0 and added >= best.travel:
            continue
        violation = route.extend(resources, vehicle, front, before, customer, trial)
        joined = route.join(resources, vehicle, trial, customer, after, back)
        violation += joined.violation
        added += joined.waiting
        if violation:
            violation = max(violation - route.join(resources, vehicle, front, before, after, back).violation, 0)
        if violation < best.violation or (violation == best.violation and added < best.travel):
            best = TourPlace(position, added, violation)
    return best
