"""Giving a node a pool when the sets are too many to list in full."""

import math
from dataclasses import replace

from fairvrp_kit.components.sets.pools import allowance, pool_at, pool_of
from fairvrp_kit.components.settings import whole
from fairvrp_kit.engine.node import Node, Relaxation
from fairvrp_kit.engine.registry import register
from fairvrp_kit.engine.search import Search
from fairvrp_kit.kernels.sets import totals


@register("reductions", "pool_listing")
class PoolListing:
    """Lists, by labelling, every set that a better plan of the node could use. The subtree then only scans."""

    needs = frozenset({"sets"})

    def __init__(self, max_labels: int) -> None:
        self._max_labels = whole("max_labels", max_labels, most=10**9)
        self._too_wide = math.inf

    def reduce(self, search: Search, node: Node, relaxation: Relaxation) -> Node:
        proof, labelling, problem = relaxation.proof, search.shared.get("labelling"), search.problem
        if pool_at(search, node) or proof is None or labelling is None:
            return node
        room = allowance(search, proof)
        if room >= self._too_wide:
            self._too_wide *= 1.05
            return node
        threshold = proof.least + room
        found = labelling.run(
            labelling.ask(node, proof.prices), threshold, self._max_labels, all_or_nothing=True
        )
        if found.complete_below < threshold:
            self._too_wide = 0.7 * room
            return node
        kept = node.keeps_pairs(found.masks) & (totals(found.masks, problem.demands) >= problem.min_load)
        search.stats["pools"] += 1
        # Cuts are cheap on a pool, so the node is solved again before it is split.
        return replace(node, pool=pool_of(problem, found.masks[kept], found.lengths[kept]), relaxed_for=None)
