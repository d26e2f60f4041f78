"""CSV and xlsx files as rows of text cells, and the two ways to write a number in them."""

import csv
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from fairvrp_kit.formats.text import MAX_BYTES, Line, encoding_of
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.instance import MAX_CUSTOMERS

OPENING_ROWS = 50  # a header must be among these
MAX_COLUMNS = 2 * MAX_CUSTOMERS
MAX_LINE = 40 * MAX_COLUMNS
_SPACES = re.compile(r"(?<=\d)[ '\u2019\u00a0\u202f](?=\d{3}\b)")
_STYLES = {
    ".": re.compile(r"[-+]?([1-9]\d{0,2}(,\d{3})+|\d*)(\.\d*)?([eE][-+]?\d+)?"),
    ",": re.compile(r"[-+]?([1-9]\d{0,2}(\.\d{3})+|\d*)(,\d*)?([eE][-+]?\d+)?"),
}


class Row(NamedTuple):
    line: Line
    cells: list[str]  # stripped, and without the empty ones at the end

    @property
    def is_total(self) -> bool:
        """The row of sums that spreadsheets put under a table."""
        return next(filter(None, self.cells)).casefold().rstrip(":") in ("total", "totals", "grand total", "sum")


class Sheet(NamedTuple):
    """`rows` gives the rows that are not empty, afresh at each call. A workbook has no `delimiter`."""

    rows: Callable[[], Iterator[Row]]
    delimiter: str = ""


def is_workbook(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(4)
    if start == b"\xd0\xcf\x11\xe0":
        raise InputError(f"{path} is an old or password-protected Excel file. Save it as plain .xlsx or CSV.")
    return start == b"PK\x03\x04"


def sheets(path: Path) -> Iterator[Sheet]:
    """The ways to read the file: each sheet of a workbook, or each delimiter of a text file."""
    if is_workbook(path):
        yield from _worksheets(path)
        return
    for delimiter in "\t;,|":
        yield Sheet(partial(_text_rows, path, delimiter), delimiter)


def _row(path: Path, number: int, values: Iterable[object]) -> Iterator[Row]:
    cells = ["" if value is None else str(value).strip().strip("\ufeff\u200b\x1a\0") for value in values]
    while cells and not cells[-1]:
        cells.pop()
    if cells:
        yield Row(Line(path, number, ""), cells)


def _text_rows(path: Path, delimiter: str) -> Iterator[Row]:
    with path.open(encoding=encoding_of(path), errors="replace", newline="") as file:

        def lines() -> Iterator[str]:
            while line := file.readline(MAX_LINE):
                if len(line) == MAX_LINE:
                    raise csv.Error(f"the line is past the limit of {MAX_LINE} characters")
                yield line

        reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
        try:
            for cells in reader:
                yield from _row(path, reader.line_num, cells)
        except csv.Error as error:
            raise Line(path, reader.line_num, "").error(f"{error}. Look for a stray quotation mark.") from None


def _worksheets(path: Path) -> Iterator[Sheet]:
    import openpyxl  # here, because most runs never need it

    def damaged(error: Exception) -> InputError:
        return InputError(f"{path} is not a readable xlsx workbook ({error}). Save it again as .xlsx or CSV.")

    def rows(sheet: Any) -> Iterator[Row]:
        sheet.reset_dimensions()  # the declared size may be false
        try:
            for number, values in enumerate(islice(sheet.iter_rows(values_only=True), 2**20), start=1):
                yield from _row(path, number, values[:MAX_COLUMNS])
        except Exception as error:
            raise damaged(error) from None

    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
        try:
            unpacked = sum(entry.file_size for entry in zipfile.ZipFile(file).infolist())
            book = openpyxl.load_workbook(file, read_only=True, data_only=True) if unpacked <= MAX_BYTES else None
        except Exception as error:  # openpyxl raises whatever its parsers raise
            raise damaged(error) from None
        if book is None:
            raise InputError(f"{path} unpacks past the limit of {MAX_BYTES // 10**6} MB. Give a smaller file.")
        yield from (Sheet(partial(rows, sheet)) for sheet in book.worksheets)


class NumberStyle:
    """Whether a sheet writes 1,234.5 or 1.234,5. One unmistakable number settles it for all."""

    def __init__(self, sheet: Sheet, cells: Iterable[tuple[Line, str]], never_thousands: bool = False) -> None:
        self.notes: tuple[str, ...] = ()
        sure: dict[str, tuple[Line, str]] = {}
        unsure: dict[str, tuple[Line, str]] = {}
        for line, cell in cells:
            text = _SPACES.sub("", cell)
            marks = [mark for mark, style in _STYLES.items() if style.fullmatch(text)]
            if len(marks) == 1:
                sure.setdefault(marks[0], (line, cell))
            elif marks and ("," in text or "." in text):
                unsure.setdefault("," if "," in text else ".", (line, cell))
        if not sheet.delimiter:
            # A workbook's own numbers reach us with points, whatever its text cells have.
            self._mark, self._points_are_decimal = "," if "," in sure else ".", True
        else:
            self._mark, self._points_are_decimal = next(iter(sure), "."), False
        if len(sure) == 2 and sheet.delimiter:
            (first, one), (second, other) = sure.values()
            raise second.error(f"{other!r} and {one!r} on line {first.number} differ in their decimal mark. Use one.")
        if "," in unsure and "," not in sure and not (sure and sheet.delimiter):
            line, cell = unsure[","]
            if sheet.delimiter != ";" and not never_thousands:
                raise line.error(f"the comma in {cell!r} may mark decimals or thousands. Write it like 1234 or 1.234.")
            self._mark = ","
        elif "." in unsure and not sure and sheet.delimiter == ";" and not never_thousands:
            self.notes = (f"The point in {unsure['.'][1]} is read as a decimal mark, not as thousands.",)

    def number(self, line: Line, cell: str, what: str, signed: bool = False) -> float:
        text = cell
        if not cell.isdigit() and ("," in cell or not self._points_are_decimal):
            text = _SPACES.sub("", cell).replace("\u2212", "-")
            if not _STYLES[self._mark].fullmatch(text):
                raise line.error(f"{what} is {cell[:40]!r}. Give a number, written like 12 or 12{self._mark}5.")
            text = text.replace(",", "") if self._mark == "." else text.replace(".", "").replace(",", ".")
        return line.to_number(text, what, signed)
