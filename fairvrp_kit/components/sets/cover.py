"""Choosing the best plan from a pool of customer sets."""

from collections.abc import Mapping, Sequence

import numpy as np

from fairvrp_kit.kit.routes import members
from fairvrp_kit.engine.search import Search
from fairvrp_kit.kernels.sets.exact_cover import DISTANCE, MAX, RANGE, Candidates, Goal, Limits, best_cover
from fairvrp_kit.kernels.sets.pool import SetPool
from fairvrp_kit.problem.arrays import Floats

_OBJECTIVES = {"range": RANGE, "max": MAX, "distance": DISTANCE}


def cover(
    search: Search,
    pool: SetPool,
    excesses: Floats,
    allowance: float,
    work_limit: int,
    orders: Mapping[int, Sequence[int]] | None = None,
) -> bool:
    """Offer the best plan whose sets' `excesses`, none negative, sum to at most `allowance`.

    Returns whether the search finished, which proves that the pool holds no better such plan.
    `orders` gives the driving order of each mask, where that need not be the shortest.
    """
    problem = search.problem
    order = np.argsort(excesses, kind="stable")
    candidates = Candidates(pool.masks[order], pool.lengths[order], pool.workloads[order], excesses[order])
    goal = Goal(problem.demands, problem.capacity, problem.vehicles, _OBJECTIVES[problem.objective])
    limits = Limits(*search.limits, float(allowance))
    chosen, finished = best_cover(candidates, goal, limits, work_limit, search.clock.flag)
    if chosen.any() and orders:
        search.offer(orders[mask] for mask in chosen.tolist())
    elif chosen.any():
        search.offer(np.flatnonzero(row).tolist() for row in members(chosen, problem.customers))
    search.clock.check()
    return finished
