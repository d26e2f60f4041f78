"""The window formulation: is there a plan within the budget whose routes all lie in a window?"""

import math

from fairvrp_kit.components.formulations.min_distance import MinDistance
from fairvrp_kit.components.formulations.profile_model import ROUNDING, ProfileModel
from fairvrp_kit.kit import ANY_MEASURE, Model, Node, Search, register
from fairvrp_kit.valid import number


@register("formulation", "window")
class WindowFormulation(MinDistance):
    """Minimises distance over the routes in a box's window, and closes the box if that exceeds the budget."""

    objectives = frozenset({ANY_MEASURE})
    costs_distance = True

    def __init__(self, hopeless_gap: float, narrow_box: float) -> None:
        self._hopeless_gap = number("hopeless_gap", hopeless_gap)
        self._narrow_box = number("narrow_box", narrow_box)
        self._scale: float | None = None  # of the measure, in the latest LP

    def model(self, search: Search, node: Node) -> Model:
        model = super().model(search, node)
        self._scale = model.scale if isinstance(model, ProfileModel) else None
        return model

    def hopeless_below(self, search: Search, node: Node) -> float:
        box, problem = node.box, search.problem
        if node.profile:
            return -math.inf  # its duals drop sets, however low it is
        if not (problem.minds_range or problem.minds_longest) or max(box.sides) <= self._narrow_box * box.longest_max:
            return -math.inf  # splitting has little left to give
        return (1 - self._hopeless_gap) * search.limits.distance

    def node_bound(self, lp_bound: float) -> float:
        """An LP on distance leaves it to the box to bound the objective."""
        return lp_bound * (1 - 2 * ROUNDING) / self._scale if self._scale and lp_bound > 0 else -math.inf
