"""Finding a table of vehicles in a file, and the use of each of its columns."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from fairvrp_kit.formats.tables.amounts import is_blank
from fairvrp_kit.formats.tables.headers import dimension_of, holds_units, main_words, plain, with_units, words
from fairvrp_kit.formats.tables.labels import label_key
from fairvrp_kit.formats.tables.numbers import is_numeric
from fairvrp_kit.formats.tables.rows import OPENING_ROWS, Row, Sheet
from fairvrp_kit.formats.text import Line
from fairvrp_kit.problem.errors import InputError, listed, suggest
from fairvrp_kit.problem.model.instance import MAX_CUSTOMERS
from fairvrp_kit.problem.model.times import TIME_UNITS, time_of_day
from fairvrp_kit.problem.notes import Note

# The headers for each column. Where a table has two for the name, the earlier wins.
HEADERS = {
    "name": ("name", "vehicle", "vehiclename", "van", "truck", "driver", "drivername", "id", "vehicleid", "type"),
    "count": ("count", "quantity", "qty", "numavailable"),
    "start": ("start", "startdepot", "startlocation", "depot", "base", "home"),
    "end": ("end", "enddepot", "endlocation"),
    "earliest": ("earliest", "shiftstart", "starttime", "earlieststart", "twearly", "depart", "departure"),
    "latest": ("latest", "shiftend", "endtime", "latestend", "latestreturn", "twlate"),
    "max_duration": ("maxduration", "maximumduration"),
    "max_stops": ("maxstops", "maximumstops", "maxtasks", "maxorders", "maxjobs", "maxordercount", "maxvisits"),
    "share": ("share", "fte"),
    "carried": ("carried", "carriedover"),
    "skills": ("skills", "skill", "equipment"),
}
_UNSUPPORTED = {"break": "breaks", "lunch": "breaks", "pause": "breaks", "reload": "reloading", "trip": "reloading"}
_UNSUPPORTED |= {"pickup": "pickups"}
_OF_COST = {"cost", "costs", "price", "wage", "rate"}
_OF_RECORDS = {"id", "phone", "tel", "mobile", "plate", "registration", "year", "code", "no", "nr"}
OPEN_ENDS = ("none", "open", "anywhere")


class FleetTable:
    """`places` gives the index of each column that is read, and `capacities` that of each dimension."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self.sheet, self.header = _likeliest(sheets)
        body = (row for row in self.sheet.rows() if row.line.number > self.header.line.number and not row.is_total)
        self.rows = list(islice(body, MAX_CUSTOMERS + 1))
        if self.rows and len(self.rows[0].cells) > 1 and holds_units(self.rows[0]):
            self.header = with_units(self.header, self.rows.pop(0))
        if not 1 <= len(self.rows) <= MAX_CUSTOMERS:
            raise self.header.line.error(f"a fleet needs 1 to {MAX_CUSTOMERS} vehicles. Give each a row.")
        for row in self.rows:
            if self.sheet.delimiter and len(row.cells) > len(self.header.cells):
                raise row.line.error("there are more cells than headers. Put quotation marks round a list of skills.")
            if len(self.header.cells) > 1 and not any(map(str.isalnum, "".join(row.cells))):
                raise row.line.error("this row has no word or number, so it is no vehicle. Remove it.")
        self.places: dict[str, int] = {}
        self.capacities: dict[str, int] = {}
        for index, header in sorted(enumerate(self.header.cells), key=lambda cell: _rank_as_name(cell[1])):
            self._take(index, header)
        self.notes = tuple(self._on_unused())

    def cell(self, row: Row, column: str) -> str:
        return row.cell(self.places[column]) if column in self.places else ""

    def heading(self, column: str) -> str:
        return self.header.cells[self.places[column]] if column in self.places else column

    def named_depots(self, columns: Sequence[Sequence[str]]) -> list[int]:
        """The stops at which some vehicle starts or ends, given the columns that label the stops."""
        ends = ((row.line, self.cell(row, column)) for row in self.rows for column in ("start", "end"))
        named = ((line, cell) for line, cell in ends if cell.casefold() not in OPEN_ENDS and not is_blank(cell))
        return sorted({find_stop(line, cell, columns) for line, cell in named})

    @property
    def uses_the_depot(self) -> bool:
        return any(is_blank(self.cell(row, "start")) for row in self.rows)

    def _take(self, index: int, header: str) -> None:
        if "capacity" in main_words(header) or plain(header) in ("payload", "maxload"):
            known, key = self.capacities, dimension_of(header)
        elif column := _column_of(header):
            known, key = self.places, column
        else:
            return
        if key in known and key != "name":
            raise self.header.line.error(f"{self.header.cells[known[key]]!r} and {header!r} mean the same. Keep one.")
        known.setdefault(key, index)

    def _on_unused(self) -> Iterator[Note]:
        """Nearly every figure about a vehicle is a limit, so one that is not understood is refused."""
        used, ignored = {*self.places.values(), *self.capacities.values()}, []
        for index, header in enumerate(self.header.cells):
            cells = [row.cell(index) for row in self.rows if not is_blank(row.cell(index))]
            parts = {word.removesuffix("s").removesuffix("ing") for word in main_words(header)}
            if index in used or not cells:
                continue
            if features := sorted({_UNSUPPORTED[word] for word in parts & _UNSUPPORTED.keys()}):
                raise self.header.line.error(f"{features[0]} ({header!r}) are not supported. Remove the column.")
            has_figures = any(
                is_numeric(cell) or re.match(r"\d[\d.,:]*(\s|-|$)", cell) or time_of_day(cell) for cell in cells
            )
            if parts & _OF_COST:
                yield Note("costs", f"Costs per vehicle ({header!r}) are not used: the budget is on travel alone.")
            elif has_figures and not parts & _OF_RECORDS and _column_of(header) != "name":
                hint = suggest(header.casefold(), [*HEADERS, "capacity"])
                raise self.header.line.error(
                    f"{header!r} may be a limit, but is not known. Rename or remove it. {hint}"
                )
            else:
                ignored.append(header)
        if ignored:
            yield Note("ignored_columns", f"These columns of the fleet are ignored: {', '.join(ignored)}.")


def find_stop(line: Line, label: str, columns: Sequence[Sequence[str]]) -> int:
    for column in columns:
        found = [stop for stop, cell in enumerate(column) if label_key(cell) == label_key(label)]
        if len(found) > 1:
            raise line.error(f"{len(found)} stops are called {label[:40]!r}. Name the one that is meant by its id.")
        if found:
            return found[0]
    hint = suggest(label, filter(None, columns[0])) if columns else "Give the stops a column name."
    timed = " For a shift, head the columns earliest and latest." if time_of_day(label) else ""
    raise line.error(f"a vehicle starts or ends at {label[:40]!r}, which is none of the stops. {hint}{timed}")


def _column_of(header: str) -> str | None:
    key = "".join(word for word in main_words(header) if word not in TIME_UNITS)
    return next((column for column, options in HEADERS.items() if key in options), None)


def _rank_as_name(header: str) -> int:
    return HEADERS["name"].index(plain(header)) if plain(header) in HEADERS["name"] else 0


def _likeliest(sheets: Sequence[Sheet]) -> tuple[Sheet, Row]:
    """By the sheet's name, and then by the most headers that are known. A table of stops is none."""

    def known(row: Row) -> int:
        if {"lat", "latitude", "x", "demand"} & {word for cell in row.cells[:200] for word in main_words(cell)}:
            return 0
        return sum(bool(_column_of(cell)) or "capacity" in main_words(cell) for cell in row.cells[:200])

    found = [
        (bool({"fleet", "vehicles", "vans", "drivers"} & set(words(sheet.name))), count, sheet, row)
        for sheet in sheets
        for row in islice(sheet.rows(), OPENING_ROWS)
        if (count := known(row))
    ]
    if not found:
        subject = sheets[0].path if sheets else "The fleet"
        raise InputError(
            f"{subject} has no header row of a fleet. Head its columns {listed(['name', 'capacity', 'count'])}."
        )
    return max(found, key=lambda each: each[:2])[2:]
