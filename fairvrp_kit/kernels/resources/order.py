"""One whole order of a route's customers, with every choice of windows and of a place for the break."""

from typing import Any, NamedTuple

import numpy as np

from fairvrp_kit.arrays import Ints
from fairvrp_kit.kernels.bits import NO_PATH
from fairvrp_kit.kernels.jit import helper, inlined, kernel
from fairvrp_kit.kernels.resources import breaks, route, time
from fairvrp_kit.kernels.resources.route import Resources
from fairvrp_kit.kernels.resources.time import BUSY, CLOCK, LEAVE, RESTED

UNDRIVABLE = NO_PATH


class LeastShift(NamedTuple):
    """The least shift of an order, and of the departures that give it the first."""

    shift: int
    departure: int
    idle: int  # the waiting and the break, where they count as travel


@kernel
def room_for_order(resources: Resources, customers: int) -> Ints:
    """Two lists of fronts. Those that are kept differ in their latest departure, which some deadline has set."""
    windows = resources.timing.gaps.shape[1] + 1
    return np.empty((2, 7 * windows * (customers + 1) + 3, resources.slots), np.int64)


@inlined
def _add(resources: Resources, vehicle: Any, fronts: Ints, count: int) -> int:
    """Let fronts[count] join those before it, and return how many are left. Two whose departures overlap become one."""
    new, index = fronts[count], 0
    while index < count:
        other = fronts[index]
        overlap = max(other[CLOCK], new[CLOCK]) <= min(other[LEAVE], new[LEAVE]) + new[BUSY]
        meet = overlap and other[RESTED] == new[RESTED] and breaks.are_alike(vehicle, other, new)
        if route.dominates(resources, vehicle, other, new):
            for slot in range(resources.slots):
                new[slot] = other[slot]
        elif meet:
            new[CLOCK], new[LEAVE] = min(new[CLOCK], other[CLOCK]), max(new[LEAVE], other[LEAVE])
        elif not route.dominates(resources, vehicle, new, other):
            index += 1
            continue
        for slot in range(resources.slots):
            other[slot] = fronts[count - 1, slot]
            fronts[count - 1, slot] = new[slot]
        count -= 1
        new = fronts[count]
    return count + 1


@helper
def work_of(timing: time.Timing, vehicle: Any, customers: Ints) -> int:
    """The driving and the service."""
    work, tail = 0, vehicle.start
    for head in customers:
        work += time.leg(timing, tail, head)
        tail = head
    return work + time.leg(timing, tail, vehicle.end)


@helper
def best_day(resources: Resources, vehicle: Any, customers: Ints, room: Ints) -> LeastShift:
    """All its figures are `UNDRIVABLE` if no choices keep the limits."""
    best, choices = LeastShift(UNDRIVABLE, UNDRIVABLE, UNDRIVABLE), route.choices(resources, vehicle)
    route.start(resources, vehicle, room[0, 0])
    side, count, tail = 0, 1, vehicle.start
    still_busy = work_of(resources.timing, vehicle, customers) if breaks.has_break(vehicle) else 0
    for head in customers:
        fronts, longer, made = room[side], room[1 - side], 0
        still_busy -= time.leg(resources.timing, tail, head)
        for index in range(count):
            for choice in range(choices):
                if route.extend(resources, vehicle, fronts[index], tail, head, choice, longer[made]):
                    continue
                if breaks.may_finish(vehicle, longer[made], still_busy):
                    breaks.level_stretch(vehicle, longer[made], still_busy)
                    made = _add(resources, vehicle, longer, made)
        if not made:
            return best
        side, count, tail = 1 - side, made, head
    whole = room[1 - side, 0]
    for index in range(count):
        for choice in range(choices):
            if not route.close(resources, vehicle, room[side, index], tail, choice, whole):
                departure = min(whole[LEAVE], whole[CLOCK] - whole[BUSY])
                departure = max(departure, breaks.first_departure(vehicle, whole))
                day = LeastShift(time.shift(whole), departure, route.idle(resources, whole))
                best = day if (day.shift, day.departure) < (best.shift, best.departure) else best
    return best


@kernel
def day_of(resources: Resources, vehicle_type: int, customers: Ints) -> LeastShift:
    return best_day(resources, resources.vehicles[vehicle_type], customers, room_for_order(resources, len(customers)))
