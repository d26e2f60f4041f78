"""Which customers lie near each other."""

import numpy as np

from fairvrp_kit.kit import Clock, Feature, Floats, Ints, Problem, Search, Shared

NEIGHBOURS = 100
WAIT_WEIGHT = 0.2
ROWS_AT_ONCE = 16  # which keeps the copies of the table in the processor's cache

NEAREST = Shared[Ints]("the nearest customers", whole_run=True)


def nearest_customers(search: Search) -> Ints:
    nearest = search.shared(NEAREST)
    return search.share(NEAREST, nearest_in(search.problem, search.clock)) if nearest is None else nearest


def nearest_in(problem: Problem, clock: Clock) -> Ints:
    """A row for each stop: the customer itself, then those nearest to it there and back, in place and in time."""
    fleet, stops = problem.fleet, problem.customers + 1
    travel_per_time = problem.mean_leg / max(fleet.pace * float(fleet.driving[:stops].mean()), 1)
    blocks = []
    for first in range(0, stops, ROWS_AT_ONCE):
        clock.check()
        blocks.append(_block(problem, first, travel_per_time))
    return np.concatenate(blocks)


def _time_apart(problem: Problem, rows: slice, travel_per_time: float) -> Ints:
    """As travel: the least delay and a part of the least wait, in the better order (Vidal et al., 2013)."""
    fleet, stops = problem.fleet, slice(problem.customers + 1)
    earliest, latest = fleet.earliest[stops], fleet.latest[stops]
    there = fleet.times[stops, stops][rows]
    back = fleet.times[stops, stops][:, rows].T

    def apart(first_opens: Ints, first_closes: Ints, leg: Ints, opens: Ints, closes: Ints) -> Floats:
        return np.maximum(first_opens + leg - closes, 0) + WAIT_WEIGHT * np.maximum(opens - leg - first_closes, 0)

    own = earliest[rows, None], latest[rows, None]
    least = np.minimum(apart(*own, there, earliest, latest), apart(earliest, latest, back, *own))
    return np.minimum(2 * travel_per_time * least, problem.max_distance).astype(np.int64)


def _block(problem: Problem, first: int, travel_per_time: float) -> Ints:
    rows, distances = slice(first, min(first + ROWS_AT_ONCE, problem.customers + 1)), problem.distances
    apart = distances[rows] + distances[:, rows].T
    if Feature.WINDOWS in problem.features:
        apart += _time_apart(problem, rows, travel_per_time)
    np.fill_diagonal(apart[:, first:], -1)
    apart = apart[:, 1:]
    count = min(NEIGHBOURS, apart.shape[1])
    near = np.argpartition(apart, count - 1, axis=1)[:, :count]
    order = np.lexsort((near, np.take_along_axis(apart, near, axis=1)))
    return np.take_along_axis(near, order, axis=1) + 1
