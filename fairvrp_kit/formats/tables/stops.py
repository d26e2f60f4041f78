"""Tables with a row per stop."""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np

from fairvrp_kit.formats.tables.sheets import OPENING_ROWS, NumberStyle, Row, Sheet, sheets
from fairvrp_kit.formats.text import encoding_of
from fairvrp_kit.problem.arrays import Floats
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.instance import MAX_CUSTOMERS, Instance, straight_lines
from fairvrp_kit.problem.units import DEFAULT_DECIMALS

EARTH_RADIUS = 6371.0088  # the mean, in kilometres
# The headers for each column. Where a table has two of them, the earlier wins.
HEADERS = {
    "name": ("name", "stopname", "customername", "id", "stopid", "customerid", "stop", "customer", "label"),
    "x": ("x", "xcoord", "xcoordinate", "easting"),
    "y": ("y", "ycoord", "ycoordinate", "northing"),
    "lat": ("lat", "latitude"),
    "lon": ("lon", "lng", "long", "longitude"),
    "demand": ("demand", "quantity", "qty", "load", "weight"),
    "service": ("service", "servicetime", "serviceduration", "serviceminutes"),
}
_TIME_WINDOW = re.compile(r"timewindow.*|(tw|window)(start|end|early|late)?|earliest.*|latest.*|readytime|duetime")
_ANGLES = {"lat": ("latitude", 90), "lon": ("longitude", 180)}


def read_stop_table(path: Path, capacity: float | None, has_matrix: bool) -> Instance | None:
    """None if the file has no row that could be a header."""
    for sheet in sheets(path):
        rows = sheet.rows()
        for header in islice(rows, OPENING_ROWS):
            columns = _columns(header)
            if len(columns) >= 2 or (has_matrix and "name" in columns):
                return _Table(sheet, header, columns, rows).instance(capacity, has_matrix)
    return None


def _plain(header: str) -> str:
    """Without case, punctuation, or a unit in brackets."""
    return re.sub(r"[(\[].*|[\W_]", "", header[:100].casefold())


def _columns(header: Row) -> dict[str, int]:
    words = [_plain(cell) for cell in header.cells]
    found = {key: next((word for word in options if word in words), None) for key, options in HEADERS.items()}
    return {key: words.index(word) for key, word in found.items() if word}


class _Table:
    def __init__(self, sheet: Sheet, header: Row, columns: dict[str, int], rows: Iterator[Row]) -> None:
        self._header, self._columns = header, columns
        self._axes = next((axes for axes in (("lon", "lat"), ("x", "y")) if set(axes) <= set(columns)), ())
        self._rows = list(islice(rows, MAX_CUSTOMERS + 3))
        total = self._rows.pop() if self._rows and self._rows[-1].is_total else None
        if not 2 <= len(self._rows) <= MAX_CUSTOMERS + 1:
            last = (self._rows or [header])[-1].line
            raise last.error(f"a table needs a depot and 1 to {MAX_CUSTOMERS} customers, which is the limit.")
        self._check_shape(sheet)
        self._used = [key for key in ("name", *self._axes, "demand", "service") if key in columns]
        numbers = ((row.line, self._cell(row, key)) for row in self._rows for key in self._used if key != "name")
        self._style = NumberStyle(sheet, numbers, never_thousands="lat" in self._axes)
        self._notes = self._style.notes
        if total:
            self._notes += (f"Line {total.line.number} is taken for a row of totals, and is left out.",)
        garbled = any(not cell.isascii() for row in self._rows for cell in row.cells)
        if sheet.delimiter and garbled and encoding_of(header.line.path) == "cp1252":
            self._notes += ("The file is read as Windows-1252. If names look wrong, save it as CSV UTF-8.",)

    def _check_shape(self, sheet: Sheet) -> None:
        header = self._header
        words = [_plain(cell) for cell in header.cells]
        for index, word in enumerate(words):
            if _TIME_WINDOW.fullmatch(word):
                raise header.line.error(
                    f"time windows ({header.cells[index]!r}) are not supported. Remove the column to plan without."
                )
            if index in self._columns.values() and words.count(word) > 1:
                raise header.line.error(f"there are two columns {header.cells[index]!r}. Keep one.")
        for row in self._rows:
            if sheet.delimiter and len(row.cells) > len(words):
                raise row.line.error(
                    f"there are {len(row.cells)} cells under {len(words)} headers. Put quotation marks round "
                    f"a name or number that holds {sheet.delimiter!r}, or give each column a header."
                )

    def _cell(self, row: Row, key: str) -> str:
        index = self._columns.get(key, len(row.cells))
        return row.cells[index] if index < len(row.cells) else ""

    def instance(self, capacity: float | None, has_matrix: bool) -> Instance:
        header = self._header
        if not self._axes and not has_matrix:
            raise header.line.error("there are no positions. Add columns x and y, or lat and lon, or give matrix=FILE.")
        depot = self._depot()
        rows = [self._rows[depot], *self._rows[:depot], *self._rows[depot + 1 :]]
        demands = self._amounts(rows, "demand")
        if demands[0]:
            raise rows[0].line.error("this row is the depot, but has a demand. Clear it, or name another row depot.")
        if capacity is not None and demands.max() > capacity:
            raise rows[demands.argmax()].line.error(
                f"the demand {demands.max():g} is above the capacity {capacity:g}. Raise it, or split the stop."
            )
        if capacity is None and demands.any():
            self._notes += ("No capacity is given, so the demands do not limit the routes.",)
        used = {self._columns[key] for key in self._used}
        if ignored := [cell for index, cell in enumerate(header.cells) if cell and index not in used]:
            self._notes += (f"These columns are ignored: {', '.join(ignored)}.",)

        points = np.array([[self._position(row, axis) for axis in self._axes] for row in rows])
        geographic = "lat" in self._axes
        measure = great_circles if geographic else straight_lines
        return Instance(
            name=header.line.path.stem,
            distances=np.zeros((len(rows), len(rows))) if has_matrix else measure(points),
            demands=demands,
            capacity=capacity,
            decimals=DEFAULT_DECIMALS,
            coordinates=points if self._axes else None,
            geographic=geographic,
            names=tuple(self._cell(row, "name") for row in rows) if "name" in self._columns else None,
            services=np.append(0.0, self._amounts(rows, "service")[1:]),
            depot_position=depot,
            notes=self._notes,
        )

    def _depot(self) -> int:
        """Its position among the rows. This also refuses a repeated name."""
        seen: dict[str, Row] = {}
        for row in self._rows:
            name = self._cell(row, "name")
            name = "depot" if name.casefold() in ("depot", "dépôt") else name
            if name == "depot" and name in seen:
                raise row.line.error("several depots are not supported. Keep one, or split the area by depot.")
            if name and name in seen:
                raise row.line.error(f"{name[:40]!r} is already on line {seen[name].line.number}. Rename one of them.")
            seen[name] = row
        return self._rows.index(seen["depot"]) if "depot" in seen else 0

    def _amounts(self, rows: list[Row], key: str) -> Floats:
        """Only the depot may leave its cell empty."""
        if key not in self._columns:
            return np.zeros(len(rows))
        cells = [self._cell(rows[0], key) or "0", *(self._cell(row, key) for row in rows[1:])]
        return np.array(
            [self._style.number(row.line, cell, f"the {key}") for row, cell in zip(rows, cells, strict=True)]
        )

    def _position(self, row: Row, axis: str) -> float:
        what, limit = _ANGLES.get(axis, (axis, np.inf))
        value = self._style.number(row.line, self._cell(row, axis), what, signed=True)
        if abs(value) > limit:
            raise row.line.error(f"the {what} {value:g} is past {limit}. Check that lat and lon are not swapped.")
        return value


def great_circles(points: Floats) -> Floats:
    """Kilometres between (longitude, latitude) points, from the chords between them."""
    longitude, latitude = np.radians(points.T)
    on_sphere = np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)
    return 2 * EARTH_RADIUS * np.arcsin(np.minimum(straight_lines(np.column_stack(on_sphere)) / 2, 1))


def missing_header(path: Path) -> InputError:
    return InputError(
        f"{path} has no header row among its first {OPENING_ROWS}. Name the columns, such as name, x, y and "
        "demand, or name, lat and lon."
    )
