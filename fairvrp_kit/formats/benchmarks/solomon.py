"""Solomon's text format for time windows: the fleet, and then a row for each stop."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from fairvrp_kit.formats.benchmarks.numbers import NodeRows
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.model import RoutingModel
from fairvrp_kit.model.stop import Stop
from fairvrp_kit.notes import Note

COLUMNS = 6  # after the number: x, y, demand, ready time, due date and service time
ON_CONVENTIONS = Note(
    "convention", "The published optima of Solomon's and Homberger's sets need decimals=1 rounding=down.", "reading"
)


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
    nodes = range(min(stops.rows), min(stops.rows) + len(stops.rows))
    table = zip(nodes, stops.table(nodes, COLUMNS).tolist(), strict=True)
    timed = [timed_stop(stops, node, row, is_depot=node == nodes[0]) for node, row in table]
    return with_fleet_of(fleet, path, timed, capacity).noting(ON_CONVENTIONS)


def with_fleet_of(fleet: Line, path: Path, stops: Sequence[Stop], capacity: float | None) -> Instance:
    """The line starts with the most vehicles, and their capacity."""
    count, own_capacity, *_ = fleet.text.split()
    if not (vehicles := fleet.to_count(count, "the number of vehicles")):
        raise fleet.error("the number of vehicles is 0. Give at least 1.")
    capacity = fleet.to_number(own_capacity, "the capacity") if capacity is None else capacity
    legs = Instance.from_coordinates(np.array([(stop.x, stop.y) for stop in stops]), name=path.stem)
    return replace(legs, model=RoutingModel(stops), capacity=capacity, vehicles=vehicles, fewer_vehicles_allowed=True)


def timed_stop(rows: NodeRows, node: int, values: Sequence[float], is_depot: bool) -> Stop:
    x, y, demand, opens, closes, service = values
    if min(demand, opens, closes, service) < 0 or (demand and is_depot):
        raise rows.lines[node].error("no demand or time can be negative, and the depot has no demand. Correct it.")
    return Stop(x=x, y=y, demand=demand, service=0 if is_depot else service, window=[rows.window(node, opens, closes)])
