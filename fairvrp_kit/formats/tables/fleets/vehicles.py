"""From a fleet's table to a draft's vehicles."""

from collections.abc import Collection
from typing import Any

from fairvrp_kit.formats.tables.cells.numbers import NumberStyle, is_numeric
from fairvrp_kit.formats.tables.cells.times import TimeCells, figures_among
from fairvrp_kit.formats.tables.draft import Draft, DraftRow
from fairvrp_kit.formats.tables.fleets.capacities import Capacities
from fairvrp_kit.formats.tables.fleets.headers import COLUMNS
from fairvrp_kit.formats.tables.fleets.places import Places
from fairvrp_kit.formats.tables.fleets.table import FleetTable
from fairvrp_kit.formats.tables.headers import unit_in
from fairvrp_kit.formats.tables.needs import skills_in
from fairvrp_kit.formats.tables.sources.rows import NO, YES, SheetRow, is_blank
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.columns import Amount, Coordinate, Count, Flag, Length, TimeOfDay, TimeSpan
from fairvrp_kit.model.model import MAX_VEHICLES
from fairvrp_kit.model.times import DISTANCE_UNITS
from fairvrp_kit.model.vehicle import HOW_TO_GIVE_A_BREAK
from fairvrp_kit.model.written import read_moment, read_windows

MOST_SHARE = 10_000  # a share may be the contracted hours of a year
LONGEST_BREAK = 4 * 60  # minutes, where it is written as on a clock
_READ_APART = ("available", "earliest", "latest")


def read_vehicles(table: FleetTable, draft: Draft) -> list[SheetRow]:
    """Fill the draft's fleet. Gives the row of each of its vehicles."""
    places, capacities = Places(table, draft), Capacities(table, draft)
    style = _style(table, capacities)
    cells = _Cells(table, style)
    rows: list[SheetRow] = []
    for row, room in zip(table.rows, capacities.read(style), strict=True):
        values = cells.read(row) | room
        count = values.pop("count", 1) * (not table.availability or table.availability.allows(row))
        add_vehicles(draft, DraftRow(row.line, values | places.ends(row, style, values["name"])), count)
        rows += [row] * count
    check_fleet(draft, table.header.line, () if table.choices.leaves_out("break") else table.places)
    draft.notes += [*table.notes, *style.notes]
    return rows


def add_vehicles(draft: Draft, row: DraftRow, count: int) -> None:
    """A vehicle's number in the fleet stands in for a name."""
    if len(draft.fleet) + count > MAX_VEHICLES:
        raise row.line.error(f"the counts are past the limit of {MAX_VEHICLES}. Give the vehicles that drive.")
    if not count:
        draft.absent.append(row)
    name = row.values["name"]
    for index in range(count):
        own = f"{name} {index + 1}" if name and count > 1 else name or str(len(draft.fleet) + 1)
        draft.fleet.append(DraftRow(row.line, row.values | {"name": own}))


def check_fleet(draft: Draft, line: Line, columns: Collection[str]) -> None:
    if not draft.fleet:
        raise line.error("no vehicle is available, or all counts are 0. Give at least one that drives.")
    if {"break_earliest", "break_latest", "break_after"}.intersection(columns) and "break_" not in columns:
        raise line.error(f"the fleet says when a break is due, but not its length. {HOW_TO_GIVE_A_BREAK}")


def check_break(line: Line, cell: str) -> None:
    moment = read_moment(cell)
    if read_windows(cell) or (moment is not None and moment.form == "clock" and moment > LONGEST_BREAK):
        raise line.error(f"the break is {cell[:40]!r}, which is no length. {HOW_TO_GIVE_A_BREAK}")


def checked_share(line: Line, hundredths: float, cell: str = "") -> float:
    if not 0.5 < hundredths < 100 * MOST_SHARE + 0.5 or abs(hundredths - round(hundredths)) > 1e-9:
        given = cell or hundredths / 100
        raise line.error(f"the share is {given!r}. Give one above 0 with at most two decimals, such as 0.5.")
    return round(hundredths) / 100


def _style(table: FleetTable, capacities: Capacities) -> NumberStyle:
    def cells(*kinds: type) -> list[Any]:
        indices = [index for name, index in table.places.items() if isinstance(COLUMNS.get(name), kinds)]
        return [(row.line, row.cell(index)) for index in indices for row in table.rows]

    figures = [*cells(Amount, Count, Length, TimeSpan), *capacities.cells(), *figures_among(table, table.times)]
    return NumberStyle(table.sheet, figures, degrees=cells(Coordinate))


class _Cells:
    """Reads each column by the kind of its field in `Vehicle`."""

    def __init__(self, table: FleetTable, style: NumberStyle) -> None:
        self._table = table
        self._style = style
        self._times = TimeCells(table, style)

    def read(self, row: SheetRow) -> dict[str, Any]:
        table = self._table
        filled = {name: index for name, index in table.places.items() if not is_blank(row.cell(index))}
        values = {name: self._value(row, name, index) for name, index in filled.items() if name not in _READ_APART}
        names = (name.strip() for index in table.names for name in row.cell(index).split(";"))
        return {
            **{name: value for name, value in values.items() if value is not None},
            **self._times.hours(row, table.times),
            "name": table.cell(row, "name"),
            "aliases": {name for name in names if not is_blank(name)},
            "skills": {skill for index in table.skills for skill in skills_in(row.cell(index))},
        }

    def _value(self, row: SheetRow, name: str, index: int) -> object:
        cell, what = row.cell(index), f"the {name.rstrip('_')}"
        match COLUMNS.get(name):
            case Amount() if name == "share":
                return self._share(row, cell)
            case Amount():
                return self._style.number(row.line, cell, what)
            case Length():
                unit = unit_in(self._table.heading(name), DISTANCE_UNITS) if is_numeric(cell) else None
                if (length := COLUMNS[name].keep(f"{self._style.respelt(cell)}{unit or ''}")) is None:
                    raise row.line.error(f"{what} is {cell[:40]!r}. Give {Length.wanted}.")
                return length
            case Count():
                return row.line.to_count(self._style.plain(row.line, cell, what), what)
            case TimeSpan():
                if name == "break_":
                    check_break(row.line, cell)
                return self._times.span(row, index)
            case TimeOfDay():
                return self._times.moment(row, index)
            case Flag() if cell.casefold() not in YES | NO:
                raise row.line.error(f"{name} is {cell[:40]!r}. Give yes or no.")
            case Flag():
                return cell.casefold() in YES
        return None

    def _share(self, row: SheetRow, cell: str) -> float:
        in_percent = cell.endswith("%") or "%" in self._table.heading("share")
        hundredths = self._style.number(row.line, cell.rstrip("% "), "the share") * (1 if in_percent else 100)
        return checked_share(row.line, hundredths, cell)
