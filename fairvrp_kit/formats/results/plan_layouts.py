"""A plan in a spreadsheet, as rows of one vehicle and one stop, whichever way it is laid out."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.results.mentions import StopIndex
from fairvrp_kit.formats.results.plan_table import PlanRow, read_long_table
from fairvrp_kit.formats.tables.cells.labels import label_key
from fairvrp_kit.formats.tables.sources.layout import is_total
from fairvrp_kit.formats.tables.sources.rows import Sheet, SheetRow
from fairvrp_kit.formats.tables.vocabulary import plain, says
from fairvrp_kit.model.model import MAX_CUSTOMERS
from fairvrp_kit.model.written import read_moment
from fairvrp_kit.notes import Note

MOST_ROWS = 4 * MAX_CUSTOMERS
# With the share of the parts that must be known. Commas and spaces also stand in addresses.
_BETWEEN_STOPS = {r"\s*(?:-+>|=>|[>→;|\n])\s*": 0, r"\s+[-\u2013]\s+": 0, r"\s*,\s*": 0.5, "[-/]": 0.5, r"\s+": 0.5}


def plan_rows(sheets: Sequence[Sheet], index: StopIndex, vehicles: Sequence[str], notes: list[Note]) -> list[PlanRow]:
    """Empty if the sheets hold no plan. One that would be read only in part is refused."""
    found = []
    for sheet in sheets:
        rows = [row for row in islice(sheet.rows(), MOST_ROWS + 1) if not is_total(row) or index.knows(row.first)]
        if len(rows) > MOST_ROWS:
            raise rows[-1].line.error(f"the list is past the limit of {MAX_CUSTOMERS} stops. Give one day's plan.")
        if own := _wide(rows, index, vehicles) or read_long_table(rows, index, vehicles, notes, bool(sheet.name)):
            _check_whole(rows, own, index)
            if not sheet.name:
                return own
            found.append((sheet, own))
    return _joined(found, index, vehicles)


def _customers(rows: Sequence[PlanRow], index: StopIndex) -> set[int]:
    return {stop for row in rows for label in (row.id, row.name) for stop in index.customers_called(label)}


def _check_whole(rows: Sequence[SheetRow], plan: Sequence[PlanRow], index: StopIndex) -> None:
    if not (read := _customers(plan, index)):
        return
    for row in rows:
        for cell in (cell for cell in row.cells if not cell.isdecimal()):
            if (stops := index.customers_called(cell)) and read.isdisjoint(stops):
                raise row.line.error(
                    f"the stop {cell[:40]!r} stands apart from the rest of the plan. "
                    "Give a row per stop, a row or a column per vehicle, or a sheet per vehicle."
                )


def _joined(found: Sequence[tuple[Sheet, list[PlanRow]]], index: StopIndex, vehicles: Sequence[str]) -> list[PlanRow]:
    """A sheet without vehicles is that of the one it is named for, unless it only repeats a surer sheet's stops."""

    def sureness(sheet: Sheet, rows: Sequence[PlanRow]) -> int:
        return 2 if any(row.vehicle or row.route for row in rows) else int(bool(_vehicle_named(sheet.name, vehicles)))

    if len(found) == 1 and not sureness(*found[0]) and not found[0][1][0].position:
        return []  # a list of stops, in no order
    plan: list[PlanRow] = []
    taken: dict[int, tuple[Sheet, list[PlanRow]]] = {}
    for sheet, rows in sorted(found, key=lambda each: -sureness(*each)):
        stops = _customers(rows, index)
        if not (others := [taken[stop] for stop in stops if stop in taken]):
            taken |= dict.fromkeys(stops, (sheet, rows))
            own = _vehicle_named(sheet.name, vehicles) or sheet.name
            plan += rows if sureness(sheet, rows) == 2 else [row._replace(vehicle=own) for row in rows]
        elif sureness(*others[0]) == sureness(sheet, rows) or (sureness(sheet, rows) and len(others) < len(stops)):
            raise InputError(
                f"The sheets {others[0][0].name!r} and {sheet.name!r} of {sheet.path} have stops in common. "
                "Keep only the sheets of one plan, or hide the others."
            )
    return plan


def _vehicle_named(title: str, vehicles: Sequence[str]) -> str | None:
    """A sheet's name has no slashes, and ends after 31 letters."""
    alike = [name for name in vehicles if plain(title) in (plain(name), plain(name[:31]))]
    return alike[0] if len(alike) == 1 else title if title.isdecimal() else None


def _wide(rows: Sequence[SheetRow], index: StopIndex, vehicles: Sequence[str]) -> list[PlanRow]:
    """A column for each vehicle, or a row with its stops side by side or in one cell."""
    found = {
        (number, column): labels
        for number, row in enumerate(rows)
        for column, cell in enumerate(row.cells)
        if (labels := _stops_in(cell, index))
    }
    worded = {place: labels for place, labels in found.items() if not all(map(str.isdecimal, labels))}
    lists = {place: labels for place, labels in found.items() if len(labels) > 1}
    found = worded or lists or found  # beside those, numbers only count
    stops = [stop for labels in found.values() for label in labels for stop in index.customers_called(label)[:1]]
    columns = sorted({column for _, column in found})
    is_listed = bool(lists.keys() & found.keys())
    if 4 * len(set(stops)) <= 3 * len(stops):
        return []  # as where each stop has both its id and its name
    # The header stands above the first stop, and above any depot that comes before it.
    top = min(found)[0]
    while top and any(index.knows(cell) and not cell.isdecimal() for cell in rows[top - 1].cells):
        top -= 1
    header, body = rows[top - 1].cells if top else [], rows[top:]
    titles = [next(filter(None, reversed(header[: column + 1])), "") for column in columns]
    known = set(map(label_key, vehicles))
    if not is_listed and len(columns) == 1 and len(known.intersection(map(label_key, header))) < 2:
        return []
    are_own = len(set(titles)) == len(titles) and all(map(_could_name_a_vehicle, titles))
    if not is_listed and are_own and (worded or known.intersection(map(label_key, titles))):
        cells = ((row, title, row.cell(column)) for column, title in zip(columns, titles, strict=True) for row in body)
        return [_visit(row, title, cell, index) for row, title, cell in cells if cell]
    first = columns[0] if worded or is_listed else max(columns[0], 1)
    return _across(body, dict(enumerate(header)), first, index, known) if first else []


def _could_name_a_vehicle(title: str) -> bool:
    return any(map(str.isalpha, title)) and not says(title, "stop|order|name|id|sequence|start|until|end")


def _across(
    rows: Sequence[SheetRow], titles: Mapping[int, str], first: int, index: StopIndex, known: set[str]
) -> list[PlanRow]:
    """The stops start in the column `first`, and the vehicles stand in one before it."""

    def promise(column: int) -> tuple[bool, bool]:
        cells = [row.cell(column) for row in rows if not row.cell(column).isdecimal()]
        return not known.isdisjoint(map(label_key, cells)), says(titles.get(column, ""), "vehicle", "name id")

    def are_stops(column: int, cell: str) -> bool:
        if _stops_in(cell, index) and not cell.isdecimal():
            return True
        title = titles.get(column, "")
        is_figure = cell[0].isdigit() and not index.knows(cell)
        return not is_figure and (not title or title.isdecimal() or says(title, "stop|order|route|sequence"))

    owner = max(range(first), key=promise)
    vehicles = [row.cell(owner) for row in rows]
    if len(set(vehicles)) < len(rows) or any(":" in cell and read_moment(cell) for cell in vehicles):
        return []
    return [
        _visit(row, vehicle, label, index)
        for row, vehicle in zip(rows, vehicles, strict=True)
        for column, cell in enumerate(row.cells)
        if column >= first and cell and are_stops(column, cell)
        for label in _stops_in(cell, index) or [cell]
    ]


def _stops_in(cell: str, index: StopIndex) -> list[str]:
    """The labels in a cell, if it is that of a customer or a list of them."""
    if index.knows(cell) or len(cell) < 3:
        return [cell] if index.customers_called(cell) else []
    for separator, share in _BETWEEN_STOPS.items():
        labels = list(filter(None, re.split(separator, cell.strip("[]"))))
        is_figure = len(labels) == 2 and cell.replace(",", "").replace("-", "").isdecimal()  # as 2,5 or 9-12
        if len(labels) > 1 and sum(map(index.knows, labels)) > share * len(labels) and not is_figure:
            return labels
    return []


def _visit(row: SheetRow, vehicle: str, label: str, index: StopIndex) -> PlanRow:
    is_id = not index.called("name", label) and bool(index.called("id", label))
    return PlanRow(row.line, vehicle=vehicle, id=label if is_id else "", name="" if is_id else label)
