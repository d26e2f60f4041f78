"""Trips: how many a front has begun, and how a release holds up the one that it is on.

Like the whole route, a trip that leaves at a time d, up to `TRIP_LEAVE`, gets to max(CLOCK, d + TRIP_BUSY).
"""

from typing import Any

from fairvrp_kit.arrays import UNLIMITED, Ints
from fairvrp_kit.kernels.jit import inlined
from fairvrp_kit.kernels.resources import surplus
from fairvrp_kit.kernels.resources.time import CLOCK, TRIP_BUSY, TRIP_LEAVE, Timing

TRIPS = -surplus.SLOTS - 1  # counted from the end; a back has only those after its first
RELEASE = TRIP_BUSY  # of a back: that of its first trip
SLOTS = surplus.SLOTS + 1
SLOTS_WITH_RELEASES = -TRIP_LEAVE


@inlined
def start(timing: Timing, vehicle: Any, front: Ints) -> None:
    if vehicle.max_trips > 1:
        front[TRIPS] = 1
    if timing.last_release:
        front[TRIP_BUSY], front[TRIP_LEAVE] = 0, vehicle.last_departure


@inlined
def carry(vehicle: Any, front: Ints, longer: Ints) -> None:
    if vehicle.max_trips > 1:
        longer[TRIPS] = front[TRIPS]


@inlined
def begin_another(timing: Timing, vehicle: Any, front: Ints) -> bool:
    front[TRIPS] += 1
    if timing.last_release:
        front[TRIP_BUSY], front[TRIP_LEAVE] = 0, UNLIMITED
    return front[TRIPS] <= vehicle.max_trips


@inlined
def release_at(timing: Timing, place: int) -> int:
    return timing.releases[place] if timing.last_release else 0


@inlined
def held_up(release: int, front: Ints) -> tuple[int, int]:
    """The front's clock if its trip leaves no sooner, and the delay that this causes."""
    if not release:
        return front[CLOCK], 0
    return max(front[CLOCK], release + front[TRIP_BUSY]), max(release - front[TRIP_LEAVE], 0)


@inlined
def start_back(timing: Timing, vehicle: Any, back: Ints) -> None:
    if vehicle.max_trips > 1:
        back[TRIPS] = 0
    if timing.last_release:
        back[RELEASE] = 0


@inlined
def release_of(timing: Timing, vehicle: Any, back: Ints) -> int:
    return back[RELEASE] if timing.last_release and vehicle.knows_trips else 0


@inlined
def extend_back(timing: Timing, vehicle: Any, back: Ints, tail: int, longer: Ints) -> None:
    carry(vehicle, back, longer)
    if timing.last_release:
        longer[RELEASE] = max(back[RELEASE], timing.releases[tail])


@inlined
def end_another(timing: Timing, back: Ints) -> None:
    back[TRIPS] += 1
    if timing.last_release:
        back[RELEASE] = 0


@inlined
def too_many(vehicle: Any, front: Ints, back: Ints) -> int:
    return max(front[TRIPS] + back[TRIPS] - vehicle.max_trips, 0) if vehicle.max_trips > 1 else 0


@inlined
def dominates(timing: Timing, vehicle: Any, front: Ints, other: Ints) -> bool:
    if 1 < vehicle.max_trips < UNLIMITED and front[TRIPS] > other[TRIPS]:
        return False
    if not timing.last_release:
        return True
    is_no_later = front[TRIP_BUSY] <= max(other[TRIP_BUSY], other[CLOCK] - timing.last_release)
    return is_no_later and front[TRIP_LEAVE] >= min(other[TRIP_LEAVE], timing.last_release)
