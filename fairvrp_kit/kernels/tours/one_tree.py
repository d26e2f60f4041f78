"""Shortest tours of many stops: branch-and-bound on Held and Karp's 1-tree bound, for symmetric distances."""

from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.kernels.bits import is_raised
from fairvrp_kit.kernels.jit import helper, kernel

BANNED, FREE, FORCED = -1, 0, 1


class Tree(NamedTuple):
    """A spanning tree of the stops 1.., and two edges at stop 0.

    Edge e joins e and `parent[e]`, except that edges 0 and 1 both start at stop 0.
    """

    parent: Ints
    degree: Ints
    key: Floats
    waiting: Ints


class Stack(NamedTuple):
    """The edge decisions on the way to the current subproblem, with the best penalties at each depth."""

    states: Ints
    ends: Ints
    penalties: Floats


@helper
def _edge_key(cost: float, state: int) -> float:
    """Forced edges sort first and banned edges last."""
    return cost if state == FREE else -state * np.inf


@helper
def _build_tree(lengths: Floats, states: Ints, penalties: Floats, tree: Tree) -> float:
    """Prim's algorithm under the penalties. Returns a bound on every tour that obeys the edge states."""
    size = len(lengths)
    for stop in range(size):
        tree.key[stop], tree.waiting[stop], tree.degree[stop] = np.inf, stop, 0
    newest = 1
    for joined in range(2, size):
        nearest = joined
        for slot in range(joined, size):
            stop = tree.waiting[slot]
            key = _edge_key(lengths[newest, stop] + penalties[newest] + penalties[stop], states[newest, stop])
            if key < tree.key[stop]:
                tree.key[stop], tree.parent[stop] = key, newest
            if tree.key[stop] < tree.key[tree.waiting[nearest]]:
                nearest = slot
        newest = tree.waiting[nearest]
        tree.waiting[nearest] = tree.waiting[joined]
    for stop in range(1, size):
        key = _edge_key(lengths[0, stop] + penalties[stop], states[0, stop])
        if key < tree.key[0]:
            tree.key[1], tree.parent[1] = tree.key[0], tree.parent[0]
            tree.key[0], tree.parent[0] = key, stop
        elif key < tree.key[1]:
            tree.key[1], tree.parent[1] = key, stop

    bound = 0.0
    for edge in range(size):
        if tree.key[edge] == np.inf:
            return np.inf
        start, end = edge if edge > 1 else 0, tree.parent[edge]
        bound += lengths[start, end]
        tree.degree[start] += 1
        tree.degree[end] += 1
    for stop in range(size):
        bound += penalties[stop] * (tree.degree[stop] - 2)
    return bound


@helper
def _read_tour(tree: Tree, tour: Ints) -> None:
    """With every degree at 2, the tree is two branches that hang from stop 1 and end at stop 0."""
    tour[0] = 0
    for edge in range(2):
        stop, position = tree.parent[edge], 1 if edge == 0 else len(tour) - 1
        while stop != 1:
            tour[position] = stop
            stop, position = tree.parent[stop], position + 1 - 2 * edge
        tour[position] = 1


@helper
def _ascend(
    lengths: Floats, states: Ints, best_penalties: Floats, tree: Tree, upper: float, steps: int, trial: Floats
) -> float:
    """Subgradient ascent. Returns the best bound, and leaves its tree and its penalties behind."""
    size = len(lengths)
    for stop in range(size):
        trial[stop] = best_penalties[stop]
    best, pace, stalled = -np.inf, 1.0, 0
    for _ in range(steps):
        bound = _build_tree(lengths, states, trial, tree)
        misfit = 0
        for stop in range(size):
            misfit += (tree.degree[stop] - 2) ** 2
        finished = misfit == 0 or _proves(bound, upper)
        stalled += 1
        if bound > best or finished:
            best, stalled = bound, 0
            for stop in range(size):
                best_penalties[stop] = trial[stop]
        if finished:
            return bound
        if stalled > steps // 12:
            pace, stalled = pace / 2, 0
        for stop in range(size):
            trial[stop] += pace * (upper - bound) / misfit * (tree.degree[stop] - 2)
    return _build_tree(lengths, states, best_penalties, tree)


@helper
def _proves(bound: float, upper: float) -> bool:
    """Lengths are whole, so a better tour is at most upper - 1. The margin covers rounding errors."""
    return bound > upper - 1 + 1e-6 + 1e-12 * upper


@helper
def _settle(states: Ints, stop: int, partner: int, state: int) -> None:
    """Decide an edge. A stop with two forced edges can have no other."""
    states[stop, partner] = states[partner, stop] = state
    for end in (stop, partner):
        forced = 0
        for other in range(len(states)):
            forced += states[end, other] == FORCED
        for other in range(len(states)):
            if forced == 2 and states[end, other] == FREE:
                states[end, other] = states[other, end] = BANNED


@helper
def _branching_edge(lengths: Floats, states: Ints, tree: Tree) -> tuple[int, int]:
    """The longest free edge of the tree at a stop with too many edges, or (0, 0) if the tree is a tour."""
    chosen, longest = (0, 0), -1.0
    for edge in range(len(lengths)):
        start, end = edge if edge > 1 else 0, tree.parent[edge]
        crowded = max(tree.degree[start], tree.degree[end]) > 2
        if crowded and states[start, end] == FREE and lengths[start, end] > longest:
            chosen, longest = (start, end), lengths[start, end]
    return chosen


@helper
def _restore(given: Ints, stack: Stack, depth: int, states: Ints) -> None:
    for stop in range(len(states)):
        for other in range(len(states)):
            states[stop, other] = given[stop, other]
    for level in range(depth):
        _settle(states, stack.ends[level, 0], stack.ends[level, 1], stack.states[level])


@kernel
def improve_tour(lengths: Floats, given: Ints, tour: Ints, work_limit: int, stop_flag: Ints) -> tuple[bool, int]:
    """Turn `tour`, which obeys the `given` edge states, into a shortest such tour.

    Returns whether that is proved, and about how many edges were looked at.
    """
    size = len(lengths)
    deepest = 8 * size
    tree = Tree(np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(size), np.zeros(size, np.int64))
    stack = Stack(np.zeros(deepest, np.int64), np.zeros((deepest, 2), np.int64), np.zeros((deepest, size)))
    states, trial = given.copy(), np.zeros(size)
    upper = 0.0
    for position in range(size):
        upper += lengths[tour[position - 1], tour[position]]

    depth, work = 0, 0
    while work < work_limit and depth < deepest - 1 and not is_raised(stop_flag):
        steps = 30 if depth else min(100 + 4 * size, 100_000_000 // size**2)
        work += steps * size * size
        _restore(given, stack, depth, states)
        bound = _ascend(lengths, states, stack.penalties[depth], tree, upper, steps, trial)
        if not _proves(bound, upper):
            start, end = _branching_edge(lengths, states, tree)
            if start != end:
                stack.ends[depth, 0], stack.ends[depth, 1], stack.states[depth] = start, end, BANNED
                depth += 1
                for stop in range(size):
                    stack.penalties[depth, stop] = stack.penalties[depth - 1, stop]
                continue
            if bound < upper:
                upper = bound
                _read_tour(tree, tour)
        while depth and stack.states[depth - 1] == FORCED:
            depth -= 1
        if depth == 0:
            return True, work
        stack.states[depth - 1] = FORCED
        for stop in range(size):
            stack.penalties[depth, stop] = stack.penalties[depth - 1, stop]
    return False, work
