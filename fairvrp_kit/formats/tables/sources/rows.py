"""Rows of text cells, which is what every source of a table is turned into."""

import unicodedata
from collections.abc import Callable, Container, Iterable, Iterator
from datetime import datetime, time, timedelta
from numbers import Real
from pathlib import Path
from typing import NamedTuple

from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.model import MAX_CUSTOMERS

OPENING_ROWS = 50  # a header must be among these
MAX_COLUMNS = 2 * MAX_CUSTOMERS
_GUARDED = "'=", "'+", "'-", "'@"  # the apostrophe only keeps the text from being a formula


class Stored(str):
    """A cell that held a number and not text, so that its point is beyond doubt."""


class Unsaved(str):
    """A formula whose value the workbook does not hold."""


class SheetRow(NamedTuple):
    line: Line
    cells: list[str]  # stripped, and without the empty ones at the end

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def first(self) -> str:
        return next(filter(None, self.cells))


class Sheet(NamedTuple):
    """`rows` gives the rows that are not empty, afresh at each call. Only a text file has a `delimiter`."""

    path: Path
    rows: Callable[[], Iterator[SheetRow]]
    delimiter: str = ""
    name: str = ""  # in its workbook
    hidden: Callable[[], Container[int]] = frozenset  # the numbers of the rows that do not show
    encoding: str = "utf_8"

    @property
    def title(self) -> str:
        return f"sheet {self.name!r} of {self.path.name}" if self.name else self.path.name


def as_rows(path: Path, records: Iterable[tuple[int, Iterable[object]]]) -> Iterator[SheetRow]:
    """From line numbers and values."""
    for number, values in records:
        cells = [_as_text(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield SheetRow(Line(path, number, ""), cells)


def _as_text(value: object) -> str:
    if type(value) is str:
        # _x000D_ is Excel's escape for the carriage return before a new line.
        text = unicodedata.normalize("NFC", value.replace("_x000D_", "")).strip().strip("\ufeff\u200b\x1a\0")
        return text[1:] if text.startswith(_GUARDED) else text
    if value is None or isinstance(value, Unsaved):
        return value or ""
    if isinstance(value, Real) and not isinstance(value, bool):
        return Stored(str(value).removesuffix(".0"))
    if isinstance(value, datetime) and value.year < 1900:  # a time of day, on a spreadsheet's day 0
        value = value.time()
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second, microseconds=value.microsecond)
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return str(value).strip()
