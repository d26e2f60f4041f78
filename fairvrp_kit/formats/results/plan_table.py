"""A plan's table with a row per stop: which of its columns is which, by their headers and their cells."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple, Self

from fairvrp_kit.formats.results.mentions import StopIndex
from fairvrp_kit.formats.tables.cells.labels import label_key
from fairvrp_kit.formats.tables.sources.rows import OPENING_ROWS, SheetRow
from fairvrp_kit.formats.tables.vocabulary import mentions, plain, says, without_brackets
from fairvrp_kit.formats.text import Line
from fairvrp_kit.notes import Note

_OF_STOP = "stop order name id"

Kind = Literal["id", "name", "customer"]  # the last is a number
_KINDS: tuple[Kind, ...] = ("id", "name", "customer")


class PlanRow(NamedTuple):
    """The cells about one stop."""

    line: Line
    vehicle: str = ""
    route: str = ""
    id: str = ""
    name: str = ""
    customer: str = ""
    position: str = ""
    arrival: str = ""


class _Reading(NamedTuple):
    """One way to take a column for the stops."""

    column: int
    kind: Kind
    stops: list[int | None]  # the customer that each row then has

    @property
    def found(self) -> int:
        return len(set(self.stops) - {None})

    def agrees_with(self, other: Self) -> bool:
        return 2 * sum(own == stop is not None for own, stop in zip(self.stops, other.stops, strict=True)) > other.found


def read_long_table(
    rows: Sequence[SheetRow], index: StopIndex, vehicles: Sequence[str], notes: list[Note], has_title: bool
) -> list[PlanRow]:
    """Empty if the rows are no such table. One that `has_title` may be a single vehicle's, and need not name it."""
    known = {label_key(name) for name in vehicles}
    if not (header := _header(rows[:OPENING_ROWS], index, known)):
        return []
    if body := [row for row in rows if row.line.number > header.line.number and row.cells != header.cells]:
        return _ColumnFinder(header, body, index, notes).plan(known, has_title)
    if has_title:
        return []
    raise header.line.error("there are no stops. Give a row for each.")


def _header(rows: Sequence[SheetRow], index: StopIndex, vehicles: set[str]) -> SheetRow | None:
    """By its words. For one in other words, or none, the table starts where the stops do."""
    for row in rows:
        owners = _headed(row, "vehicle|route")
        if owners and any(mentions(cell, _OF_STOP) for column, cell in enumerate(row.cells) if column not in owners):
            return row
    above = None
    for row in rows:
        if any(map(index.knows, row.cells)) or (row.cells[1:] and vehicles.intersection(map(label_key, row.cells))):
            return above or SheetRow(row.line._replace(number=row.line.number - 1), [])
        above = row
    return next((row for row in rows if _headed(row, "vehicle|route") and row.cells[1:]), None)


def _headed(header: SheetRow, meaning: str) -> list[int]:
    """The columns with such a header, as "Driver" and "Driver name" are for a vehicle."""
    return [column for column, cell in enumerate(header.cells) if says(without_brackets(cell), meaning, "name id time")]


class _ColumnFinder:
    def __init__(self, header: SheetRow, rows: list[SheetRow], index: StopIndex, notes: list[Note]) -> None:
        self._header = header
        self._rows = rows
        self._index = index
        self._width = max(len(header.cells), len(rows[0].cells))
        self._columns: dict[str, int] = {}
        self._notes = notes

    def plan(self, vehicles: set[str], has_title: bool) -> list[PlanRow]:
        self._take("route", _headed(self._header, "route"))
        self._find_vehicles(vehicles)
        if (is_of_one := not self._columns) and not has_title:
            return []
        self._take("position", _headed(self._header, "sequence"))
        self._take("arrival", _headed(self._header, "arrival"))
        self._take("id", self._exactly(self._index.id_headers))
        self._take("name", self._exactly(["name"]))
        self._find_stops()
        self._take("position", [column for column in self._free() if self._counts_visits(column)])
        if not self._columns.keys() & set(_KINDS):
            return []
        rows = [
            PlanRow(row.line, **{name: row.cell(column) for name, column in self._columns.items()})
            for row in self._rows
        ]
        # A driver's sheet also has rows for depots and breaks, which have no number.
        if is_of_one and any(row.position.isdecimal() for row in rows):
            return [row for row in rows if row.position.isdecimal() or self._index.customers_called(row.name or row.id)]
        return rows

    def _take(self, name: str, candidates: Iterable[int]) -> None:
        for column in candidates:
            if name not in self._columns and column not in self._columns.values():
                self._columns[name] = column

    def _free(self) -> list[int]:
        return [column for column in range(self._width) if column not in self._columns.values()]

    def _exactly(self, headers: Sequence[str]) -> list[int]:
        cells = [plain(without_brackets(cell)) for cell in self._header.cells]
        return [column for name in map(plain, headers) for column, cell in enumerate(cells) if cell == name]

    def _keys(self, column: int) -> list[str]:
        return [label_key(row.cell(column)) for row in self._rows]

    def _is_numeric(self, column: int) -> bool:
        return all(key.isdecimal() for key in self._keys(column) if key)

    def _is_mostly(self, column: int, labels: set[str]) -> bool:
        """A few may match by chance, as where a depot is called after its driver."""
        keys = list(filter(None, self._keys(column)))
        return 2 * sum(key in labels for key in keys) > len(keys)

    def _find_vehicles(self, vehicles: set[str]) -> None:
        headed = _headed(self._header, "vehicle")
        textual = (column for column in range(self._width) if not self._is_numeric(column))
        naming = [column for column in (*headed, *textual) if self._is_mostly(column, vehicles)]
        route = self._columns.get("route")
        named_routes = [] if route is None or self._is_numeric(route) else [route]
        if named_routes:
            del self._columns["route"]
        self._take("vehicle", [*naming, *headed, *named_routes])

    def _find_stops(self) -> None:
        """Unless the headers id and name have settled it, the reading that finds the most stops is taken."""
        if any(self._read(self._columns[kind], kind).found for kind in _KINDS if kind in self._columns):
            self._take("customer", filter(self._is_numeric, self._exactly(["customer"])))
            return
        misfits = [self._columns.pop(kind) for kind in _KINDS if kind in self._columns]
        readings = sorted(self._readings(), key=self._merit, reverse=True)
        if not readings:
            self._take("name", misfits)
            return
        best = readings[0]
        self._columns[best.kind] = best.column
        for other in readings[1:]:
            if other.column == best.column and other.found == best.found and other.stops != best.stops:
                self._note_doubt(best)
            elif other.kind != "customer" and not self._is_numeric(other.column) and other.agrees_with(best):
                self._take(other.kind, [other.column])
        if best.kind == "customer":  # so that the match can say that these labels are unknown
            self._take("name", (column for column in misfits if plain(self._header.cell(column)) == "name"))

    def _readings(self) -> list[_Reading]:
        """Numbers match by chance, so they need a header that speaks of stops."""
        readings = []
        for column in self._free():
            numeric = self._is_numeric(column)
            if not numeric or mentions(self._header.cell(column), _OF_STOP) or len(self._free()) == 1:
                kinds = (kind for kind in _KINDS if numeric or kind != "customer")
                readings += [self._read(column, kind) for kind in kinds]
        return [reading for reading in readings if reading.found]

    def _read(self, column: int, kind: Kind) -> _Reading:
        def customer(key: str) -> int | None:
            if kind == "customer":
                return int(key) if 0 < len(key) < 10 and self._index.is_customer(int(key)) else None
            return next(filter(self._index.is_customer, self._index.called(kind, key)), None)

        return _Reading(column, kind, list(map(customer, self._keys(column))))

    def _merit(self, reading: _Reading) -> tuple[bool, int, bool, bool]:
        # Under "customer", routes.csv has numbers. Elsewhere a tie goes to the id, which comes first.
        as_written = reading.kind == "customer" and reading.column in self._exactly(["customer"])
        return (
            not self._counts_visits(reading.column),
            reading.found,
            not self._is_numeric(reading.column),
            as_written and None not in reading.stops,
        )

    def _counts_visits(self, column: int) -> bool:
        """Whether it numbers each vehicle's rows from 1, as a column "Stop" may."""
        owner = self._columns.get("vehicle", self._columns.get("route"))
        owners = [""] * len(self._rows) if owner is None else self._keys(owner)
        counted = [(owner, str(number)) for owner, rows in Counter(owners).items() for number in range(1, rows + 1)]
        return sorted(zip(owners, self._keys(column), strict=True)) == sorted(counted)

    def _note_doubt(self, reading: _Reading) -> None:
        meaning = "numbers in the order of the stops" if reading.kind == "customer" else f"{reading.kind}s"
        text = f"The plan's cells under {self._header.cell(reading.column)!r} are taken for {meaning}."
        if text not in self._notes:
            self._notes.append(Note("guess", text))
