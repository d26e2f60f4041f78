"""Giving a node a pool when the sets are too many to list in full."""

from dataclasses import replace

import numpy as np

from fairvrp_kit.kernels.masks import holding
from fairvrp_kit.kernels.sets.pool import totals
from fairvrp_kit.kit import (
    ALL_SETS,
    SET_LISTER,
    DualBound,
    Floats,
    Need,
    Node,
    Pool,
    Problem,
    Relaxation,
    Search,
    register,
)
from fairvrp_kit.problem.features import ON_COLUMNS
from fairvrp_kit.valid import number, whole

FIRST_MARGIN = 1.1
# After a failure, only smaller allowances are tried. That limit creeps back up with each node passed over.
FAILURE_SHRINK, RETRY_GROWTH = 0.7, 1.05


@register("reductions", "pool_listing")
class PoolListing:
    """Lists, by labelling, every set that a better plan of the node could use. The subtree then only scans."""

    handles = ON_COLUMNS
    needs = frozenset({Need.SETS})
    uses = ALL_SETS, SET_LISTER
    _widest = np.inf

    def __init__(self, max_labels: int, first_gap: float, open_factor: float = 4) -> None:
        self._max_labels = whole("max_labels", max_labels, most=10**9)
        self._first_gap = number("first_gap", first_gap)
        self._open_factor = number("open_factor", open_factor)

    def reduce(self, search: Search, node: Node, relaxation: Relaxation) -> Node:
        listed = None if Pool.at(search, node) else self._listed(search, node, relaxation.estimate)
        # Cuts are cheap on a pool, so the node is solved again before it is split.
        return replace(node, pool=listed[0], relaxed_for=None) if listed else node

    def _listed(self, search: Search, node: Node, estimate: DualBound) -> tuple[Pool, Floats] | None:
        """The node's pool with its reduced costs, unless that would be too large."""
        lister, problem = search.shared(SET_LISTER), search.problem
        if lister is None:
            return None
        room = max(estimate.allowance(search.limits.distance), estimate.prices.tolerance)
        gap = room / max(search.limits.distance, 1)
        # Where limits do not tell which plans are better, subtrees are larger and repay a larger pool.
        gap /= 1 if problem.limits_suffice else self._open_factor
        if gap >= self._widest or search.recall(type(self), lambda too_wide: gap >= (too_wide or self._first_gap)):
            search.learn(type(self), lambda too_wide: RETRY_GROWTH * (too_wide or self._first_gap))
            return None
        threshold = FIRST_MARGIN * room
        while found := lister.sets_below(node, estimate.prices, threshold, self._max_labels):
            pool, costs = found
            # Pricing may have missed sets of negative reduced cost, and a plan's other routes could be those.
            needed = room + most_saved(problem, pool, costs)
            if needed <= threshold:
                search.count("pools")
                heavy_enough = totals(pool.words, problem.demands) >= problem.min_load
                return pool[heavy_enough], costs[heavy_enough]
            threshold = needed
        search.learn(type(self), lambda _: FAILURE_SHRINK * gap)
        return None


def most_saved(problem: Problem, pool: Pool, costs: Floats) -> float:
    """How far below zero the reduced costs of all but one route of a plan can sum.

    The routes are disjoint, so each customer brings at most its largest share of one set's saving.
    """
    words, savings = pool[costs < 0].words, -costs[costs < 0]
    shares = savings / np.bitwise_count(words).sum(axis=0)
    by_customer = sum(shares[holding(words, each + 1)].max(initial=0) for each in range(problem.customers))
    return float(min(by_customer, (problem.vehicles - 1) * savings.max(initial=0)))
