"""When a route leaves, serves and rests."""

from typing import Any, NamedTuple

from fairvrp_kit.arrays import UNLIMITED, Ints
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.resources import breaks, time
from fairvrp_kit.kernels.resources.order import best_day, room_for_order, work_of
from fairvrp_kit.kernels.resources.route import Resources

NO_LEG = -1


class Rest(NamedTuple):
    leg: int  # counted from 0, or `NO_LEG`
    driven: int  # of that leg, before the break
    start: int


@helper
def _drive(timing: time.Timing, vehicle: Any, places: Ints, leg: int, placing: int, use: Ints, moments: Ints) -> int:
    """Fill in the moments after the departure, with the break on that leg. Returns the violation."""
    time.start(vehicle, use)
    breaks.start(vehicle, use)
    use[time.CLOCK] = use[time.LEAVE] = moments[0]
    violation, last = 0, len(places) - 2
    for each in range(last + 1):
        here = placing if each == leg else breaks.NOT_HERE
        if each < last:
            violation += breaks.extend(timing, vehicle, use, places[each], places[each + 1], here, 0, use)
        else:
            violation += breaks.close(timing, vehicle, use, places[each], here, use)
        moments[each + 1] = use[time.CLOCK]
    return violation


@helper
def _centre_break(resources: Resources, vehicle: Any, places: Ints, room: Ints) -> None:
    """Confine the vehicle's break to among the customers if it can be, and as near the middle of the work."""
    timing, customers = resources.timing, places[1:-1]
    work, least_idle = work_of(timing, vehicle, customers), best_day(resources, vehicle, customers, room).idle
    first = time.leg(timing, places[0], places[1]) + timing.services[places[1]]
    last = work - time.leg(timing, places[-2], places[-1])
    vehicle.break_from, vehicle.break_by = first, last
    if best_day(resources, vehicle, customers, room).idle > least_idle:
        first, last = 0, work
    too_near, enough = -1, work
    while too_near + 1 < enough:
        reach = (too_near + enough) // 2
        vehicle.break_from, vehicle.break_by = max(first, work // 2 - reach), min(last, work // 2 + reach)
        fits = best_day(resources, vehicle, customers, room).idle == least_idle
        too_near, enough = (too_near, reach) if fits else (reach, enough)
    vehicle.break_from, vehicle.break_by = max(first, work // 2 - enough), min(last, work // 2 + enough)


@helper
def _place_break(timing: time.Timing, vehicle: Any, places: Ints, use: Ints, moments: Ints) -> Rest:
    """Of the places that finish soonest: none, else the nearest to the middle of its hours or of the work."""
    violation = _drive(timing, vehicle, places, NO_LEG, breaks.NOT_HERE, use, moments)
    best, least, best_placing = Rest(NO_LEG, 0, 0), (violation, moments[-1], -1, 0), breaks.NOT_HERE
    work, worked = work_of(timing, vehicle, places[1:-1]), 0
    for leg in range(len(places) - 1):
        tail, head = places[leg], places[leg + 1]
        for placing in range(1, vehicle.placings):
            violation = _drive(timing, vehicle, places, leg, placing, use, moments)
            first, last = breaks.span(timing, vehicle, worked, tail, head, placing)
            opens, closes = breaks.hours(vehicle, placing)
            start = max(moments[leg] + first, opens)
            before = min(start - moments[leg], last)
            by_work = int(closes == UNLIMITED or vehicle.always_breaks)
            off_centre = abs(2 * (worked + before) - work) if by_work else abs(2 * start - opens - closes)
            rank = violation, moments[-1], by_work, off_centre
            if rank < least:
                best, least, best_placing = Rest(leg, before - timing.services[tail], start), rank, placing
        worked += time.leg(timing, tail, head)
    _drive(timing, vehicle, places, best.leg, best_placing, use, moments)
    return best


@kernel
def fill_moments(resources: Resources, vehicle_type: int, places: Ints, moments: Ints) -> Rest:
    """Write the departure, the start of each service and the finish. It changes `resources.vehicles`."""
    vehicle: Any = resources.vehicles[vehicle_type]
    room = room_for_order(resources, len(places) - 2)
    if vehicle.always_breaks:
        _centre_break(resources, vehicle, places, room)
    moments[0] = best_day(resources, vehicle, places[1:-1], room).departure
    return _place_break(resources.timing, vehicle, places, room[0, 0], moments)
