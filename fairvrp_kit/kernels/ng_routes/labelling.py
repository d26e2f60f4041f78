"""Bidirectional labelling for the cheapest ng-routes.

Labels grow from the depot, along the arcs and against them. They meet at half the load.
"""

from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.kernels.bits import bit, is_raised
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.ng_routes.completion import fill_bounds
from fairvrp_kit.kernels.ng_routes.labels import (
    BACKWARD,
    FORWARD,
    NONE,
    DualCosts,
    Labels,
    Network,
    Side,
    end_of,
    insert,
    promising,
    start,
    trace,
)
from fairvrp_kit.kernels.tours.held_karp import has_detour


class Scratch(NamedTuple):
    arriving: Floats
    second: Floats
    successor: Ints
    path: Ints
    table: Ints


@helper
def _prepare(net: Network, duals: DualCosts, side: Side, scratch: Scratch) -> None:
    """Set the completion bounds, and empty the buckets."""
    stops = len(net.demands)
    for index in range(len(duals.shifts)):
        for tail in range(stops):
            for head in range(stops):
                shifted = side.costs[tail, head] + duals.shifts[index] * side.workloads[tail, head]
                scratch.arriving[head, tail] = shifted
        fill_bounds(scratch.arriving, net.steps.sizes, side.bounds[index], scratch.second, scratch.successor)
    for steps in range(len(side.buckets)):
        for stop in range(stops):
            side.buckets[steps, stop] = NONE


@helper
def _grow(net: Network, duals: DualCosts, side: Side, labels: Labels, count: int, scratch: Scratch, flag: Ints) -> int:
    """Add a label at the depot, and all that come from it. Returns the label count, or NONE if cut short."""
    if count == len(labels):
        return NONE
    start(labels[count])
    side.buckets[0, 0], count = count, count + 1
    for bucket in range((side.reach + 1) * len(net.demands)):
        parent = side.buckets[bucket // len(net.demands), bucket % len(net.demands)]
        while parent != NONE:
            old = labels[parent]
            if count + len(net.demands) > len(labels) or is_raised(flag):
                return NONE
            for stop in range(1, len(net.demands)):
                steps, load = old.steps + net.steps.sizes[stop], old.load + net.demands[stop]
                if steps >= len(side.buckets) or load > net.capacity or old.memory & bit(stop):
                    continue
                cost = old.cost + side.costs[old.stop, stop]
                workload = old.workload + side.workloads[old.stop, stop]
                if not promising(duals, side, stop, net.steps.limit - steps, cost, workload):
                    continue
                new = labels[count]
                new.cost, new.workload, new.load, new.steps = cost, workload, load, steps
                new.stop, new.parent, new.end = stop, parent, end_of(side, old, stop)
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
    if has_detour(net.distances[FORWARD], scratch.path, size, scratch.table):
        return False
    for position in range(len(route)):
        route[position] = scratch.path[position] if position < size else 0
    return True


@helper
def _join(
    net: Network,
    duals: DualCosts,
    sides: tuple[Side, Side],
    labels: Labels,
    front: int,
    scratch: Scratch,
    route: Ints,
    to_beat: float,
) -> float:
    """Write the cheapest way to finish a forward label, if that costs less than `to_beat`. Returns the lower cost."""
    (forward, backward), head = sides, labels[front]
    for stop in range(len(net.demands)):
        steps = head.steps + net.steps.sizes[stop]
        cost = head.cost + forward.costs[head.stop, stop]
        workload = head.workload + forward.workloads[head.stop, stop]
        # A route is joined at one place only: where its forward label could not be extended.
        if stop and (
            steps <= forward.reach or not promising(duals, forward, stop, net.steps.limit - steps, cost, workload)
        ):
            continue
        for back_steps in range(net.steps.sizes[stop], net.steps.limit - head.steps + 1):
            back = backward.buckets[back_steps, stop]
            while back != NONE and cost + labels[back].cost < to_beat:
                tail = labels[back]
                if (
                    duals.low <= workload + tail.workload <= duals.high
                    and head.load + tail.load <= net.capacity
                    and not head.memory & tail.memory
                    and end_of(forward, head, stop) + end_of(backward, tail, head.stop) <= 0
                    and _keep(net, labels, front, back, scratch, route)
                ):
                    to_beat = cost + tail.cost
                back = tail.next
    return to_beat


@kernel
def _side(net: Network, duals: DualCosts, direction: int, reach: int, most_steps: int) -> Side:
    stops = len(net.demands)
    return Side(
        duals.arc_costs[direction],
        net.workloads[direction],
        net.distances[direction],
        net.rest[direction],
        net.ends[direction],
        np.empty((len(duals.shifts), net.steps.limit + 1, stops)),
        np.empty((most_steps + 1, stops), np.int64),
        reach,
    )


@kernel
def cheapest_routes(net: Network, duals: DualCosts, labels: Labels, routes: Ints, costs: Floats, flag: Ints) -> bool:
    """Replace the dearest `routes` and their `costs` by cheaper ones. Each forward label gives only its best.

    Returns False if the labels did not fit, or the flag was raised.
    """
    stops, limit = len(net.demands), net.steps.limit
    half = limit // 2
    forward = _side(net, duals, FORWARD, half, half)
    backward = _side(net, duals, BACKWARD, max(limit - half - 1, 0), limit)
    scratch = Scratch(
        np.empty((stops, stops)),
        np.empty((limit + 1, stops)),
        np.empty((limit + 1, stops), np.int64),
        np.empty(limit + 2, np.int64),
        np.empty((1 << net.checked_stops, net.checked_stops), np.int64),
    )
    count = 0
    for side in (forward, backward):
        _prepare(net, duals, side, scratch)
        count = _grow(net, duals, side, labels, count, scratch, flag)
        if count == NONE:
            return False
    dearest = costs.argmax()
    for bucket in range((half + 1) * stops):
        front = forward.buckets[bucket // stops, bucket % stops]
        while front != NONE and not is_raised(flag):
            cost = _join(net, duals, (forward, backward), labels, front, scratch, routes[dearest], costs[dearest])
            if cost < costs[dearest]:
                costs[dearest] = cost
                dearest = costs.argmax()
            front = labels[front].next
    return not is_raised(flag)
