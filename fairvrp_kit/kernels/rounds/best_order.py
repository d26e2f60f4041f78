"""The shortest order of one route's customers that is in time, by labelling (Dumas et al., 1995).

Places are numbered as in the route: 0 is its start, and the last its end. A set of customers fits one word.
"""

from typing import NamedTuple

import numpy as np

from fairvrp_kit.kernels.bits import NO_PATH, bit, first_customer, is_raised
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.rounds.labels import Labels, add_rival, chain_length, timed_label_type, with_room
from fairvrp_kit.kernels.rounds.positions import tighten, walk_bounds
from fairvrp_kit.kernels.rounds.timing import Legs, Shift
from fairvrp_kit.kernels.sets.labelling import NONE, group_labels
from fairvrp_kit.problem.arrays import Floats, Ints

LABEL = timed_label_type(1)
BISECTIONS = 20


class Effort(NamedTuple):
    steps: int  # for the prizes of the bound
    width: int  # the most labels of one size


class Pruning(NamedTuple):
    quickest: Ints
    walks: Floats
    prizes: Floats
    most: float  # that a wanted order's bound can be


@helper
def _deadline(legs: Legs, quickest: Ints, stop: int, left: int) -> int:
    """The latest start at the stop from which each of the customers left could still be reached."""
    deadline = legs.latest[stop]
    while left:
        other, left = first_customer(left), left & (left - 1)
        deadline = min(deadline, legs.latest[other] - quickest[stop, other])
    return deadline


@helper
def _extend_set(
    legs: Legs, shift: Shift, pruning: Pruning, labels: Labels, head: int, position: int, made: Labels, count: int
) -> int:
    """Add each customer who is left to the labels of one set. Their parents are their places in `labels`."""
    visited, end = labels[head].words[0], len(legs.latest) - 1
    left, prize = 0, 0.0
    for stop in range(1, end):
        if not visited & bit(stop):
            left, prize = left | bit(stop), prize + pruning.prizes[stop]
    for stop in range(1, end):
        rest = prize - pruning.prizes[stop] + pruning.walks[position, stop, 0]
        first, deadline, index = count, NO_PATH + 1, head if left & bit(stop) else NONE
        while index != NONE:
            label, parent, index = labels[index], index, labels[index].next
            length, leg = label.length + legs.distances[label.last, stop], legs.times[label.last, stop]
            if length + rest > pruning.most:
                continue
            if deadline > NO_PATH:
                deadline = _deadline(legs, pruning.quickest, stop, left ^ bit(stop))
            clock, duration = max(label.clock + leg, legs.earliest[stop]), label.duration + leg
            if clock > deadline or duration + pruning.quickest[stop, end] > shift.max_duration:
                continue
            count, added = add_rival(made, first, count, length, clock, duration * (shift.max_duration < NO_PATH))
            if added:
                new = made[count - 1]
                new.words[0], new.last, new.parent, new.bound = visited | bit(stop), stop, parent, length + rest
    return count


@helper
def _narrow(labels: Labels, first: int, count: int, width: int) -> int:
    """Keep `width` labels with the best bounds, or a few less. Returns where they now end."""
    low, high = np.inf, -np.inf
    for index in range(first, count):
        low, high = min(low, labels[index].bound), max(high, labels[index].bound)
    for _ in range(BISECTIONS):
        middle, within = (low + high) / 2, 0
        for index in range(first, count):
            within += labels[index].bound <= middle
        low, high = (middle, high) if within <= width else (low, middle)
    kept = first
    for index in range(first, count):
        if labels[index].bound <= high and kept - first < width:
            labels[kept] = labels[index]
            kept += 1
    return kept


@kernel
def best_order(legs: Legs, shift: Shift, to_beat: int, effort: Effort, stop_flag: Ints) -> tuple[Ints, bool, int]:
    """The customers of the best order found below `to_beat`, or none; whether no better exists; and the labels made."""
    end = len(legs.latest) - 1
    quickest, precedes = tighten(legs, shift)
    most = to_beat - 1 + 1e-6 + 1e-9 * to_beat  # lengths are whole, and bounds only nearly exact
    walks, prizes = walk_bounds(legs, precedes, most + 0.5, effort.steps)
    pruning, labels = Pruning(quickest, walks, prizes, most), np.zeros(64, LABEL)
    labels[0].clock = shift.opens
    first, count, complete = 0, 1, True
    for position in range(1, end):
        slots, level = 4, first
        while slots < 2 * (count - first):
            slots *= 2
        current = labels[first:count]
        first = count
        for head in group_labels(current, np.full(slots, NONE, np.int32)):
            labels = with_room(labels, count, end * chain_length(current, head))
            count = _extend_set(legs, shift, pruning, current, head, position, labels, count)
            if count - first > 4 * effort.width:
                count, complete = _narrow(labels, first, count, effort.width), False
        if count - first > effort.width:
            count, complete = _narrow(labels, first, count, effort.width), False
        for index in range(first, count):
            labels[index].parent += level
        if is_raised(stop_flag):
            return np.empty(0, np.int64), False, count

    best = NONE
    for index in range(first, count):
        label = labels[index]
        length, leg = label.length + legs.distances[label.last, end], legs.times[label.last, end]
        if length < to_beat and label.clock + leg <= shift.closes and label.duration + leg <= shift.max_duration:
            best, to_beat = index, length
    order = np.empty(0 if best == NONE else end - 1, np.int64)
    for position in range(len(order) - 1, -1, -1):
        order[position], best = labels[best].last, labels[best].parent
    return order, complete, count
