"""The padded LP: a route that is too short for a window is allowed, but pays as if it were just long enough."""

import math

import numpy as np

from fairvrp_kit.components.formulations.min_distance import DistanceModel
from fairvrp_kit.kit import ANY_MEASURE, Floats, Need, Node, Routes, Search, register
from fairvrp_kit.problem.features import ON_COLUMNS
from fairvrp_kit.valid import number

STEEP_PADDING = 4  # typical legs, for the workload of one customer


@register("formulation", "padded")
class PaddedFormulation:
    """A plan inside the window pays no padding. So if this LP is over the budget, there is no such plan."""

    handles = ON_COLUMNS
    objectives = frozenset({ANY_MEASURE, "distance"})
    reads_box, costs_distance = False, True
    needs = frozenset({Need.PADDING})
    cuts_first = True  # while this LP is below the ceiling, exact pricing could only lower it
    branches_early = True

    def __init__(self, hopeless_gap: float, narrow_box: float) -> None:
        self._hopeless_gap, self._narrow_box = number("hopeless_gap", hopeless_gap), number("narrow_box", narrow_box)
        self._bounds_objective = False

    def model(self, search: Search, node: Node) -> "PaddedModel":
        problem = search.problem
        self._bounds_objective = problem.fairness is None
        # Any rate is valid. Above that of driving, a detour would be cheaper than the padding.
        factor = problem.workload.factor
        rate = 1 / factor if factor else STEEP_PADDING * problem.distance_per_workload
        return PaddedModel(problem.customers, rate, node.box.shortest_min)

    def ceiling(self, search: Search) -> int:
        return search.limits.distance

    def hopeless_below(self, search: Search, node: Node) -> float:
        box = node.box
        is_root = search.nodes == 1  # all nodes inherit its capacity cuts, so it is worth the work
        if is_root or search.problem.fairness is None or max(box.sides) <= self._narrow_box * box.longest_max:
            return -math.inf
        return (1 - self._hopeless_gap) * search.limits.distance

    def node_bound(self, lp_bound: float) -> float:
        return math.ceil(lp_bound) if self._bounds_objective else -math.inf


class PaddedModel(DistanceModel):
    def __init__(self, customers: int, rate: float, low: int) -> None:
        super().__init__(customers)
        self._costs = self._costs._replace(padding=rate, padded_to=low)

    def columns(self, routes: Routes) -> tuple[Floats, Floats]:
        shortfalls = routes.shortfalls(self._costs.padded_to)
        return routes.lengths + self._costs.padding * shortfalls, np.empty((0, len(routes)))
