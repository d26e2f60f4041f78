"""The break. It limits the work in one stretch, and starts within its hours unless the day lies clear of them.

It is taken at a customer, before or after the service. Under VROOM's rule it is always taken, anywhere on the way.
"""

from typing import Any

from fairvrp_kit.arrays import UNLIMITED, Ints
from fairvrp_kit.kernels.jit import inlined
from fairvrp_kit.kernels.resources import time
from fairvrp_kit.kernels.resources.time import CLOCK, LEAVE, RESTED, TimeWindow, Timing

# The last slots of a front. Only a fleet with breaks has them.
STRETCH = -1  # the work since leaving, or since the break
TAKEN = -2
SLOTS = 2
NOT_YET, OUTSIDE_HOURS, WITHIN_HOURS = 0, 1, 2  # the values of TAKEN

# Where a leg has the break. A vehicle has only so many of these `placings` as it has a use for.
NOT_HERE = 0
AT_TAIL, AT_HEAD = 1, 2  # within its hours
ON_THE_WAY = 1  # in their place, under VROOM's rule
AT_TAIL_ANY_TIME, AT_HEAD_ANY_TIME = 3, 4
IMPOSSIBLE = 1  # the violation of a placing that does not exist


@inlined
def has_break(vehicle: Any) -> bool:
    return vehicle.placings > 1


@inlined
def start(vehicle: Any, front: Ints) -> None:
    if has_break(vehicle):
        front[STRETCH], front[TAKEN] = 0, NOT_YET


@inlined
def extend(
    timing: Timing, vehicle: Any, front: Ints, tail: int, head: int, placing: int, skipped: int, longer: Ints
) -> int:
    """`time.extend`, with the break where the placing has it."""
    if placing == NOT_HERE:
        spent = time.leg(timing, tail, head)
        _work(vehicle, front, spent, longer)
        return time.extend(timing, front, spent, head, skipped, longer)
    violation, spent = _take(timing, vehicle, front, tail, head, placing, longer)
    return violation or time.extend(timing, longer, spent, head, skipped, longer)


@inlined
def close(timing: Timing, vehicle: Any, front: Ints, tail: int, placing: int, whole: Ints) -> int:
    """`time.close` likewise, and the rules that ask for a break."""
    if placing == NOT_HERE:
        spent = time.leg(timing, tail, vehicle.end)
        _work(vehicle, front, spent, whole)
        violation = time.close(vehicle, front, spent, whole)
    elif _is_at_head(placing):
        return IMPOSSIBLE
    else:
        violation, spent = _take(timing, vehicle, front, tail, vehicle.end, placing, whole)
        violation = violation or time.close(vehicle, whole, spent, whole)
    if violation or not has_break(vehicle):
        return violation
    if vehicle.always_breaks:
        return IMPOSSIBLE * (whole[TAKEN] == NOT_YET)
    return max(whole[STRETCH] - vehicle.break_after, 0) + _overlap_with_hours(vehicle, whole)


@inlined
def dominates(vehicle: Any, front: Ints, other: Ints) -> bool:
    """Of two fronts that have rested equally long."""
    if not has_break(vehicle):
        return True
    return front[TAKEN] >= other[TAKEN] and (front[STRETCH] <= other[STRETCH] or vehicle.break_after == UNLIMITED)


@inlined
def are_alike(vehicle: Any, front: Ints, other: Ints) -> bool:
    return dominates(vehicle, front, other) and dominates(vehicle, other, front)


@inlined
def may_finish(vehicle: Any, front: Ints, still_busy: int) -> bool:
    """A step leaves these tests to `close`, since the annealers' fronts take no break. Labelling can use them."""
    if not has_break(vehicle):
        return True
    stretch = front[STRETCH] + still_busy * (front[TAKEN] != NOT_YET)
    return stretch <= vehicle.break_after and _overlap_with_hours(vehicle, front) == 0


@inlined
def level_stretch(vehicle: Any, front: Ints, still_busy: int) -> None:
    """Where the work to come is known and fits, it no longer matters how long ago the break was."""
    if has_break(vehicle) and front[TAKEN] != NOT_YET:
        front[STRETCH] = vehicle.break_after - still_busy


@inlined
def first_departure(vehicle: Any, whole: Ints) -> int:
    """A day that would else overlap the break's hours must begin after a break could have ended."""
    is_clear_by_itself = not has_break(vehicle) or whole[TAKEN] == WITHIN_HOURS or whole[CLOCK] <= vehicle.break_latest
    return 0 if is_clear_by_itself else vehicle.break_earliest + vehicle.break_length


@inlined
def hours(vehicle: Any, placing: int) -> TimeWindow:
    return TimeWindow(vehicle.break_earliest, vehicle.break_latest) if placing <= AT_HEAD else TimeWindow(0, UNLIMITED)


@inlined
def span(timing: Timing, vehicle: Any, worked: int, tail: int, head: int, placing: int) -> tuple[int, int]:
    """The least and the most of the leg, from the start of the tail's service, that can come before the break."""
    first, last = timing.services[tail], time.leg(timing, tail, head)
    if not vehicle.always_breaks:
        first = last = last if _is_at_head(placing) else first
    return max(first, vehicle.break_from - worked), min(last, vehicle.break_by - worked)


@inlined
def _is_at_head(placing: int) -> bool:
    return placing in (AT_HEAD, AT_HEAD_ANY_TIME)


@inlined
def _work(vehicle: Any, front: Ints, spent: int, longer: Ints) -> None:
    if has_break(vehicle):
        longer[STRETCH], longer[TAKEN] = front[STRETCH] + spent, front[TAKEN]


@inlined
def _take(
    timing: Timing, vehicle: Any, front: Ints, tail: int, head: int, placing: int, rested: Ints
) -> tuple[int, int]:
    """Go on until the break begins. Returns the violation, and the time from there to the head."""
    first, last = span(timing, vehicle, front[STRETCH], tail, head, placing)
    is_at_depot = tail == vehicle.start and not _is_at_head(placing) and not vehicle.always_breaks
    if front[TAKEN] != NOT_YET or is_at_depot or first > last:
        return IMPOSSIBLE, 0
    opens, closes = hours(vehicle, placing)
    # It must be able to begin at the first point. A driver who would wait for it there drives on instead.
    delay = time.advance(front, first, TimeWindow(0, closes), rested)
    time.advance(rested, last - first, TimeWindow(opens, UNLIMITED), rested)
    rest_of_leg = time.leg(timing, tail, head) - last
    rested[RESTED], rested[STRETCH] = vehicle.break_length, rest_of_leg
    rested[TAKEN] = WITHIN_HOURS if placing <= AT_HEAD else OUTSIDE_HOURS
    return delay + (opens > closes), vehicle.break_length + rest_of_leg


@inlined
def _overlap_with_hours(vehicle: Any, front: Ints) -> int:
    """Of a day with no break within them: by how much it neither finishes soon enough nor leaves late enough."""
    if front[TAKEN] == WITHIN_HOURS:
        return 0
    late_start = vehicle.break_earliest + vehicle.break_length
    return max(min(front[CLOCK] - vehicle.break_latest, late_start - front[LEAVE]), 0)
