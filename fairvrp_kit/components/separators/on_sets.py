"""Cuts that count routes by the customers they hold, whatever their order."""

from collections.abc import Sequence

import numpy as np

from fairvrp_kit.components.separators.capacity import vehicles_needed
from fairvrp_kit.components.separators.selection import ViolatedCuts
from fairvrp_kit.kernels.cuts.on_sets import crowded_triples, underserved_by_sets
from fairvrp_kit.kit import ALL_SETS, Bools, Need, Node, Pool, Relaxation, Search, SetCut, register
from fairvrp_kit.problem.features import ON_COLUMNS


@register("separators", "set_capacity")
class SetCapacityCuts(ViolatedCuts):
    """Enough routes must touch a set of customers to carry its demand (Baldacci et al., 2008)."""

    handles = ON_COLUMNS
    needs = frozenset({Need.SET_CUTS})

    def separate(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[SetCut]:
        problem = search.problem
        found = underserved_by_sets(_served(relaxation), relaxation.weights, problem.demands, problem.capacity)
        return [
            SetCut.on(np.flatnonzero(inside), hits=1, lower=vehicles_needed(problem, inside))
            for inside in self._strongest(*found)
        ]


@register("separators", "subset_row")
class SubsetRowCuts(ViolatedCuts):
    """At most one route holds two of any three customers (Jepsen et al., 2008)."""

    handles = ON_COLUMNS
    needs = frozenset({Need.SET_CUTS})
    uses = (ALL_SETS,)

    def separate(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[SetCut]:
        if node.only_boxed and Pool.at(search, node) is None:
            return []  # these cuts slow labelling down, so they wait until it is the only way left
        thirds, violations = crowded_triples(_served(relaxation), relaxation.weights, relaxation.pairs)
        pairs = np.nonzero(thirds)
        marks = np.eye(len(thirds), dtype=bool)
        strongest = self._strongest(marks[pairs[0]] | marks[pairs[1]] | marks[thirds[pairs]], violations[pairs])
        return [SetCut.on(np.flatnonzero(triple), hits=2, upper=1) for triple in strongest]


def _served(relaxation: Relaxation) -> Bools:
    return np.ascontiguousarray(relaxation.routes.members.T)
