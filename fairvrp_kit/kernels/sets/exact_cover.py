"""Depth-first search for the plans that can be made of given customer sets.

Where vehicles differ, each set also holds the mark of its type: a further customer, who stays unserved for as long as
a vehicle of that type is left.
"""

from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.kernels.bits import NO_PATH, WORD, hash_set, holds, is_raised, list_members, same_set, toggle
from fairvrp_kit.kernels.callbacks import NOBODY, ask
from fairvrp_kit.kernels.jit import helper, kernel

WORK_PER_PLAN, WORK_PER_QUESTION = 100, 2000  # for a call into Python, in sets looked at
WORTH_A_QUESTION = 100  # sets that still fit


class Candidates(NamedTuple):
    """Distinct sets, by rising excess: what each adds to a lower bound on a plan's distance."""

    words: Ints  # [set, word]
    marks: Ints
    loads: Ints
    lengths: Ints
    workloads: Ints
    excesses: Floats


class Fleet(NamedTuple):
    demands: Ints
    capacity: int
    vehicles: int
    marks: Ints  # [vehicle], or empty where the sets have none


class Wanted(NamedTuple):
    """Each plan within the `limits` is put in `chosen`, and its distance told to `judge`, who may lower them."""

    limits: Ints  # on the total distance, the range and the largest workload
    spare_excess: float  # the excesses may sum to this plus the limit on the distance
    chosen: Ints  # [vehicle]: an index into the candidates
    judge: int  # the address of a `Callback`
    adviser: int  # another, or nobody: told how many sets are chosen, it limits the workloads of the others


class Partial(NamedTuple):
    """Some routes of a plan."""

    load_left: int
    distance: int
    shortest: int
    longest: int
    excess: float


class Limits(NamedTuple):
    distance: int
    range: int
    workload: int
    excess: float


@helper
def _limits(wanted: Wanted) -> Limits:
    return Limits(wanted.limits[0], wanted.limits[1], wanted.limits[2], wanted.spare_excess + wanted.limits[0])


@helper
def _add(partial: Partial, sets: Candidates, index: int) -> Partial:
    return Partial(
        partial.load_left - sets.loads[index],
        partial.distance + sets.lengths[index],
        min(partial.shortest, sets.workloads[index]),
        max(partial.longest, sets.workloads[index]),
        partial.excess + sets.excesses[index],
    )


@helper
def _within(partial: Partial, limits: Limits) -> bool:
    return (
        partial.distance <= limits.distance
        and partial.longest - partial.shortest <= limits.range
        and partial.longest <= limits.workload
        and partial.excess <= limits.excess
    )


@helper
def _slot(table: Ints, sets: Candidates, words: Ints) -> int:
    """Where the hash table holds the index of the set, or else an empty slot, which holds -1."""
    slot = hash_set(words) & (len(table) - 1)
    while table[slot] >= 0 and not same_set(sets.words[table[slot]], words):
        slot = (slot + 1) & (len(table) - 1)
    return slot


@helper
def _sift(
    sets: Candidates, partial: Partial, unserved: Ints, limits: Limits, min_load: int, source: Ints, kept: Ints
) -> int:
    """Copy the sets of `source` that can join the partial plan into `kept`, and count them."""
    count, served = 0, ~unserved[0]
    for index in source:
        if partial.excess + sets.excesses[index] > limits.excess:
            break
        if sets.words[index, 0] & served or sets.loads[index] < min_load:
            continue
        clash = 0
        for word in range(1, len(unserved)):
            clash |= sets.words[index, word] & ~unserved[word]
        if not clash and _within(_add(partial, sets, index), limits):
            kept[count] = index
            count += 1
    return count


@helper
def _drop_above(sets: Candidates, kept: Ints, workload: float) -> int:
    count = 0
    for index in kept:
        kept[count] = index
        count += sets.workloads[index] <= workload
    return count


@helper
def _scarcest(sets: Candidates, kept: Ints, unserved: Ints, stops: int, counts: Ints, members: Ints) -> int:
    """The unserved customer who is in the fewest sets, or the depot if all are served."""
    for customer in range(stops):
        counts[customer] = 0
    for index in kept:
        for position in range(list_members(sets.words[index], members)):
            counts[members[position]] += 1
    scarcest = 0
    for position in range(list_members(unserved, members)):
        if members[position] < stops and (scarcest == 0 or counts[members[position]] < counts[scarcest]):
            scarcest = members[position]
    return scarcest


@helper
def _has_spare(sets: Candidates, fleet: Fleet, chosen: Ints) -> bool:
    """Whether a vehicle is left of the type of the last set chosen."""
    mark, spare = sets.marks[chosen[-1]], 0
    for other in fleet.marks:
        spare += other == mark
    for index in chosen:
        spare -= sets.marks[index] == mark
    return spare > 0


@kernel
def list_covers(sets: Candidates, fleet: Fleet, wanted: Wanted, work_limit: int, stop_flag: Ints) -> bool:
    """Show the judge each plan that is wanted. Returns whether the search came to its end."""
    (count, words), vehicles, limits = sets.words.shape, fleet.vehicles, _limits(wanted)
    kept, unserved = np.zeros((vehicles + 1, count), np.int64), np.zeros((vehicles, words), np.int64)
    slots = 4
    while slots < 4 * count:
        slots *= 2
    table = np.full(slots, -1, np.int64)
    for index in range(count):
        kept[0, index] = table[_slot(table, sets, sets.words[index])] = index
    for customer in range(len(fleet.demands)):
        toggle(unserved[0], customer)
    for mark in fleet.marks:
        if not holds(unserved[0], mark):
            toggle(unserved[0], mark)

    # With `depth` routes chosen, kept[depth + 1] holds the sets that still fit. The search tries those
    # that serve the customer pivot[depth], and has reached position[depth].
    sizes, pivot = np.full(vehicles + 1, count, np.int64), np.zeros(vehicles, np.int64)
    position, (counts, members) = np.zeros(vehicles, np.int64), np.zeros((2, words * WORD + 1), np.int64)
    partial = Partial(int(fleet.demands.sum()), 0, NO_PATH, 0, 0.0)
    partials = [partial] * vehicles
    depth, work = 0, 0
    while work < work_limit and not is_raised(stop_flag):
        work, left = work + 4, unserved[depth]
        if depth < vehicles - 1:
            min_load = partial.load_left - (vehicles - depth - 1) * fleet.capacity
            size = _sift(sets, partial, left, limits, min_load, kept[depth, : sizes[depth]], kept[depth + 1])
            if wanted.adviser != NOBODY and depth and size >= WORTH_A_QUESTION:
                size = _drop_above(sets, kept[depth + 1, :size], ask(wanted.adviser, depth))
                work += WORK_PER_QUESTION
            pivot[depth] = _scarcest(sets, kept[depth + 1, :size], left, len(fleet.demands), counts, members)
            partials[depth], sizes[depth + 1], position[depth] = partial, size, 0
            work += sizes[depth] + 4 * size
            depth += 1
        elif table[_slot(table, sets, left)] >= 0:
            wanted.chosen[depth] = table[_slot(table, sets, left)]
            plan = _add(partial, sets, wanted.chosen[depth])
            if _within(plan, limits):
                ask(wanted.judge, plan.distance)
                limits, work = _limits(wanted), work + WORK_PER_PLAN

        # Take the next untried set at the deepest level that has one.
        while depth:
            level = depth - 1
            if position[level] == sizes[depth]:
                depth -= 1
                continue
            index = kept[depth, position[level]]
            position[level] += 1
            if holds(sets.words[index], pivot[level]):
                partial, wanted.chosen[level] = _add(partials[level], sets, index), index
                for word in range(words):
                    unserved[depth, word] = unserved[level, word] ^ sets.words[index, word]
                if len(fleet.marks) and _has_spare(sets, fleet, wanted.chosen[:depth]):
                    toggle(unserved[depth], sets.marks[index])
                if _within(partial, limits):
                    break
        if depth == 0:
            return True
    return False
