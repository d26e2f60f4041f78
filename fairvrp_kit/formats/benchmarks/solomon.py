"""Solomon's text format for time windows: the fleet, and then a row for each stop."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from fairvrp_kit.formats.benchmarks.numbers import NodeRows
from fairvrp_kit.formats.benchmarks.windows import checked_window, on_conventions
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.model import RoutingModel
from fairvrp_kit.model.stop import Stop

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
    count, own_capacity = fleet.text.split()
    if not (vehicles := fleet.to_count(count, "the number of vehicles")):
        raise fleet.error("the number of vehicles is 0. Give at least 1.")
    capacity = fleet.to_number(own_capacity, "the capacity") if capacity is None else capacity
    model = RoutingModel(list(_stops(stops)))
    legs = Instance.from_coordinates(np.array([(stop.x, stop.y) for stop in model.stops]), name=path.stem)
    instance = replace(legs, model=model, capacity=capacity, vehicles=vehicles, fewer_vehicles_allowed=True)
    return instance.noting(on_conventions())


def _stops(rows: NodeRows) -> Iterator[Stop]:
    first = min(rows.rows)
    nodes = range(first, first + len(rows.rows))
    table = rows.table(nodes, COLUMNS)
    for node, (x, y, demand, opens, closes, service) in zip(nodes, table.tolist(), strict=True):
        if min(demand, opens, closes, service) < 0 or (demand and node == first):
            raise rows.lines[node].error("no demand or time can be negative, and the depot has no demand. Correct it.")
        window = checked_window(rows, node, opens, closes)
        yield Stop(x=x, y=y, demand=demand, service=service * (node != first), window=[window])
