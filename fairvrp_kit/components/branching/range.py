"""Range branching, from van Rossum, Chen and Lodi, "Efficient branching rules for optimizing range" (2025)."""

import math
from collections.abc import Sequence
from dataclasses import replace

from fairvrp_kit.kit import Node, Relaxation, Search, register
from fairvrp_kit.valid import number


@register("branching", "range")
class RangeBranching:
    """Splits where the LP uses routes well outside the shortest and longest workload that it claims."""

    def __init__(self, factors: Sequence[float], min_weight: float) -> None:
        self._factors = [number("factors", factor, below=1) for factor in factors]
        self._min_weight = number("min_weight", min_weight, below=1)

    def branch(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[Node] | None:
        if len(relaxation.variables) != 2:
            return None
        shortest, longest = relaxation.variables
        box, workloads = node.box, relaxation.routes.workloads
        for factor in self._factors:
            low, high = math.floor(factor * shortest), math.ceil((2 - factor) * longest)
            below = relaxation.weights[workloads < low].sum() if low <= box.shortest_max else 0
            above = relaxation.weights[workloads > high].sum() if high >= box.longest_min else 0
            if max(below, above) <= self._min_weight:
                continue
            if below >= above:
                halves = box._replace(shortest_max=low - 1), box._replace(shortest_min=low)
            else:
                halves = box._replace(longest_min=high + 1), box._replace(longest_max=high)
            return [replace(node, box=half) for half in halves]
        return None
