"""The labels of ng-route pricing: when one is worth keeping, and where it is kept."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.kernels.jit import helper
from fairvrp_kit.kernels.ng_routes.completion import Steps

FORWARD, BACKWARD = 0, 1
NONE = -1
# A label is a partial route. `memory` holds the customers that it may not visit next, and `end` is the
# entry of `Network.ends` for its customer next to the depot.
LABEL = np.dtype(
    [
        *[("cost", "f8"), ("workload", "i8"), ("load", "i8"), ("memory", "i8")],
        *[("parent", "i4"), ("next", "i4"), ("steps", "i4"), ("stop", "i2"), ("end", "i2")],
    ],
    align=True,
)
Labels = NDArray[Any]


class Network(NamedTuple):
    """What stays the same throughout a search. Matrices come per direction: [direction, from, to]."""

    distances: Ints
    workloads: Ints
    rest: Ints  # [direction, stop]: the least workload from the stop to the route's far end
    demands: Ints
    capacity: int
    steps: Steps
    neighbours: Ints
    ends: Ints  # [direction, stop]: a route is kept only if those of its first and last customer sum to at most 0
    checked_stops: int  # paths with up to this many inner stops must be shortest; 0 allows all detours


class DualCosts(NamedTuple):
    """A route costs the sum of its arcs, and its workload must lie from `low` to `high`."""

    arc_costs: Floats  # [direction, from, to]; infinite where an arc is banned
    low: int
    high: int
    shifts: Floats  # multipliers with which the window enters the completion bounds
    threshold: float
    bucket_size: int


class Side(NamedTuple):
    """The labelling in one direction. Labels with equal steps and stop share a bucket, sorted by cost."""

    costs: Floats
    workloads: Ints
    distances: Ints
    rest: Ints
    ends: Ints
    bounds: Floats  # [shift, steps, stop]
    buckets: Ints  # [steps, stop]: the first label
    reach: int  # labels are extended while they have taken at most this many steps


@helper
def promising(duals: DualCosts, side: Side, stop: int, steps_left: int, cost: float, workload: int) -> bool:
    """Whether a partial route can be finished inside the window and below the threshold.

    Adding shift * (workload - high) for a positive shift, or shift * (workload - low) for a negative one,
    never makes a route inside the window dearer. So each shift gives a valid bound.
    """
    if steps_left < 0 or workload + side.rest[stop] > duals.high:
        return False
    for index in range(len(duals.shifts)):
        shift = duals.shifts[index]
        slack = workload - (duals.high if shift > 0 else duals.low)
        if cost + shift * slack + side.bounds[index, steps_left, stop] >= duals.threshold:
            return False
    return True


@helper
def _dominates(duals: DualCosts, side: Side, better: Any, worse: Any) -> bool:
    """Whether every way to finish `worse` is open to `better`, which is in its bucket and no dearer."""
    if better.load > worse.load or better.end > worse.end or better.memory & ~worse.memory:
        return False
    if better.workload < worse.workload:  # a shorter label might end below the window
        return better.workload + side.rest[better.stop] >= duals.low
    return better.workload == worse.workload


@helper
def insert(net: Network, duals: DualCosts, side: Side, labels: Labels, index: int) -> bool:
    """Put a label in its bucket, unless it is dominated or the bucket is full of cheaper ones."""
    label = labels[index]
    # Where detours are forbidden, an ending that suits one label may be a detour for another.
    comparable = net.checked_stops == 0
    previous, current, rank = NONE, side.buckets[label.steps, label.stop], 0
    while current != NONE and labels[current].cost <= label.cost:
        rank += 1
        if rank == duals.bucket_size or (comparable and _dominates(duals, side, labels[current], label)):
            return False
        previous, current = current, labels[current].next
    if previous == NONE:
        side.buckets[label.steps, label.stop] = index
    else:
        labels[previous].next = index
    previous = index
    while current != NONE and rank + 1 < duals.bucket_size:
        if not (comparable and _dominates(duals, side, label, labels[current])):
            labels[previous].next = current
            previous, rank = current, rank + 1
        current = labels[current].next
    labels[previous].next = NONE
    return True


@helper
def trace(labels: Labels, index: int, path: Ints) -> int:
    """Write the stops of a label from its origin onwards, and return how many they are."""
    size, current = 0, index
    while current != NONE:
        size, current = size + 1, labels[current].parent
    for position in range(size - 1, -1, -1):
        path[position], index = labels[index].stop, labels[index].parent
    return size


@helper
def end_of(side: Side, label: Any, following: int) -> int:
    """The `end` of a label once it has gone on to another stop."""
    return int(label.end if label.stop else side.ends[following])


@helper
def start(label: Any) -> None:
    """At the depot."""
    label.stop = label.steps = label.load = label.workload = label.cost = label.memory = label.end = 0
    label.parent = label.next = NONE
