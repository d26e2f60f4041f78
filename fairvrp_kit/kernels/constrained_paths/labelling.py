"""The labelling of sets for one type of vehicle: `sets.labelling`, with resources."""

from typing import Any, NamedTuple

import numpy as np

from fairvrp_kit.arrays import Bools, Floats, Ints
from fairvrp_kit.kernels.bits import NO_PATH, list_members, total
from fairvrp_kit.kernels.constrained_paths.labels import Labels, add_rival, chain_length, with_room
from fairvrp_kit.kernels.jit import inlined, kernel
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.kernels.resources import route, time
from fairvrp_kit.kernels.resources.route import Resources
from fairvrp_kit.kernels.sets.completion import rough_cost
from fairvrp_kit.kernels.sets.labelling import NONE, DualCosts, completion, cut_hits, sums
from fairvrp_kit.kernels.sets.pool import prize_of


class Reach(NamedTuple):
    """What one type of vehicle can do at a node."""

    resources: Resources
    type: int
    deadlines: Ints  # [stop]: these leave time to get home, and are below 0 for a customer whom it cannot serve
    home_times: Ints  # by the quickest way
    is_stranger: Bools  # [stop]: a regular of another vehicle
    max_moves: int


@inlined
def _paths_to(reach: Reach, vehicle: Any, labels: Labels, head: int, stop: int, made: Labels, first: int) -> int:
    """Write the undominated paths from one set to the stop, from made[first] on. Returns where they end."""
    resources, count, index = reach.resources, first, head
    choices = route.choices(resources, vehicle)
    while index != NONE:
        label, index = labels[index], labels[index].next
        if not time.may_reach(resources.timing, label.use, label.last, stop, reach.deadlines[stop]):
            continue
        for choice in range(choices):
            new = made[count]
            if not route.take(resources, vehicle, label.use, label.last, stop, choice, new.use):
                continue
            if time.may_finish(resources.timing, vehicle, new.use, reach.deadlines[stop], reach.home_times[stop]):
                new.length = label.length + resources.travel[label.last, stop]
                count = add_rival(resources, vehicle, made, first, count)
    return count


class Bounds(NamedTuple):
    """Two completion bounds: one by the room left, and one by the time left. One without `shifts` is idle."""

    by_load: DualCosts
    by_time: DualCosts
    threshold: float


@inlined
def _extend_set(
    data: ProblemData, reach: Reach, bounds: Bounds, labels: Labels, head: int, members: Ints, made: Labels, count: int
) -> int:
    """Write the set's labels with one more customer, from made[count] on. Returns where they end."""
    by_load, by_time, threshold = bounds
    vehicle: Any = reach.resources.vehicles[reach.type]
    cuts, words = by_load.tracked, labels[head].words
    load, terms, _, prize = sums(data, by_load, members)
    once, twice = cut_hits(cuts, members)
    prize += by_load.untracked_rewards + total(once & cuts.rewarding, cuts.amounts)
    prize -= total(twice & ~cuts.rewarding, cuts.amounts)
    moves = 0
    for member in members:
        moves += reach.is_stranger[member]

    for stop in range(1, len(data.demands)):
        barred = int(moves + reach.is_stranger[stop] > reach.max_moves)
        for word in range(len(words)):
            barred |= words[word] & by_load.barring[stop, word]
        room = data.capacity - load - data.demands[stop]
        if barred or room < 0 or reach.deadlines[stop] < 0:
            continue
        first, count = count, _paths_to(reach, vehicle, labels, head, stop, made, count)
        if count == first:
            continue

        joined = cuts.of_customer[stop]
        seconds = joined & once & ~cuts.rewarding
        open_cuts = (once | joined) & ~(seconds | twice & ~cuts.rewarding)
        won = prize + by_load.prizes[stop] + total(joined & ~once & cuts.rewarding, cuts.amounts)
        won -= total(seconds & ~twice, cuts.amounts)
        load_steps = room // by_load.step + by_load.spare_steps
        rivals, count = count, first
        for index in range(first, rivals):
            label = made[index]
            travel = label.length + route.idle(reach.resources, vehicle, label.use)
            cost = travel - won
            workload = data.workload_factor * travel + terms + data.workload_terms[stop]
            if workload + data.workload_factor * data.to_depot[stop] > by_load.prices.high:
                continue
            # The last step of time begins when the vehicle's hours end.
            time_used = time.time_used(reach.resources.timing, vehicle, label.use)
            time_steps = by_time.completions.shape[1] - 1 - time_used // by_time.step
            time_steps, steps = max(time_steps, 0), min(load_steps, by_load.completions.shape[1] - 1)
            if (
                rough_cost(by_time.shifts, by_time.floors[time_steps, stop], cost, workload) >= threshold
                or rough_cost(by_load.shifts, by_load.floors[steps, stop], cost, workload) >= threshold
            ):
                continue
            rest = completion(by_time, members, stop, open_cuts, time_steps, workload, threshold - cost)
            if rest < np.inf:
                rest = max(rest, completion(by_load, members, stop, open_cuts, steps, workload, threshold - cost))
            if cost + rest < threshold:
                for word in range(len(words)):
                    label.words[word] = words[word] | by_load.own[stop, word]
                label.last, label.bound = stop, cost + rest
                made[count] = label
                count += 1
    return count


@kernel
def extend_with_resources(data: ProblemData, reach: Reach, bounds: Bounds, labels: Labels, heads: Ints) -> Labels:
    """Add each possible customer to the sets whose labels start at `heads`."""
    listed = np.empty(len(data.demands), np.int64)
    most_made = len(listed) * route.choices(reach.resources, reach.resources.vehicles[reach.type])  # from one label
    made, count = labels[:0], 0
    for head in heads:
        made = with_room(made, count, most_made * chain_length(labels, head))
        members = listed[: list_members(labels[head].words, listed)]
        count = _extend_set(data, reach, bounds, labels, head, members, made, count)
    return made[:count]


@kernel
def close_with_resources(
    data: ProblemData, reach: Reach, duals: DualCosts, labels: Labels, heads: Ints, threshold: float
) -> tuple[Ints, Ints, Floats]:
    """Drive to the end from each set. Returns the heads, lengths and reduced costs of those cheap enough."""
    cheap, lengths, costs = np.empty(len(heads), np.int64), np.empty(len(heads), np.int64), np.empty(len(heads))
    count, members = 0, np.empty(len(data.demands), np.int64)
    resources = reach.resources
    vehicle = resources.vehicles[reach.type]
    whole = np.empty(resources.slots, np.int64)
    for head in heads:
        words, index, length = labels[head].words, head, NO_PATH
        while index != NONE:
            label, index = labels[index], labels[index].next
            for way in range(vehicle.direct_ways):
                if route.close(resources, vehicle, label.use, label.last, way, whole):
                    driven = label.length + resources.travel[label.last, vehicle.end]
                    length = min(length, driven + route.idle(resources, vehicle, whole))
        if length == NO_PATH:
            continue
        workload = data.workload_factor * length
        for position in range(list_members(words, members)):
            workload += data.workload_terms[members[position]]
        if duals.prices.low <= workload <= duals.prices.high:
            cheap[count], lengths[count], costs[count] = head, length, length - prize_of(duals.prices, words)
            count += costs[count] < threshold
    return cheap[:count], lengths[:count], costs[:count]
