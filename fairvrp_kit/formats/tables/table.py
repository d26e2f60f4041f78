"""Finding a table of stops in a file, and the use of each of its columns."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice

from fairvrp_kit.formats.tables.headers import (
    HEADERS,
    NEEDS,
    TIMES_OF_DAY,
    Choices,
    address_headers,
    closeness,
    dimension_of,
    holds_units,
    is_further_demand,
    pickup_dimension,
    places_of,
    plain,
    with_units,
)
from fairvrp_kit.formats.tables.rows import OPENING_ROWS, Row, Sheet, Unsaved
from fairvrp_kit.formats.text import Line
from fairvrp_kit.problem.errors import listed, suggest
from fairvrp_kit.problem.model.instance import MAX_CUSTOMERS, columns_setting
from fairvrp_kit.problem.notes import Note

_LABELS = ("name", "id", "type", *NEEDS)  # the columns that hold text


class Table:
    """The rows under a header. `places` gives the index of each column that is read, and `further` of further demands.

    `dimensions` are those in which a fleet has capacities.
    """

    def __init__(self, sheet: Sheet, header: Row, choices: Choices, dimensions: Sequence[str] = ()) -> None:
        self.sheet, self.header, self.choices = sheet, header, choices
        self.notes: list[Note] = []
        self.rows = list(islice(self._body(), MAX_CUSTOMERS + 2))
        if self.rows and holds_units(self.rows[0]):
            self.header = with_units(header, self.rows.pop(0))
        if not 2 <= len(self.rows) <= MAX_CUSTOMERS + 1:
            last = (self.rows or [header])[-1].line
            raise last.error(f"a table needs a depot and 1 to {MAX_CUSTOMERS} customers, which is the limit.")
        self._check_widths()
        self.aside = {index for wanted in choices.aside for index in self._set_aside(wanted)}
        self.places = {column: self._chosen(wanted) for column, wanted in choices.chosen.items()}
        self.further = {dimension: self._chosen(wanted) for dimension, wanted in choices.further.items()}
        self.pickups = {dimension: self._chosen(wanted) for dimension, wanted in choices.pickups.items()}
        self._find_pickups()
        self._find_dimensions(dimensions)
        for column in HEADERS:
            if column not in self.places and not choices.leaves_out(column):
                self._find(column)
        for index, cell in enumerate(self.header.cells):
            if index not in self.taken and is_further_demand(cell) and self._could_be("demand", index, loose=True):
                self.further.setdefault(dimension_of(cell), index)
        if "name" not in self.places and not choices.leaves_out("name"):
            self._guess_names()

    @property
    def taken(self) -> set[int]:
        return {*self.places.values(), *self.further.values(), *self.pickups.values(), *self.aside}

    def _find_pickups(self) -> None:
        for index, cell in enumerate(self.header.cells):
            dimension = pickup_dimension(cell)
            if dimension is not None and index not in self.taken and self._could_be("pickup", index, loose=True):
                self.pickups.setdefault(dimension, index)

    def _find_dimensions(self, dimensions: Sequence[str]) -> None:
        """A column "demand volume", or just "Volume", for each capacity of the fleet. The first may be the demand."""
        for dimension in dimensions:
            for index, cell in enumerate(self.header.cells if dimension and dimension not in self.further else ()):
                if index not in self.taken and dimension_of(cell) == dimension:
                    self.further.setdefault(dimension, index)
        plain_demand = any(closeness(cell, "demand") for i, cell in enumerate(self.header.cells) if i not in self.taken)
        if self.further and "demand" not in self.places and not plain_demand and not self.choices.leaves_out("demand"):
            self.places["demand"] = self.further.pop(min(self.further, key=self.further.__getitem__))

    def _body(self) -> Iterator[Row]:
        for row in self.sheet.rows():
            if row.line.number <= self.header.line.number or row.cells == self.header.cells:
                continue  # a printed list repeats its header on each page
            if not row.is_total or self._has_position(row):
                yield row
            else:
                self.notes.append(Note("row_left_out", f"Line {row.line.number} is left out as a row of totals."))

    def _has_position(self, row: Row) -> bool:
        """A filling station may be called Total. Nobody adds up latitudes, and if they do the sum is too large."""
        cells = [row.cell(index) for index, cell in enumerate(self.header.cells) if closeness(cell, "lat")]
        return any(cell.lstrip("-").replace(",", ".").partition(".")[0] in map(str, range(1, 91)) for cell in cells)

    def _check_widths(self) -> None:
        width, delimiter = len(self.header.cells), self.sheet.delimiter
        for row in self.rows:
            if delimiter and len(row.cells) > width:
                raise row.line.error(
                    f"there are {len(row.cells)} cells under {width} headers. Put quotation marks round "
                    f"a name or number that holds {delimiter!r}, or give each column a header."
                )

    def _set_aside(self, wanted: str) -> list[int]:
        return places_of(wanted, self.header) if wanted.casefold() in HEADERS else self._required(wanted)

    def _required(self, wanted: str) -> list[int]:
        if found := places_of(wanted, self.header):
            return found
        hint = suggest(wanted, filter(None, self.header.cells))
        raise self.header.line.error(f"columns names {wanted!r}, but there is no such header. {hint}")

    def _chosen(self, wanted: str) -> int:
        first, *others = self._required(wanted)
        if others:
            raise self.header.line.error(f"there are two columns {wanted!r}. Keep one.")
        return first

    def _find(self, column: str) -> None:
        # Ids stand in for names where there are none, so one column may be both.
        taken = {index for key, index in self.places.items() if {key, column} != {"name", "id"}}
        taken |= {*self.aside, *self.further.values(), *self.pickups.values()}
        ranks = {
            index: rank
            for index, cell in enumerate(self.header.cells)
            if index not in taken and (rank := closeness(cell, column)) and self._could_be(column, index, rank[0])
        }
        if column == "name":  # any header for names is better than one for ids
            ranks = {index: (rank[1] > 2, rank[1]) for index, rank in ranks.items()}
        best = [index for index, rank in ranks.items() if rank == min(ranks.values())]
        if len(best) > 1 and column not in _LABELS:
            headers = [self.header.cells[index] for index in best]
            raise self.header.line.error(
                f"there are two columns for {column}: {listed(map(repr, headers))}. "
                f"Keep one, or choose with {self.setting({column: headers[0]})}."
            )
        if best:
            self.places[column] = best[0]

    def _guess_names(self) -> None:
        """Under a header such as "Florist", names show by being words that all differ."""
        for index, header in enumerate(self.header.cells):
            cells = self.column(index)
            is_free = header and index not in self.taken
            if is_free and len(set(cells)) == len(cells) and all(cell[:1].isalpha() for cell in cells):
                self.places["name"] = index
                return

    def setting(self, columns: Mapping[str, str]) -> str:
        """The `columns` key as the user gave it, and these besides."""
        return columns_setting({**self.choices.given, **columns})

    def _could_be(self, column: str, index: int, loose: bool) -> bool:
        """A header that only resembles the column's needs figures under it: "Services" may list what is done."""
        cells = [cell for cell in self.column(index) if cell.strip("-")]
        if column in _LABELS:
            return bool(cells)
        if column in TIMES_OF_DAY:  # "Open" may say yes or no
            return any(isinstance(cell, Unsaved) or _is_figure(cell) for cell in cells) or not cells
        if not loose and column != "position":
            return True
        figures = sum(isinstance(cell, Unsaved) or _is_figure(cell) for cell in cells)
        return 2 * figures > len(cells)

    def column(self, index: int) -> list[str]:
        return [row.cell(index) for row in self.rows]

    def cells(self, column: str) -> list[tuple[Line, str]]:
        """Empty if the table has no such column."""
        return [(row.line, row.cell(self.places[column])) for row in self.rows if column in self.places]

    def heading(self, column: str) -> str:
        return self.header.cells[self.places[column]] if column in self.places else ""


def _is_figure(cell: str) -> bool:
    """A number, perhaps with a unit, a compass letter or a second number."""
    return cell.upper().removeprefix("POINT").lstrip("+-\u2212([' .NSEW")[:1].isdigit() and len(plain(cell)) < 50


def find_table(
    sheets: Sequence[Sheet], choices: Choices, has_matrix: bool, dimensions: Sequence[str] = ()
) -> Table | None:
    """The first sheet with positions, else with any two of our columns. None if no row could be a header."""
    found = [(sheet, *_best_header(sheet, choices)) for sheet in sheets]
    if sheets and sheets[0].delimiter:
        found.sort(key=lambda reading: -len(reading[2]))  # the right delimiter shows the most columns
    enough: tuple[Callable[[Row, set[str]], object], ...] = (
        lambda _, columns: not has_matrix and _has_positions(columns),
        lambda _, columns: len(columns) >= 2,
        lambda header, columns: columns and (has_matrix or address_headers(header)),
    )
    for is_enough in enough:
        for sheet, header, columns in found:
            if header and is_enough(header, columns):
                return Table(sheet, header, choices, dimensions)
    return None


def lists_stops(sheet: Sheet) -> bool:
    return bool(_best_header(sheet, Choices(None))[1] - {"name", "id"})


def _has_positions(columns: set[str]) -> bool:
    return "position" in columns or {"x", "y"} <= columns or {"lat", "lon"} <= columns


def _best_header(sheet: Sheet, choices: Choices) -> tuple[Row | None, set[str]]:
    """The first of the rows that name the most columns, and those columns."""
    headers = ((row, _named(row, choices)) for row in islice(sheet.rows(), OPENING_ROWS))
    return max(headers, key=lambda header: len(header[1]), default=(None, set()))


def _named(row: Row, choices: Choices) -> set[str]:
    """Each cell counts for one column. "Depot" is left out, since it is far more often a name than a header."""
    chosen = {index: column for column, wanted in choices.chosen.items() for index in places_of(wanted, row)}
    # A fleet's sheet has times and skills too.
    order = sorted((key for key in HEADERS if key not in (*TIMES_OF_DAY, *NEEDS)), key=lambda column: column == "name")
    named = {
        chosen.get(index) or next((column for column in order if closeness(cell, column)), "")
        for index, cell in enumerate(row.cells[:200])
        if index in chosen or (any(map(str.isalpha, cell)) and "depot" not in plain(cell))
    }
    return named - {""}
