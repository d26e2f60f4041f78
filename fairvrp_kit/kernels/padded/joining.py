"""Joining forward and backward labels into routes."""

from typing import Any, NamedTuple

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.kernels.bits import is_raised, total
from fairvrp_kit.kernels.jit import inlined, kernel
from fairvrp_kit.kernels.padded.costs import CUT_WORDS, PaddedCosts, padding_for
from fairvrp_kit.kernels.padded.labels import (
    NONE,
    PricingGraph,
    Records,
    Side,
    is_past_half,
    last_within,
    least_cost,
    level_of,
)
from fairvrp_kit.kernels.sets.completion import rough_cost


class Joins(NamedTuple):
    """The cheapest routes, by the stop at which their forward label ends. The costs start at the threshold."""

    threshold: float
    costs: Floats  # [stop, rank]
    fronts: Ints
    backs: Ints


@inlined
def _join_at(
    net: PricingGraph,
    costs: PaddedCosts,
    forward: Side,
    backward: Side,
    front: int,
    steps_left: int,
    stop: int,
    joins: Joins,
) -> None:
    """Try the backward labels at the stop as ends of one forward label."""
    label: Any = forward.labels[front]
    best = joins.costs[label.stop]
    dearest = best.argmax()
    # Both labels hold the vehicle's prize, and the backward one holds the stop's prize and workload term.
    cost = label.cost + forward.arcs[stop, label.stop] + costs.prizes[0]
    workload = label.workload + forward.workloads[stop, label.stop] - net.terms[stop]
    memory = label.memory & net.near.kept[stop, label.stop] | net.near.bits[stop, label.stop]
    arrival = label.time + forward.hours.legs[stop, label.stop]
    if stop:
        level = level_of(forward, steps_left - net.sizes[stop], max(arrival, forward.hours.earliest[stop]))
        path = cost - costs.prizes[0] - costs.prizes[stop], workload + net.terms[stop], memory
        if least_cost(net, costs, forward, stop, level, path, best[dearest]) >= best[dearest]:
            return
    room = costs.high - workload
    while steps_left != NONE:
        bucket = backward.buckets[steps_left, stop]
        if cost + max(bucket.cheapest, bucket.richest + costs.padding * (costs.low - workload)) >= best[dearest]:
            break
        steps_left = bucket.lighter
        own = max(bucket.own_cheapest, bucket.own_richest + costs.padding * (costs.low - workload))
        if cost + own >= best[dearest] or bucket.own_least_workload > room:
            continue
        for back in range(last_within(backward.labels, bucket, room), bucket.first - 1, -1):
            end = backward.labels[back]
            padded = cost + padding_for(costs, workload + end.workload)
            if padded + end.cheapest >= best[dearest]:
                break
            whole = padded + end.cost
            if whole >= best[dearest] or memory & end.memory or label.load + end.load > net.capacity:
                continue
            if arrival + end.time > 0:
                continue
            for word in range(CUT_WORDS):
                whole += total(label.pending[word] & end.pending[word], costs.cuts.amounts[word])
            if whole < best[dearest]:
                best[dearest], joins.fronts[label.stop, dearest], joins.backs[label.stop, dearest] = whole, front, back
                dearest = best.argmax()


@inlined
def _join_from(
    net: PricingGraph, costs: PaddedCosts, forward: Side, backward: Side, joins: Joins, last: int, flag: Ints
) -> None:
    """A route is joined where its forward label has just passed the half, or else at the depot."""
    levels, stops = forward.buckets.shape
    for steps in range(1, levels):
        steps_left = levels - 1 - steps
        for front in range(forward.buckets[steps, last].first, forward.buckets[steps, last].end):
            label = forward.labels[front]
            if is_raised(flag):
                return
            to_beat = joins.costs[last, joins.costs[last].argmax()]
            if label.bound >= to_beat:
                continue
            for stop in range(stops if is_past_half(net, forward, label) else 1):
                if net.sizes[stop] > steps_left or label.memory & net.near.bits[label.stop, stop]:
                    continue
                time = max(label.time + forward.hours.legs[stop, label.stop], forward.hours.earliest[stop])
                if time > forward.hours.latest[stop]:
                    continue
                cost = label.cost + forward.arcs[stop, label.stop] - costs.prizes[stop]
                workload = label.workload + forward.workloads[stop, label.stop]
                floors = forward.floors[level_of(forward, steps_left - net.sizes[stop], time), stop]
                if stop == 0 or rough_cost(net.shifts, floors, cost, workload) < to_beat:
                    _join_at(net, costs, forward, backward, front, steps_left, stop, joins)


@kernel
def join_labels(
    net: PricingGraph, costs: PaddedCosts, forward: Side, backward: Side, joins: Joins, lasts: Ints, flag: Ints
) -> None:
    """For the forward labels that end at these stops. Threads may share `joins` if they have none in common."""
    for last in lasts:
        _join_from(net, costs, forward, backward, joins, last, flag)


@kernel
def write_routes(forward: Records, backward: Records, fronts: Ints, backs: Ints, routes: Ints) -> None:
    """The rows of `routes` must start as zeros."""
    for index in range(len(routes)):
        size, label = 0, fronts[index]
        while label != NONE:
            routes[index, size], size, label = forward[label].stop, size + 1, forward[label].parent
        routes[index, :size] = routes[index, :size][::-1].copy()
        label = backs[index]
        while label != NONE:
            routes[index, size], size, label = backward[label].stop, size + 1, backward[label].parent
