"""Strong local search on one tour: Lin and Kernighan's sequential moves of up to three edges, chained by kicks.

A move takes out the edges (t1, t2), (t3, t4) and (t5, t6), and puts in (t3, t2), (t5, t4) and (t1, t6). Each new edge
leads to a near neighbour, and the gain must stay positive along the way, so a search looks at few moves however long
the tour is. That takes in 2-opt and Or-opt. On asymmetric tables, only the move that reverses nothing is used.
"""

from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Bools, Ints
from fairvrp_kit.kernels.bits import NO_PATH, is_raised
from fairvrp_kit.kernels.draws import below
from fairvrp_kit.kernels.jit import helper, kernel

NEIGHBOURS = 8
LONGEST_KICKED_STRETCH = 30
FEWEST_STOPS = 8


class Cycle(NamedTuple):
    """A tour as an array without ends. It is driven in the `direction` +1 or -1."""

    stops: Ints
    position: Ints  # by stop
    direction: Ints


class Agenda(NamedTuple):
    """The stops at which an edge has changed, and a move may have become possible."""

    stops: Ints
    listed: Bools
    size: Ints


@helper
def _beside(cycle: Cycle, stop: int, step: int) -> int:
    position, size = cycle.position[stop] + step, len(cycle.stops)
    return cycle.stops[position - size if position == size else position]


@helper
def _between(cycle: Cycle, first: int, stop: int, last: int, step: int) -> bool:
    """Whether the stop is passed on the way from `first` to `last`, both included."""
    size, start = len(cycle.stops), cycle.position[first]
    to_stop, to_last = (cycle.position[stop] - start) * step, (cycle.position[last] - start) * step
    return to_stop + size * (to_stop < 0) <= to_last + size * (to_last < 0)


@helper
def _note(agenda: Agenda, stop: int) -> None:
    if not agenda.listed[stop]:
        agenda.stops[agenda.size[0]], agenda.listed[stop] = stop, True
        agenda.size[0] += 1


@helper
def _exchange(cycle: Cycle, agenda: Agenda, a: int, b: int, c: int, d: int) -> None:
    """Replace the edges (a, b) and (c, d) with (a, c) and (b, d), by reversing the shorter side."""
    for stop in (a, b, c, d):
        _note(agenda, stop)
    if _beside(cycle, a, 1) != b:
        a, b, c, d = d, c, b, a
    size, first, last = len(cycle.stops), cycle.position[b], cycle.position[c]
    count = (last - first) % size + 1
    if 2 * count > size:
        first, last, count = cycle.position[d], cycle.position[a], size - count
    for _ in range(count // 2):
        one, other = cycle.stops[first], cycle.stops[last]
        cycle.stops[first], cycle.position[other] = other, first
        cycle.stops[last], cycle.position[one] = one, last
        first, last = first + 1 if first + 1 < size else 0, last - 1 if last else size - 1


@helper
def _reversing_move(
    distances: Ints, near: Ints, cycle: Cycle, agenda: Agenda, ends: tuple[int, int, int], step: int
) -> int:
    """Try the moves in which t4 comes before t3: a 2-opt move, or two in a row. Returns the saving."""
    t1, t2, t3 = ends
    t4 = _beside(cycle, t3, -step)
    gain = distances[t1, t2] - distances[t2, t3] + distances[t3, t4]
    if gain > distances[t4, t1]:
        _exchange(cycle, agenda, t1, t2, t4, t3)
        return gain - distances[t4, t1]
    for t5 in near[t4]:
        if gain <= distances[t4, t5]:
            break
        t6 = _beside(cycle, t5, step if _between(cycle, t2, t5, t4, step) else -step)
        saving = gain - distances[t4, t5] + distances[t5, t6] - distances[t1, t6]
        if saving > 0 and t5 != t1 and t5 != t3:
            _exchange(cycle, agenda, t1, t2, t4, t3)
            _exchange(cycle, agenda, t1, t4, t6, t5)
            return saving
    return 0


@helper
def _splicing_move(
    distances: Ints, near: Ints, cycle: Cycle, agenda: Agenda, ends: tuple[int, int, int], step: int, symmetric: bool
) -> int:
    """Try the moves that close t2..t3 into a loop, open it at t5, and splice it back in. Returns the saving."""
    t1, t2, t3 = ends
    t4 = _beside(cycle, t3, step)
    gain = distances[t1, t2] - distances[t3, t2] + distances[t3, t4]
    for t5 in near[t4]:
        if gain <= distances[t5, t4]:
            break
        if t5 == t3 or not _between(cycle, t2, t5, t3, step):
            continue
        t6 = _beside(cycle, t5, step)
        saving = gain - distances[t5, t4] + distances[t5, t6] - distances[t1, t6]
        if saving > 0:
            _exchange(cycle, agenda, t1, t2, t3, t4)
            _exchange(cycle, agenda, t1, t3, t6, t5)
            _exchange(cycle, agenda, t3, t5, t2, t4)
            cycle.direction[0] = 1 if _beside(cycle, t1, 1) == t6 else -1
            return saving
        t6 = _beside(cycle, t5, -step)
        saving = gain - distances[t5, t4] + distances[t5, t6] - distances[t1, t6]
        if symmetric and saving > 0 and t5 != t2:
            _exchange(cycle, agenda, t1, t2, t6, t5)
            _exchange(cycle, agenda, t2, t5, t3, t4)
            return saving
    return 0


@helper
def _move_from(distances: Ints, near: Ints, cycle: Cycle, agenda: Agenda, t2: int, step: int, symmetric: bool) -> int:
    t1 = _beside(cycle, t2, -step)
    for t3 in near[t2]:
        if distances[t3, t2] >= distances[t1, t2]:
            break
        saving = 0
        if symmetric and t3 != _beside(cycle, t2, step):
            saving = _reversing_move(distances, near, cycle, agenda, (t1, t2, t3), step)
        saving = saving or _splicing_move(distances, near, cycle, agenda, (t1, t2, t3), step, symmetric)
        if saving:
            return saving
    return 0


@helper
def _descend(distances: Ints, near: Ints, cycle: Cycle, agenda: Agenda, symmetric: bool) -> int:
    """Make moves until the agenda is empty. Returns the saving."""
    saved = 0
    while agenda.size[0]:
        agenda.size[0] -= 1
        stop, step = agenda.stops[agenda.size[0]], cycle.direction[0]
        agenda.listed[stop] = False
        saving = _move_from(distances, near, cycle, agenda, stop, step, symmetric)
        if symmetric and not saving:
            saving = _move_from(distances, near, cycle, agenda, stop, -step, symmetric)
        saved += saving
    return saved


@helper
def _kick(distances: Ints, best: Cycle, cycle: Cycle, agenda: Agenda, random_state: Ints) -> int:
    """The double bridge, which no sequential move undoes: stretches B C D become D C B. Returns the added length."""
    size, step = len(best.stops), best.direction[0]
    longest, start = min(LONGEST_KICKED_STRETCH, (size - 2) // 3), below(random_state, size)
    second = 1 + below(random_state, longest)
    third = second + 1 + below(random_state, longest)
    end = third + 1 + below(random_state, longest)
    added, written, previous = 0, 0, best.stops[(start - step) % size]
    for first, last in ((third, end), (second, third), (0, second), (end, end + 1)):
        head, before = best.stops[(start + step * first) % size], best.stops[(start + step * (first - 1)) % size]
        added += distances[previous, head] - distances[before, head]
        _note(agenda, previous)
        _note(agenda, head)
        for offset in range(first, last):
            previous, position = best.stops[(start + step * offset) % size], (start + step * written) % size
            cycle.stops[position], cycle.position[previous] = previous, position
            written += 1
    return added


@helper
def _copy(source: Cycle, target: Cycle) -> None:
    for index in range(len(source.stops)):
        target.stops[index] = source.stops[index]
    for index in range(len(source.stops)):
        target.position[index] = source.position[index]
    target.direction[0] = source.direction[0]


@helper
def _fill_nearest(distances: Ints, near: Ints, legs: Ints) -> None:
    """near[s]: the stops with the shortest legs to s, nearest first."""
    for stop in range(len(near)):
        for rank in range(near.shape[1]):
            legs[stop, rank] = NO_PATH
    for other in range(len(near)):
        for stop in range(len(near)):
            leg, rank = distances[other, stop], near.shape[1] - 1
            if leg < legs[stop, rank] and other != stop:
                while rank and legs[stop, rank - 1] > leg:
                    near[stop, rank], legs[stop, rank] = near[stop, rank - 1], legs[stop, rank - 1]
                    rank -= 1
                near[stop, rank], legs[stop, rank] = other, leg


@kernel
def kicked_three_opt(distances: Ints, symmetric: bool, kicks: int, stop_flag: Ints) -> Ints:
    """Shorten the tour 0, 1, 2, ... of at least `FEWEST_STOPS` stops. Returns the stops in order, from stop 0."""
    size = len(distances)
    near = np.empty((size, min(NEIGHBOURS, size - 1)), np.int64)
    _fill_nearest(distances, near, np.empty(near.shape, np.int64))
    cycle = Cycle(np.arange(size), np.arange(size), np.ones(1, np.int64))
    best = Cycle(np.arange(size), np.arange(size), np.ones(1, np.int64))
    agenda = Agenda(np.arange(size), np.ones(size, np.bool_), np.full(1, size, np.int64))
    random_state, added = np.ones(1, np.int64), 0
    for _ in range(kicks + 1):
        if _descend(distances, near, cycle, agenda, symmetric) >= added:
            _copy(cycle, best)
        else:
            _copy(best, cycle)
        if is_raised(stop_flag):
            break
        added = _kick(distances, best, cycle, agenda, random_state)
    for index in range(size):
        cycle.stops[index] = best.stops[(best.position[0] + index * best.direction[0]) % size]
    return cycle.stops
