"""Reduced-cost filtering."""

from dataclasses import replace

from fairvrp_kit.kit import ALL_SETS, Need, Node, Pool, Relaxation, Search, register
from fairvrp_kit.problem.features import ON_COLUMNS


@register("reductions", "reduced_cost")
class ReducedCostFilter:
    """Drops each set whose reduced cost alone would push a plan past the distance allowed."""

    handles = ON_COLUMNS
    needs = frozenset({Need.SETS})
    uses = (ALL_SETS,)

    def reduce(self, search: Search, node: Node, relaxation: Relaxation) -> Node:
        pool = Pool.at(search, node)
        if pool is None or relaxation.proof is None:
            return node
        return replace(node, pool=pool.survivors(search, node, relaxation.proof)[0])
