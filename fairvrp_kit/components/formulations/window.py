"""The window formulation: is there a plan within the budget whose routes all lie in a window?"""

from fairvrp_kit.components.formulations.min_distance import MinDistance
from fairvrp_kit.engine.registry import register


@register("formulation", "window")
class WindowFormulation(MinDistance):
    """Minimises distance over the routes in a box's window, and closes the box if that exceeds the budget."""

    objectives = frozenset({"range"})

    def node_bound(self, lp_bound: float) -> int:
        return 0  # the box itself bounds the objective
