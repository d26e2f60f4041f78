"""Held-Karp dynamic programming over the orders of a few stops."""

import numpy as np

from fairvrp_kit.arrays import Ints
from fairvrp_kit.kernels.bits import NO_PATH, trailing_zeros
from fairvrp_kit.kernels.jit import helper, kernel


@helper
def shortest_via(distances: Ints, path: Ints, table: Ints, subset: int, target: int) -> int:
    """The shortest way from path[0] through the subset of path[1:] to the target."""
    if subset == 0:
        return distances[path[0], target]
    best, rest = NO_PATH, subset
    while rest:
        end = trailing_zeros(rest)
        best = min(best, table[subset, end] + distances[path[end + 1], target])
        rest &= rest - 1
    return best


@helper
def fill_table(distances: Ints, path: Ints, count: int, table: Ints) -> None:
    """table[subset, end]: the shortest way from path[0] through a subset of the next `count` stops."""
    for subset in range(1, 1 << count):
        rest = subset
        while rest:
            end = trailing_zeros(rest)
            table[subset, end] = shortest_via(distances, path, table, subset ^ (1 << end), path[end + 1])
            rest &= rest - 1


@helper
def has_detour(distances: Ints, path: Ints, size: int, table: Ints) -> bool:
    """Whether another order of the inner stops of path[:size] is strictly shorter.

    A path with more inner stops than the table is wide gets the benefit of the doubt.
    """
    inner = size - 2
    if inner < 2 or inner > table.shape[1]:
        return False
    length = 0
    for position in range(1, size):
        length += distances[path[position - 1], path[position]]
    fill_table(distances, path, inner, table)
    return shortest_via(distances, path, table, (1 << inner) - 1, path[size - 1]) < length


@kernel
def held_karp_tour(distances: Ints, stops: Ints) -> Ints:
    """The stops, the depot first, in the order of a shortest tour."""
    count = len(stops) - 1
    table = np.empty((1 << count, count), np.int64)
    fill_table(distances, stops, count, table)
    tour = stops.copy()
    subset, following = (1 << count) - 1, stops[0]
    for position in range(count, 0, -1):
        best = shortest_via(distances, stops, table, subset, following)
        for end in range(count):
            if subset >> end & 1 and table[subset, end] + distances[stops[end + 1], following] == best:
                following = tour[position] = stops[end + 1]
                subset ^= 1 << end
                break
    return tour
