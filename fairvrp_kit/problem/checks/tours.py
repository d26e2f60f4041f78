"""Detours, where any order of a route's customers can be driven."""

from functools import cache

import numpy as np

from fairvrp_kit.arrays import Ints

# Up to here a tour's optimality is proved again. Longer tours are only searched for a shortcut.
REPROVED_STOPS = 12


def best_length(legs: Ints) -> int:
    """`legs` is the table between the route's places in their order, from its start to its end."""
    return _shortest_tour(legs) if len(legs) - 2 <= REPROVED_STOPS else int(np.trace(legs, 1)) - _best_shortcut(legs)


@cache
def _subsets_by_size(count: int) -> list[Ints]:
    subsets = np.arange(1 << count)
    return [subsets[np.bitwise_count(subsets) == size] for size in range(2, count + 1)]


def _shortest_tour(legs: Ints) -> int:
    """Held-Karp, one subset size at a time."""
    count = len(legs) - 2
    bits = 1 << np.arange(count)
    arriving = legs[1:-1, 1:-1].T
    paths = np.full((1 << count, count), np.inf)
    paths[bits, np.arange(count)] = legs[0, 1:-1]
    for subsets in _subsets_by_size(count):
        # For an end outside the subset this reads a larger subset, which is still infinite.
        paths[subsets] = (paths[subsets[:, None] ^ bits] + arriving).min(axis=2)
    return int((paths[-1] + legs[1:-1, -1]).min())


def _best_shortcut(legs: Ints) -> int:
    """The most that is saved by reversing one stretch of the tour or by moving one stop."""
    forward, backward = np.diagonal(legs, 1), np.diagonal(legs, -1)
    against = np.concatenate(([0], np.cumsum(backward - forward)))
    # Reversing stops i + 1 .. j replaces the legs that leave i and j.
    reversal = forward[:, None] + forward - legs[:-1, :-1] - legs[1:, 1:]
    reversal -= against[:-1] - against[1:, None]
    # Stop i + 1 moves onto leg j, which must not be one of its own two.
    removal = forward[:-1] + forward[1:] - np.diagonal(legs, 2)
    move = removal[:, None] + forward - legs[:-1, 1:-1].T - legs[1:-1, 1:]
    return int(max(np.triu(reversal, 2).max(), np.triu(move, 2).max(), np.tril(move, -1).max()))
