"""Ryan and Foster's branching (1981)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fairvrp_kit.kit import Need, Node, Relaxation, Search, register
from fairvrp_kit.problem.features import ON_COLUMNS


@register("branching", "pair")
class PairBranching:
    """Splits on whether two customers share a route. It can split any node, so it makes a search complete."""

    handles = ON_COLUMNS
    needs = frozenset({Need.PAIRS})

    def branch(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[Node] | None:
        groups, undecided = node.groups(search.problem.customers), node.undecided_pairs(search.problem.customers)
        if not undecided.any():
            if len(set(search.problem.types)) > 1:
                return None  # it is still open who drives which route
            search.offer(np.flatnonzero(groups == group).tolist() for group in np.unique(groups[1:]))
            return []
        shared = relaxation.pairs
        doubt = np.abs(np.minimum(shared, 1 - shared)) + (shared > 0)
        pair = divmod(int(np.where(undecided, doubt, -1).argmax()), len(groups))
        return [replace(node, apart=(*node.apart, pair)), replace(node, together=(*node.together, pair))]
