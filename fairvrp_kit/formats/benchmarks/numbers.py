"""Blocks of numbers in benchmark files, read with the line of each fault."""

from array import array
from collections.abc import Sequence

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import OR_LEAVE_OVER
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.instance import exceeds
from fairvrp_kit.model.model import MAX_CUSTOMERS, MAX_STOPS


class NumberBlock:
    """Distances, wrapped at any width."""

    def __init__(self, heading: Line, stops: int | None) -> None:
        self.end = heading
        self._most = (stops or MAX_STOPS) ** 2
        self._values = array("d")

    def add(self, line: Line) -> None:
        words = line.text.split()
        try:
            values = array("d", map(float, words))
            sound = min(values) >= 0 and sum(values) < 1e18 and "_" not in line.text
        except ValueError:
            sound = False
        if not sound:
            values = array("d", (line.to_distance(word) for word in words))
        self._values.extend(values)
        self.end = line
        if len(self._values) > self._most:
            raise line.error(f"a full matrix has {self._most} distances, and here are more. Check the size.")

    @property
    def values(self) -> Floats:
        return np.array(self._values)


class NodeRows:
    """Rows that each give a node's number and its values."""

    def __init__(self, heading: Line, what: str, signed: bool = False, most: int = MAX_STOPS) -> None:
        self.end = heading
        self._most = most
        self.rows: dict[int, list[float]] = {}
        self.lines: dict[int, Line] = {}
        self._what, self._signed = what, signed

    def add(self, line: Line) -> None:
        first, *words = line.text.split(maxsplit=8)
        node = line.to_count(first, "the node number")
        if node in self.rows:
            raise line.error(f"node {node} is already on line {self.lines[node].number}. Keep one of the two.")
        if len(self.rows) == self._most:
            limit = f"{MAX_CUSTOMERS} customers" if self._most == MAX_STOPS else f"{self._most} vehicles"
            raise line.error(f"the file goes past the limit of {limit}. Split the area.")
        what = f"the {self._what} of node {node}"
        self.rows[node] = [line.to_number(word, what, self._signed) for word in words]
        self.lines[node] = self.end = line

    def table(self, nodes: Sequence[int], width: int) -> Floats:
        """The values, a row for each of the nodes."""
        for node, row in self.rows.items():
            if node not in nodes:
                raise self.lines[node].error(
                    f"node {node} is not among the {len(nodes)} nodes that the file declares. Correct one of them."
                )
            if len(row) != width:
                raise self.lines[node].error(
                    f"node {node} has {len(row)} values for its {self._what}. Give {width}, or the whole file "
                    "if this one is cut short."
                )
        if missing := [node for node in nodes if node not in self.rows]:
            raise self.end.error(
                f"only {len(self.rows)} of {len(nodes)} nodes have a {self._what}, and node {missing[0]} has "
                "none. The file is cut short, or its declared size is wrong."
            )
        return np.array([self.rows[node] for node in nodes])

    def column(self, nodes: Sequence[int]) -> list[float]:
        return list(self.table(nodes, 1)[:, 0].tolist())

    def window(self, node: int, opens: float, closes: float) -> tuple[float, float]:
        if opens > closes:
            raise self.lines[node].error(f"the window of node {node} closes before it opens. Correct it.")
        return opens, closes

    def check_at_most(self, capacity: float | None) -> None:
        for node, (demand,) in self.rows.items():
            if exceeds(demand, capacity):
                raise self.lines[node].error(
                    f"the demand {demand:g} of node {node} is above the capacity {capacity:g}. "
                    f"Raise capacity, or split the stop in two. {OR_LEAVE_OVER}"
                )
