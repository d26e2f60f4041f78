"""The shortest order of one route's customers that keeps its limits, by labelling (Dumas et al., 1995).

Places are numbered as in the route: 0 is its start, and the last its end.
"""

from typing import Any, NamedTuple

import numpy as np

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.kernels.bits import NO_PATH, holds, is_raised, toggle
from fairvrp_kit.kernels.constrained_paths.labels import Labels, add_rival, chain_length, with_room
from fairvrp_kit.kernels.constrained_paths.positions import tighten, walk_bounds
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.resources import route, time
from fairvrp_kit.kernels.resources.route import Resources
from fairvrp_kit.kernels.sets.labelling import NONE, group_labels

BISECTIONS = 20
UNKNOWN = NO_PATH + 1


class LabellingEffort(NamedTuple):
    steps: int  # for the prizes of the bound
    width: int  # the most labels of one size


class Pruning(NamedTuple):
    quickest: Ints
    latest: Ints
    walks: Floats
    prizes: Floats
    most: float  # that a wanted order's bound can be
    left: Ints  # room for the customers whom a set has not visited


@helper
def _deadline(pruning: Pruning, stop: int, left: Ints) -> int:
    """The latest start at the stop from which each of the customers left could still be reached."""
    deadline = pruning.latest[stop]
    for other in left:
        if other != stop:
            deadline = min(deadline, pruning.latest[other] - pruning.quickest[stop, other])
    return deadline


@helper
def _extend_set(
    resources: Resources, pruning: Pruning, labels: Labels, head: int, position: int, made: Labels, count: int
) -> int:
    """Add each customer who is left to the labels of one set. Their parents are their places in `labels`."""
    vehicle: Any = resources.vehicles[0]
    visited, choices = labels[head].words, route.choices(resources, vehicle)
    unvisited, prize = 0, 0.0
    for stop in range(1, vehicle.end):
        if not holds(visited, stop):
            pruning.left[unvisited] = stop
            unvisited += 1
            prize += pruning.prizes[stop]
    left = pruning.left[:unvisited]
    for stop in left:
        rest = prize - pruning.prizes[stop] + pruning.walks[position, stop, 0]
        first = count
        deadline = UNKNOWN
        index = head
        while index != NONE:
            label = labels[index]
            length = label.length + resources.travel[label.last, stop]
            for choice in range(choices if length + rest <= pruning.most else 0):
                new = made[count]
                if not route.take(resources, vehicle, label.use, label.last, stop, choice, new.use):
                    continue
                new.length, new.bound = length, length + route.idle(resources, vehicle, new.use) + rest
                if deadline == UNKNOWN:
                    deadline = _deadline(pruning, stop, left)
                in_time = time.may_finish(resources.timing, vehicle, new.use, deadline, pruning.quickest[stop, -1])
                if in_time and new.bound <= pruning.most:
                    for word in range(len(visited)):
                        new.words[word] = visited[word]
                    toggle(new.words, stop)
                    new.last, new.parent = stop, index
                    count = add_rival(resources, vehicle, made, first, count)
            index = label.next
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


@helper
def _best_closed(resources: Resources, labels: Labels, first: int, count: int, to_beat: int, whole: Ints) -> int:
    """The label that ends with the least travel, and then with the least driving."""
    vehicle: Any = resources.vehicles[0]
    best, least = NONE, (to_beat, 0)
    for index in range(first, count):
        label = labels[index]
        driving = label.length + resources.travel[label.last, vehicle.end]
        for way in range(vehicle.direct_ways):
            if route.close(resources, vehicle, label.use, label.last, way, whole):
                rank = driving + route.idle(resources, vehicle, whole), driving
                if rank < least:
                    best, least = index, rank
    return best


@kernel
def best_order(
    resources: Resources, labels: Labels, to_beat: int, effort: LabellingEffort, stop_flag: Ints
) -> tuple[Ints, bool, int]:
    """The customers of the best order found below `to_beat`, or none; whether no better exists; and the labels made.

    `labels` is one label of zeros, which gives their type.
    """
    vehicle: Any = resources.vehicles[0]
    end = vehicle.end
    reach = tighten(resources.timing, resources.pairing.numbers, vehicle.opens, vehicle.closes)
    most = to_beat - 1 + 1e-6 + 1e-9 * to_beat  # lengths are whole, and bounds only nearly exact
    walks, prizes = walk_bounds(resources.travel, reach.may_follow, reach.precedes, most + 0.5, effort.steps)
    pruning = Pruning(reach.quickest, reach.latest, walks, prizes, most, np.empty(end, np.int64))
    route.start(resources, vehicle, labels[0].use)
    first, count, complete = 0, 1, True
    for position in range(1, end):
        slots, level = 4, first
        while slots < 2 * (count - first):
            slots *= 2
        current = labels[first:count]
        first = count
        for head in group_labels(current, np.full(slots, NONE, np.int32)):
            labels = with_room(labels, count, end * route.choices(resources, vehicle) * chain_length(current, head))
            count = _extend_set(resources, pruning, current, head, position, labels, count)
            if count - first > 4 * effort.width:
                count, complete = _narrow(labels, first, count, effort.width), False
        if count - first > effort.width:
            count, complete = _narrow(labels, first, count, effort.width), False
        for index in range(first, count):
            labels[index].parent += level
        if is_raised(stop_flag):
            return np.empty(0, np.int64), False, count

    best = _best_closed(resources, labels, first, count, to_beat, np.empty(resources.slots, np.int64))
    order = np.empty(0 if best == NONE else end - 1, np.int64)
    for position in range(len(order) - 1, -1, -1):
        order[position], best = labels[best].last, labels[best].parent
    return order, complete, count
