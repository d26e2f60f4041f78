"""Ryan and Foster's branching (1981)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fairvrp_kit.kit import Need, Node, Relaxation, Search, register


@register("branching", "pair")
class PairBranching:
    """Splits on whether two customers share a route. It can split any node, so it makes a search complete."""

    needs = frozenset({Need.PAIRS})

    def branch(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[Node]:
        groups = node.groups(search.problem.customers)
        separated = np.eye(len(groups), dtype=bool)
        for one, other in node.apart:
            separated[groups[one], groups[other]] = separated[groups[other], groups[one]] = True
        undecided = ~separated[np.ix_(groups, groups)]
        undecided[0, :] = undecided[:, 0] = False
        if not undecided.any():
            search.offer(np.flatnonzero(groups == group).tolist() for group in np.unique(groups[1:]))
            return []
        shared = relaxation.pairs
        doubt = np.abs(np.minimum(shared, 1 - shared)) + (shared > 0)
        pair = divmod(int(np.where(undecided, doubt, -1).argmax()), len(groups))
        return [replace(node, apart=(*node.apart, pair)), replace(node, together=(*node.together, pair))]
