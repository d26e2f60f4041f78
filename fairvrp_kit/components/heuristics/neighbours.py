"""Which customers lie near each other."""

import numpy as np

from fairvrp_kit.kit import Ints, Search, Shared

NEIGHBOURS = 100
ROWS_AT_ONCE = 256  # which keeps the copies of the table small

NEAREST = Shared[Ints]("the nearest customers", whole_run=True)


def nearest_customers(search: Search) -> Ints:
    """A row for each stop: the customer itself, then those nearest to it there and back."""
    nearest = search.shared(NEAREST)
    if nearest is None:
        distances = search.problem.distances
        blocks = [_block(distances, first) for first in range(0, len(distances), ROWS_AT_ONCE)]
        nearest = search.share(NEAREST, np.concatenate(blocks))
    return nearest


def _block(distances: Ints, first: int) -> Ints:
    rows = slice(first, first + ROWS_AT_ONCE)
    apart = distances[rows] + distances[:, rows].T
    np.fill_diagonal(apart[:, first:], -1)
    apart = apart[:, 1:]
    count = min(NEIGHBOURS, apart.shape[1])
    near = np.argpartition(apart, count - 1, axis=1)[:, :count]
    order = np.lexsort((near, np.take_along_axis(apart, near, axis=1)))
    return np.take_along_axis(near, order, axis=1) + 1
