"""The clock: time windows, working hours, setup, `max_duration` and `max_shift`.

A front that leaves at a time d, up to `LEAVE`, starts its last service at max(CLOCK, d + BUSY). A late vehicle is put
back to the deadline, so that a delay counts once. That is *time warp* (Vidal et al., 2013).
"""

from typing import Any, NamedTuple

from fairvrp_kit.arrays import UNLIMITED, Ints
from fairvrp_kit.kernels.jit import inlined

CLOCK = 0  # of a front, the earliest that its last service can start; of a back, the latest that its first can
BUSY = 1  # work and rest, but not waiting
LEAVE = 2  # of a front, the latest departure
FINISH = 2  # of a back, the earliest end
RESTED = 3  # the part of BUSY that is breaks
SLOTS = 4
TRIP_BUSY, TRIP_LEAVE = -7, -8  # the same for the last trip alone, where there are releases: see `trips`


class Timing(NamedTuple):
    """By place, as in `Rounds`. No vehicle is quicker than `driving` and `services` say, by any way."""

    driving: Ints
    pace: int
    services: Ints
    own_driving: Ints  # [profile, tail, head]
    own_services: Ints
    setups: Ints  # likewise, unless there are none
    longest_setup: int
    earliest: Ints
    latest: Ints
    gaps: Ints
    releases: Ints
    last_release: int
    counts_waiting: bool  # as travel
    minds_shift: bool  # whether the shift is counted or limited


class TimeWindow(NamedTuple):
    opens: int
    closes: int


@inlined
def leg(timing: Timing, tail: int, head: int) -> int:
    """From the start of service at one place to the arrival at the other, at least."""
    return timing.services[tail] + timing.pace * timing.driving[tail, head]


@inlined
def drive(timing: Timing, vehicle: Any, tail: int, head: int) -> int:
    return timing.pace * timing.own_driving[vehicle.profile, tail, head]


@inlined
def own_leg(timing: Timing, vehicle: Any, tail: int, head: int) -> int:
    return timing.own_services[vehicle.profile, tail] + drive(timing, vehicle, tail, head)


@inlined
def setup(timing: Timing, vehicle: Any, tail: int, head: int) -> int:
    return timing.setups[vehicle.profile, tail, head] if timing.longest_setup else 0


@inlined
def work(front: Ints) -> int:
    return front[BUSY] - front[RESTED]


@inlined
def next_window(timing: Timing, place: int, arrival: int, skipped: int) -> TimeWindow:
    """The first that is still open, or else the last. With `skipped`, a later one, which is shut if there is none."""
    opens = timing.earliest[place]
    for gap in range(timing.gaps.shape[1]):
        closes, reopens = timing.gaps[place, gap, 0], timing.gaps[place, gap, 1]
        if reopens and max(arrival, opens) <= closes:
            if not skipped:
                return TimeWindow(opens, closes)
            skipped -= 1
        opens = max(opens, reopens)
    return TimeWindow(opens, -1 if skipped else timing.latest[place])


@inlined
def _last_window(timing: Timing, place: int, deadline: int) -> TimeWindow:
    closes = timing.latest[place]
    for gap in range(timing.gaps.shape[1] - 1, -1, -1):
        shuts, reopens = timing.gaps[place, gap, 0], timing.gaps[place, gap, 1]
        if reopens and reopens <= min(deadline, closes):
            return TimeWindow(reopens, closes)
        closes = shuts if reopens else closes
    return TimeWindow(timing.earliest[place], closes)


@inlined
def advance(timing: Timing, front: Ints, spent: int, window: TimeWindow, longer: Ints) -> int:
    """The one step of the clock: spend some time, and then wait for a window. Returns the delay."""
    moment = max(front[CLOCK] + spent, window.opens)
    longer[CLOCK] = min(moment, window.closes)
    longer[BUSY] = front[BUSY] + spent
    longer[LEAVE] = min(front[LEAVE], window.closes - longer[BUSY])
    longer[RESTED] = front[RESTED]
    if timing.last_release:
        longer[TRIP_BUSY] = front[TRIP_BUSY] + spent
        longer[TRIP_LEAVE] = min(front[TRIP_LEAVE], window.closes - longer[TRIP_BUSY])
    return moment - longer[CLOCK]


@inlined
def spend(timing: Timing, front: Ints, spent: int) -> None:
    front[CLOCK] += spent
    front[BUSY] += spent
    if timing.last_release:
        front[TRIP_BUSY] += spent


@inlined
def start(vehicle: Any, front: Ints) -> None:
    front[CLOCK] = vehicle.opens
    front[BUSY] = front[RESTED] = 0
    front[LEAVE] = vehicle.last_departure


@inlined
def dominates(timing: Timing, vehicle: Any, front: Ints, other: Ints) -> bool:
    if front[CLOCK] > other[CLOCK] or (work(front) > work(other) and vehicle.max_duration < UNLIMITED):
        return False
    if timing.minds_shift or vehicle.rests:  # one who can leave later may be spared a break
        return front[BUSY] <= other[BUSY] and front[LEAVE] >= other[LEAVE]
    return True


@inlined
def close(timing: Timing, vehicle: Any, front: Ints, spent: int, whole: Ints) -> int:
    delay = advance(timing, front, spent, TimeWindow(0, vehicle.closes), whole)
    return delay + _excess(vehicle, work(whole), shift(whole))


@inlined
def shift(front: Ints) -> int:
    """The least time since leaving."""
    return max(front[BUSY], front[CLOCK] - front[LEAVE])


@inlined
def idle(timing: Timing, front: Ints) -> int:
    """The waiting and the breaks so far, where they count as travel. They never shrink."""
    return shift(front) - work(front) if timing.counts_waiting else 0


@inlined
def start_back(vehicle: Any, back: Ints) -> None:
    back[CLOCK] = vehicle.closes
    back[BUSY] = back[FINISH] = 0


@inlined
def retreat(back: Ints, spent: int, window: TimeWindow, longer: Ints) -> int:
    """`advance` in a mirror."""
    moment = min(back[CLOCK] - spent, window.closes)
    longer[CLOCK] = max(moment, window.opens)
    longer[BUSY] = back[BUSY] + spent
    longer[FINISH] = max(back[FINISH], window.opens + longer[BUSY])
    return longer[CLOCK] - moment


@inlined
def extend_back(timing: Timing, vehicle: Any, back: Ints, tail: int, head: int, longer: Ints) -> int:
    """The tail's setup is not known yet, so its window allows for any."""
    spent = own_leg(timing, vehicle, tail, head) + setup(timing, vehicle, tail, head)
    opens, closes = _last_window(timing, tail, back[CLOCK] - spent)
    return retreat(back, spent, TimeWindow(opens, closes + timing.longest_setup), longer)


@inlined
def join(timing: Timing, vehicle: Any, front: Ints, clock: int, tail: int, head: int, back: Ints) -> tuple[int, int]:
    """The violation, and the waiting that counts as travel. `clock` is the front's, once its trip has waited."""
    spent = own_leg(timing, vehicle, tail, head) + setup(timing, vehicle, tail, head)
    delay = max(clock + spent - back[CLOCK], 0)
    busy = front[BUSY] + spent + back[BUSY]
    finish = max(clock + spent + back[BUSY], back[FINISH])
    leave = min(front[LEAVE], back[CLOCK] - spent - front[BUSY])
    waiting = 0 if delay else max(finish - leave - busy, 0)
    return delay + _excess(vehicle, busy, busy + waiting), waiting * timing.counts_waiting


@inlined
def _excess(vehicle: Any, duration: int, whole_shift: int) -> int:
    shut_in = max(vehicle.opens - vehicle.last_departure, 0)
    return shut_in + max(duration - vehicle.max_duration, 0) + max(whole_shift - vehicle.max_shift, 0)


# Quick tests. Each may let through what cannot be driven, but never the other way round.


@inlined
def may_precede(timing: Timing, first: int, second: int) -> bool:
    return timing.earliest[first] + leg(timing, first, second) <= timing.latest[second]


@inlined
def may_reach(timing: Timing, front: Ints, tail: int, head: int, deadline: int) -> bool:
    return front[CLOCK] + leg(timing, tail, head) <= deadline


@inlined
def delay_at(timing: Timing, front: Ints, place: int) -> int:
    """The least delay at a place that comes anywhere after the front."""
    return front[CLOCK] - timing.latest[place]


@inlined
def may_finish(timing: Timing, vehicle: Any, front: Ints, deadline: int, still_busy: int) -> bool:
    """Whether its last stop can begin by a deadline, and leave room for so much more work."""
    is_in_time = front[CLOCK] - timing.longest_setup <= deadline
    return is_in_time and _excess(vehicle, work(front) + still_busy, shift(front) + still_busy) == 0


@inlined
def time_used(timing: Timing, vehicle: Any, front: Ints) -> int:
    """Of the vehicle's hours, at least, when its last stop begins."""
    return max(front[CLOCK] - timing.longest_setup - vehicle.opens, 0)
