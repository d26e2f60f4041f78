"""Held-Karp labelling that builds only the customer sets which can end up cheap enough.

A label is a set, its last customer, and the shortest path from the depot through the set to that customer.
Labels are made one set size at a time.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairvrp_kit.kernels.bits import NO_PATH, bit, first_customer, scramble, total
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.kernels.sets.completion import TrackedCuts, Ways, way_home
from fairvrp_kit.kernels.sets.pool import SetPrices, prize_of
from fairvrp_kit.problem.arrays import Floats, Ints

# `bound` is a lower bound on the reduced cost of every set that the label can grow into.
LABEL = np.dtype([("mask", "i8"), ("length", "i8"), ("bound", "f8"), ("last", "i4"), ("next", "i4")], align=True)
Labels = NDArray[Any]
NONE = -1


class DualCosts(NamedTuple):
    """What sets cost at one node. `ways[k]` bounds completions whose workload is charged `shifts[k]`."""

    prices: SetPrices
    vehicle_prize: float
    prizes: Floats
    tracked: TrackedCuts
    untracked_rewards: float  # the bounds count these as won, and leave out untracked penalties
    rivals: Ints  # who may not share a route with each customer
    shifts: Floats
    ways: Ways
    step: int  # the load in one step of the completion bounds
    spare_steps: int  # the steps that customers lighter than one step can add


@helper
def _sums(data: ProblemData, duals: DualCosts, mask: int) -> tuple[int, int, float]:
    """The set's load, its workload terms, and its prizes apart from those of cuts."""
    load, terms, prize = 0, 0, duals.vehicle_prize
    while mask:
        member = first_customer(mask)
        load, terms = load + data.demands[member], terms + data.workload_terms[member]
        prize += duals.prizes[member]
        mask &= mask - 1
    return load, terms, prize


@helper
def _cut_hits(cuts: TrackedCuts, mask: int) -> tuple[int, int]:
    """The tracked cuts in which the set has at least one customer, and at least two."""
    once = twice = 0
    while mask:
        joined = cuts.of_customer[first_customer(mask)]
        once, twice, mask = once | joined, twice | once & joined, mask & (mask - 1)
    return once, twice


@helper
def _completion(duals: DualCosts, label: Any, open_cuts: int, steps: int, workload: int, enough: float) -> float:
    """A lower bound on what finishing the label adds to its reduced cost, or infinity if that is enough.

    Adding shift * (workload - high) for a positive shift, or shift * (workload - low) for a negative one,
    never makes a set inside the window dearer. So each shift gives a valid bound.
    """
    best = -np.inf
    for index in range(len(duals.shifts)):
        shift = duals.shifts[index]
        charge = shift * (workload - (duals.prices.high if shift > 0 else duals.prices.low))
        ways = duals.ways[index, steps, label.last]
        home = way_home(ways, duals.tracked, label.mask, open_cuts, enough - charge)
        if home >= enough - charge:
            return np.inf
        best = max(best, charge + home)
    return best


@kernel
def extend_labels(
    data: ProblemData, duals: DualCosts, labels: Labels, heads: Ints, threshold: float, made: Labels
) -> int:
    """Add each possible customer to the sets whose labels start at `heads`. Returns how many were made."""
    stops, most_steps = len(data.demands), duals.ways.shape[1] - 1
    arrivals, cuts = np.empty(stops, np.int64), duals.tracked
    count = 0
    for head in heads:
        mask, index = labels[head].mask, head
        for stop in range(stops):
            arrivals[stop] = NO_PATH
        while index != NONE:
            length, legs = labels[index].length, data.distances[labels[index].last]
            for stop in range(stops):
                arrivals[stop] = min(arrivals[stop], length + legs[stop])
            index = labels[index].next
        load, terms, prize = _sums(data, duals, mask)
        time_left = data.max_duration - total(mask, data.duration_terms)
        once, twice = _cut_hits(cuts, mask)
        prize += duals.untracked_rewards + total(once & cuts.rewarding, cuts.amounts)
        prize -= total(twice & ~cuts.rewarding, cuts.amounts)

        for stop in range(1, stops):
            room = data.capacity - load - data.demands[stop]
            workload = data.workload_factor * arrivals[stop] + terms + data.workload_terms[stop]
            if mask & (bit(stop) | duals.rivals[stop]) or room < 0:
                continue
            if workload + data.workload_factor * data.to_depot[stop] > duals.prices.high:
                continue
            least_length = arrivals[stop] + data.to_depot[stop]
            if data.duration_factor * least_length + data.duration_terms[stop] > time_left:
                continue
            steps = min(int(room / duals.step) + duals.spare_steps, most_steps)
            joined = cuts.of_customer[stop]
            cost = arrivals[stop] - prize - duals.prizes[stop]
            cost -= total(joined & ~once & cuts.rewarding, cuts.amounts)
            if cost + duals.ways[0, steps, stop, 0].cost >= threshold:  # most labels end here
                continue
            seconds = joined & once & ~cuts.rewarding
            cost += total(seconds & ~twice, cuts.amounts)
            open_cuts = (once | joined) & ~(seconds | twice & ~cuts.rewarding)
            label = made[count]
            label.mask, label.length, label.last = mask | bit(stop), arrivals[stop], stop
            label.bound = cost + _completion(duals, label, open_cuts, steps, workload, threshold - cost)
            count += label.bound < threshold
    return count


@kernel
def group_labels(labels: Labels, table: NDArray[np.int32]) -> Ints:
    """Chain the labels of each set through `next`, and return the first of each chain.

    `table` is a hash table of NONE, whose size is a power of two above the number of labels.
    """
    heads, count = np.empty(len(labels), np.int64), 0
    for index in range(len(labels)):
        mask = labels[index].mask
        slot = scramble(mask) & (len(table) - 1)
        while table[slot] != NONE and labels[table[slot]].mask != mask:
            slot = (slot + 1) & (len(table) - 1)
        if table[slot] == NONE:
            table[slot], heads[count], labels[index].next = index, index, NONE
            count += 1
        else:
            head = labels[table[slot]]
            labels[index].next = head.next
            head.next = index
    return heads[:count]


@kernel
def close_labels(
    data: ProblemData, duals: DualCosts, labels: Labels, heads: Ints, threshold: float
) -> tuple[Ints, Ints, Floats]:
    """Drive home from each set. Returns the masks, lengths and reduced costs of those cheap enough."""
    masks, lengths, costs = np.empty(len(heads), np.int64), np.empty(len(heads), np.int64), np.empty(len(heads))
    count = 0
    for head in heads:
        mask, index, length = labels[head].mask, head, NO_PATH
        while index != NONE:
            length = min(length, labels[index].length + data.distances[labels[index].last, 0])
            index = labels[index].next
        if duals.prices.low <= data.workload_factor * length + total(mask, data.workload_terms) <= duals.prices.high:
            masks[count], lengths[count], costs[count] = mask, length, length - prize_of(duals.prices, mask)
            count += costs[count] < threshold
    return masks[:count], lengths[:count], costs[:count]
