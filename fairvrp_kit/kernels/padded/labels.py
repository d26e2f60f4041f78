"""Growing the labels of padded ng-routes from the depot, in one direction, as far as half a route."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.kernels.bits import is_raised, total
from fairvrp_kit.kernels.jit import helper, inlined, kernel
from fairvrp_kit.kernels.neighbourhoods import Neighbourhoods
from fairvrp_kit.kernels.padded.costs import CUT_WORDS, PaddedCosts, padding_for, visit
from fairvrp_kit.kernels.sets.completion import Completions, rough_cost

# A path from the depot. `padded` is its cost with the most padding that it can still come to need.
# `bound` is a lower bound on the reduced cost of every route that begins with it.
# `cheapest` is the least cost among it and the labels before it in its bucket.
LABEL = np.dtype(
    [
        *((name, "f8") for name in ("cost", "padded", "bound", "cheapest")),
        *((name, "i8") for name in ("workload", "load", "time", "memory")),
        ("pending", "i8", (CUT_WORDS,)),
        *((name, "i4") for name in ("stop", "parent")),
    ],
    align=True,
)
# The labels at one stop with the same steps, by rising workload. `lighter` is the stop's last bucket with fewer steps.
# In it and all lighter ones, no cost is below `cheapest`, and no cost less padding * workload below `richest`.
# The `own` figures are of this bucket alone, and spare a look at its labels.
BUCKET = np.dtype(
    [
        *((name, "f8") for name in ("cheapest", "richest", "own_cheapest", "own_richest")),
        ("own_least_workload", "i8"),
        *((name, "i4") for name in ("first", "end", "lighter")),
    ],
    align=True,
)
Records = NDArray[Any]
NONE = -1


class PricingGraph(NamedTuple):
    demands: Ints
    capacity: int
    terms: Ints  # of the workload
    sizes: Ints  # the steps of coarse load that each stop takes
    near: Neighbourhoods
    half_load: int  # a label past either half is kept, but not extended
    half_workload: int
    shifts: Floats  # multipliers with which the window enters the completion bounds


class TimeLimits(NamedTuple):
    """Against the arcs, times are negated, so that a smaller one is better in both directions."""

    legs: Ints  # with the service before them
    earliest: Ints  # that of the depot is the first label's
    latest: Ints
    half: int
    step: int  # the time in one level of the completion bounds, or 0 where their levels are steps of load


class Side(NamedTuple):
    """The labelling along the arcs, or against them. The matrices are [to, from] in its own direction."""

    arcs: Floats
    workloads: Ints
    rest: Ints  # the least workload from each stop to the route's far end
    hours: TimeLimits
    completions: Completions  # [shift, level, stop]
    floors: Floats
    labels: Records
    buckets: Records  # [steps, stop]


@inlined
def is_past_half(net: PricingGraph, side: Side, label: Any) -> bool:
    return label.load > net.half_load or label.workload > net.half_workload or label.time > side.hours.half


@inlined
def level_of(side: Side, steps_left: int, time: int) -> int:
    """Where the completion bounds have a path with so much room left, at this time."""
    hours = side.hours
    return int(side.completions.shape[1] - 1 - (time - hours.earliest[0]) // hours.step) if hours.step else steps_left


@inlined
def least_cost(
    net: PricingGraph,
    costs: PaddedCosts,
    side: Side,
    stop: int,
    level: int,
    path: tuple[float, int, int],
    enough: float,
) -> float:
    """A lower bound on every route that begins with a path of this cost, workload and memory; or at least `enough`.

    A positive shift times (workload - high) is never above zero, and a negative one times (workload - low) is never
    above the padding. So each shift gives a valid bound.
    """
    cost, workload, memory = path
    best = -np.inf
    for index in range(len(net.shifts)):
        shift = net.shifts[index]
        charged = cost + shift * (workload - (costs.high if shift > 0 else costs.low))
        for rest in side.completions[index, level, stop]:
            if charged + rest.cost >= enough:
                return np.inf
            if not rest.memory & memory:
                best = max(best, charged + rest.cost)
                break
    return best


@inlined
def _dominates(costs: PaddedCosts, better: Any, worse: Any) -> bool:
    """Whether every way to finish `worse` is open to `better`, at no more cost."""
    if better.workload > worse.workload or better.padded > worse.padded:
        return False
    if better.memory & ~worse.memory or better.load > worse.load or better.time > worse.time:
        return False
    padded = better.padded
    for word in range(CUT_WORDS):
        padded += total(better.pending[word] & ~worse.pending[word], costs.cuts.amounts[word])
    return padded <= worse.padded


@inlined
def last_within(labels: Records, bucket: Any, workload: int) -> int:
    """The bucket's last label of at most this workload, or else the position before its first."""
    low, high = np.int64(bucket.first), np.int64(bucket.end)
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if labels[middle].workload <= workload else (low, middle)
    return int(low - 1)


@inlined
def _is_dominated(costs: PaddedCosts, side: Side, steps: int, label: Any) -> bool:
    while steps != NONE:
        bucket = side.buckets[steps, label.stop]
        if bucket.cheapest > label.cost:
            break
        steps = bucket.lighter
        if bucket.own_cheapest > label.cost or bucket.own_least_workload > label.workload:
            continue
        for index in range(last_within(side.labels, bucket, label.workload), bucket.first - 1, -1):
            if side.labels[index].cheapest > label.cost:
                break
            if _dominates(costs, side.labels[index], label):
                return True
    return False


@inlined
def _worst(labels: Records, bucket: Any) -> int:
    worst = bucket.first
    for index in range(bucket.first + 1, bucket.end):
        worst = index if labels[index].bound > labels[worst].bound else worst
    return int(worst)


@inlined
def _insert(costs: PaddedCosts, labels: Records, bucket: Any, label: Any) -> None:
    """Put the label in the bucket, which is the last, in place of those that it dominates."""
    place = bucket.first
    for index in range(bucket.first, bucket.end):
        if not _dominates(costs, label, labels[index]):
            if place < index:
                labels[place] = labels[index]
            place += 1
    bucket.end = place + 1
    while place > bucket.first and labels[place - 1].workload > label.workload:
        labels[place], place = labels[place - 1], place - 1
    labels[place] = label
    bucket.own_cheapest = min(bucket.own_cheapest, label.cost)
    bucket.own_richest = min(bucket.own_richest, label.cost - costs.padding * label.workload)
    bucket.own_least_workload = labels[bucket.first].workload
    bucket.cheapest, bucket.richest = min(bucket.cheapest, label.cost), min(bucket.richest, bucket.own_richest)


@helper
def _drop_worst(labels: Records, bucket: Any) -> float:
    """Returns the dropped label's bound."""
    worst = _worst(labels, bucket)
    bound, bucket.end = labels[worst].bound, bucket.end - 1
    for index in range(worst, bucket.end):
        labels[index] = labels[index + 1]
    return float(bound)


@helper
def _fill(
    net: PricingGraph, costs: PaddedCosts, side: Side, steps: int, stop: int, threshold: float, width: int
) -> float:
    """Extend to the stop all labels that then have so many steps. Returns a bound on those that it left out."""
    labels, bucket, sources = side.labels, side.buckets[steps, stop], side.buckets[steps - net.sizes[stop]]
    steps_left, new = len(side.buckets) - 1 - steps, labels[len(labels) - 1]
    arcs, workloads, hours = side.arcs[stop], side.workloads[stop], side.hours
    for tail in range(len(sources)):
        if arcs[tail] == np.inf:
            continue
        for parent in range(sources[tail].first, sources[tail].end):
            old = labels[parent]
            cost, workload = old.cost + arcs[tail] - costs.prizes[stop], old.workload + workloads[tail]
            if workload + side.rest[stop] > costs.high or old.workload > net.half_workload:
                break
            time = max(old.time + hours.legs[stop, tail], hours.earliest[stop])
            if time > hours.latest[stop] or old.time > hours.half:
                continue
            level = level_of(side, steps_left, time)
            if rough_cost(net.shifts, side.floors[level, stop], cost, workload) >= threshold:
                continue
            load = old.load + net.demands[stop]
            if load > net.capacity or old.memory & net.near.bits[tail, stop] or old.load > net.half_load:
                continue
            new.cost = cost + visit(costs.cuts, stop, old.pending, new.pending)
            new.memory = old.memory & net.near.kept[stop, tail] | net.near.bits[stop, tail]
            new.bound = least_cost(net, costs, side, stop, level, (new.cost, workload, new.memory), threshold)
            if new.bound >= threshold:
                continue
            new.workload, new.load, new.time, new.stop, new.parent = workload, load, time, stop, parent
            new.padded = new.cost + padding_for(costs, workload + side.rest[stop])
            if _is_dominated(costs, side, steps, new):
                continue
            if bucket.end + 2 >= len(labels):
                return -np.inf
            _insert(costs, labels, bucket, new)
            if bucket.end - bucket.first > width:
                threshold = min(threshold, _drop_worst(labels, bucket))
            cheapest = np.inf
            for index in range(bucket.first, bucket.end):
                labels[index].cheapest = cheapest = min(cheapest, labels[index].cost)
    return threshold


@kernel
def grow_labels(
    net: PricingGraph, costs: PaddedCosts, side: Side, threshold: float, width: int, flag: Ints
) -> tuple[int, float]:
    """Make the labels that can end below the threshold, at most `width` in a bucket.

    Returns their number, and a bound on those left out: minus infinity if memory or time ran out.
    """
    root, buckets = side.labels[0], side.buckets
    root.cost, root.workload, root.load, root.memory, root.stop, root.parent = -costs.prizes[0], 0, 0, 0, 0, NONE
    root.cheapest, root.time = root.cost, side.hours.earliest[0]
    for word in range(CUT_WORDS):
        root.pending[word] = 0
    count, dropped = 0, np.inf
    for steps in range(len(buckets)):
        for stop in range(buckets.shape[1]):
            bucket, below = buckets[steps, stop], buckets[max(steps - 1, 0), stop]
            bucket.lighter = NONE if steps == 0 else steps - 1 if below.end > below.first else below.lighter
            bucket.first, bucket.end = count, count + (steps + stop == 0)
            at_first = np.inf if stop else root.cost
            bucket.own_cheapest = bucket.own_richest = np.inf if steps else at_first
            bucket.own_least_workload = 0
            bucket.cheapest, bucket.richest = (below.cheapest, below.richest) if steps else (at_first, at_first)
            if is_raised(flag):
                dropped = -np.inf
            if stop and steps >= net.sizes[stop] and dropped > -np.inf:
                dropped = min(dropped, _fill(net, costs, side, steps, stop, threshold, width))
            count = bucket.end
    return count, dropped
