"""Listing a node's pool of sets under the duals of its padded LP."""

from dataclasses import replace

import numpy as np

from fairvrp_kit.components.reductions.pool_listing import PoolListing
from fairvrp_kit.kit import Node, Relaxation, Search, register

COLUMNS_PER_CUSTOMER = 5


@register("reductions", "padded_listing")
class PaddedListing(PoolListing):
    """Where the padded LP is close to the budget, few sets can be in a plan. The node goes on with just those."""

    needs = frozenset()
    _widest = 0.015  # past this gap, the duals of the main tree give a far smaller pool

    def reduce(self, search: Search, node: Node, relaxation: Relaxation) -> Node:
        honest = node.unpadded(relaxation.routes[:0])
        assert honest.relaxation is not None
        listed = self._listed(search, honest, honest.relaxation.estimate)
        if listed is None:
            return node
        pool, costs = listed
        cheapest = pool[np.argsort(costs, kind="stable")[: COLUMNS_PER_CUSTOMER * search.problem.customers]]
        return replace(node.unpadded(cheapest.routes(search.problem)), pool=pool)
