"""Finding a plan in a spreadsheet, and which of its columns is which, by their headers and their cells."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Literal, NamedTuple

from fairvrp_kit.formats.results.mentions import StopIndex
from fairvrp_kit.formats.tables.cells.labels import label_key
from fairvrp_kit.formats.tables.headers import plain, words
from fairvrp_kit.formats.tables.sources.rows import OPENING_ROWS, Sheet, SheetRow
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.model import MAX_CUSTOMERS
from fairvrp_kit.notes import Note

# The words that head each column. Where a table has two of them, the earlier wins.
_VEHICLE = ("vehicle", "driver", "van", "truck", "courier")
_ROUTE = ("route", "tour", "round")
_POSITION = ("position", "sequence", "seq", "stopsequence", "stoporder")
_ARRIVAL = ("arrival", "eta")
_OF_STOP = {"customer", "stop", "name", "id", "client", "shop", "order", "job", "node", "code", "ref", "reference"}
_BESIDE = {"name", "id", "no", "nr", "number", "assigned"}

Kind = Literal["id", "name", "customer"]  # the last is a number
_KINDS: tuple[Kind, ...] = ("id", "name", "customer")


class PlanTable(NamedTuple):
    rows: list[SheetRow]
    columns: dict[str, int]  # of vehicle, route, id, name, customer, position and arrival
    notes: list[Note]

    def cell(self, row: SheetRow, column: str) -> str:
        return _cell(row, self.columns[column]) if column in self.columns else ""


class _Reading(NamedTuple):
    """One way to take a column for the stops."""

    column: int
    kind: Kind
    stops: list[int | None]  # the customer that each row then has

    @property
    def found(self) -> int:
        return len(set(self.stops) - {None})


def find_plan_table(
    sheets: Sequence[Sheet], instance: Instance, index: StopIndex, vehicles: Sequence[str]
) -> PlanTable | None:
    """None if the sheets have no table of vehicles and stops."""
    known = {label_key(name) for name in vehicles}
    for find_header in (_worded_header, lambda rows: _header_above(rows, known)):
        for sheet in sheets:
            if header := find_header(list(islice(sheet.rows(), OPENING_ROWS))):
                finder = _ColumnFinder(header, _body(sheet, header), index)
                if table := finder.table(known, _id_headers(instance)):
                    return table
    return None


def _worded_header(rows: Sequence[SheetRow]) -> SheetRow | None:
    for row in rows:
        owners = _headed(row, (*_VEHICLE, *_ROUTE))
        others = (cell for column, cell in enumerate(row.cells) if column not in owners)
        if owners and any(_OF_STOP & set(words(cell)) for cell in others):
            return row
    return None


def _header_above(rows: Sequence[SheetRow], vehicles: set[str]) -> SheetRow | None:
    """For a header in other words, or none: the table starts where the vehicles' names do."""
    names = {name for name in vehicles if not name.isdecimal()}
    above = None
    for row in rows:
        present = names & set(map(label_key, row.cells))
        if len(present) > 1:  # a column for each vehicle, which is another layout
            return None
        if present and len(row.cells) > 1:
            return above or SheetRow(row.line._replace(number=row.line.number - 1), [])
        above = row if len(row.cells) > 1 else None
    return next((row for row in rows if len(row.cells) > 1 and _headed(row, (*_VEHICLE, *_ROUTE))), None)


def _body(sheet: Sheet, header: SheetRow) -> list[SheetRow]:
    below = (row for row in sheet.rows() if row.line.number > header.line.number)
    rows = list(islice((row for row in below if not row.is_total and row.cells != header.cells), 4 * MAX_CUSTOMERS))
    if not rows:
        raise header.line.error("there are no stops. Give a row for each.")
    if len(rows) == 4 * MAX_CUSTOMERS:
        raise rows[-1].line.error(f"the list is past the limit of {MAX_CUSTOMERS} stops. Give one day's plan.")
    return rows


def _headed(header: SheetRow, names: Iterable[str]) -> list[int]:
    """The columns with one of these headers, as in "Driver" and "Driver name"."""
    cores = ["".join(word for word in words(cell) if word not in _BESIDE) for cell in header.cells]
    return [
        column for name in names for column, cell in enumerate(header.cells) if name in (plain(cell), cores[column])
    ]


def _id_headers(instance: Instance) -> list[str]:
    """routes.csv has the ids under the header that they have in the table of stops."""
    own = [header for header, cells in instance.cells.items() if cells == instance.ids]
    return [*(plain(f"stop's {header}") for header in own), *map(plain, own), "id"]


def _cell(row: SheetRow, column: int) -> str:
    """Without the apostrophe that keeps text from being a formula."""
    cell = row.cell(column)
    return cell[1:] if cell[:2] in ("'=", "'+", "'-", "'@") else cell


class _ColumnFinder:
    def __init__(self, header: SheetRow, rows: list[SheetRow], index: StopIndex) -> None:
        self._header = header
        self._rows = rows
        self._index = index
        self._width = max(len(header.cells), len(rows[0].cells))
        self._columns: dict[str, int] = {}
        self._notes: list[Note] = []

    def table(self, vehicles: set[str], id_headers: Sequence[str]) -> PlanTable | None:
        self._take("route", _headed(self._header, _ROUTE))
        self._find_vehicles(vehicles)
        if not self._columns:
            return None
        self._take("position", _headed(self._header, _POSITION))
        self._take("arrival", _headed(self._header, _ARRIVAL))
        self._take("id", self._exactly(id_headers))
        self._take("name", self._exactly(["name"]))
        self._find_stops()
        self._take("position", [column for column in self._free() if self._counts_visits(column)])
        return PlanTable(self._rows, self._columns, self._notes) if self._columns.keys() & set(_KINDS) else None

    def _take(self, name: str, candidates: Iterable[int]) -> None:
        for column in candidates:
            if name not in self._columns and column not in self._columns.values():
                self._columns[name] = column

    def _free(self) -> list[int]:
        return [column for column in range(self._width) if column not in self._columns.values()]

    def _exactly(self, headers: Sequence[str]) -> list[int]:
        return [column for name in headers for column, cell in enumerate(self._header.cells) if plain(cell) == name]

    def _keys(self, column: int) -> list[str]:
        return [label_key(_cell(row, column)) for row in self._rows]

    def _is_numeric(self, column: int) -> bool:
        return all(key.isdecimal() for key in self._keys(column) if key)

    def _is_mostly(self, column: int, labels: set[str]) -> bool:
        """A few may match by chance, as where a depot is called after its driver."""
        keys = list(filter(None, self._keys(column)))
        return 2 * sum(key in labels for key in keys) > len(keys)

    def _find_vehicles(self, vehicles: set[str]) -> None:
        headed = _headed(self._header, _VEHICLE)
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
            elif other.kind != "customer" and not self._is_numeric(other.column) and 2 * other.found > best.found:
                self._take(other.kind, [other.column])
        if best.kind == "customer":  # so that the match can say that these labels are unknown
            self._take("name", (column for column in misfits if plain(self._header.cell(column)) == "name"))

    def _readings(self) -> list[_Reading]:
        """Numbers match by chance, so they need a header that speaks of stops."""
        readings = []
        for column in self._free():
            numeric = self._is_numeric(column)
            if not numeric or _OF_STOP & set(words(self._header.cell(column))) or len(self._free()) == 1:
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
        owners = self._keys(self._columns.get("vehicle", self._columns.get("route", 0)))
        counted = [(owner, str(number)) for owner, rows in Counter(owners).items() for number in range(1, rows + 1)]
        return sorted(zip(owners, self._keys(column), strict=True)) == sorted(counted)

    def _note_doubt(self, reading: _Reading) -> None:
        meaning = "numbers in the order of the stops" if reading.kind == "customer" else f"{reading.kind}s"
        text = f"The plan's cells under {self._header.cell(reading.column)!r} are taken for {meaning}."
        if text not in self._notes:
            self._notes.append(Note("guess", text))
