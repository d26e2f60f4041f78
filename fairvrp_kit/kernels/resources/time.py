"""The clock: time windows, working hours and `max_duration`.

A late vehicle is put back to the deadline, so that a delay counts once. That is *time warp* (Vidal et al., 2013).
"""

from typing import Any, NamedTuple

from fairvrp_kit.kernels.jit import inlined
from fairvrp_kit.problem.arrays import UNLIMITED, Ints

CLOCK = 0  # of a front, the earliest that its last service can start; of a back, the latest that its first can
BUSY = 1  # driving and service
SLOTS = 2


class Timing(NamedTuple):
    """By place, as in `Rounds`."""

    driving: Ints
    pace: int
    services: Ints
    earliest: Ints
    latest: Ints
    gaps: Ints


@inlined
def leg(timing: Timing, tail: int, head: int) -> int:
    """From the start of service at one place to the arrival at the other."""
    return timing.services[tail] + timing.pace * timing.driving[tail, head]


@inlined
def _first_start(timing: Timing, place: int, arrival: int) -> int:
    moment = max(arrival, timing.earliest[place])
    for gap in range(timing.gaps.shape[1]):
        if timing.gaps[place, gap, 0] < moment < timing.gaps[place, gap, 1]:
            moment = timing.gaps[place, gap, 1]
    return moment


@inlined
def _last_start(timing: Timing, place: int, deadline: int) -> int:
    moment = min(deadline, timing.latest[place])
    for gap in range(timing.gaps.shape[1] - 1, -1, -1):
        if timing.gaps[place, gap, 0] < moment < timing.gaps[place, gap, 1]:
            moment = timing.gaps[place, gap, 0]
    return moment


@inlined
def start(vehicle: Any, front: Ints) -> None:
    front[CLOCK] = vehicle.opens
    front[BUSY] = 0


@inlined
def extend(timing: Timing, front: Ints, tail: int, head: int, longer: Ints) -> int:
    spent = leg(timing, tail, head)
    moment = _first_start(timing, head, front[CLOCK] + spent)
    longer[CLOCK] = min(moment, timing.latest[head])
    longer[BUSY] = front[BUSY] + spent
    return moment - longer[CLOCK]


@inlined
def dominates(vehicle: Any, front: Ints, other: Ints) -> bool:
    return front[CLOCK] <= other[CLOCK] and (front[BUSY] <= other[BUSY] or vehicle.max_duration == UNLIMITED)


@inlined
def close(timing: Timing, vehicle: Any, front: Ints, tail: int) -> int:
    spent = leg(timing, tail, vehicle.end)
    return _violation(vehicle, front[CLOCK] + spent - vehicle.closes, front[BUSY] + spent)


@inlined
def start_back(vehicle: Any, back: Ints) -> None:
    back[CLOCK] = vehicle.closes
    back[BUSY] = 0


@inlined
def extend_back(timing: Timing, back: Ints, tail: int, head: int, longer: Ints) -> int:
    spent = leg(timing, tail, head)
    moment = _last_start(timing, tail, back[CLOCK] - spent)
    longer[CLOCK] = max(moment, timing.earliest[tail])
    longer[BUSY] = back[BUSY] + spent
    return longer[CLOCK] - moment


@inlined
def join(timing: Timing, vehicle: Any, front: Ints, tail: int, head: int, back: Ints) -> int:
    spent = leg(timing, tail, head)
    return _violation(vehicle, front[CLOCK] + spent - back[CLOCK], front[BUSY] + spent + back[BUSY])


@inlined
def _violation(vehicle: Any, delay: int, busy: int) -> int:
    shut_in = max(vehicle.opens - vehicle.last_departure, 0)
    return max(delay, 0) + max(busy - vehicle.max_duration, 0) + shut_in


# Quick tests. Each may let through what cannot be driven, but never the other way round.


@inlined
def may_precede(timing: Timing, first: int, second: int) -> bool:
    return timing.earliest[first] + leg(timing, first, second) <= timing.latest[second]


@inlined
def delay_at(timing: Timing, front: Ints, place: int) -> int:
    """The least delay at a place that comes anywhere after the front."""
    return front[CLOCK] - timing.latest[place]


@inlined
def may_finish(vehicle: Any, front: Ints, deadline: int, still_busy: int) -> bool:
    """Whether the front's last service can start by a deadline, and leave room for so much more work."""
    return front[CLOCK] <= deadline and front[BUSY] + still_busy <= vehicle.max_duration


@inlined
def time_used(vehicle: Any, front: Ints) -> int:
    """Of the vehicle's hours, at least."""
    return front[CLOCK] - vehicle.opens
