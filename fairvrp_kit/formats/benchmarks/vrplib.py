"""The VRPLIB format of CVRPLIB and TSPLIB."""

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from fairvrp_kit.formats.benchmarks.metrics import LAYOUTS, METRICS, layout_size, unfold
from fairvrp_kit.formats.benchmarks.numbers import NodeRows, NumberBlock
from fairvrp_kit.formats.text import Line
from fairvrp_kit.problem.errors import InputError, suggest
from fairvrp_kit.problem.fleet import names_least_fleet, vehicles_in_name
from fairvrp_kit.problem.instance import MAX_CUSTOMERS, Instance
from fairvrp_kit.problem.notes import Note

_KEYWORD = re.compile(r"(?!(?:nan|inf|infinity)\b)([a-z][a-z_0-9]*)\s*[:=]?\s*(.*)", re.IGNORECASE | re.DOTALL)
_KEYS = {"NAME", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"}
_KEYS |= {"DISTANCE", "SERVICE_TIME"}
_IGNORED_KEYS = {"COMMENT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "BEST_KNOWN", "OPTIMUM"}
_NODE_SECTIONS = {
    "NODE_COORD_SECTION": "position",
    "DISPLAY_DATA_SECTION": "position",
    "DEMAND_SECTION": "demand",
    "SERVICE_TIME_SECTION": "service time",
    "DEPOT_SECTION": "depot",
}
_TYPES = ("CVRP", "ACVRP", "DCVRP", "VRP", "TSP", "ATSP")
_UNSUPPORTED = {
    "TW": "time windows",
    "TIME_WINDOW": "time windows",
    "RELEASE": "release times",
    "PICKUP": "pickups",
    "BACKHAUL": "backhauls",
    "PRIZE": "optional customers",
    "FIXED_EDGES": "fixed edges",
    "OVRP": "open routes",
    "MDVRP": "several depots",
    "CAPACITY_SECTION": "vehicles of different capacities",
    "SCALE": "scaled distances",
}


def read_vrplib(path: Path, lines: Iterable[Line], capacity: float | None) -> Instance:
    file = _File(path, lines)
    nodes = file.nodes()
    capacity = file.number("CAPACITY") if capacity is None else capacity
    demands = np.zeros(len(nodes))
    if "DEMAND_SECTION" in file.sections or "CAPACITY" in file.keys:
        demands = file.section("DEMAND_SECTION").table(nodes, 1)[:, 0]
        file.section("DEMAND_SECTION").check_at_most(capacity)
        if capacity is None and demands.any():
            raise file.end.error("there are demands but no CAPACITY. Add that line, or give capacity=NUMBER.")
    depot = file.depot(nodes)
    if demands[depot]:
        raise file.section("DEMAND_SECTION").lines[nodes[depot]].error("the depot has a demand. Make it 0.")

    order = [depot, *range(depot), *range(depot + 1, len(nodes))]
    explicit = file.word("EDGE_WEIGHT_TYPE") == "EXPLICIT"
    instance = file.from_matrix(order) if explicit else file.from_positions(order)
    services = np.full(len(nodes), file.number("SERVICE_TIME") or 0.0)
    if "SERVICE_TIME_SECTION" in file.sections:
        services = file.sections["SERVICE_TIME_SECTION"].table(nodes, 1)[:, 0]
    services[depot] = 0
    return replace(
        instance,
        demands=demands[order],
        capacity=capacity,
        vehicles=file.vehicles(),
        services=services[order],
        max_duration=file.number("DISTANCE") or np.inf,  # some files write 0 for no limit
        depot_position=depot,
        notes=(*file.notes, *instance.notes),
        more_vehicles_allowed=file.has_least_fleet(),
    )


class _File:
    """A file's keys and sections, which may come in any order. A key's line holds only its value."""

    def __init__(self, path: Path, lines: Iterable[Line]) -> None:
        self.path = path
        self.keys: dict[str, Line] = {}
        self.sections: dict[str, NodeRows] = {}
        self.notes: tuple[Note, ...] = ()
        self.end = Line(path, 1, "")
        self._weights: NumberBlock | None = None
        self._closed = False
        current: NodeRows | NumberBlock | None = None
        for line in lines:
            self.end = line
            keyword = _KEYWORD.fullmatch(line.text)
            if keyword and keyword[1].upper() == "EOF":
                self._closed = True
                break
            if keyword:
                current = self._start(keyword[1].upper(), line._replace(text=keyword[2]))
            elif line.text.startswith("#"):
                continue
            elif current is None:
                raise line.error(f"{line.text[:40]!r} is outside any section. Put a line such as NAME : x here.")
            elif current is self.sections.get("DEPOT_SECTION"):
                for word in line.text.split():
                    if word != "-1":
                        current.add(line._replace(text=word))
            else:
                current.add(line)

    def _start(self, key: str, line: Line) -> NodeRows | NumberBlock | None:
        if key in _IGNORED_KEYS:
            return None
        if key in self.keys:
            raise line.error(f"{key} is already on line {self.keys[key].number}. Keep one of the two.")
        self.keys[key] = line
        if key in _NODE_SECTIONS:
            self.sections[key] = NodeRows(line, _NODE_SECTIONS[key], signed=_NODE_SECTIONS[key] == "position")
            return self.sections[key]
        if key == "EDGE_WEIGHT_SECTION":
            self._weights = NumberBlock(line, self._dimension() if "DIMENSION" in self.keys else None)
            return self._weights
        if key not in _KEYS:
            raise _refusal(line, key, [*_KEYS, *_NODE_SECTIONS, "EDGE_WEIGHT_SECTION"])
        if key == "TYPE" and self.word(key) not in _TYPES:
            raise _refusal(line, self.word(key), _TYPES)
        if key == "DIMENSION":
            self._dimension()
        return None

    def _required(self, key: str) -> Line:
        if key not in self.keys:
            raise self.end.error(f"the file ends without {key}. Add it, or get the whole file if it is cut short.")
        return self.keys[key]

    def word(self, key: str) -> str:
        """The value's first word, since a remark may follow it."""
        return re.split(r"[\s(]", self._required(key).text, maxsplit=1)[0].strip('"').upper()

    def number(self, key: str) -> float | None:
        return self.keys[key].to_number(self.keys[key].text, key) if key in self.keys else None

    def section(self, key: str) -> NodeRows:
        self._required(key)
        return self.sections[key]

    def _dimension(self) -> int:
        line = self._required("DIMENSION")
        stops = line.to_count(line.text, "DIMENSION")
        if not 2 <= stops <= MAX_CUSTOMERS + 1:
            raise line.error(f"DIMENSION is {stops}. Give a depot and 1 to {MAX_CUSTOMERS} customers, the limit.")
        return stops

    def nodes(self) -> range:
        first = 0 if any(0 in section.rows for section in self.sections.values()) else 1
        return range(first, first + self._dimension())

    def depot(self, nodes: range) -> int:
        """The depot's position among the nodes."""
        if "DEPOT_SECTION" not in self.sections:
            doubt = "" if self._closed else " It has no EOF either, so check that it is not cut short."
            self.notes += (Note("depot", f"The file names no depot, so its first node is taken.{doubt}"),)
            return 0
        section = self.section("DEPOT_SECTION")
        if len(section.rows) > 1:
            raise section.end.error("several depots are not supported. Keep one, or split the area by depot.")
        depot = next(iter(section.rows), -1)
        if depot not in nodes:
            raise section.end.error(f"DEPOT_SECTION must name one of the nodes {nodes[0]} to {nodes[-1]}.")
        return nodes.index(depot)

    def vehicles(self) -> int | None:
        if line := self.keys.get("VEHICLES"):
            if line.to_count(line.text, "VEHICLES") == 0:
                raise line.error("VEHICLES is 0. Give at least 1.")
            return line.to_count(line.text, "VEHICLES")
        named = "NAME" in self.keys and vehicles_in_name(self.path.stem) is None
        return vehicles_in_name(self.keys["NAME"].text) if named else None

    def has_least_fleet(self) -> bool:
        return "VEHICLES" not in self.keys and "NAME" in self.keys and names_least_fleet(self.keys["NAME"].text)

    def from_positions(self, order: list[int]) -> Instance:
        kind = self.word("EDGE_WEIGHT_TYPE")
        if kind not in METRICS:
            raise _refusal(self.keys["EDGE_WEIGHT_TYPE"], kind, [*METRICS, "EXPLICIT"])
        if self._weights:
            raise self.keys["EDGE_WEIGHT_SECTION"].error(f"{kind} takes no matrix. Remove it, or say EXPLICIT.")
        metric = METRICS[kind]
        points = self.section("NODE_COORD_SECTION").table(self.nodes(), metric.dimensions)[order]
        distances = metric.distances(points)
        np.fill_diagonal(distances, 0)
        shown = points[:, ::-1] if kind == "GEO" else points[:, :2]
        demands = np.zeros(len(order))
        return Instance(self.path.stem, distances, demands, None, metric.decimals, metric.rounding, None, shown)

    def from_matrix(self, order: list[int]) -> Instance:
        self._required("EDGE_WEIGHT_SECTION")
        assert self._weights is not None
        layout, values, stops = self.word("EDGE_WEIGHT_FORMAT"), self._weights.values, len(order)
        if layout not in LAYOUTS:
            raise _refusal(self.keys["EDGE_WEIGHT_FORMAT"], layout, LAYOUTS)
        without_diagonal = layout.replace("_DIAG", "")
        # A triangle with its diagonal, cut short by just that much, would show the zeros of that diagonal.
        if layout != without_diagonal and len(values) == layout_size(without_diagonal, stops) and values[0]:
            self.notes += (Note("matrix", f"The matrix is declared as {layout}, but is read without a diagonal."),)
            layout = without_diagonal
        if len(values) != layout_size(layout, stops):
            raise self._weights.end.error(
                f"{layout} for {stops} nodes has {layout_size(layout, stops)} distances, but here are "
                f"{len(values)}. The file is cut short, or DIMENSION or EDGE_WEIGHT_FORMAT is wrong."
            )
        instance = Instance.from_matrix(unfold(layout, values, stops)[np.ix_(order, order)], name=self.path.stem)
        for key in ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"):
            if key in self.sections:
                return replace(instance, coordinates=self.sections[key].table(self.nodes(), 2)[order])
        return instance


def _refusal(line: Line, word: str, known: Iterable[str]) -> InputError:
    for marker, feature in _UNSUPPORTED.items():
        if word.startswith(marker) or word.endswith(marker):
            return line.error(f"{feature} ({word}) are not supported. Remove them to plan without them.")
    return line.error(f"{word[:40]!r} is unknown or not supported. {suggest(word, known)}")
