"""Held-Karp labelling that builds only the customer sets which can end up cheap enough.

A label is a set, its last customer, and the shortest path from the depot through the set to that customer.
Labels are made one set size at a time.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.kernels.bits import NO_PATH, hash_set, list_members, same_set, total
from fairvrp_kit.kernels.jit import inlined, kernel
from fairvrp_kit.kernels.masks import word_count
from fairvrp_kit.kernels.neighbourhoods import Neighbourhoods
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.kernels.sets.completion import Completions, TrackedCuts, least_completion, rough_cost
from fairvrp_kit.kernels.sets.pool import SetPrices, prize_of

Labels = NDArray[Any]
NONE = -1


def label_type(customers: int) -> np.dtype:
    """`bound` is a lower bound on the reduced cost of every set that the label can grow into.

    The number of words is part of the type, so each width is compiled for itself, and one word costs nothing extra.
    """
    words = "words", "i8", (word_count(customers),)
    return np.dtype([words, ("length", "i8"), ("bound", "f8"), ("last", "i4"), ("next", "i4")], align=True)


class DualCosts(NamedTuple):
    """What sets cost at one node. `completions[k]` bounds completions whose workload is charged `shifts[k]`."""

    prices: SetPrices
    vehicle_prize: float
    prizes: Floats
    tracked: TrackedCuts
    untracked_rewards: float  # the bounds count these as won, and leave out untracked penalties
    own: Ints  # [customer, word]: the customer alone
    barring: Ints  # [customer, word]: a set with one of these cannot take the customer
    near: Neighbourhoods
    shifts: Floats
    completions: Completions
    floors: Floats
    step: int  # the load in one step of the completion bounds
    spare_steps: int  # the steps that customers lighter than one step can add


@inlined
def sums(data: ProblemData, duals: DualCosts, members: Ints) -> tuple[int, int, int, float]:
    """The set's load, its workload and duration terms, and its prizes apart from those of cuts."""
    load, terms, service, prize = 0, 0, 0, duals.vehicle_prize
    for member in members:
        load, terms = load + data.demands[member], terms + data.workload_terms[member]
        service, prize = service + data.duration_terms[member], prize + duals.prizes[member]
    return load, terms, service, prize


@inlined
def cut_hits(cuts: TrackedCuts, members: Ints) -> tuple[int, int]:
    """The tracked cuts in which the set has at least one customer, and at least two."""
    once = twice = 0
    for member in members:
        once, twice = once | cuts.of_customer[member], twice | once & cuts.of_customer[member]
    return once, twice


@inlined
def completion(
    duals: DualCosts, members: Ints, last: int, open_cuts: int, steps: int, workload: int, enough: float
) -> float:
    """A lower bound on what finishing the label adds to its reduced cost, or infinity if that is enough.

    Adding shift * (workload - high) for a positive shift, or shift * (workload - low) for a negative one,
    never makes a set inside the window dearer. So each shift gives a valid bound.
    """
    best, visited = -np.inf, 0
    for member in members:
        visited |= duals.near.bits[last, member]
    for index in range(len(duals.shifts)):
        shift = duals.shifts[index]
        charge = shift * (workload - (duals.prices.high if shift > 0 else duals.prices.low))
        completions = duals.completions[index, steps, last]
        home = least_completion(completions, duals.tracked, visited, open_cuts, enough - charge)
        if home >= enough - charge:
            return np.inf
        best = max(best, charge + home)
    return best


@kernel
def extend_labels(
    data: ProblemData, duals: DualCosts, labels: Labels, heads: Ints, threshold: float, made: Labels
) -> int:
    """Add each possible customer to the sets whose labels start at `heads`. Returns how many were made."""
    stops, most_steps = len(data.demands), duals.completions.shape[1] - 1
    arrivals, listed, cuts = np.empty(stops, np.int64), np.empty(stops, np.int64), duals.tracked
    count = 0
    for head in heads:
        words, index = labels[head].words, head
        for stop in range(stops):
            arrivals[stop] = NO_PATH
        while index != NONE:
            length, legs = labels[index].length, data.distances[labels[index].last]
            for stop in range(stops):
                arrivals[stop] = min(arrivals[stop], length + legs[stop])
            index = labels[index].next
        members = listed[: list_members(words, listed)]
        load, terms, service, prize = sums(data, duals, members)
        once, twice = cut_hits(cuts, members)
        prize += duals.untracked_rewards + total(once & cuts.rewarding, cuts.amounts)
        prize -= total(twice & ~cuts.rewarding, cuts.amounts)

        for stop in range(1, stops):
            room = data.capacity - load - data.demands[stop]
            workload = data.workload_factor * arrivals[stop] + terms + data.workload_terms[stop]
            barred = 0
            for word in range(len(words)):
                barred |= words[word] & duals.barring[stop, word]
            if barred or room < 0:
                continue
            if workload + data.workload_factor * data.to_depot[stop] > duals.prices.high:
                continue
            least_length = arrivals[stop] + data.to_depot[stop]
            if data.duration_factor * least_length + service + data.duration_terms[stop] > data.max_duration:
                continue
            steps = min(int(room / duals.step) + duals.spare_steps, most_steps)
            joined = cuts.of_customer[stop]
            cost = arrivals[stop] - prize - duals.prizes[stop]
            cost -= total(joined & ~once & cuts.rewarding, cuts.amounts)
            if rough_cost(duals.shifts, duals.floors[steps, stop], cost, workload) >= threshold:
                continue
            seconds = joined & once & ~cuts.rewarding
            cost += total(seconds & ~twice, cuts.amounts)
            open_cuts = (once | joined) & ~(seconds | twice & ~cuts.rewarding)
            label = made[count]
            for word in range(len(words)):
                label.words[word] = words[word] | duals.own[stop, word]
            label.length, label.last = arrivals[stop], stop
            label.bound = cost + completion(duals, members, stop, open_cuts, steps, workload, threshold - cost)
            count += label.bound < threshold
    return count


@kernel
def group_labels(labels: Labels, table: NDArray[np.int32]) -> Ints:
    """Chain the labels of each set through `next`, and return the first of each chain.

    `table` is a hash table of NONE, whose size is a power of two above the number of labels.
    """
    heads, count = np.empty(len(labels), np.int64), 0
    for index in range(len(labels)):
        words = labels[index].words
        slot = hash_set(words) & (len(table) - 1)
        while table[slot] != NONE and not same_set(labels[table[slot]].words, words):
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
    """Drive home from each set. Returns the heads, lengths and reduced costs of those cheap enough."""
    cheap, lengths, costs = np.empty(len(heads), np.int64), np.empty(len(heads), np.int64), np.empty(len(heads))
    count, members = 0, np.empty(len(data.demands), np.int64)
    for head in heads:
        words, index, length = labels[head].words, head, NO_PATH
        while index != NONE:
            length = min(length, labels[index].length + data.distances[labels[index].last, 0])
            index = labels[index].next
        workload = data.workload_factor * length
        for position in range(list_members(words, members)):
            workload += data.workload_terms[members[position]]
        if duals.prices.low <= workload <= duals.prices.high:
            cheap[count], lengths[count], costs[count] = head, length, length - prize_of(duals.prices, words)
            count += costs[count] < threshold
    return cheap[:count], lengths[:count], costs[:count]
