"""The distance and the driving time so far, for `max_distance` and `max_driving`. A back is like a front."""

from typing import Any

from fairvrp_kit.arrays import UNLIMITED, Ints
from fairvrp_kit.kernels.jit import inlined
from fairvrp_kit.kernels.resources import breaks, time
from fairvrp_kit.kernels.resources.time import Timing

# Counted from the end, before those of the breaks. Only a fleet with such a limit has them.
DISTANCE, DRIVING = -breaks.SLOTS - 1, -breaks.SLOTS - 2
SLOTS = breaks.SLOTS + 2


@inlined
def start(vehicle: Any, use: Ints) -> None:
    if _is_limited(vehicle):
        use[DISTANCE] = use[DRIVING] = 0


@inlined
def extend(distances: Ints, timing: Timing, vehicle: Any, use: Ints, tail: int, head: int, longer: Ints) -> int:
    """By the leg from `tail` to `head`."""
    if not _is_limited(vehicle):
        return 0
    before = _excess(vehicle, use[DISTANCE], use[DRIVING])
    longer[DISTANCE] = use[DISTANCE] + distances[vehicle.profile, tail, head]
    longer[DRIVING] = use[DRIVING] + time.drive(timing, vehicle, tail, head)
    return _excess(vehicle, longer[DISTANCE], longer[DRIVING]) - before


@inlined
def dominates(vehicle: Any, front: Ints, other: Ints) -> bool:
    if not _is_limited(vehicle):
        return True
    is_no_further = front[DISTANCE] <= other[DISTANCE] or vehicle.max_distance == UNLIMITED
    return is_no_further and (front[DRIVING] <= other[DRIVING] or vehicle.max_driving == UNLIMITED)


@inlined
def join(distances: Ints, timing: Timing, vehicle: Any, front: Ints, tail: int, head: int, back: Ints) -> int:
    if not _is_limited(vehicle):
        return 0
    distance = front[DISTANCE] + distances[vehicle.profile, tail, head] + back[DISTANCE]
    driving = front[DRIVING] + time.drive(timing, vehicle, tail, head) + back[DRIVING]
    of_parts = _excess(vehicle, front[DISTANCE], front[DRIVING]) + _excess(vehicle, back[DISTANCE], back[DRIVING])
    return _excess(vehicle, distance, driving) - of_parts


@inlined
def _is_limited(vehicle: Any) -> bool:
    return min(vehicle.max_distance, vehicle.max_driving) < UNLIMITED


@inlined
def _excess(vehicle: Any, distance: int, driving: int) -> int:
    return max(distance - vehicle.max_distance, 0) + max(driving - vehicle.max_driving, 0)
