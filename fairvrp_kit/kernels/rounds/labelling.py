"""The labelling of sets for one type of vehicle, under time windows and several capacities.

It is `sets.labelling` with a clock. Stop 0 is the vehicle's start in a table's rows, and its end in the columns.
"""

from typing import NamedTuple

import numpy as np

from fairvrp_kit.kernels.bits import NO_PATH, list_members, total
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.kernels.rounds.labels import Labels, add_rival, chain_length, with_room
from fairvrp_kit.kernels.rounds.timing import Legs, Shift
from fairvrp_kit.kernels.sets.completion import rough_cost
from fairvrp_kit.kernels.sets.labelling import NONE, DualCosts, completion, cut_hits, sums
from fairvrp_kit.kernels.sets.pool import prize_of
from fairvrp_kit.problem.arrays import Floats, Ints


class Vehicle(NamedTuple):
    legs: Legs  # `latest` leaves time to get home, and is below 0 for a customer whom it cannot serve
    shift: Shift
    home_times: Ints  # by the quickest way
    demands: Ints  # [dimension, stop]
    capacities: Ints


@helper
def _fill_room(vehicle: Vehicle, members: Ints, room: Ints) -> None:
    for dimension in range(len(room)):
        room[dimension] = vehicle.capacities[dimension]
        for member in members:
            room[dimension] -= vehicle.demands[dimension, member]


@kernel
def extend_timed(
    data: ProblemData,
    vehicle: Vehicle,
    by_load: DualCosts,
    by_time: DualCosts,
    labels: Labels,
    heads: Ints,
    threshold: float,
) -> Labels:
    """Add each possible customer to the sets whose labels start at `heads`.

    Two completion bounds prune them: one by the room left, and one by the time left. One without `shifts` is idle.
    """
    legs, shift, cuts, stops = vehicle.legs, vehicle.shift, by_load.tracked, len(data.demands)
    listed, room = np.empty(stops, np.int64), np.empty(len(vehicle.capacities), np.int64)
    made, count = labels[:0], 0
    for head in heads:
        made, words = with_room(made, count, stops * chain_length(labels, head)), labels[head].words
        members = listed[: list_members(words, listed)]
        _, terms, _, prize = sums(data, by_load, members)
        _fill_room(vehicle, members, room)
        once, twice = cut_hits(cuts, members)
        prize += by_load.untracked_rewards + total(once & cuts.rewarding, cuts.amounts)
        prize -= total(twice & ~cuts.rewarding, cuts.amounts)

        for stop in range(1, stops):
            barred = 0
            for word in range(len(words)):
                barred |= words[word] & by_load.barring[stop, word]
            for dimension in range(len(room)):
                barred |= vehicle.demands[dimension, stop] > room[dimension]
            first, index = count, NONE if barred else head
            while index != NONE:
                label, index = labels[index], labels[index].next
                length, leg = label.length + data.distances[label.last, stop], legs.times[label.last, stop]
                clock, duration = max(label.clock + leg, legs.earliest[stop]), label.duration + leg
                if clock <= legs.latest[stop] and duration + vehicle.home_times[stop] <= shift.max_duration:
                    count, _ = add_rival(made, first, count, length, clock, duration * (shift.max_duration < NO_PATH))
            if count == first:
                continue

            joined = cuts.of_customer[stop]
            seconds = joined & once & ~cuts.rewarding
            open_cuts = (once | joined) & ~(seconds | twice & ~cuts.rewarding)
            won = prize + by_load.prizes[stop] + total(joined & ~once & cuts.rewarding, cuts.amounts)
            won -= total(seconds & ~twice, cuts.amounts)
            load_steps = (room[0] - data.demands[stop]) // by_load.step + by_load.spare_steps
            rivals, count = count, first
            for index in range(first, rivals):
                label = made[index]
                cost = label.length - won
                workload = data.workload_factor * label.length + terms + data.workload_terms[stop]
                if workload + data.workload_factor * data.to_depot[stop] > by_load.prices.high:
                    continue
                # The last step of time begins when the shift closes.
                time_steps = by_time.ways.shape[1] - 1 - (label.clock - shift.opens) // by_time.step
                time_steps, steps = max(time_steps, 0), min(load_steps, by_load.ways.shape[1] - 1)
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
    return made[:count]


@kernel
def close_timed(
    data: ProblemData, vehicle: Vehicle, duals: DualCosts, labels: Labels, heads: Ints, threshold: float
) -> tuple[Ints, Ints, Floats]:
    """Drive to the end from each set. Returns the heads, lengths and reduced costs of those cheap enough."""
    cheap, lengths, costs = np.empty(len(heads), np.int64), np.empty(len(heads), np.int64), np.empty(len(heads))
    count, members, shift = 0, np.empty(len(data.demands), np.int64), vehicle.shift
    for head in heads:
        words, index, length = labels[head].words, head, NO_PATH
        while index != NONE:
            label, index = labels[index], labels[index].next
            leg = vehicle.legs.times[label.last, 0]
            if label.clock + leg <= shift.closes and label.duration + leg <= shift.max_duration:
                length = min(length, label.length + data.distances[label.last, 0])
        if length == NO_PATH:
            continue
        workload = data.workload_factor * length
        for position in range(list_members(words, members)):
            workload += data.workload_terms[members[position]]
        if duals.prices.low <= workload <= duals.prices.high:
            cheap[count], lengths[count], costs[count] = head, length, length - prize_of(duals.prices, words)
            count += costs[count] < threshold
    return cheap[:count], lengths[:count], costs[:count]
