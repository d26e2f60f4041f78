"""Giving a node a pool when the sets are too many to list in full."""

from dataclasses import replace

import numpy as np

from fairvrp_kit.components.sets.cheap_sets import CheapSets
from fairvrp_kit.components.sets.labelling import Labelling
from fairvrp_kit.components.sets.pools import allowance, pool_at, pool_of
from fairvrp_kit.kit.node import Node, Relaxation
from fairvrp_kit.engine.registry import register
from fairvrp_kit.engine.search import Search
from fairvrp_kit.kernels.sets.pool import totals
from fairvrp_kit.problem.problem import Problem
from fairvrp_kit.problem.settings import number, whole

FIRST_MARGIN = 1.1
# After a failure, only smaller allowances are tried. That limit creeps back up with each node passed over.
FAILURE_SHRINK, RETRY_GROWTH = 0.7, 1.05


@register("reductions", "pool_listing")
class PoolListing:
    """Lists, by labelling, every set that a better plan of the node could use. The subtree then only scans."""

    needs = frozenset({"sets"})

    def __init__(self, max_labels: int, first_gap: float) -> None:
        self._max_labels = whole("max_labels", max_labels, most=10**9)
        self._too_wide = number("first_gap", first_gap)

    def reduce(self, search: Search, node: Node, relaxation: Relaxation) -> Node:
        labelling, problem = search.shelf.find(Labelling), search.problem
        if pool_at(search, node) or labelling is None:
            return node
        room = max(allowance(search, relaxation.estimate), relaxation.estimate.prices.tolerance)
        gap = room / max(search.limits.distance, 1)
        if gap >= self._too_wide:
            self._too_wide *= RETRY_GROWTH
            return node
        duals, threshold = labelling.dual_costs(node, relaxation.estimate.prices), FIRST_MARGIN * room
        while True:
            found = labelling.run(duals, threshold, self._max_labels, all_or_nothing=True)
            if found.complete_below < threshold:
                self._too_wide = FAILURE_SHRINK * gap
                return node
            found = found.only(node.keeps_pairs(found.masks))
            # Pricing may have missed sets of negative reduced cost, and a plan's other routes could be those.
            needed = room + most_saved(problem, found)
            if needed <= threshold:
                break
            threshold = needed
        found = found.only(totals(found.masks, problem.demands) >= problem.min_load)
        search.stats["pools"] += 1
        # Cuts are cheap on a pool, so the node is solved again before it is split.
        return replace(node, pool=pool_of(problem, found.masks, found.lengths), relaxed_for=None)


def most_saved(problem: Problem, found: CheapSets) -> float:
    """How far below zero the reduced costs of all but one route of a plan can sum.

    The routes are disjoint, so each customer brings at most its largest share of one set's saving.
    """
    negative = found.only(found.costs < 0)
    shares = -negative.costs / np.bitwise_count(negative.masks)
    by_customer = sum(shares[negative.masks >> bit & 1 == 1].max(initial=0) for bit in range(problem.customers))
    return min(float(by_customer), -(problem.vehicles - 1) * min(found.least, 0.0))
