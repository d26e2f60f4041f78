"""Subset-row cuts with limited memory (Pecin, Pessoa, Poggi and Uchoa, 2017)."""

from collections.abc import Sequence

import numpy as np

from fairvrp_kit.components.separators.selection import ViolatedCuts
from fairvrp_kit.kernels.cuts.on_sets import crowded_triples
from fairvrp_kit.kit import MemoryCut, Need, Node, Relaxation, Routes, Search, register
from fairvrp_kit.problem.features import ON_COLUMNS
from fairvrp_kit.valid import number, whole


@register("separators", "limited_memory")
class LimitedMemoryCuts(ViolatedCuts):
    """A subset-row cut that remembers just enough stops to cut this solution off. Labels forget it elsewhere."""

    handles_in_bound = ON_COLUMNS  # no pricing of the main tree knows the arcs of real rounds
    needs = frozenset({Need.MEMORY_CUTS})

    def __init__(
        self, min_violation: float, max_cuts: int, per_customer: int, max_binding: int, max_gap: float
    ) -> None:
        super().__init__(min_violation, max_cuts)
        self._max_gap = number("max_gap", max_gap)
        self._per_customer, self._max_binding = whole("per_customer", per_customer), whole("max_binding", max_binding)

    def separate(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[MemoryCut]:
        if relaxation.estimate.value < (1 - self._max_gap) * search.limits.distance:
            return []  # they would slow the labelling down, and not close the node
        room = min(self._max_cuts, self._max_binding - sum(isinstance(cut, MemoryCut) for cut in relaxation.cuts))
        served = np.ascontiguousarray(relaxation.routes.members.T)
        thirds, violations = crowded_triples(served, relaxation.weights, relaxation.pairs)
        violated = np.argwhere(violations > self._min_violation)
        cuts: list[MemoryCut] = []
        uses = np.zeros(len(served), dtype=np.int64)
        for first, second in violated[np.argsort(-violations[tuple(violated.T)], kind="stable")].tolist():
            triple = [first, second, int(thirds[first, second])]
            if len(cuts) >= room:
                break
            if uses[triple].max() < self._per_customer:
                uses[triple] += 1
                cuts.append(MemoryCut(tuple(triple), _memory(relaxation.routes, triple)))
        return cuts


def _memory(routes: Routes, triple: list[int]) -> tuple[int, ...]:
    """The stops between a route's first and second visit to the triple, its third and fourth, and so on."""
    visits = np.isin(routes.stops, triple).cumsum(axis=1)
    return tuple(np.union1d(routes.stops[(visits % 2 == 1) & (visits < visits[:, -1:])], triple).tolist())
