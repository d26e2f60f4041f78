"""Solomon's text format for time windows: the fleet, and then a row for each stop."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from fairvrp_kit.formats.benchmarks.numbers import NodeRows
from fairvrp_kit.formats.benchmarks.windows import checked_windows, on_conventions
from fairvrp_kit.formats.text import Line
from fairvrp_kit.problem.model.instance import Instance

COLUMNS = 6  # after the number: x, y, demand, ready time, due date and service time


def is_solomon(opening: Sequence[Line]) -> bool:
    return any(line.text.upper().split() == ["NUMBER", "CAPACITY"] for line in opening)


def read_solomon(path: Path, lines: Iterable[Line], capacity: float | None) -> Instance:
    fleet: Line | None = None
    stops, began = NodeRows(Line(path, 1, ""), "row", signed=True), False
    for line in lines:
        if not began or (not stops.rows and re.match("CUST", line.text, re.IGNORECASE)):
            began = began or is_solomon([line])
        elif fleet is None:
            fleet = line
        else:
            stops.add(line)
    if fleet is None or len(fleet.text.split()) != 2 or len(stops.rows) < 2:
        raise (fleet or stops.end).error("the file needs the vehicles' number and capacity, a depot and customers.")
    first = min(stops.rows)
    nodes = range(first, first + len(stops.rows))
    table, (vehicles, own_capacity) = stops.table(nodes, COLUMNS), fleet.text.split()
    for node in np.flatnonzero((table[:, 2:] < 0).any(axis=1) | ((table[:, 2] > 0) & (np.array(nodes) == first))):
        raise stops.lines[nodes[node]].error(
            "no demand or time can be negative, and the depot has no demand. Correct it."
        )
    if fleet.to_count(vehicles, "the number of vehicles") == 0:
        raise fleet.error("the number of vehicles is 0. Give at least 1.")
    capacity = fleet.to_number(own_capacity, "the capacity") if capacity is None else capacity
    return replace(
        Instance.from_coordinates(table[:, :2], table[:, 2], capacity, name=path.stem),
        vehicles=int(float(vehicles)),
        fewer_vehicles_allowed=True,
        windows=checked_windows(stops, nodes, table[:, 3:5]),
        services=np.append(0, table[1:, 5]),
        notes=(on_conventions(),),
    )
