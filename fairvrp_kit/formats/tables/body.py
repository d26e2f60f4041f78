"""The rows under a header, and which of their columns are spoken for. Stops and fleets both start from this."""

import math
import re
from collections.abc import Container, Iterator, Mapping
from itertools import islice, takewhile

from fairvrp_kit.errors import listed, suggest
from fairvrp_kit.formats.tables.cells.numbers import is_numeric
from fairvrp_kit.formats.tables.choices import Choices
from fairvrp_kit.formats.tables.headers import holds_units, places_of, with_units
from fairvrp_kit.formats.tables.sources.rows import Sheet, SheetRow, is_blank
from fairvrp_kit.model.questions import columns_setting
from fairvrp_kit.notes import Note

_SUMMING = re.compile(
    r"(grand |sub-?)?(totals?|sum|totaal|summe|gesamt\w*|average)\b.*|.*\b(total|totals|sum):?", re.IGNORECASE
)
_REMARK = re.compile(
    r"[*#(]\s*\D.*|(notes?|remarks?|comments?|nb|ps|printed|exported|generated|page|source|end of)\b.*|.*:( .*)?",
    re.IGNORECASE | re.DOTALL,
)


class Body:
    """`places` gives the index of each column that is read, and `aside` those that the user has set aside."""

    def __init__(self, sheet: Sheet, header: SheetRow, choices: Choices, most: int) -> None:
        self.sheet = sheet
        self.choices = choices
        self.notes: list[Note] = []
        self.places: dict[str, int] = {}
        self.aside: set[int] = set()
        self._columns: dict[int, list[str]] = {}
        rows = sheet.rows()
        above = list(takewhile(lambda row: row.line.number < header.line.number, rows))
        # A printed list repeats its header on each page.
        self.rows = list(islice((row for row in rows if row.cells != header.cells), most))
        self.header = header
        if above and _is_subheader(header, above[-1]) and set(filter(None, header.cells)) & set(above[-1].cells):
            self.header = _joined(above[-1], header)
        elif self.rows and _is_subheader(self.rows[0], header) and not holds_units(self.rows[0]):
            self.header = _joined(header, self.rows.pop(0))
        if self.rows and len(self.rows[0].cells) > 1 and holds_units(self.rows[0]):
            self.header = with_units(self.header, self.rows.pop(0))

    @property
    def taken(self) -> set[int]:
        return {*self.places.values(), *self.aside}

    def free(self) -> Iterator[tuple[int, str]]:
        """The index and header of each column that has no use yet."""
        return ((index, header) for index, header in enumerate(self.header.cells) if index not in self.taken)

    def column(self, index: int) -> list[str]:
        if index not in self._columns:
            self._columns[index] = [row.cell(index) for row in self.rows]
        return self._columns[index]

    def values(self, index: int) -> list[str]:
        """The cells that are filled, each once."""
        return [cell for cell in dict.fromkeys(self.column(index)) if not is_blank(cell)]

    def cell(self, row: SheetRow, column: str) -> str:
        return row.cell(self.places[column]) if column in self.places else ""

    def heading(self, column: str) -> str:
        return self.header.cells[self.places[column]] if column in self.places else ""

    def setting(self, columns: Mapping[str, str]) -> str:
        """The `columns` key as the user gave it, and these besides."""
        return columns_setting({**self.choices.given, **columns})

    def without(self, index: int) -> str:
        """The setting that sets a column aside."""
        return self.setting({self.header.cells[index]: "none"})

    def set_aside(self, columns: Container[str]) -> None:
        """The name of one of our `columns` need not be a header."""
        for wanted in self.choices.aside:
            self.aside.update(places_of(wanted, self.header) if wanted.casefold() in columns else self._named(wanted))

    def chosen(self, wanted: str) -> int:
        first, *others = self._named(wanted)
        if others:
            raise self.header.line.error(f"there are two columns {wanted!r}. Keep one.")
        return first

    def _named(self, wanted: str) -> list[int]:
        if found := places_of(wanted, self.header):
            return found
        hint = suggest(wanted, filter(None, self.header.cells))
        raise self.header.line.error(f"columns names {wanted!r}, but there is no such header. {hint}")

    def leave_out(self, reasons: Mapping[int, str]) -> None:
        """Drop the rows on these lines, and say so."""
        for row in self.rows:
            if reason := reasons.get(row.line.number):
                text = f"Line {row.line.number} of {self.sheet.title} is left out as {reason}: {row.first[:40]!r}."
                self.notes.append(Note("row_left_out", text))
        self.rows = [row for row in self.rows if row.line.number not in reasons]
        self._columns.clear()
        hidden = self.sheet.hidden()
        if shown := [f"{row.line.number} ({row.first[:40]})" for row in self.rows if row.line.number in hidden]:
            text = f"These rows of {self.sheet.title} are hidden, and are planned all the same: {listed(shown)}."
            self.notes.append(Note("hidden_rows", f"{text} To leave one out, delete it."))

    def adds_up(self, row: SheetRow) -> bool:
        """Whether one of its figures is the sum of those above it."""
        above = [each for each in self.rows if each.line.number < row.line.number]
        for index, cell in enumerate(row.cells):
            terms = [figure for each in above if (figure := _figure(each.cell(index)))]
            if len(terms) > 1 and math.isclose(sum(terms), _figure(cell)):
                return True
        return False


def speaks_of_totals(row: SheetRow) -> bool:
    return bool(_SUMMING.fullmatch(row.first[:100]))


def is_remark(row: SheetRow) -> bool:
    """A cell on its own, which reads as a sentence and not as a name."""
    text = row.first[:200]
    is_sentence = len(text.split()) > 5 or (len(text.split()) > 2 and text.endswith(("!", "?")))
    is_alone = sum(map(bool, row.cells)) == 1 and any(map(str.isalpha, text))
    return is_alone and (is_sentence or bool(_REMARK.fullmatch(text)))


def _figure(cell: str) -> float:
    try:
        return float(cell.replace(",", ".")) if is_numeric(cell) else 0
    except ValueError:
        return 0


def _is_subheader(row: SheetRow, header: SheetRow) -> bool:
    """Whether its cells divide a header that spans several columns, as "from" and "to" divide "Time window"."""
    if any(cell[:1].isdigit() for cell in row.cells) or row.cells[0] not in ("", header.cells[0]):
        return False
    return any(
        row.cell(index - 1) and cell and header.cell(index) in ("", header.cell(index - 1))
        for index, cell in enumerate(row.cells[1:], start=1)
    )


def _joined(header: SheetRow, row: SheetRow) -> SheetRow:
    cells, parent = [], ""
    for index in range(max(len(header.cells), len(row.cells))):
        own = row.cell(index)
        parent = header.cell(index) or (parent if own else "")
        cells.append(f"{parent} {own}".strip() if own != parent else own)
    return header._replace(cells=cells)
