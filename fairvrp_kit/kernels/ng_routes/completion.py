"""Completion bounds: how cheaply a partial route can still be finished."""

from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.kernels.jit import helper


class Steps(NamedTuple):
    """A coarse load: customer i takes `sizes[i]` steps, at least 1, and no route needs more than `limit`."""

    sizes: Ints
    limit: int
    load: int  # in one step


def coarse_steps(demands: Ints, capacity: int, max_stops: int, levels: int) -> Steps:
    """About `levels` steps to a full vehicle. With no step empty, even zero demands cannot make a cycle."""
    step = max(1, -(-min(capacity, int(demands.sum())) // levels))
    sizes = np.maximum(demands // step, 1)
    sizes[0] = 0
    # A knapsack: the least load with which each total of steps can be reached.
    lightest = np.full(int(sizes.sum()) + 1, np.inf)
    lightest[0] = 0
    for size, demand in zip(sizes[1:], demands[1:], strict=True):
        lightest[size:] = np.minimum(lightest[size:], lightest[:-size] + demand)
    limit = min(np.flatnonzero(lightest <= capacity)[-1], np.sort(sizes)[-max_stops:].sum())
    return Steps(sizes, int(limit), step)


@helper
def fill_bounds(arriving: Floats, sizes: Ints, bounds: Floats, second: Floats, successor: Ints) -> None:
    """bounds[s, i]: the cheapest walk from i to the depot through customers that take at most s steps.

    arriving[j, i] is the cost of the arc from i to j. A walk may repeat customers but never turns straight
    back, for which the best walk with another successor is kept in `second`.
    """
    stops = len(sizes)
    for steps in range(len(bounds)):
        best, runner_up, heads = bounds[steps], second[steps], successor[steps]
        for tail in range(stops):
            best[tail], runner_up[tail], heads[tail] = arriving[0, tail], np.inf, 0
        for head in range(1, stops):
            left = steps - sizes[head]
            if left < 0 or bounds[left, head] == np.inf:
                continue
            onward, otherwise, turning = bounds[left, head], second[left, head], successor[left, head]
            for tail in range(stops):
                cost = arriving[head, tail] + (otherwise if tail == turning else onward)
                cheapest = best[tail]
                heads[tail] = head if cost < cheapest else heads[tail]
                runner_up[tail] = min(runner_up[tail], max(cheapest, cost))
                best[tail] = min(cheapest, cost)
