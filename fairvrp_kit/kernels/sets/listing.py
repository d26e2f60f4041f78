"""Every customer set that fits a vehicle, with its shortest tour: one Held-Karp pass by set size.

Customers are ranked by rising demand. A set's children add one customer of higher rank than all its own,
so those that fit are a run of ranks, stored side by side. That finds any subset without hashing.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairvrp_kit.arrays import Ints
from fairvrp_kit.kernels.bits import NO_PATH, first_customer, is_raised, last_customer
from fairvrp_kit.kernels.jit import kernel


class Ranked(NamedTuple):
    """The customers by rank, from 1. `bits` holds their masks under their own numbers."""

    distances: Ints
    demands: Ints
    bits: Ints


class Level(NamedTuple):
    """All sets of one size. Column i of `paths` and `subsets` belongs to a set's i-th member by rank."""

    ranks: Ints  # the set as a mask of ranks
    masks: Ints
    loads: Ints
    lengths: Ints
    paths: NDArray[Any]  # the shortest path from the depot through the set to that member
    subsets: NDArray[np.int32]  # where the set without that member stands, one level down
    offsets: Ints  # the child that adds rank r stands at this plus r, one level up


@kernel
def place_children(ranked: Ranked, capacity: int, level: Level) -> int:
    """Fill the level's offsets, and return how many children it has."""
    count = 0
    for parent in range(len(level.ranks)):
        rank = last_customer(level.ranks[parent]) + 1
        level.offsets[parent] = count - rank
        while rank < len(ranked.demands) and level.loads[parent] + ranked.demands[rank] <= capacity:
            rank += 1
        count = level.offsets[parent] + rank
    return count


@kernel
def extend_sets(
    ranked: Ranked, capacity: int, below: Ints, level: Level, above: Level, flag: Ints, span: tuple[int, int]
) -> None:
    """Fill `above` with the children of a span of `level`. `below` holds the offsets one level down."""
    distances, size = ranked.distances, level.paths.shape[1]
    members, offsets = np.zeros(size, np.int64), np.zeros(size, np.int64)
    legs = np.zeros((size, size), np.int64)
    for parent in range(span[0], span[1]):
        if is_raised(flag):
            return
        rest = level.ranks[parent]
        for position in range(size):
            members[position] = first_customer(rest)
            offsets[position] = below[level.subsets[parent, position]]
            rest &= rest - 1
        # legs[i, j]: to member i from the j-th member of the child without it. The last is the new rank.
        for end in range(size):
            for previous in range(size - 1):
                legs[end, previous] = distances[members[previous + (previous >= end)], members[end]]

        for rank in range(last_customer(level.ranks[parent]) + 1, len(distances)):
            load = level.loads[parent] + ranked.demands[rank]
            if load > capacity:
                break
            child = level.offsets[parent] + rank
            to_new, tour = NO_PATH if size else distances[0, rank], NO_PATH
            for end in range(size):
                subset = offsets[end] + rank
                shortest = level.paths[subset, size - 1] + distances[rank, members[end]]
                for previous in range(size - 1):
                    shortest = min(shortest, level.paths[subset, previous] + legs[end, previous])
                above.paths[child, end], above.subsets[child, end] = shortest, subset
                tour = min(tour, shortest + distances[members[end], 0])
                to_new = min(to_new, level.paths[parent, end] + distances[members[end], rank])
            above.paths[child, size], above.subsets[child, size] = to_new, parent
            above.lengths[child] = min(tour, to_new + distances[rank, 0])
            above.ranks[child] = level.ranks[parent] | 1 << (rank - 1)
            above.masks[child], above.loads[child] = level.masks[parent] | ranked.bits[rank], load
