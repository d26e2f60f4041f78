from dataclasses import replace

from fairvrp_kit.kit import Branching, Node, Relaxation, Search, register


@register("branching", "long_route")
class LongRoute(Branching):
    """Splits where the LP uses a route well above the workload on which the node's bound rests."""

    def __init__(self, margin: float) -> None:
        self._margin = margin

    def branch(self, search: Search, node: Node, relaxation: Relaxation) -> list[Node] | None:
        box, longest = node.box, int(relaxation.routes.workloads.max(initial=0))
        if longest <= (1 + self._margin) * box.longest_min:
            return None
        middle = (box.longest_min + longest) // 2
        return [
            replace(node, box=box._replace(longest_max=middle)),  # loses the LP's longest route
            replace(node, box=box._replace(longest_min=middle + 1)),  # gets a higher bound
        ]
