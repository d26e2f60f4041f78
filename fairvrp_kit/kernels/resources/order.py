"""One whole order of a route's customers, with every choice of windows, breaks and reloads."""

from typing import Any, NamedTuple

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Ints
from fairvrp_kit.kernels.bits import NO_PATH
from fairvrp_kit.kernels.jit import helper, inlined, kernel
from fairvrp_kit.kernels.resources import breaks, route, surplus, time
from fairvrp_kit.kernels.resources.route import Resources
from fairvrp_kit.kernels.resources.time import BUSY, CLOCK, LEAVE

UNDRIVABLE = NO_PATH
SPARE_FRONTS = 40  # beside one for each customer and window: what the heuristics make do with


class Day(NamedTuple):
    """Of an order's timetables with the least travel, and then the least shift, the first."""

    idle: int  # the travel beyond its legs
    shift: int
    departure: int
    had_room: bool  # else some choices were not tried


@kernel
def room_for_order(resources: Resources, customers: int) -> Ints:
    """Two lists of fronts."""
    windows = resources.timing.gaps.shape[1] + 1
    return np.zeros((2, windows * customers + SPARE_FRONTS, resources.slots), np.int64)


@inlined
def _dominates(resources: Resources, vehicle: Any, front: Ints, other: Ints) -> bool:
    is_no_longer = surplus.of(vehicle, front) <= surplus.of(vehicle, other)
    return is_no_longer and route.dominates(resources, vehicle, front, other)


@inlined
def _meet(front: Ints, other: Ints) -> bool:
    """Whether they differ only in their departures, and those overlap."""
    for slot in range(len(front)):
        if front[slot] != other[slot] and slot not in (CLOCK, LEAVE):
            return False
    return max(other[CLOCK], front[CLOCK]) <= min(other[LEAVE], front[LEAVE]) + front[BUSY]


@inlined
def _add(resources: Resources, vehicle: Any, fronts: Ints, count: int) -> int:
    """Let fronts[count] join those before it, and return how many are left. Two that meet become one."""
    new, index = fronts[count], 0
    for other in fronts[:count]:
        if _dominates(resources, vehicle, other, new):
            return count
    while index < count:
        other = fronts[index]
        if _meet(other, new):
            new[CLOCK], new[LEAVE] = min(new[CLOCK], other[CLOCK]), max(new[LEAVE], other[LEAVE])
        elif not _dominates(resources, vehicle, new, other):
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
    """Without a reload."""
    work, tail = 0, vehicle.start
    for head in customers:
        work += time.own_leg(timing, vehicle, tail, head) + time.setup(timing, vehicle, tail, head)
        tail = head
    return work + time.own_leg(timing, vehicle, tail, vehicle.end)


@inlined
def best_day(resources: Resources, vehicle: Any, customers: Ints, room: Ints) -> Day:
    """Its figures are `UNDRIVABLE` if no choices keep the limits."""
    return best_day_with(resources, vehicle, customers, customers[:0], room)


@helper
def best_day_with(resources: Resources, vehicle: Any, customers: Ints, reloads: Ints, room: Ints) -> Day:
    """With these reloads before the customers, unless that list is empty."""
    choices, had_room = route.choices(resources, vehicle), True
    whole_work = (
        work_of(resources.timing, vehicle, customers) if vehicle.rests and vehicle.max_trips == 1 else UNLIMITED
    )
    route.start(resources, vehicle, room[0, 0])
    side, count, tail = 0, 1, vehicle.start
    for position, head in enumerate(customers):
        fronts, longer, made = room[side], room[1 - side], 0
        first, end = route.ways_by(vehicle, reloads[position]) if len(reloads) else (0, vehicle.ways)
        for index in range(count):
            for choice in range(first, choices - vehicle.ways + end):
                if len(reloads) and not first <= choice % vehicle.ways < end:
                    continue
                if made == len(longer):
                    made, had_room = made - 1, False
                if route.take(resources, vehicle, fronts[index], tail, head, choice, longer[made]):
                    breaks.forget_stretch(vehicle, longer[made], whole_work)
                    made = _add(resources, vehicle, longer, made)
        side, count, tail = 1 - side, made, head
        if not count:
            break
    best, whole = (UNDRIVABLE, UNDRIVABLE, UNDRIVABLE), room[1 - side, 0]
    for index in range(count):
        for way in range(vehicle.direct_ways):
            if route.close(resources, vehicle, room[side, index], tail, way, whole):
                day = route.idle(resources, vehicle, whole), time.shift(whole), breaks.first_departure(vehicle, whole)
                best = day if day < best else best
    return Day(best[0], best[1], best[2], had_room)


@kernel
def day_of(resources: Resources, vehicle_type: int, customers: Ints) -> Day:
    """With as much room as it takes."""
    size = len(customers)
    while True:
        day = best_day(resources, resources.vehicles[vehicle_type], customers, room_for_order(resources, size))
        if day.had_room:
            return day
        size = 2 * size + SPARE_FRONTS
