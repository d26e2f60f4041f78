"""The window formulation: is there a plan within the budget whose routes all lie in a window?"""

import math

from fairvrp_kit.components.formulations.min_distance import MinDistance
from fairvrp_kit.kit.node import Node
from fairvrp_kit.engine.registry import register
from fairvrp_kit.engine.search import Search
from fairvrp_kit.problem.settings import number


@register("formulation", "window")
class WindowFormulation(MinDistance):
    """Minimises distance over the routes in a box's window, and closes the box if that exceeds the budget."""

    objectives = frozenset({"range", "max"})

    def __init__(self, hopeless_gap: float, narrow_box: float) -> None:
        self._hopeless_gap = number("hopeless_gap", hopeless_gap)
        self._narrow_box = number("narrow_box", narrow_box)

    def hopeless_below(self, search: Search, node: Node) -> float:
        box = node.box
        if max(box.sides) <= self._narrow_box * box.longest_max:
            return -math.inf  # splitting has little left to give
        return (1 - self._hopeless_gap) * search.limits.distance

    def node_bound(self, lp_bound: float) -> int:
        return 0  # the box itself bounds the objective
