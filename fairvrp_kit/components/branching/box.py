"""Branching on the box of a node."""

from collections.abc import Sequence
from dataclasses import replace

from fairvrp_kit.kit import Box, Node, Problem, Relaxation, Search, register
from fairvrp_kit.problem.features import ON_COLUMNS
from fairvrp_kit.valid import number


@register("branching", "box")
class BoxBranching:
    """Halves a wide box, and splits a narrow one only where the LP's routes are too far apart for a better plan."""

    handles = ON_COLUMNS

    def __init__(self, narrow: float) -> None:
        self._narrow = number("narrow", narrow)

    def branch(self, search: Search, node: Node, relaxation: Relaxation) -> Sequence[Node] | None:
        if node.profile:
            return None  # the ends say little of such a measure, and its own rule has split what was worth it
        if search.problem.fairness and (children := halves(search.problem, node, self._narrow * node.box.longest_max)):
            return children

        # One child then excludes the LP's shortest route, and the other its longest.
        workloads = relaxation.routes.workloads.tolist() or [0]
        excess = max(workloads) - min(workloads) - search.limits.range
        middle = min(workloads) + excess // 2
        inside = middle < node.box.shortest_max  # always, unless `tighten_boxes` is off
        return _children(node, _split_shortest(node.box, middle)) if excess > 0 and inside else None


def halves(problem: Problem, node: Node, narrow: float, flat: float = 0) -> list[Node]:
    """The node cut through its longer side, or nothing if neither side is longer than `narrow`.

    The side of the longest workload counts only if it is longer than `flat`.
    """
    box = node.box
    # A side is worth halving only if the objective's bound depends on it.
    short_side, long_side = (
        box.sides[0] * problem.minds_range,
        box.sides[1] * (problem.minds_range or problem.minds_longest) * (box.sides[1] > flat),
    )
    if max(short_side, long_side) <= max(narrow, 0):
        return []
    if short_side >= long_side:
        return _children(node, _split_shortest(box, box.shortest_min + short_side // 2))
    middle = box.longest_min + long_side // 2
    return _children(node, (box._replace(longest_min=middle + 1), box._replace(longest_max=middle)))


def _split_shortest(box: Box, middle: int) -> tuple[Box, Box]:
    return box._replace(shortest_max=middle), box._replace(shortest_min=middle + 1)


def _children(node: Node, halves: tuple[Box, Box]) -> list[Node]:
    return [replace(node, box=half) for half in halves]
