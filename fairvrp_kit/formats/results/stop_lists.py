"""A routes.csv read back, after a planner has changed it in a spreadsheet."""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from pathlib import Path
from typing import NamedTuple

from fairvrp_kit.formats.results.solutions import Solution
from fairvrp_kit.formats.tables.headers import plain
from fairvrp_kit.formats.tables.labels import label_key
from fairvrp_kit.formats.tables.rows import OPENING_ROWS, Row, Sheet
from fairvrp_kit.formats.tables.sheets import file_sheets
from fairvrp_kit.problem.errors import listed, suggest
from fairvrp_kit.problem.model.instance import MAX_CUSTOMERS, Instance
from fairvrp_kit.problem.model.times import time_of_day
from fairvrp_kit.problem.notes import Note


class Entry(NamedTuple):
    """A row. Each of two columns names a vehicle, and the planner may have changed either."""

    stop: int
    by_vehicle: int | None
    by_route: int | None
    position: float | None
    arrival: float | None


def read_stop_list(path: Path, instance: Instance, names: Sequence[str], numbered: bool) -> Solution | None:
    """None if the file is no such list. If routes are `numbered` as the fleet is, that column names a vehicle too."""
    for sheet in file_sheets(path):
        for header in islice(sheet.rows(), OPENING_ROWS):
            columns = {plain(cell): index for index, cell in reversed(list(enumerate(header.cells)))}
            if columns.keys() & {"route", "vehicle"} and columns.keys() & {"customer", "name"}:
                entries = list(_Reader(instance, names, columns, numbered).entries(sheet, header))
                if not entries:
                    raise header.line.error("there are no stops. Give a row for each.")
                return _solution(entries, instance, names)
    return None


class _Reader:
    def __init__(self, instance: Instance, names: Sequence[str], columns: dict[str, int], numbered: bool) -> None:
        self._instance, self._names, self._columns, self._numbered = instance, names, columns, numbered
        self._vehicles = {label_key(name): index for index, name in enumerate(names)}
        self._stops: dict[str, list[int]] = {}
        for stop in range(1, instance.customers + 1):
            self._stops.setdefault(label_key(instance.name_of(stop)), []).append(stop)

    def entries(self, sheet: Sheet, header: Row) -> Iterator[Entry]:
        body = (row for row in sheet.rows() if row.line.number > header.line.number)
        for count, row in enumerate(row for row in body if not row.is_total and row.cells != header.cells):
            if count == 2 * MAX_CUSTOMERS:
                raise row.line.error(f"the list is past the limit of {MAX_CUSTOMERS} stops. Give one day's plan.")
            by_vehicle = self._named(row) if self._names else self._counted(row, "vehicle")
            by_route = self._counted(row, "route") if self._numbered else None
            if by_vehicle is None and by_route is None:
                raise row.line.error("the stop has no vehicle. Fill in that column.")
            position, arrival = (_figure(self._cell(row, column)) for column in ("position", "arrival"))
            yield Entry(self._stop(row), by_vehicle, by_route, position, arrival)

    def _cell(self, row: Row, column: str) -> str:
        cell = row.cell(self._columns[column]) if column in self._columns else ""
        return cell[1:] if cell[:2] in ("'=", "'+", "'-", "'@") else cell

    def _named(self, row: Row) -> int | None:
        if (cell := self._cell(row, "vehicle")) and label_key(cell) not in self._vehicles:
            raise row.line.error(f"there is no vehicle {cell[:40]!r}. {suggest(cell, self._names)}")
        return self._vehicles.get(label_key(cell))

    def _counted(self, row: Row, column: str) -> int | None:
        if not (cell := self._cell(row, column)):
            return None
        most = len(self._names) or self._instance.customers
        if not label_key(cell).isdecimal() or not 1 <= float(label_key(cell)) <= most:
            cure = ", or the fleet of the plan: fleet=FILE" * (not self._names)
            raise row.line.error(f"the {column} is {cell[:40]!r}. Give a number from 1 to {most}{cure}.")
        return int(label_key(cell)) - 1

    def _stop(self, row: Row) -> int:
        number, name = self._cell(row, "customer"), self._cell(row, "name")
        namesakes = self._stops.get(label_key(name), [])
        if number:
            stop = row.line.to_count(number, "the customer")
            if namesakes and stop not in namesakes:
                raise row.line.error(
                    f"{name[:40]!r} is customer {namesakes[0]}, not {stop}. Move whole rows, and give the same stops."
                )
            return stop
        if len(namesakes) != 1:
            raise row.line.error(f"{len(namesakes)} stops are called {name[:40]!r}. Give its number under customer.")
        return namesakes[0]


def _figure(cell: str) -> float | None:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return None if (moment := time_of_day(cell)) is None else float(moment)


def _solution(entries: list[Entry], instance: Instance, names: Sequence[str]) -> Solution:
    def label(entry: Entry) -> str:
        return instance.label_of(entry.stop) if 0 < entry.stop <= instance.customers else f"stop {entry.stop}"

    # The column that was left alone still counts each route's positions from 1.
    by_route = _is_untouched(entries, "by_vehicle") and not _is_untouched(entries, "by_route")
    choices = ((entry.by_route, entry.by_vehicle)[:: 1 if by_route else -1] for entry in entries)
    owners = [next(owner for owner in both if owner is not None) for both in choices]
    notes = []
    if torn := [e for e in entries if None not in (e.by_vehicle, e.by_route) and e.by_vehicle != e.by_route]:
        column = "route" if by_route else "vehicle"
        notes.append(f"The route and the vehicle differ for {listed(map(label, torn))}. The {column} is taken.")
    if len(list(groupby(owners))) > len(set(owners)) and not torn:
        notes.append("Some vehicle's rows do not stand together. Each stop stays with the vehicle in its own row.")

    routes: list[list[Entry]] = [[] for _ in range(len(names) or max(owners) + 1)]
    for owner, entry in zip(owners, entries, strict=True):
        routes[owner].append(entry)
    for index, route in enumerate(routes):
        positions, subject = [entry.position for entry in route], names[index] if names else f"route {index + 1}"
        if None not in positions and not _rises(positions):
            # Rows that are still in the order of their arrivals have not moved, so their numbers were changed.
            renumbered = _rises([entry.arrival for entry in route]) and len(set(positions)) == len(route)
            route.sort(key=lambda entry: (entry.position or 0) * renumbered)
            notes.append(f"The stops of {subject} are taken in the order of their {('rows', 'positions')[renumbered]}.")
    stops = [[entry.stop for entry in route] for route in routes]
    return Solution(stops, [None] * len(stops), None, names, [Note("guess", note) for note in notes])


def _is_untouched(entries: list[Entry], column: str) -> bool:
    positions: dict[int | None, list[float]] = {}
    for entry in entries:
        positions.setdefault(getattr(entry, column), []).append(entry.position or 0)
    return all(sorted(each) == list(range(1, len(each) + 1)) for each in positions.values())


def _rises(figures: list[float | None]) -> bool:
    return figures == sorted(figure for figure in figures if figure is not None)
