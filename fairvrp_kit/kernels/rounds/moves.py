"""Local search on one tour that is in time, and stays so. It looks only at the legs that are new."""

import math
from typing import NamedTuple

import numpy as np

from fairvrp_kit.kernels.bits import is_raised
from fairvrp_kit.kernels.draws import below, uniform
from fairvrp_kit.kernels.jit import helper, inlined, kernel
from fairvrp_kit.kernels.rounds.timing import Legs, Schedule, Shift, fill_schedule, is_in_time, timely_place
from fairvrp_kit.kernels.tours.moves import LONGEST_MOVED_STRETCH, insert, move_stretch, remove, reverse
from fairvrp_kit.problem.arrays import Ints

LONGEST_STRING, STRINGS = 5, 3  # that one kick removes
HOT, COLD = 1.0, 0.05  # in mean legs


class Scratch(NamedTuple):
    trial: Ints
    seen_next: Ints  # [place]: what followed it when its leg was last looked at


@inlined
def _may_precede(legs: Legs, first: int, second: int) -> bool:
    return legs.earliest[first] + legs.times[first, second] <= legs.latest[second]


@helper
def _copy(source: Ints, target: Ints, count: int) -> None:
    for position in range(count + 2):
        target[position] = source[position]


@helper
def _take_trial(legs: Legs, shift: Shift, tour: Ints, count: int, trial: Ints) -> bool:
    """Make the two alike again: as the trial is, if that is in time."""
    taken = is_in_time(legs, shift, trial, count)
    _copy(trial if taken else tour, tour if taken else trial, count)
    return taken


@helper
def _reverse_beside(legs: Legs, shift: Shift, tour: Ints, count: int, trial: Ints, leg: int) -> bool:
    """2-opt: reverse a stretch that starts just after the leg, or ends just before it."""
    distances = legs.distances
    for step in (1, -1):
        near, turning = leg + (step > 0), 0  # turning is the extra cost of driving the stretch backwards
        far = near + step
        while 1 <= near <= count and 1 <= far <= count:
            first, last = min(near, far), max(near, far)
            before, head, tail, after = tour[first - 1], tour[first], tour[last], tour[last + 1]
            if not _may_precede(legs, tail, head):
                break
            turning += step * (distances[tour[far], tour[far - step]] - distances[tour[far - step], tour[far]])
            kept = distances[before, head] + distances[tail, after]
            if distances[before, tail] + distances[head, after] + turning < kept:
                reverse(trial, first, last)
                if _take_trial(legs, shift, tour, count, trial):
                    return True
            far += step
    return False


@helper
def _move_away(legs: Legs, shift: Shift, tour: Ints, count: int, trial: Ints, first: int, last: int) -> bool:
    """Or-opt: move the stretch forwards or back, as far as the windows of the stops that it passes allow."""
    distances, head, tail = legs.distances, tour[first], tour[last]
    before, after = tour[first - 1], tour[last + 1]
    freed = distances[before, head] + distances[tail, after] - distances[before, after]
    turning = 0
    for position in range(first, last):
        turning += distances[tour[position + 1], tour[position]] - distances[tour[position], tour[position + 1]]
    for step in (1, -1):
        gap = last + 1 if step > 0 else first - 2
        while 0 <= gap <= count:
            left, right = tour[gap], tour[gap + 1]
            if not (_may_precede(legs, left, head) if step > 0 else _may_precede(legs, tail, right)):
                break
            straight = distances[left, head] + distances[tail, right]
            backward = distances[left, tail] + distances[head, right] + turning
            if min(straight, backward) < freed + distances[left, right]:
                move_stretch(trial, first, last, gap, backward < straight)
                if _take_trial(legs, shift, tour, count, trial):
                    return True
            gap += step
    return False


@helper
def _improve_at(legs: Legs, shift: Shift, tour: Ints, count: int, trial: Ints, leg: int) -> bool:
    for size in range(1, LONGEST_MOVED_STRETCH + 1):
        for first in (leg + 1, leg + 1 - size):
            last = first + size - 1
            if first >= 1 and last <= count and _move_away(legs, shift, tour, count, trial, first, last):
                return True
    return _reverse_beside(legs, shift, tour, count, trial, leg)


@helper
def shorten_in_time(legs: Legs, shift: Shift, tour: Ints, count: int, scratch: Scratch) -> None:
    _copy(tour, scratch.trial, count)
    leg = 0
    while leg <= count:
        if scratch.seen_next[tour[leg]] == tour[leg + 1]:
            leg += 1
        elif _improve_at(legs, shift, tour, count, scratch.trial, leg):
            leg = 0
        else:
            scratch.seen_next[tour[leg]] = tour[leg + 1]


@helper
def _rebuild(legs: Legs, shift: Shift, tour: Ints, count: int, schedule: Schedule, out: Ints, state: Ints) -> int:
    """Take some strings out, and put their customers back one by one. Returns the sum of the delays."""
    removed = 0
    for _ in range(1 + below(state, STRINGS)):
        size = min(1 + below(state, LONGEST_STRING), count - removed)
        first = 1 + below(state, count - removed - size + 1)
        for offset in range(size):
            out[removed + offset] = tour[first + offset]
        remove(tour, count - removed, first, size)
        removed += size
    while True:
        delay, duration = fill_schedule(legs, shift, tour, count - removed, schedule)
        if removed == 0:
            return delay + max(duration - shift.max_duration, 0)
        chosen = below(state, removed)
        customer, out[chosen] = out[chosen], out[removed - 1]
        spare = max(shift.max_duration - duration, 0)
        insert(tour, count - removed, timely_place(legs, tour, count - removed, schedule, spare, customer)[0], customer)
        removed -= 1


@helper
def _length(legs: Legs, tour: Ints) -> int:
    length = 0
    for position in range(1, len(tour)):
        length += legs.distances[tour[position - 1], tour[position]]
    return length


@kernel
def anneal_order(legs: Legs, shift: Shift, best: Ints, kicks: int, stop_flag: Ints) -> bool:
    """Improve a whole tour in place, which may be late at first. Returns whether it is now in time."""
    count, state, out = len(best) - 2, np.ones(1, np.int64), np.empty(STRINGS * LONGEST_STRING, np.int64)
    current, kicked, trial, starts, deadlines = np.empty((5, len(best)), np.int64)
    schedule, scratch = Schedule(starts, deadlines), Scratch(trial, np.full(len(legs.latest), -1, np.int64))
    delay, duration = fill_schedule(legs, shift, best, count, schedule)
    delay += max(duration - shift.max_duration, 0)
    if delay == 0:
        shorten_in_time(legs, shift, best, count, scratch)
    _copy(best, current, count)
    length = _length(legs, best)
    least = length if delay == 0 else math.inf
    for kick in range(kicks):
        if is_raised(stop_flag):
            break
        _copy(current, kicked, count)
        new_delay = _rebuild(legs, shift, kicked, count, schedule, out, state)
        if new_delay == 0:
            shorten_in_time(legs, shift, kicked, count, scratch)
        new_length, temperature = _length(legs, kicked), length / (count + 1) * HOT * (COLD / HOT) ** (kick / kicks)
        if new_delay < delay or (new_delay == delay and new_length < length - temperature * math.log(uniform(state))):
            _copy(kicked, current, count)
            delay, length = new_delay, new_length
            if delay == 0 and length < least:
                _copy(kicked, best, count)
                least = length
    return least < math.inf
