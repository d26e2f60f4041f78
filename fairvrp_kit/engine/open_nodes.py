"""The nodes that wait for their turn."""

import heapq
import math
from typing import Any

from fairvrp_kit.kit import Node, Number


class OpenNodes:
    """In the order of their priorities, and of equals the newest first. It also knows their least bound."""

    def __init__(self) -> None:
        self._nodes: dict[int, Node] = {}
        self._by_priority: list[tuple[Any, int]] = []  # both heaps have negated ids
        self._by_bound: list[tuple[Number, int]] = []  # and this one some of nodes that are gone

    @property
    def least_bound(self) -> Number:
        while self._by_bound and -self._by_bound[0][1] not in self._nodes:
            heapq.heappop(self._by_bound)
        return self._by_bound[0][0] if self._by_bound else math.inf

    def push(self, node: Node, priority: Any) -> None:
        self._nodes[node.id] = node
        heapq.heappush(self._by_priority, (priority, -node.id))
        heapq.heappush(self._by_bound, (node.bound, -node.id))

    def pop(self) -> Node:
        return self._nodes.pop(-heapq.heappop(self._by_priority)[1])
