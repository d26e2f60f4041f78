"""From a fleet's table whose columns are settled to a draft's vehicles."""

from collections.abc import Iterator
from dataclasses import replace
from keyword import iskeyword
from typing import Any

from fairvrp_kit.errors import listed
from fairvrp_kit.formats.tables.cells.amounts import Amounts
from fairvrp_kit.formats.tables.cells.column import Column
from fairvrp_kit.formats.tables.cells.numbers import is_numeric
from fairvrp_kit.formats.tables.cells.positions import read_angle, split_position
from fairvrp_kit.formats.tables.cells.times import moment_in, read_hours, span_in, written_windows
from fairvrp_kit.formats.tables.cells.words import flag_of, is_any_time, is_blank, is_nothing
from fairvrp_kit.formats.tables.draft import Draft, DraftRow
from fairvrp_kit.formats.tables.fleets.capacities import Capacity, give_capacities
from fairvrp_kit.formats.tables.fleets.table import FleetTable
from fairvrp_kit.formats.tables.fleets.vehicles import add_fleet, check_break, checked_share
from fairvrp_kit.formats.tables.needs import read_needs
from fairvrp_kit.formats.tables.vocabulary import mentions, says, unit_in
from fairvrp_kit.model.columns import Count, Flag, Length, TimeOfDay, TimeSpan, Trips, columns_of
from fairvrp_kit.model.times import DISTANCE_UNITS
from fairvrp_kit.model.vehicle import OPEN_END, Vehicle
from fairvrp_kit.notes import Note

_AXES = ("lat", "lon")
_KINDS = columns_of(Vehicle)


def read_vehicles(table: FleetTable, draft: Draft) -> None:
    vehicles = [DraftRow(row.line, _values(table, number)) for number, row in enumerate(table.rows)]
    for number in (*table.marked("skip"), *table.marked("absent"), *table.hidden_rows()):
        vehicles[number].values["available"] = False
    read_needs(vehicles, table.all("skills"), ())
    give_capacities(vehicles, list(_capacities(table)), draft)
    cures = {end: _cure(table, end) for end in ("start", "end")}
    add_fleet(draft, vehicles, table.header.line, cures, _break_lacks_length(table))
    of_stops = (use for use in draft.reading.uses if use.table == "stops")
    draft.reading = replace(draft.reading, uses=(*of_stops, *table.column_uses()))
    draft.notes += [*table.notes, *table.style.notes]
    if costs := [column.header for column in table.free() if mentions(column.header, "money")]:
        text = f"Costs per vehicle ({listed(map(repr, costs))}) are not used: the budget is on travel alone."
        draft.notes.append(Note("costs", text, "reading"))
    if unused := ", ".join(column.header for column in table.free()):
        draft.notes.append(Note("ignored_columns", f"These columns of the fleet are ignored: {unused}.", "reading"))


def _capacities(table: FleetTable) -> Iterator[Capacity]:
    for dimension, column in zip(table.capacities, table.dimensions("capacity").values(), strict=True):
        amounts = Amounts(column, "the capacity").read(table.style)
        if empty := listed(row.first[:40] for row, amount in zip(table.rows, amounts, strict=True) if amount is None):
            text = f"{column.header!r} is empty for {empty}, which is read as no limit."
            table.notes += [Note("no_capacity", text)] if column.values else []
        yield Capacity(column.header, dimension, amounts, table.without(column))


def _values(table: FleetTable, row: int) -> dict[str, Any]:
    values = {}
    for use, (column, *_) in table.uses.items():
        name = use.replace(" ", "_") + "_" * iskeyword(use)
        if not is_blank(column.cells[row]) and use not in ("available", "earliest", "latest"):
            values[name] = _value(table, name, column, row)
    names = ";".join(column.cells[row] for column in (*table.all("name"), *table.all("aliases"))).split(";")
    return {
        **{name: value for name, value in values.items() if value is not None},
        **read_hours(table, row),
        **_break_hours(table, row, values.get("break_")),
        **_place(table, row, "start"),
        **_place(table, row, "end"),
        "name": table.cell("name", row),
        "aliases": {name for name in map(str.strip, names) if not is_blank(name)},
    }


def _value(table: FleetTable, name: str, column: Column, row: int) -> object:
    """By the kind of its field in `Vehicle`."""
    line, cell, style = column.lines[row], column.cells[row], table.style
    what = f"the {name.rstrip('_')}"
    match _KINDS.get(name):
        case _ if name == "max_trips" and (is_any_time(cell) or says(cell, "unlimited")):
            return "any"
        case _ if name == "share":
            in_percent = cell.endswith("%") or "%" in column.header
            share = style.number(line, cell.rstrip("% "), what)
            return checked_share(line, share if in_percent else 100 * share, cell)
        case Length() as kind:
            unit = unit_in(column.header, DISTANCE_UNITS) if is_numeric(cell) else None
            if (length := kind.keep(f"{style.respelt(cell)}{unit or ''}")) is None:
                raise line.error(f"{what} is {cell[:40]!r}. Give {Length.wanted}.")
            return length
        case Count() | Trips():
            return line.to_count(style.plain(line, cell, what), what)
        case TimeSpan():
            if name == "break_":
                check_break(line, cell)
            return 0 if name == "break_" and is_nothing(cell) else span_in(table, column, row)
        case TimeOfDay():
            return moment_in(table, column, row)
        case Flag() if flag_of(cell) is None:
            raise line.error(f"{name} is {cell[:40]!r}. Give yes or no.")
        case Flag():
            return flag_of(cell)
    return None


def _break_hours(table: FleetTable, row: int, length: object) -> dict[str, object]:
    """Beside a column of lengths, a row without one has no break."""
    start, until, end = (moment_in(table, table[f"break {side}"], row) for side in ("start", "until", "end"))
    for column in table.all("break window"):
        if len(windows := written_windows(table, column, row)) > 1:
            raise column.lines[row].error("there are several breaks. Give one, and break after for the others.")
        start, until = windows[0] if windows else (start, until)
    hours: dict[str, object] = {"break_earliest": start, "break_until": until, "break_end": end}
    if (until, end) == (None, None) and not table["break latest"]:
        hours["break_latest"] = start
    if table["break"] or "break" in table.unwanted:
        hours["break_"] = length or 0
    return {name: time for name, time in hours.items() if time is not None}


def _break_lacks_length(table: FleetTable) -> bool:
    """A "Break window" needs a length, where "Lunch: 12:00-12:30" has its own."""
    is_fixed = any(not mentions(column.header, "window") for column in table.all("break window"))
    has_length = is_fixed or table["break until"] or table["break end"] or table["break"] or "break" in table.unwanted
    return not has_length and any(use.startswith("break") for use in table.uses)


def _place(table: FleetTable, row: int, end: str) -> dict[str, Any]:
    """The label and the position of its start or its end."""
    label, halves = table.cell(end, row), [table.cell(f"{end} {axis}", row) for axis in _AXES]
    if end == "end" and says(label, "anywhere"):
        return {end: OPEN_END}
    if written := split_position(label):
        label, halves = "", written
    given = () if all(map(is_blank, halves)) else zip(_AXES, halves, strict=True)
    position = {f"{end}_{axis}": read_angle(axis, table.rows[row].line, cell, table.style) for axis, cell in given}
    if not is_blank(label):
        return position | {end: label}
    is_one_way = flag_of(table.cell("one way", row)) or flag_of(table.cell("round trip", row)) is False
    return position or {end: OPEN_END if end == "end" and is_one_way else ""}


def _cure(table: FleetTable, end: str) -> str:
    if not (column := table[end]):
        return ""
    cure = f"To plan without the column, give {table.without(column)}."
    if column.values[:1] and is_numeric(column.values[0]):
        return f"For a shift, head the columns earliest and latest. {cure}"
    return f"Addresses are not looked up: add columns {end} lat and {end} lon. {cure}"
