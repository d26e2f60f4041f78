"""Finding the cuts that a fractional tour violates. `weights[i, j]` is the use of an edge, in either direction."""

import numpy as np

from fairvrp_kit.arrays import Bools, Floats, Ints
from fairvrp_kit.kernels.jit import helper, kernel

SMALL = 1e-6


@helper
def _merge(weights: Floats, group: Ints, kept: int, merged: int) -> None:
    """Shrink two groups of stops into one. A group is named after one of its stops."""
    for stop in range(len(group)):
        group[stop] = kept if group[stop] == merged else group[stop]
        weights[kept, stop] += weights[merged, stop]
        weights[stop, kept] = weights[kept, stop]
        weights[merged, stop] = weights[stop, merged] = 0.0
    weights[kept, kept] = 0.0


@helper
def _tightest_pair(weights: Floats, group: Ints, ties: Floats) -> tuple[int, int]:
    """The last two groups of a maximum adjacency order (Stoer and Wagner, 1997).

    No cut between the two is lighter than the one around the last.
    """
    for stop in range(len(group)):
        ties[stop] = 0.0 if group[stop] == stop else -np.inf
    previous = last = following = group[0]
    while following >= 0:
        previous, last, following = last, following, -1
        ties[last] = -np.inf
        for stop in range(len(group)):
            ties[stop] += weights[last, stop]
            if ties[stop] >= 0 and (following < 0 or ties[stop] > ties[following]):
                following = stop
    return previous, last


@helper
def _whole_edge(weights: Floats, group: Ints, first: int) -> tuple[int, int]:
    """Two groups with a weight of 1 between them, looking from group `first` on, or (0, 0)."""
    for one in range(first, len(group)):
        for other in range(len(group) if group[one] == one else 0):
            if weights[one, other] > 1 - SMALL:
                return one, other
    return 0, 0


@kernel
def light_sets(weights: Floats, limit: float) -> Bools:
    """Sets of stops, a row each, whose border weighs less than the limit. `weights` is used up.

    The lightest of all is among them. Edges of weight 1 are shrunk first: in a fractional tour, that never hides
    the last subtour (Padberg and Rinaldi, 1990).
    """
    size = len(weights)
    group, ties, found = np.arange(size), np.zeros(size), np.zeros((size, size), np.bool_)
    count, first = 0, 0
    for _ in range(size - 1):
        kept, merged = _whole_edge(weights, group, first)
        first = kept if kept != merged else size
        if kept == merged:
            kept, merged = _tightest_pair(weights, group, ties)
        _merge(weights, group, kept, merged)
        border = 0.0
        for stop in range(size):
            border += weights[kept, stop]
            found[count, stop] = group[stop] == kept
        count += border < limit
    return found[:count]


@kernel
def shrink_for_combs(weights: Floats) -> Ints:
    """Shrink each whole edge whose two ends together have a weight of 1 to a third group. Returns each stop's group.

    A blossom of the shrunk graph is a comb of the original one (Padberg and Rinaldi, 1990).
    """
    group, changed = np.arange(len(weights)), True
    while changed:
        changed = False
        for one in range(len(group)):
            for other in range(one + 1, len(group) if group[one] == one else 0):
                for third in range(len(group) if weights[one, other] > 1 - SMALL else 0):
                    if third not in (one, other) and weights[one, third] + weights[other, third] > 1 - SMALL:
                        _merge(weights, group, one, other)
                        changed = True
                        break
    return group


@kernel
def fractional_components(weights: Floats) -> Ints:
    """For each stop, the lowest stop to which edges of fractional weight connect it."""
    size = len(weights)
    component, waiting = np.full(size, -1, np.int64), np.zeros(size, np.int64)
    for root in range(size):
        count = 0
        if component[root] < 0:
            component[root], waiting[0], count = root, root, 1
        while count:
            count -= 1
            stop = waiting[count]
            for other in range(size):
                if component[other] < 0 and SMALL < weights[stop, other] < 1 - SMALL:
                    component[other], waiting[count] = root, other
                    count += 1
    return component
