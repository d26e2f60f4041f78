"""Bidirectional labelling for the cheapest ng-routes that end at a given customer.

Labels grow from the depot and, against the arcs, from the last customer. They meet at half the load.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairvrp_kit.kernels.bits import bit, is_raised, runtime
from fairvrp_kit.kernels.completion import Steps, fill_bounds
from fairvrp_kit.kernels.held_karp import has_detour
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.problem.arrays import Floats, Ints

FORWARD, BACKWARD = 0, 1
NONE = -1
# A label is a partial route. `memory` holds the customers that it may not visit next.
LABEL = np.dtype(
    [("cost", "f8"), ("workload", "i8"), ("load", "i8"), ("memory", "i8")]
    + [(name, "i4") for name in ("stop", "steps", "parent", "next")],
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
    one_direction: bool  # keep a route only if its first customer is at most its last
    checked_stops: int  # paths with up to this many inner stops must be shortest; 0 allows all detours


class Request(NamedTuple):
    """A route that ends at i costs its arcs, plus per_workload[i] times its workload, plus fixed[i]."""

    arc_costs: Floats  # infinite where an arc is banned
    per_workload: Floats
    fixed: Floats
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
    bounds: Floats  # [shift, steps, stop]
    buckets: Ints  # [steps, stop]: the first label
    reach: int  # labels are extended while they have taken at most this many steps


class Scratch(NamedTuple):
    arriving: Floats
    second: Floats
    successor: Ints
    path: Ints
    table: Ints


@helper
def _prepare(net: Network, request: Request, last: int, direction: int, side: Side, scratch: Scratch) -> None:
    """Set the arc costs and completion bounds for paths between the depot and the last customer."""
    stops = len(net.demands)
    for tail in range(stops):
        for head in range(stops):
            cost = request.arc_costs[tail, head] + request.per_workload[last] * net.workloads[0, tail, head]
            if head == 0 or tail == last or (tail == 0 and head > last and net.one_direction):
                cost = np.inf
            if direction == FORWARD:
                side.costs[tail, head] = cost
            else:
                side.costs[head, tail] = cost
    target = last if direction == FORWARD else 0
    for index in range(len(request.shifts)):
        for tail in range(stops):
            for head in range(stops):
                shifted = side.costs[tail, head] + request.shifts[index] * side.workloads[tail, head]
                scratch.arriving[head, tail] = shifted
        bounds = side.bounds[index, : net.steps.limit - net.steps.sizes[last] + 1]
        fill_bounds(scratch.arriving, target, net.steps.sizes, bounds, scratch.second, scratch.successor)
    for steps in range(len(side.buckets)):
        for stop in range(stops):
            side.buckets[steps, stop] = NONE


@helper
def _promising(request: Request, side: Side, stop: int, steps_left: int, cost: float, workload: int) -> bool:
    """Whether a partial route can be finished inside the window and below the threshold.

    Adding shift * (workload - high) for a positive shift, or shift * (workload - low) for a negative one,
    never makes a route inside the window dearer. So each shift gives a valid bound.
    """
    if steps_left < 0 or workload + side.rest[stop] > request.high:
        return False
    for index in range(len(request.shifts)):
        shift = request.shifts[index]
        slack = workload - (request.high if shift > 0 else request.low)
        if cost + shift * slack + side.bounds[index, steps_left, stop] >= request.threshold:
            return False
    return True


@helper
def _dominates(request: Request, side: Side, better: Any, worse: Any) -> bool:
    """Whether every way to finish `worse` is open to `better`, which is in its bucket and no dearer."""
    if better.load > worse.load or better.memory & ~worse.memory:
        return False
    if better.workload < worse.workload:  # a shorter label might end below the window
        return better.workload + side.rest[better.stop] >= request.low
    return better.workload == worse.workload


@helper
def _insert(net: Network, request: Request, side: Side, labels: Labels, index: int) -> bool:
    """Put a label in its bucket, unless it is dominated or the bucket is full of cheaper ones."""
    label = labels[index]
    # Where detours are forbidden, an ending that suits one label may be a detour for another.
    comparable = net.checked_stops == 0
    previous, current, rank = NONE, side.buckets[label.steps, label.stop], 0
    while current != NONE and labels[current].cost <= label.cost:
        rank += 1
        if rank == request.bucket_size or (comparable and _dominates(request, side, labels[current], label)):
            return False
        previous, current = current, labels[current].next
    if previous == NONE:
        side.buckets[label.steps, label.stop] = index
    else:
        labels[previous].next = index
    previous = index
    while current != NONE and rank + 1 < request.bucket_size:
        if not (comparable and _dominates(request, side, label, labels[current])):
            labels[previous].next = current
            previous, rank = current, rank + 1
        current = labels[current].next
    labels[previous].next = NONE
    return True


@helper
def _trace(labels: Labels, index: int, path: Ints) -> int:
    """Write the stops of a label from its origin onwards, and return how many they are."""
    size, current = 0, index
    while current != NONE:
        size, current = size + 1, labels[current].parent
    for position in range(size - 1, -1, -1):
        path[position], index = labels[index].stop, labels[index].parent
    return size


@helper
def _grow(
    net: Network,
    request: Request,
    side: Side,
    last: int,
    labels: Labels,
    count: int,
    scratch: Scratch,
    flag: Ints,
) -> int:
    """Extend the newest label, and all that come from it. Returns the label count, or NONE if cut short."""
    origin = labels[count - 1]
    # Forward labels must leave room for the last customer, whom backward labels already hold.
    forward = origin.stop == 0
    steps_limit = net.steps.limit - (net.steps.sizes[last] if forward else 0)
    load_limit = net.capacity - (net.demands[last] if forward else 0)
    steps_kept = side.reach if forward else steps_limit
    side.buckets[origin.steps, origin.stop] = count - 1
    for bucket in range(origin.steps * len(net.demands), (side.reach + 1) * len(net.demands)):
        parent = side.buckets[bucket // len(net.demands), bucket % len(net.demands)]
        while parent != NONE:
            old = labels[parent]
            if count + len(net.demands) > len(labels) or is_raised(flag):
                return NONE
            for stop in range(1, len(net.demands)):
                steps, load = old.steps + net.steps.sizes[stop], old.load + net.demands[stop]
                if steps > steps_kept or load > load_limit or stop == last or old.memory & bit(stop):
                    continue
                cost = old.cost + side.costs[old.stop, stop]
                workload = old.workload + side.workloads[old.stop, stop]
                if not _promising(request, side, stop, steps_limit - steps, cost, workload):
                    continue
                new = labels[count]
                new.cost, new.workload, new.load, new.steps = cost, workload, load, steps
                new.stop, new.parent = stop, parent
                new.memory = old.memory & net.neighbours[stop] | bit(stop)
                if net.checked_stops:
                    size = _trace(labels, count, scratch.path)
                    if has_detour(side.distances, scratch.path, size, scratch.table):
                        continue
                count += _insert(net, request, side, labels, count)
            parent = old.next
    return count


@helper
def _keep(net: Network, labels: Labels, front: int, back: int, scratch: Scratch, route: Ints) -> bool:
    """Write the joined route, unless it has a forbidden detour."""
    size = _trace(labels, front, scratch.path)
    while back != NONE:
        scratch.path[size] = labels[back].stop
        size, back = size + 1, labels[back].parent
    scratch.path[size] = 0
    if has_detour(net.distances[FORWARD], scratch.path, size + 1, scratch.table):
        return False
    for position in range(len(route)):
        route[position] = scratch.path[position] if position < size else 0
    return True


@helper
def _join(
    net: Network,
    request: Request,
    sides: tuple[Side, Side],
    last: int,
    labels: Labels,
    front: int,
    scratch: Scratch,
    found: tuple[Ints, Floats],
) -> None:
    """Finish one forward label in every way, and keep the cheapest routes found so far."""
    (forward, backward), (routes, costs) = sides, found
    head = labels[front]
    dearest = costs.argmax()
    for stop in range(1, len(net.demands)):
        steps = head.steps + net.steps.sizes[stop]
        cost = head.cost + forward.costs[head.stop, stop]
        workload = head.workload + forward.workloads[head.stop, stop]
        if stop != last:
            # A route is joined at one place only: where its forward label could not be extended.
            steps_left = net.steps.limit - net.steps.sizes[last] - steps
            if steps <= forward.reach or not _promising(request, forward, stop, steps_left, cost, workload):
                continue
        for back_steps in range(net.steps.sizes[last], net.steps.limit - head.steps + 1):
            back = backward.buckets[back_steps, stop]
            while back != NONE and cost + labels[back].cost < costs[dearest]:
                tail = labels[back]
                if (
                    request.low <= workload + tail.workload <= request.high
                    and head.load + tail.load <= net.capacity
                    and not head.memory & tail.memory
                    and _keep(net, labels, front, back, scratch, routes[dearest])
                ):
                    costs[dearest] = cost + tail.cost
                    dearest = costs.argmax()
                back = tail.next


@helper
def _start(label: Any, stop: int, steps: int, load: int, workload: int, cost: float) -> None:
    label.stop, label.steps, label.load, label.workload, label.cost = stop, steps, load, workload, cost
    label.memory, label.parent, label.next = 0, NONE, NONE


@kernel
def _side(net: Network, request: Request, direction: int, reach: int) -> Side:
    stops, levels = len(net.demands), net.steps.limit + 1
    return Side(
        np.empty((stops, stops)),
        net.workloads[direction],
        net.distances[direction],
        net.rest[direction],
        np.empty((len(request.shifts), levels, stops)),
        np.empty((levels, stops), np.int64),
        reach,
    )


@kernel
def cheapest_routes(
    net: Network, request: Request, lasts: Ints, labels: Labels, routes: Ints, costs: Floats, flag: Ints
) -> bool:
    """Fill routes[i] and costs[i] for each last customer i. The costs must start at the threshold.

    Returns False if the labels did not fit, or the flag was raised.
    """
    stops, limit = len(net.demands), net.steps.limit
    half = (limit - 1) // 2
    forward = _side(net, request, runtime(FORWARD), half)
    backward = _side(net, request, runtime(BACKWARD), limit - half - 1)
    scratch = Scratch(
        np.empty((stops, stops)),
        np.empty((limit + 1, stops)),
        np.empty((limit + 1, stops), np.int64),
        np.empty(limit + 2, np.int64),
        np.empty((1 << net.checked_stops, net.checked_stops), np.int64),
    )
    for last in lasts:
        steps, workload = net.steps.sizes[last], net.workloads[FORWARD, last, 0]
        cost = request.fixed[last] + request.arc_costs[last, 0] + request.per_workload[last] * workload
        if cost == np.inf:
            continue
        _prepare(net, request, last, runtime(BACKWARD), backward, scratch)
        if not _promising(request, backward, last, limit - steps, cost, workload):
            continue
        _start(labels[0], last, steps, net.demands[last], workload, cost)
        count = _grow(net, request, backward, last, labels, runtime(1), scratch, flag)
        if count == NONE or count == len(labels):
            return False
        _prepare(net, request, last, runtime(FORWARD), forward, scratch)
        # The forward bounds must know the way home, so it moves from the backward labels to the forward ones.
        for index in range(count):
            labels[index].cost -= cost
            labels[index].workload -= workload
        _start(labels[count], runtime(0), runtime(0), runtime(0), workload, cost)
        if _grow(net, request, forward, last, labels, count + 1, scratch, flag) == NONE:
            return False
        for bucket in range((half + 1) * stops):
            front = forward.buckets[bucket // stops, bucket % stops]
            while front != NONE and not is_raised(flag):
                _join(
                    net,
                    request,
                    (forward, backward),
                    last,
                    labels,
                    front,
                    scratch,
                    (routes[last], costs[last]),
                )
                front = labels[front].next
    return not is_raised(flag)
