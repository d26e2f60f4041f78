"""The demands, service times and skills of a table of stops, in the order of its rows."""

import re
from collections.abc import Container

import numpy as np

from fairvrp_kit.formats.tables.headers import LOAD_UNITS, unit_in
from fairvrp_kit.formats.tables.numbers import NumberStyle, is_numeric
from fairvrp_kit.formats.tables.table import Table
from fairvrp_kit.formats.text import Line
from fairvrp_kit.problem.arrays import Floats
from fairvrp_kit.problem.model.times import MINUTES_IN, TIME_UNITS, minutes

_WITH_UNIT = re.compile(r"(.*\d)\s*([^\W\d]+3?)")
BLANKS = ("", "-", "\u2013", "\u2014", "n/a", "na", "null", "none", "nan")


def without_unit(table: Table, index: int | None) -> tuple[list[tuple[Line, str]], str | None]:
    """A column's demands, of which "12 kg" loses its unit, and the one unit that they or their header name."""
    if index is None:
        return [], None
    cells, unit = [], unit_in(table.header.cells[index], {name: name for name in LOAD_UNITS})
    for line, cell in ((row.line, row.cell(index)) for row in table.rows):
        if (match := _WITH_UNIT.fullmatch(cell[:60])) and match[2].casefold() in LOAD_UNITS:
            if unit not in (None, match[2].casefold()):
                raise line.error(f"the demand is {cell!r}, but others are in {unit}. Give them all in one unit.")
            cell, unit = match[1], match[2].casefold()
        cells.append((line, cell))
    return cells, unit


def read_demands(cells: list[tuple[Line, str]], style: NumberStyle) -> Floats:
    """A blank counts as 0 for now, since it is not yet known which row is the depot."""
    return np.array([0 if is_blank(cell) else style.number(line, cell, "the demand") for line, cell in cells], float)


def read_services(table: Table, style: NumberStyle, depots: Container[int]) -> tuple[Floats, str | None]:
    """The times and their unit. Once a cell has a unit or is a clock time, all become minutes."""
    cells, unit = table.cells("service"), unit_in(table.heading("service"), TIME_UNITS)
    spans = [None if is_numeric(cell) else minutes(cell) for _, cell in cells]
    clocked = any(span is not None for span in spans)
    per_bare = MINUTES_IN[unit or "min"] if clocked else 1
    services = np.zeros(len(table.rows))
    for row, ((line, cell), span) in enumerate(zip(cells, spans, strict=True)):
        if row not in depots:
            services[row] = style.number(line, cell, "the service") * per_bare if span is None else span
    return services, "min" if clocked else unit


def is_blank(cell: str) -> bool:
    return cell.casefold() in BLANKS


def check_filled(cells: list[tuple[Line, str]], depots: Container[int]) -> None:
    for row, (line, cell) in enumerate(cells):
        if row not in depots and is_blank(cell):
            raise line.error(f"the demand is {cell!r}. Give a number, or 0 for a stop that takes no room.")


def skills_in(cell: str) -> frozenset[str]:
    return frozenset(() if is_blank(cell) else filter(None, re.split(r"[\s,;]+", cell.casefold())))
