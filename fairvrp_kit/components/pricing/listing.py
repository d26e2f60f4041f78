"""Counting, and then listing, every customer set that fits a vehicle."""

from functools import partial

import numpy as np

from fairvrp_kit.kernels.sets.listing import Level, Ranked, extend_sets, place_children
from fairvrp_kit.kernels.sets.pool import spans
from fairvrp_kit.kit import Floats, Pool, Problem, Search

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


def list_sets(search: Search) -> Pool:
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
        search.map(extend, spans(search.threads, len(level.masks)))
        search.clock.check()
        level, below = above, level.offsets
        heavy_enough = level.loads >= problem.min_load
        masks.append(level.masks if heavy_enough.all() else level.masks[heavy_enough])
        lengths.append(level.lengths if heavy_enough.all() else level.lengths[heavy_enough])
    pool = Pool.of(problem, np.concatenate(masks), np.concatenate(lengths))
    usable = pool.usable(search)
    search.count("sets", int(usable.sum()))
    return pool if usable.all() else pool[usable]


def _level(count: int, size: int, path_type: type) -> Level:
    ranks, masks, loads, lengths, offsets = (np.empty(count, dtype=np.int64) for _ in range(5))
    shape = count, size
    return Level(ranks, masks, loads, lengths, np.empty(shape, path_type), np.empty(shape, np.int32), offsets)
