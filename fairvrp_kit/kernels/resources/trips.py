"""Trips: how many a front has begun, and how a release holds up the one that it is on.

Like the whole route, a trip that leaves at a time d, up to `TRIP_LEAVE`, gets to max(CLOCK, d + TRIP_BUSY).
"""

from typing import Any

from fairvrp_kit.arrays import UNLIMITED, Ints
from fairvrp_kit.kernels.jit import inlined
from fairvrp_kit.kernels.resources import surplus
from fairvrp_kit.kernels.resources.time import CLOCK, TRIP_BUSY, TRIP_LEAVE, Timing

TRIPS = -surplus.SLOTS - 1  # counted from the end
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
def wait_for(release: int, front: Ints) -> bool:
    """Let the trip leave no sooner."""
    front[CLOCK] = max(front[CLOCK], release + front[TRIP_BUSY])
    return release <= front[TRIP_LEAVE]


@inlined
def dominates(timing: Timing, vehicle: Any, front: Ints, other: Ints) -> bool:
    if 1 < vehicle.max_trips < UNLIMITED and front[TRIPS] > other[TRIPS]:
        return False
    if not timing.last_release:
        return True
    is_no_later = front[TRIP_BUSY] <= max(other[TRIP_BUSY], other[CLOCK] - timing.last_release)
    return is_no_later and front[TRIP_LEAVE] >= min(other[TRIP_LEAVE], timing.last_release)
