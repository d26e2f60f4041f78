"""Where the stops of a table are: in two columns or one, as x and y or as degrees."""

from collections.abc import Callable, Iterator

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import listed
from fairvrp_kit.formats.earth import kilometres_apart
from fairvrp_kit.formats.tables.cells.column import Column
from fairvrp_kit.formats.tables.cells.numbers import is_numeric
from fairvrp_kit.formats.tables.cells.positions import read_angle, split_position
from fairvrp_kit.formats.tables.stops.table import StopTable
from fairvrp_kit.formats.tables.vocabulary import terms
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.notes import Note, Routine

FAR = 20  # times the stops' typical distance from their middle


def read_position(table: StopTable, row: int, prefix: str = "") -> dict[str, float]:
    """The values `lon` and `lat`, or `x` and `y`. Empty where the table has no positions."""
    line = table.rows[row].line
    cells = {axis: table.cell(prefix + axis, row) for axis in table.axes(prefix)}
    if "position" in cells:
        if not (halves := split_position(cell := cells["position"])):
            raise line.error(f"the position is {cell[:40]!r}. Give two numbers, written like 52.09, 5.12.")
        cells = dict(zip(_order(table.all(f"{prefix}position")[0], cell), halves, strict=True))
    if "lat" in cells:
        return {axis: read_angle(axis, line, cells[axis], table.style) for axis in ("lon", "lat")}
    return {axis: table.style.number(line, cells[axis], axis, signed=True) for axis in sorted(cells)}


def _order(column: Column, cell: str) -> list[str]:
    """Of the two numbers in a cell: as the header has them, and else the latitude first."""
    for axes in ({"lat", "lon"}, {"x", "y"}):
        named = [axis for term in terms(column.header) for axis in term.meanings & axes]
        if len(named) == 2 and set(named) == axes:
            return named
    return ["lon", "lat"] if cell.upper().startswith("POINT") else ["lat", "lon"]


def ask_about_a_plane(table: StopTable) -> None:
    """Degrees have fine decimals, and lie close together for their size. Nothing tells which is the latitude."""
    columns = [column for axis in ("x", "y") for column in table.all(axis)]
    if table.axes() != ("x", "y") or table.chosen.intersection(columns):
        return
    if not all(is_numeric(cell) for column in columns for cell in column.cells) or table.distance_unit:
        return
    points = np.array([list(read_position(table, row).values()) for row in range(len(table.rows))])
    span, size = np.ptp(points, axis=0).max(), np.sort(np.abs(np.median(points, axis=0)))
    if 0 < span < min(5, size[1] / 4) and size[0] <= 90 and size[1] <= 180 and (points.round(1) != points).any():
        table.ask(columns[0], "looks like degrees.", "lon", "lat", "x", may_pass=False)
        table.ask(columns[1], "looks like degrees.", "lat", "lon", "y", may_pass=False)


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
