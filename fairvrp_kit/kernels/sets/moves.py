"""Local search for sets of negative reduced cost."""

from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.kernels.bits import NO_PATH, WORD, first_customer, hash_set, holds, popcount, toggle
from fairvrp_kit.kernels.jit import helper, inlined, kernel
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.kernels.sets.labelling import Labels
from fairvrp_kit.kernels.sets.pool import SetPrices, prize_of
from fairvrp_kit.kernels.tours.moves import cheapest_place, insert, remove, shorten

OUTSIDE_WEIGHT = 5.0  # the cost of a unit of workload outside the window, which lets a set find its way in
MOST_STEPS = 12
REMEMBERED_SETS = 4096


class Scratch(NamedTuple):
    """Each has a column for each customer who may join the tour."""

    before: Ints  # [p]: the least that it adds on a leg before position p
    after: Ints  # [p]: the same on a leg after that position
    gains: Floats  # the prizes that it brings


@inlined
def _cost(data: ProblemData, prices: SetPrices, length: int, terms: int, prize: float) -> float:
    workload = data.workload_factor * length + terms
    outside = max(prices.low - workload, workload - prices.high, 0)
    return length - prize + OUTSIDE_WEIGHT * outside / max(data.workload_factor, 1)


@helper
def _measure(data: ProblemData, tour: Ints, count: int, words: Ints) -> tuple[int, int, int]:
    """The tour's length, load and workload terms. Its set is written to `words`."""
    for word in range(len(words)):
        words[word] = 0
    length = load = terms = 0
    for position in range(count + 1):
        stop = tour[position]
        toggle(words, stop)
        length += data.distances[stop, tour[position + 1]]
        load, terms = load + data.demands[stop], terms + data.workload_terms[stop]
    return length, load, terms


@inlined
def _added(distances: Ints, tail: int, joining: int, head: int) -> int:
    return int(distances[tail, joining] + distances[joining, head] - distances[tail, head])


@helper
def _fill_insertions(distances: Ints, tour: Ints, count: int, before: Ints, after: Ints) -> None:
    for joining in range(len(distances)):
        before[0, joining] = after[count + 1, joining] = NO_PATH
    for leg in range(count + 1):
        for joining in range(len(distances)):
            after[leg, joining] = _added(distances, tour[leg], joining, tour[leg + 1])
            before[leg + 1, joining] = min(before[leg, joining], after[leg, joining])
    for leg in range(count, -1, -1):
        for joining in range(len(distances)):
            after[leg, joining] = min(after[leg, joining], after[leg + 1, joining])


@helper
def _fill_gains(prices: SetPrices, prizes: Floats, words: Ints, gains: Floats) -> None:
    for joining in range(len(gains)):
        gains[joining] = prizes[joining]
    for cut in range(len(prices.cut_hits)):
        hits = 0
        for word in range(len(words)):
            hits += popcount(words[word] & prices.cut_words[word, cut])
        for word in range(len(words) if hits == prices.cut_hits[cut] - 1 else 0):
            mask = prices.cut_words[word, cut]
            while mask:
                gains[WORD * word + first_customer(mask)] += prices.cut_prizes[cut]
                mask &= mask - 1


@helper
def _best_exchange(
    data: ProblemData, prices: SetPrices, prizes: Floats, tour: Ints, count: int, words: Ints, scratch: Scratch
) -> tuple[int, int]:
    """The position to empty and the customer to add, either of them 0 for none, that lower the cost most."""
    distances, (before, after, gains) = data.distances, scratch
    full_length, full_load, full_terms = _measure(data, tour, count, words)
    best, chosen = _cost(data, prices, full_length, full_terms, prize_of(prices, words)) - 1e-6, (0, 0)
    _fill_insertions(distances, tour, count, before, after)
    for position in range(count + 1):
        tail, leaving, head = tour[max(position - 1, 0)], tour[position], tour[position + 1]
        length = full_length - (_added(distances, tail, leaving, head) if position else 0)
        load, terms = full_load - data.demands[leaving], full_terms - (data.workload_terms[leaving] if position else 0)
        toggle(words, leaving)
        prize = prize_of(prices, words)
        _fill_gains(prices, prizes, words, gains)
        toggle(words, leaving)
        dropped = _cost(data, prices, length, terms, prize)
        if dropped < best and count > 1:
            best, chosen = dropped, (position, 0)
        for joining in range(1, len(distances)):
            if load + data.demands[joining] > data.capacity:
                continue
            added = after[0, joining]
            if position:
                elsewhere = min(before[position - 1, joining], after[position + 1, joining])
                added = min(elsewhere, _added(distances, tail, joining, head))
            cost = _cost(data, prices, length + added, terms + data.workload_terms[joining], prize + gains[joining])
            if cost < best and not holds(words, joining):
                best, chosen = cost, (position, joining)
    return chosen


@kernel
def descend(
    data: ProblemData, prices: SetPrices, prizes: Floats, tours: Ints, counts: Ints, costs: Floats, label: Labels
) -> None:
    """Add, drop or swap one customer at a time in each tour, while that lowers its cost. All is changed in place.

    A descent that comes to a set which an earlier one has passed ends there, at an infinite cost.
    """
    words, stops = label[0].words, len(prizes)  # a label's, because the compiler then knows how many they are
    scratch = Scratch(np.empty((stops + 1, stops), np.int64), np.empty((stops + 1, stops), np.int64), np.empty(stops))
    passed = np.zeros(REMEMBERED_SETS, np.int64)
    for index in range(len(tours)):
        tour = tours[index]
        for step in range(MOST_STEPS + 1):
            shorten(data.distances, tour, counts[index])
            length, _, terms = _measure(data, tour, counts[index], words)
            key = hash_set(words)
            if passed[key % REMEMBERED_SETS] == key:
                costs[index] = np.inf
                break
            passed[key % REMEMBERED_SETS] = key
            costs[index] = _cost(data, prices, length, terms, prize_of(prices, words))
            position, joining = _best_exchange(data, prices, prizes, tour, counts[index], words, scratch)
            if position + joining == 0 or step == MOST_STEPS:
                break
            if position:
                remove(tour, counts[index], position, 1)
                counts[index] -= 1
            if joining:
                place, _ = cheapest_place(data.distances, tour, counts[index], joining)
                insert(tour, counts[index], place, joining)
                counts[index] += 1
