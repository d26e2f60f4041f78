"""Breaks. They limit the work in one stretch, and one starts within their hours unless the day lies clear of them.

Under VROOM's rule a vehicle has fixed breaks instead, and takes them all. `problem/ways.py` lays both out as rests.
"""

from typing import Any

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Ints
from fairvrp_kit.kernels.jit import inlined
from fairvrp_kit.kernels.resources import time
from fairvrp_kit.kernels.resources.time import BUSY, CLOCK, LEAVE, RESTED, TimeWindow, Timing

# The last slots of a front. Only a fleet with breaks has them.
DUE = -1  # the work at which the next break is due
TAKEN = -2  # of the breaks that have hours
SLOTS = 2

# It starts within a window, and only after exactly `follows` breaks that have hours. It counts as `counts` of them.
REST = np.dtype([(name, "i8") for name in ("length", "opens", "closes", "follows", "counts")])
WHENEVER = -1  # as `follows`


@inlined
def start(vehicle: Any, front: Ints) -> None:
    if vehicle.rests:
        front[DUE], front[TAKEN] = vehicle.break_after, 0


@inlined
def carry(vehicle: Any, front: Ints, longer: Ints) -> None:
    if vehicle.rests:
        longer[DUE], longer[TAKEN] = front[DUE], front[TAKEN]


@inlined
def take(timing: Timing, vehicle: Any, rest: Any, front: Ints) -> bool:
    if time.work(front) > front[DUE] or rest.follows not in (WHENEVER, front[TAKEN]):
        return False
    delay = time.advance(timing, front, 0, TimeWindow(rest.opens, rest.closes), front)
    time.spend(timing, front, rest.length)
    front[RESTED] += rest.length
    front[DUE], front[TAKEN] = time.work(front) + vehicle.break_after, front[TAKEN] + rest.counts
    return not delay


@inlined
def are_kept(vehicle: Any, front: Ints) -> bool:
    """So far."""
    return not vehicle.rests or (time.work(front) <= front[DUE] and _keeps_hours(vehicle, front))


@inlined
def are_complete(vehicle: Any, whole: Ints) -> bool:
    return not vehicle.rests or (are_kept(vehicle, whole) and whole[TAKEN] >= vehicle.fixed_breaks)


@inlined
def dominates(vehicle: Any, front: Ints, other: Ints) -> bool:
    if not vehicle.rests:
        return True
    lasts_longer = front[DUE] >= vehicle.longest_work or front[DUE] - time.work(front) >= other[DUE] - time.work(other)
    return lasts_longer and front[TAKEN] >= other[TAKEN]


@inlined
def forget_stretch(vehicle: Any, front: Ints, whole_work: int) -> None:
    """Where the rest of the work fits, it no longer matters how long ago the last break was."""
    if vehicle.rests and front[DUE] >= whole_work:
        front[DUE] = UNLIMITED


@inlined
def first_departure(vehicle: Any, whole: Ints) -> int:
    """A day that would else overlap the break's hours must begin after a break could have ended."""
    is_clear_by_itself = not vehicle.rests or whole[TAKEN] or whole[CLOCK] <= vehicle.break_latest
    departure = min(whole[LEAVE], whole[CLOCK] - whole[BUSY])
    return departure if is_clear_by_itself else max(departure, vehicle.break_earliest + vehicle.break_length)


@inlined
def _keeps_hours(vehicle: Any, front: Ints) -> bool:
    leaves_late = front[LEAVE] >= vehicle.break_earliest + vehicle.break_length
    return front[TAKEN] > 0 or front[CLOCK] <= vehicle.break_latest or leaves_late
