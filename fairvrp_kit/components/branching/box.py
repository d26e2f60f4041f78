"""Branching on the box of a node."""

from collections.abc import Sequence
from dataclasses import replace

from fairvrp_kit.engine.node import Node, Relaxation
from fairvrp_kit.engine.registry import register
from fairvrp_kit.engine.search import Search


@register("branching", "box")
class BoxBranching:
    """Halves the longer side of the box, until it is a single point."""

    def branch(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[Node] | None:
        box = node.box
        short_side, long_side = box.sides
        if short_side == long_side == 0:
            return None
        if short_side >= long_side:
            middle = box.shortest_min + short_side // 2
            halves = box._replace(shortest_max=middle), box._replace(shortest_min=middle + 1)
        else:
            middle = box.longest_min + long_side // 2
            halves = box._replace(longest_min=middle + 1), box._replace(longest_max=middle)
        return [replace(node, box=half) for half in halves]
