"""Lower bounds for finishing one route, from walks that take the right number of steps but may repeat a customer.

Places are numbered as in the route: 0 is its start, and the last its end. Each customer has a prize, which is tuned
by subgradient steps until the cheapest walk visits everyone about once (Christofides, Mingozzi and Toth, 1981).
"""

from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Bools, Floats, Ints
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.resources import time

STEP_DECAY = 0.96


class Precedences(NamedTuple):
    """What the clock and the pairs say of every order."""

    quickest: Ints  # [i, j]: from the start of one service to the arrival at the other, by way of any customers
    latest: Ints
    may_follow: Bools  # [i, j]: whether j can come straight after i
    precedes: Bools  # [i, j]: whether j cannot come before i


@helper
def _fill_quickest(quickest: Ints) -> None:
    """Floyd and Warshall's algorithm. A road table may be quicker by way of other customers."""
    size = len(quickest)
    for by in range(1, size - 1):
        for tail in range(size):
            for head in range(size):
                quickest[tail, head] = min(quickest[tail, head], quickest[tail, by] + quickest[by, head])


@kernel
def tighten(timing: time.Timing, pairs: Ints, opens: int, closes: int) -> Precedences:
    size = len(timing.driving)
    quickest = np.empty((size, size), np.int64)
    for tail in range(size):
        for head in range(size):
            quickest[tail, head] = time.leg(timing, tail, head)
    _fill_quickest(quickest)
    earliest, latest = timing.earliest.copy(), timing.latest.copy()
    earliest[0], latest[size - 1] = opens, closes
    for stop in range(1, size - 1):
        earliest[stop] = max(earliest[stop], opens + quickest[0, stop])
        latest[stop] = min(latest[stop], closes - quickest[stop, size - 1])
    may_follow, precedes = np.zeros((2, size, size), np.bool_)
    for first in range(size - 1):
        for second in range(1, size):
            if first != second:
                too_late = earliest[second] + quickest[second, first] > latest[first]
                is_pair = pairs[first] == -pairs[second] != 0
                precedes[first, second] = first == 0 or second == size - 1 or too_late or (is_pair and pairs[first] > 0)
                in_time = earliest[first] + time.leg(timing, first, second) <= latest[second]
                may_follow[first, second] = in_time and not (is_pair and pairs[first] < 0)
    return Precedences(quickest, latest, may_follow, precedes)


@helper
def _fill_arcs(travel: Ints, may_follow: Bools, precedes: Bools, arcs: Floats, places: Ints) -> None:
    """The legs that can be part of the route, and each stop's first and last position in it."""
    size = len(precedes)
    for tail in range(size):
        places[tail, 0], places[tail, 1] = 0, size - 1
        for head in range(size):
            places[tail, 0] += precedes[head, tail]
            places[tail, 1] -= precedes[tail, head]
            possible = may_follow[tail, head]
            for between in range(size):
                possible &= not (precedes[tail, between] and precedes[between, head])
            arcs[tail, head] = travel[tail, head] if possible else np.inf


@helper
def _fill_walks(arcs: Floats, places: Ints, prizes: Floats, costs: Floats, nexts: Ints) -> None:
    """[position, stop, rank]: the two cheapest walks on from there that differ in their next stop.

    With the second at hand, no walk need go straight back to where it came from.
    """
    size = len(arcs)
    for position in range(size - 1, -1, -1):
        for tail in range(size):
            best, second, best_next, second_next = np.inf, np.inf, -1, -1
            if position == tail == size - 1:
                best = 0.0
            elif position < size - 1 and places[tail, 0] <= position <= places[tail, 1]:
                for head in range(1, size):
                    rank = int(nexts[position + 1, head, 0] == tail)
                    cost = arcs[tail, head] - prizes[head] + costs[position + 1, head, rank]
                    if cost < best:
                        best, second, best_next, second_next = cost, best, head, best_next
                    elif cost < second:
                        second, second_next = cost, head
            costs[position, tail, 0], costs[position, tail, 1] = best, second
            nexts[position, tail, 0], nexts[position, tail, 1] = best_next, second_next


@kernel
def walk_bounds(travel: Ints, may_follow: Bools, precedes: Bools, to_beat: float, steps: int) -> tuple[Floats, Floats]:
    """From a stop at a position, the rest takes at least costs[position, stop, 0] plus the prizes of those left."""
    size = len(precedes)
    arcs, places = np.empty((size, size)), np.empty((size, 2), np.int64)
    costs, nexts = np.empty((size, size, 2)), np.empty((size, size, 2), np.int64)
    prizes, best_prizes, missing = np.zeros((3, size))
    _fill_arcs(travel, may_follow, precedes, arcs, places)
    best_bound = -np.inf
    for step in range(steps):
        _fill_walks(arcs, places, prizes, costs, nexts)
        bound, before, here, norm = costs[0, 0, 0], -1, 0, 0.0
        for stop in range(1, size - 1):
            bound, missing[stop] = bound + prizes[stop], 1
        if bound > best_bound:
            best_bound = bound
            for stop in range(size):
                best_prizes[stop] = prizes[stop]
        if bound >= to_beat:
            break
        for position in range(size - 2):
            before, here = here, nexts[position, here, int(nexts[position, here, 0] == before)]
            missing[here] -= 1
        for stop in range(size):
            norm += missing[stop] ** 2
        if norm == 0:
            break
        aim = min(to_beat, 2 * abs(best_bound) + 1)
        for stop in range(size):
            prizes[stop] += 2 * STEP_DECAY**step * (aim - bound) / norm * missing[stop]
    _fill_walks(arcs, places, best_prizes, costs, nexts)
    return costs, best_prizes
