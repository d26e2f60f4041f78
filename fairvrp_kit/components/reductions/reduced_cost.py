"""Reduced-cost filtering."""

from dataclasses import replace

from fairvrp_kit.components.sets.pools import pool_at, survivors
from fairvrp_kit.kit.node import Node, Relaxation
from fairvrp_kit.engine.registry import register
from fairvrp_kit.engine.search import Search


@register("reductions", "reduced_cost")
class ReducedCostFilter:
    """Drops each set whose reduced cost alone would push a plan past the distance allowed."""

    needs = frozenset({"sets"})

    def reduce(self, search: Search, node: Node, relaxation: Relaxation) -> Node:
        pool = pool_at(search, node)
        if pool is None or relaxation.proof is None:
            return node
        return replace(node, pool=survivors(search, node, pool, relaxation.proof)[0])
