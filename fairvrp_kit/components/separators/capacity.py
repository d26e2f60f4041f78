"""Rounded capacity cuts, after Lysgaard, Letchford and Eglese, "A new branch-and-cut algorithm" (2004)."""

from collections.abc import Sequence

from fairvrp_kit.components.separators.selection import ViolatedCuts
from fairvrp_kit.kernels.cuts.capacity import underserved_by_arcs
from fairvrp_kit.kit import ArcCut, Bools, Need, Node, Problem, Relaxation, Search, register
from fairvrp_kit.problem.features import ON_COLUMNS


@register("separators", "capacity")
class CapacityCuts(ViolatedCuts):
    """Enough routes must enter a set of customers to carry its demand."""

    handles_in_bound = ON_COLUMNS  # no pricing of the main tree knows the arcs of real rounds
    needs = frozenset({Need.ARC_CUTS})

    def separate(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[ArcCut]:
        problem = search.problem
        sets = self._strongest(*underserved_by_arcs(relaxation.flows, problem.demands, problem.capacity))
        return [_entering(problem, inside) for inside in sets]


def vehicles_needed(problem: Problem, inside: Bools) -> int:
    return max(1, -(-int(problem.demands @ inside) // problem.capacity))


def _entering(problem: Problem, inside: Bools) -> ArcCut:
    return ArcCut.on(~inside[:, None] & inside, lower=vehicles_needed(problem, inside))
