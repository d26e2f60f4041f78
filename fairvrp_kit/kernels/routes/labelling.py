"""Bidirectional labelling for the cheapest ng-routes that end at a given customer.

Labels grow from the depot and, against the arcs, from the last customer. They meet at half the load.
"""

from typing import NamedTuple

import numpy as np

from fairvrp_kit.kernels.bits import bit, is_raised, runtime
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.routes.completion import fill_bounds
from fairvrp_kit.kernels.routes.labels import (
    BACKWARD,
    FORWARD,
    NONE,
    DualCosts,
    Labels,
    Network,
    Side,
    insert,
    promising,
    start,
    trace,
)
from fairvrp_kit.kernels.tours.held_karp import has_detour
from fairvrp_kit.problem.arrays import Floats, Ints


class Scratch(NamedTuple):
    arriving: Floats
    second: Floats
    successor: Ints
    path: Ints
    table: Ints


@helper
def _prepare(net: Network, duals: DualCosts, last: int, direction: int, side: Side, scratch: Scratch) -> None:
    """Set the arc costs and completion bounds for paths between the depot and the last customer."""
    stops = len(net.demands)
    for tail in range(stops):
        for head in range(stops):
            cost = duals.arc_costs[tail, head] + duals.per_workload[last] * net.workloads[0, tail, head]
            if head == 0 or tail == last or (tail == 0 and head > last and net.one_direction):
                cost = np.inf
            if direction == FORWARD:
                side.costs[tail, head] = cost
            else:
                side.costs[head, tail] = cost
    target = last if direction == FORWARD else 0
    for index in range(len(duals.shifts)):
        for tail in range(stops):
            for head in range(stops):
                shifted = side.costs[tail, head] + duals.shifts[index] * side.workloads[tail, head]
                scratch.arriving[head, tail] = shifted
        bounds = side.bounds[index, : net.steps.limit - net.steps.sizes[last] + 1]
        fill_bounds(scratch.arriving, target, net.steps.sizes, bounds, scratch.second, scratch.successor)
    for steps in range(len(side.buckets)):
        for stop in range(stops):
            side.buckets[steps, stop] = NONE


@helper
def _grow(
    net: Network,
    duals: DualCosts,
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
                if not promising(duals, side, stop, steps_limit - steps, cost, workload):
                    continue
                new = labels[count]
                new.cost, new.workload, new.load, new.steps = cost, workload, load, steps
                new.stop, new.parent = stop, parent
                new.memory = old.memory & net.neighbours[stop] | bit(stop)
                if net.checked_stops:
                    size = trace(labels, count, scratch.path)
                    if has_detour(side.distances, scratch.path, size, scratch.table):
                        continue
                count += insert(net, duals, side, labels, count)
            parent = old.next
    return count


@helper
def _keep(net: Network, labels: Labels, front: int, back: int, scratch: Scratch, route: Ints) -> bool:
    """Write the joined route, unless it has a forbidden detour."""
    size = trace(labels, front, scratch.path)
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
    duals: DualCosts,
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
            if steps <= forward.reach or not promising(duals, forward, stop, steps_left, cost, workload):
                continue
        for back_steps in range(net.steps.sizes[last], net.steps.limit - head.steps + 1):
            back = backward.buckets[back_steps, stop]
            while back != NONE and cost + labels[back].cost < costs[dearest]:
                tail = labels[back]
                if (
                    duals.low <= workload + tail.workload <= duals.high
                    and head.load + tail.load <= net.capacity
                    and not head.memory & tail.memory
                    and _keep(net, labels, front, back, scratch, routes[dearest])
                ):
                    costs[dearest] = cost + tail.cost
                    dearest = costs.argmax()
                back = tail.next


@kernel
def _side(net: Network, duals: DualCosts, direction: int, reach: int) -> Side:
    stops, levels = len(net.demands), net.steps.limit + 1
    return Side(
        np.empty((stops, stops)),
        net.workloads[direction],
        net.distances[direction],
        net.rest[direction],
        np.empty((len(duals.shifts), levels, stops)),
        np.empty((levels, stops), np.int64),
        reach,
    )


@kernel
def cheapest_routes(
    net: Network, duals: DualCosts, lasts: Ints, labels: Labels, routes: Ints, costs: Floats, flag: Ints
) -> bool:
    """Fill routes[i] and costs[i] for each last customer i. The costs must start at the threshold.

    Returns False if the labels did not fit, or the flag was raised.
    """
    stops, limit = len(net.demands), net.steps.limit
    half = (limit - 1) // 2
    forward = _side(net, duals, runtime(FORWARD), half)
    backward = _side(net, duals, runtime(BACKWARD), limit - half - 1)
    scratch = Scratch(
        np.empty((stops, stops)),
        np.empty((limit + 1, stops)),
        np.empty((limit + 1, stops), np.int64),
        np.empty(limit + 2, np.int64),
        np.empty((1 << net.checked_stops, net.checked_stops), np.int64),
    )
    for last in lasts:
        steps, workload = net.steps.sizes[last], net.workloads[FORWARD, last, 0]
        cost = duals.fixed[last] + duals.arc_costs[last, 0] + duals.per_workload[last] * workload
        if cost == np.inf:
            continue
        _prepare(net, duals, last, runtime(BACKWARD), backward, scratch)
        if not promising(duals, backward, last, limit - steps, cost, workload):
            continue
        start(labels[0], last, steps, net.demands[last], workload, cost)
        count = _grow(net, duals, backward, last, labels, runtime(1), scratch, flag)
        if count == NONE or count == len(labels):
            return False
        _prepare(net, duals, last, runtime(FORWARD), forward, scratch)
        # The forward bounds must know the way home, so it moves from the backward labels to the forward ones.
        for index in range(count):
            labels[index].cost -= cost
            labels[index].workload -= workload
        start(labels[count], runtime(0), runtime(0), runtime(0), workload, cost)
        if _grow(net, duals, forward, last, labels, count + 1, scratch, flag) == NONE:
            return False
        for bucket in range((half + 1) * stops):
            front = forward.buckets[bucket // stops, bucket % stops]
            while front != NONE and not is_raised(flag):
                _join(net, duals, (forward, backward), last, labels, front, scratch, (routes[last], costs[last]))
                front = labels[front].next
    return not is_raised(flag)
