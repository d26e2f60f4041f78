"""Proving a tour shortest by the 1-tree bound, which is quickest for a few dozen stops."""

import numpy as np

from fairvrp_kit.kernels.tours.one_tree import BANNED, FORCED, FREE, improve_tour
from fairvrp_kit.kit import Ints


def prove_by_one_tree(table: Ints, work_limit: int, stop_flag: Ints) -> tuple[Ints, bool, int]:
    """Improve the tour 0, 1, 2, ... Returns the tour, whether it is proved, and how many edges were looked at."""
    size, lengths = len(table), table.astype(np.float64)
    if np.array_equal(lengths, lengths.T):
        tour = np.arange(size)
        return tour, *improve_tour(lengths, np.where(np.eye(size), BANNED, FREE), tour, work_limit, stop_flag)

    # Jonker and Volgenant's reduction: stop i becomes an entrance 2i tied to an exit 2i + 1.
    tour = np.arange(2 * size)
    doubled, states = np.zeros((2 * size, 2 * size)), np.full((2 * size, 2 * size), BANNED)
    doubled[1::2, ::2], doubled[::2, 1::2] = lengths, lengths.T
    states[1::2, ::2] = states[::2, 1::2] = np.where(np.eye(size), FORCED, FREE)
    proved, work = improve_tour(doubled, states, tour, work_limit, stop_flag)
    entrances = tour[::2] if tour[1] == 1 else np.roll(tour[::-1], 1)[::2]
    return entrances // 2, proved, work
