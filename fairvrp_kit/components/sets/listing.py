"""Counting, and then listing, every customer set that fits a vehicle."""

from functools import partial

import numpy as np

from fairvrp_kit.components.sets.pools import in_time, pool_of, spans
from fairvrp_kit.engine.search import Search
from fairvrp_kit.kernels.sets.listing import Level, Ranked, extend_sets, place_children
from fairvrp_kit.kernels.sets.pool import SetPool
from fairvrp_kit.problem.arrays import Floats
from fairvrp_kit.problem.problem import Problem

COUNTED_LOADS = 4096


def count_sets(problem: Problem) -> Floats:
    """How many sets of each size fit a vehicle. With a huge capacity, loads are rounded down, which overcounts."""
    step = -(-problem.capacity // COUNTED_LOADS)
    loads = problem.capacity // step + 1
    counts = np.zeros((problem.max_stops + 1, loads))
    counts[0, 0] = 1
    for demand in (problem.demands[1:] // step).tolist():
        counts[1:, demand:] += counts[:-1, : loads - demand].copy()
    return counts.sum(axis=1)


def bytes_needed(counts: Floats) -> float:
    """The pool and a filtered copy of it, and the Held-Karp tables of the two largest neighbouring sizes."""
    tables = counts * (40 + 12 * np.arange(len(counts)))
    return float(64 * counts.sum() + (tables[1:] + tables[:-1]).max())


def list_sets(search: Search) -> SetPool:
    problem = search.problem
    order = np.concatenate(([0], np.argsort(problem.demands[1:], kind="stable") + 1))
    bits = np.concatenate(([0], 1 << (order[1:] - 1)))
    ranked = Ranked(np.ascontiguousarray(problem.distances[np.ix_(order, order)]), problem.demands[order], bits)
    # Narrow paths halve the memory traffic, which is most of the cost.
    path_type = np.int32 if int(problem.distances.max()) * problem.max_stops < 2**31 else np.int64

    level, below = _level(1, 0, path_type), np.zeros(0, dtype=np.int64)
    level.ranks[0] = level.masks[0] = level.loads[0] = 0
    masks, lengths = [], []
    for size in range(1, problem.max_stops + 1):
        above = _level(place_children(ranked, problem.capacity, level), size, path_type)
        extend = partial(extend_sets, ranked, problem.capacity, below, level, above, search.clock.flag)
        search.workspace.map(extend, spans(search, len(level.masks)))
        search.clock.check()
        level, below = above, level.offsets
        usable = (level.loads >= problem.min_load) & in_time(problem, level.masks, level.lengths)
        masks.append(level.masks if usable.all() else level.masks[usable])
        lengths.append(level.lengths if usable.all() else level.lengths[usable])
    pool = pool_of(problem, np.concatenate(masks), np.concatenate(lengths))
    search.stats["sets"] += len(pool.masks)
    return pool


def _level(count: int, size: int, path_type: type) -> Level:
    ranks, masks, loads, lengths, offsets = (np.empty(count, dtype=np.int64) for _ in range(5))
    shape = count, size
    return Level(ranks, masks, loads, lengths, np.empty(shape, path_type), np.empty(shape, np.int32), offsets)
