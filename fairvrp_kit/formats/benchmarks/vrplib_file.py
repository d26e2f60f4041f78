"""The keys and sections of a VRPLIB file."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np

from fairvrp_kit.errors import InputError, suggest
from fairvrp_kit.formats.benchmarks.metrics import LAYOUTS, METRICS, layout_size, unfold
from fairvrp_kit.formats.benchmarks.numbers import NodeRows, NumberBlock
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.model import MAX_CUSTOMERS, MAX_STOPS, MAX_VEHICLES, RoutingModel
from fairvrp_kit.model.packing import names_least_fleet, vehicles_in_name
from fairvrp_kit.model.units import MAX_DECIMALS
from fairvrp_kit.notes import Note, Routine

_KEYWORD = re.compile(r"(?!(?:nan|inf|infinity)\b)([a-z][a-z_0-9]*)\s*[:=]?\s*(.*)", re.IGNORECASE | re.DOTALL)
_KEYS = {"NAME", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"}
_KEYS |= {"DISTANCE", "SERVICE_TIME", "VEHICLES_MAX_DURATION", "VEHICLES_MAX_RELOADS", "SCALE"}
_IGNORED_KEYS = {"COMMENT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "BEST_KNOWN", "OPTIMUM"}
_NODE_SECTIONS = {
    "NODE_COORD_SECTION": "position",
    "DISPLAY_DATA_SECTION": "position",
    "DEMAND_SECTION": "demand",
    "SERVICE_TIME_SECTION": "service time",
    "DEPOT_SECTION": "depot",
    "TIME_WINDOW_SECTION": "time window",
    "RELEASE_TIME_SECTION": "release time",
    # In these, a row is a vehicle's.
    "CAPACITY_SECTION": "capacity",
    "VEHICLES_DEPOT_SECTION": "depot",
    "VEHICLES_RELOAD_DEPOT_SECTION": "depot to reload at",
    "VEHICLES_MAX_RELOADS_SECTION": "limit on reloads",
    "VEHICLES_FIXED_COST_SECTION": "cost",
    "VEHICLES_UNIT_DISTANCE_COST_SECTION": "cost",
}
OF_VEHICLES = "CAPACITY", "VEHICLES"  # how the names of those sections start
_TYPES: tuple[str, ...] = ("CVRP", "ACVRP", "DCVRP", "VRP", "TSP", "ATSP", "OVRP", "HFVRP", "MDVRP")
_TYPES += ("CVRPTW", "VRPTW", "TSPTW", "MDVRPTW", "MTVRP", "MTVRPTW", "MTVRPTWR")
_UNSUPPORTED = {
    "PICKUP": "pickups",
    "BACKHAUL": "backhauls",
    "VRPB": "backhauls",
    "PRIZE": "optional customers",
    "FIXED_EDGES": "fixed edges",
    "BREAK": "breaks",
    "PDP": "pickups",
    "VRPSPD": "pickups",
}

Default = TypeVar("Default")


class File:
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
            most = MAX_VEHICLES if key.startswith(OF_VEHICLES) else MAX_STOPS
            self.sections[key] = NodeRows(line, _NODE_SECTIONS[key], _NODE_SECTIONS[key] == "position", most)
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

    def column(self, key: str, numbers: range, default: Default) -> Sequence[float | Default]:
        """A section's one value for each node or vehicle."""
        return self.sections[key].column(numbers) if key in self.sections else [default] * len(numbers)

    def _dimension(self) -> int:
        line = self._required("DIMENSION")
        stops = line.to_count(line.text, "DIMENSION")
        if not 2 <= stops <= MAX_STOPS:
            raise line.error(f"DIMENSION is {stops}. Give a depot and 1 to {MAX_CUSTOMERS} customers, the limit.")
        return stops

    def nodes(self) -> range:
        first = 0 if any(0 in section.rows for section in self.sections.values()) else 1
        return range(first, first + self._dimension())

    @property
    def kind(self) -> str:
        return self.word("TYPE") if "TYPE" in self.keys else ""

    def depots(self, nodes: range) -> list[int]:
        """Their positions among the nodes."""
        if "DEPOT_SECTION" not in self.sections:
            doubt = "" if self._closed else " It has no EOF either, so check that it is not cut short."
            self.notes += (Note("depot", f"The file names no depot, so its first node is taken.{doubt}"),)
            return [0]
        section = self.section("DEPOT_SECTION")
        if len(section.rows) > 1 and "VEHICLES_DEPOT_SECTION" not in self.sections:
            raise section.end.error("several depots need a VEHICLES_DEPOT_SECTION. Add it, or keep one depot.")
        if not section.rows or any(depot not in nodes for depot in section.rows):
            raise section.end.error(f"DEPOT_SECTION must name one of the nodes {nodes[0]} to {nodes[-1]}.")
        return [nodes.index(depot) for depot in section.rows]

    def _scale_decimals(self) -> int:
        """LKH multiplies distances by SCALE before it rounds them, which is to keep decimals."""
        scale = self.number("SCALE")
        if scale not in (None, *(10**decimals for decimals in range(MAX_DECIMALS + 1))):
            raise self.keys["SCALE"].error("SCALE is not a power of ten. Remove it, and give decimals=NUMBER.")
        return len(f"{scale or 1:.0f}") - 1

    def vehicles(self) -> int | None:
        if line := self.keys.get("VEHICLES"):
            if line.to_count(line.text, "VEHICLES") == 0:
                raise line.error("VEHICLES is 0. Give at least 1.")
            return line.to_count(line.text, "VEHICLES")
        named = "NAME" in self.keys and vehicles_in_name(self.path.stem) is None
        return vehicles_in_name(self.keys["NAME"].text) if named else None

    def has_least_fleet(self) -> bool:
        return "VEHICLES" not in self.keys and "NAME" in self.keys and names_least_fleet(self.keys["NAME"].text)

    def legs(self, model: RoutingModel) -> Instance:
        """An instance that has only the distances, in the order of the nodes."""
        return self._from_matrix(model) if self.word("EDGE_WEIGHT_TYPE") == "EXPLICIT" else self._from_positions(model)

    def _from_positions(self, model: RoutingModel) -> Instance:
        kind = self.word("EDGE_WEIGHT_TYPE")
        if kind not in METRICS:
            raise _refusal(self.keys["EDGE_WEIGHT_TYPE"], kind, [*METRICS, "EXPLICIT"])
        if self._weights:
            raise self.keys["EDGE_WEIGHT_SECTION"].error(f"{kind} takes no matrix. Remove it, or say EXPLICIT.")
        metric = METRICS[kind]
        points = self.section("NODE_COORD_SECTION").table(self.nodes(), metric.dimensions)[model.order]
        distances = metric.distances(points)
        np.fill_diagonal(distances, 0)
        shown = points[:, ::-1] if kind == "GEO" else points[:, :2]
        decimals = self._scale_decimals() if "SCALE" in self.keys else metric.decimals
        return Instance(self.path.stem, model, distances, decimals, metric.rounding, coordinates=shown)

    def _from_matrix(self, model: RoutingModel) -> Instance:
        self._required("EDGE_WEIGHT_SECTION")
        assert self._weights is not None
        if self._scale_decimals():
            raise self.keys["SCALE"].error("SCALE is not supported beside a matrix. Remove it, and scale the matrix.")
        layout = self.word("EDGE_WEIGHT_FORMAT")
        values = self._weights.values
        stops = self._dimension()
        if layout not in LAYOUTS:
            raise _refusal(self.keys["EDGE_WEIGHT_FORMAT"], layout, LAYOUTS)
        without_diagonal = layout.replace("_DIAG", "")
        # A triangle with its diagonal, cut short by just that much, would show the zeros of that diagonal.
        if layout != without_diagonal and len(values) == layout_size(without_diagonal, stops) and values[0]:
            self.notes += (Routine("matrix", f"The matrix is declared as {layout}, but is read without a diagonal."),)
            layout = without_diagonal
        if len(values) != layout_size(layout, stops):
            raise self._weights.end.error(
                f"{layout} for {stops} nodes has {layout_size(layout, stops)} distances, but here are "
                f"{len(values)}. The file is cut short, or DIMENSION or EDGE_WEIGHT_FORMAT is wrong."
            )
        instance = Instance.of_legs(self.path.stem, model, unfold(layout, values, stops))
        for key in ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"):
            if key in self.sections:
                return replace(instance, coordinates=self.sections[key].table(self.nodes(), 2)[model.order])
        return instance


def _refusal(line: Line, word: str, known: Iterable[str]) -> InputError:
    for marker, feature in _UNSUPPORTED.items():
        if word.startswith(marker) or word.endswith(marker):
            return line.error(f"{feature} ({word}) are not supported in this format. Remove them to plan without them.")
    return line.error(f"{word[:40]!r} is unknown or not supported. {suggest(word, known)}")
