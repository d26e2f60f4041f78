"""Cuts that count routes by the customers they hold, whatever their order."""

from collections.abc import Sequence

from fairvrp_kit.components.separators.capacity import vehicles_needed
from fairvrp_kit.components.separators.selection import ViolatedCuts
from fairvrp_kit.components.sets.pools import pool_at
from fairvrp_kit.kit.cuts import SetCut
from fairvrp_kit.kit.node import Node, Relaxation
from fairvrp_kit.engine.registry import register
from fairvrp_kit.kit.routes import members
from fairvrp_kit.engine.search import Search
from fairvrp_kit.kernels.cuts.on_sets import crowded_triples, underserved_by_sets


@register("separators", "set_capacity")
class SetCapacityCuts(ViolatedCuts):
    """Enough routes must touch a set of customers to carry its demand (Baldacci et al., 2008)."""

    needs = frozenset({"set_cuts"})

    def separate(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[SetCut]:
        problem, routes = search.problem, relaxation.routes
        found = underserved_by_sets(routes.masks, relaxation.weights, problem.demands, problem.capacity)
        masks = self._strongest(*found)
        return [
            SetCut(mask, hits=1, lower=vehicles_needed(problem, inside))
            for mask, inside in zip(masks.tolist(), members(masks, problem.customers), strict=True)
        ]


@register("separators", "subset_row")
class SubsetRowCuts(ViolatedCuts):
    """At most one route holds two of any three customers (Jepsen et al., 2008)."""

    needs = frozenset({"set_cuts"})

    def separate(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[SetCut]:
        if node.only_boxed and pool_at(search, node) is None:
            return []  # these cuts slow labelling down, so they wait until it is the only way left
        found = crowded_triples(relaxation.routes.masks, relaxation.weights, relaxation.pairs)
        return [SetCut(mask, hits=2, upper=1) for mask in self._strongest(*found).tolist()]
