"""Where the stops of a table are: in two columns or one, as x and y or as degrees."""

import re
from collections.abc import Callable, Iterator

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.earth import kilometres_apart
from fairvrp_kit.formats.tables.cells.numbers import NumberStyle, is_numeric
from fairvrp_kit.formats.tables.headers import plain, unit_in
from fairvrp_kit.formats.tables.table import StopTable
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.times import DISTANCE_UNITS
from fairvrp_kit.notes import Note, Routine

FAR = 20  # times the stops' typical distance from their middle
_ANGLES = {"lat": ("latitude", 90, "NS"), "lon": ("longitude", 180, "EW")}
_PART = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"([NSEW]?)\s*([-+\u2212]?)({_PART})\s*(?:[°º]\s*(?:({_PART})\s*['\u2032\u2019]\s*"
    rf"(?:({_PART})\s*(?:[\"\u2033\u201d]|''))?)?)?\s*([NSEW]?)"
)
# What parts two numbers in one cell, the surest sign first.
_SEPARATORS = (r"\s*[;/|]\s*", r",\s+", r"(?<=[NSEW])[\s,]+(?=[\dNSEW])", r"\s+(?=[NSEW]\s*\d)", r"\s+", ",")


class Positions:
    """`axes` is ("lon", "lat"), ("x", "y"), or empty where the table has no positions."""

    def __init__(self, table: StopTable) -> None:
        self._table = table
        self._cells: dict[str, list[tuple[Line, str]]] = {}
        self.columns: tuple[str, ...] = ()
        options = [("lon", "lat"), ("x", "y"), ("position",)]
        chosen = set(map(str.casefold, table.choices.chosen))
        # What the user chose goes before what was found.
        for columns in sorted(options, key=lambda columns: chosen.isdisjoint(columns)):
            if set(columns) <= set(table.places) and (cells := self._read(columns)):
                self.columns, self._cells = columns, cells
                break
        self.geographic = "lat" in self._cells
        self.axes = ("lon", "lat") if self.geographic else tuple(self._cells)
        self.unit = "km" if self.geographic else unit_in(table.heading("x"), DISTANCE_UNITS) if self.axes else None

    def _read(self, columns: tuple[str, ...]) -> dict[str, list[tuple[Line, str]]]:
        if columns != ("position",):
            return {axis: self._table.cells(axis) for axis in columns}
        cells, header = self._table.cells("position"), plain(self._table.heading("position"))
        pairs = [split_position(cell) for _, cell in cells]
        if 2 * pairs.count(None) > len(pairs) and "position" not in self._table.choices.chosen:
            return {}  # "Location" may hold addresses, and "Position" a rank
        lon_first = header.startswith(("lon", "lng")) or cells[0][1].upper().startswith("POINT")
        axes = ("x", "y") if header == "xy" else ("lon", "lat") if lon_first else ("lat", "lon")
        found: dict[str, list[tuple[Line, str]]] = {axis: [] for axis in axes}
        for (line, cell), pair in zip(cells, pairs, strict=True):
            if not pair:
                raise line.error(f"the position is {cell[:40]!r}. Give two numbers, written like 52.09, 5.12.")
            for axis, part in zip(axes, pair, strict=True):
                found[axis].append((line, part))
        return found

    def cells(self) -> list[tuple[Line, str]]:
        return [cell for axis in self.axes for cell in self._cells[axis]]

    def points(self, style: NumberStyle) -> Floats:
        def value(axis: str, line: Line, cell: str) -> float:
            return (
                read_angle(axis, line, cell, style) if self.geographic else style.number(line, cell, axis, signed=True)
            )

        return np.array([[value(axis, *cell) for cell in self._cells[axis]] for axis in self.axes]).T


def split_position(cell: str) -> list[str] | None:
    text = cell[:100].upper().removeprefix("POINT").strip(" ()[]")
    for separator in _SEPARATORS:
        parts = re.split(separator, text)
        if len(parts) == 2 and all(_ANGLE.fullmatch(part) or is_numeric(part) for part in parts):
            return parts
    return None


def read_angle(axis: str, line: Line, cell: str, style: NumberStyle) -> float:
    """From 5.12, 5.12° E or 5°7'12"E."""
    what, _, compass = _ANGLES[axis]
    if match := _ANGLE.fullmatch(cell[:100].upper()):
        before, sign, *parts, after = match.groups(default="0")
        letter = before + after
        if letter and (letter not in list(compass) or sign):
            raise line.error(f"the {what} is {cell!r}. Give it a sign or one of {listed(compass)}, in its own column.")
        value = sum(float(part.replace(",", ".")) / 60**place for place, part in enumerate(parts))
        value = -value if sign.strip("+") or letter == compass[1] else value
    else:
        value = style.number(line, cell, f"the {what}", signed=True)
    return checked_angle(axis, line, value)


def checked_angle(axis: str, line: Line, value: float) -> float:
    what, limit, _ = _ANGLES[axis]
    if abs(value) > limit:
        raise line.error(f"the {what} {value:g} is past {limit}. Check that lat and lon are not swapped.")
    return value


def with_notes_on_positions(instance: Instance) -> Instance:
    if instance.coordinates is None:
        return instance
    unit = f"in {instance.distance_unit}" if instance.distance_unit else "in the unit of x and y"
    doubts = _doubts_on_degrees(instance.coordinates, instance.label_of) if instance.geographic else ()
    note = Routine("straight_lines", f"Distances: straight lines {unit}, not roads.")
    return instance.noting(note, about="distances").noting(*doubts)


def _doubts_on_degrees(points: Floats, label_of: Callable[[int], str]) -> Iterator[Note]:
    """Stops that are far from all the others, by their likely cause."""
    middle = np.median(points, axis=0, keepdims=True)
    away, if_swapped = kilometres_apart(points, middle), kilometres_apart(points[:, ::-1], middle)
    reach = max(FAR * float(np.median(away)), 100)
    null = ~points.any(axis=1)
    far = (away > reach) & ~null
    swapped = far & (if_swapped <= reach)
    for kind, stops, text in (
        ("null_island", null, "At latitude 0 and longitude 0, where a failed address search lands: {}."),
        ("swapped_position", swapped, "Latitude and longitude look swapped for {}, far from the other stops."),
        ("far_stop", far & ~swapped, f"More than {reach:.0f} km from the other stops: {{}}. Check the position."),
    ):
        if stops.any():
            yield Note(kind, text.format(listed(map(label_of, np.flatnonzero(stops).tolist()))))


def check_plane(instance: Instance) -> None:
    """Degrees have fine decimals, and lie close together for their size. Nothing tells which is the latitude."""
    points, reading = instance.coordinates, instance.reading
    if points is None or instance.geographic or instance.distance_unit or "x" in reading.columns:
        return
    span, size = np.ptp(points, axis=0).max(), np.sort(np.abs(np.median(points, axis=0)))
    if 0 < span < min(5, size[1] / 4) and size[0] <= 90 and size[1] <= 180 and (points.round(1) != points).any():
        raise InputError(
            f"x and y look like degrees. If x is the longitude, give {reading.setting({'lon': 'x', 'lat': 'y'})}. "
            f"If they are a flat grid, give {reading.setting({'x': 'x', 'y': 'y'})}."
        )
