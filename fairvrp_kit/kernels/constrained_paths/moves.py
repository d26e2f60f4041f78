"""Local search on one tour that keeps its limits, and goes on keeping them. It looks only at the legs that are new."""

import math
from typing import Any, NamedTuple

import numpy as np

from fairvrp_kit.arrays import Ints
from fairvrp_kit.kernels.bits import NO_PATH, is_raised
from fairvrp_kit.kernels.constrained_paths.insertion import Uses, best_place, confirmed, fill_uses
from fairvrp_kit.kernels.draws import below, uniform
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.resources.order import UNDRIVABLE, best_day, room_for_order
from fairvrp_kit.kernels.resources.route import Resources
from fairvrp_kit.kernels.resources.time import may_precede
from fairvrp_kit.kernels.tours.moves import LONGEST_MOVED_STRETCH, insert, move_stretch, remove, reverse

LONGEST_STRING, STRINGS = 5, 3  # that one kick removes
DRIVING_WEIGHT = 0.05  # beside the travel, so that a wait hides no detour
HOT, COLD = 1.0, 0.05  # in mean legs


class TrialTour(NamedTuple):
    trial: Ints
    seen_next: Ints  # [place]: what followed it when its leg was last looked at
    room: Ints  # from `room_for_order`


@helper
def _copy(source: Ints, target: Ints, count: int) -> None:
    for position in range(count + 2):
        target[position] = source[position]


@helper
def _take_trial(resources: Resources, vehicle: Any, tour: Ints, count: int, scratch: TrialTour) -> bool:
    """Make the two alike again: as the trial is, if it keeps the limits and saves more than it adds in waiting."""
    trial = scratch.trial
    idle = best_day(resources, vehicle, trial[1 : count + 1], scratch.room).idle
    taken = idle < UNDRIVABLE
    if taken and idle:
        saved = _length(resources.travel, tour[: count + 2]) - _length(resources.travel, trial[: count + 2])
        taken = idle - best_day(resources, vehicle, tour[1 : count + 1], scratch.room).idle <= saved
    _copy(trial if taken else tour, tour if taken else trial, count)
    return taken


@helper
def _reverse_beside(resources: Resources, vehicle: Any, tour: Ints, count: int, scratch: TrialTour, leg: int) -> bool:
    """2-opt: reverse a stretch that starts just after the leg, or ends just before it."""
    distances = resources.travel
    for step in (1, -1):
        near, turning = leg + (step > 0), 0  # turning is the extra cost of driving the stretch backwards
        far = near + step
        while 1 <= near <= count and 1 <= far <= count:
            first, last = min(near, far), max(near, far)
            before, head, tail, after = tour[first - 1], tour[first], tour[last], tour[last + 1]
            if not may_precede(resources.timing, tail, head):
                break
            turning += step * (distances[tour[far], tour[far - step]] - distances[tour[far - step], tour[far]])
            kept = distances[before, head] + distances[tail, after]
            if distances[before, tail] + distances[head, after] + turning < kept:
                reverse(scratch.trial, first, last)
                if _take_trial(resources, vehicle, tour, count, scratch):
                    return True
            far += step
    return False


@helper
def _move_away(
    resources: Resources, vehicle: Any, tour: Ints, count: int, scratch: TrialTour, first: int, last: int
) -> bool:
    """Or-opt: move the stretch forwards or back, as far as the windows of the stops that it passes allow."""
    distances, head, tail = resources.travel, tour[first], tour[last]
    before, after = tour[first - 1], tour[last + 1]
    freed = distances[before, head] + distances[tail, after] - distances[before, after]
    turning = 0
    for position in range(first, last):
        turning += distances[tour[position + 1], tour[position]] - distances[tour[position], tour[position + 1]]
    for step in (1, -1):
        gap = last + 1 if step > 0 else first - 2
        while 0 <= gap <= count:
            left, right = tour[gap], tour[gap + 1]
            earlier, later = (left, head) if step > 0 else (tail, right)
            if not may_precede(resources.timing, earlier, later):
                break
            straight = distances[left, head] + distances[tail, right]
            backward = distances[left, tail] + distances[head, right] + turning
            if min(straight, backward) < freed + distances[left, right]:
                move_stretch(scratch.trial, first, last, gap, backward < straight)
                if _take_trial(resources, vehicle, tour, count, scratch):
                    return True
            gap += step
    return False


@helper
def _improve_at(resources: Resources, vehicle: Any, tour: Ints, count: int, scratch: TrialTour, leg: int) -> bool:
    for size in range(1, LONGEST_MOVED_STRETCH + 1):
        for first in (leg + 1, leg + 1 - size):
            last = first + size - 1
            if first >= 1 and last <= count and _move_away(resources, vehicle, tour, count, scratch, first, last):
                return True
    return _reverse_beside(resources, vehicle, tour, count, scratch, leg)


@helper
def shorten_within_limits(resources: Resources, vehicle: Any, tour: Ints, count: int, scratch: TrialTour) -> None:
    _copy(tour, scratch.trial, count)
    leg = 0
    while leg <= count:
        if scratch.seen_next[tour[leg]] == tour[leg + 1]:
            leg += 1
        elif _improve_at(resources, vehicle, tour, count, scratch, leg):
            leg = 0
        else:
            scratch.seen_next[tour[leg]] = tour[leg + 1]


@helper
def _rebuild(resources: Resources, vehicle: Any, tour: Ints, count: int, uses: Uses, out: Ints, state: Ints) -> int:
    """Take some strings `out`, if that has room, and put their customers back. Returns the violation."""
    removed = 0
    for _ in range(1 + below(state, STRINGS) if len(out) else 0):
        size = min(1 + below(state, LONGEST_STRING), count - removed)
        first = 1 + below(state, count - removed - size + 1)
        for offset in range(size):
            out[removed + offset] = tour[first + offset]
        remove(tour, count - removed, first, size)
        removed += size
    while True:
        kept = count - removed
        quick = fill_uses(resources, vehicle, tour, kept, uses)
        if removed == 0:
            return confirmed(resources, vehicle, tour, kept, uses.room, quick).violation
        chosen = below(state, removed)
        customer, out[chosen] = out[chosen], out[removed - 1]
        insert(tour, kept, best_place(resources, vehicle, tour, kept, uses, customer).after, customer)
        removed -= 1


@helper
def _length(travel: Ints, tour: Ints) -> int:
    length = 0
    for position in range(1, len(tour)):
        length += travel[tour[position - 1], tour[position]]
    return length


@helper
def _travel_and_driving(resources: Resources, vehicle: Any, tour: Ints, room: Ints) -> tuple[int, int]:
    driving = _length(resources.travel, tour)
    has_more = resources.timing.counts_waiting or vehicle.has_surplus
    idle = best_day(resources, vehicle, tour[1:-1], room).idle if has_more else 0
    return driving + (0 if idle == UNDRIVABLE else idle), driving


@kernel
def anneal_order(resources: Resources, best: Ints, kicks: int, stop_flag: Ints) -> bool:
    """Improve the tour of vehicle 0 in place, which may break a limit at first. Returns whether it now keeps all."""
    vehicle: Any = resources.vehicles[0]
    count = len(best) - 2
    state = np.ones(1, np.int64)
    out = np.empty(STRINGS * LONGEST_STRING, np.int64)
    current, kicked, trial = np.empty((3, len(best)), np.int64)
    fronts, backs = np.empty((2, len(best), resources.slots), np.int64)
    uses = Uses(fronts, backs, room_for_order(resources, count))
    scratch = TrialTour(trial, np.full(len(resources.travel), -1, np.int64), uses.room)
    _copy(best, current, count)
    violation, cost, least = NO_PATH, 0.0, (NO_PATH, NO_PATH)
    for kick in range(kicks + 1):  # the first takes the tour as it is
        _copy(current, kicked, count)
        new_violation = _rebuild(resources, vehicle, kicked, count, uses, out if kick else out[:0], state)
        if new_violation == 0:
            shorten_within_limits(resources, vehicle, kicked, count, scratch)
        travel, driving = _travel_and_driving(resources, vehicle, kicked, uses.room)
        new_cost = travel + DRIVING_WEIGHT * driving
        temperature = driving / (count + 1) * HOT * (COLD / HOT) ** (kick / max(kicks, 1))
        is_short = new_cost < cost - temperature * math.log(uniform(state))
        if new_violation < violation or (new_violation == violation and is_short):
            _copy(kicked, current, count)
            violation, cost = new_violation, new_cost
            if violation == 0 and (travel, driving) < least:
                _copy(kicked, best, count)
                least = travel, driving
        if is_raised(stop_flag):
            break
    return least[0] < NO_PATH
