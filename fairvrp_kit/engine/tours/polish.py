"""Making a tour as short as strong local search can."""

import numpy as np

from fairvrp_kit.kernels.tours.moves import shorten
from fairvrp_kit.kernels.tours.three_opt import kicked_three_opt
from fairvrp_kit.kit import Ints, Problem

SQUARED_STOPS = 1000  # up to here, steps that look at every pair of stops are worth their time


def polish(problem: Problem, stops: Ints, kicks: int, stop_flag: Ints) -> Ints:
    """The stops, the depot first, in a better order. A kick disturbs the tour, for local search to mend."""
    if kicks:
        stops = _kicked(problem, stops, kicks, stop_flag)
    closed = np.append(stops, 0)
    if len(stops) <= SQUARED_STOPS:
        shorten(problem.distances, closed, len(stops) - 1)
    return closed[:-1]


def _kicked(problem: Problem, stops: Ints, kicks: int, stop_flag: Ints) -> Ints:
    table = problem.distances[np.ix_(stops, stops)]
    order = kicked_three_opt(table, problem.symmetric, kicks, stop_flag)
    if problem.symmetric or len(stops) > SQUARED_STOPS:
        return stops[order]
    # Roads are nearly symmetric, and there the best tour is often out of reach of moves that reverse nothing.
    both_ways = kicked_three_opt(table + table.T, True, kicks // 2, stop_flag)
    starts = both_ways, np.roll(both_ways[::-1], 1)
    others = [start[kicked_three_opt(table[np.ix_(start, start)], False, kicks // 4, stop_flag)] for start in starts]
    return stops[min(order, *others, key=lambda tour: table[tour, np.roll(tour, -1)].sum())]
