"""The visible sheets of an xlsx workbook."""

import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from io import BytesIO
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.tables.sources.rows import MAX_COLUMNS, Sheet, SheetRow, Unsaved, as_rows
from fairvrp_kit.formats.text import MAX_BYTES

_MAX_ROWS = 2**20
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell [^>]*?ref=.([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})")
_ROW = re.compile(rb"<(?:\w+:)?row (?=[^>]*\bhidden=.(?:1|true))[^>]*?\br=.(\d{1,7})")
_TOKEN = re.compile(r'[-0#() +]|\\[-\d() +./]|"[-\d() +./]*"')  # of a number format: a digit's place, or fixed text
_OF_DIGITS = re.compile(f"(?:{_TOKEN.pattern}){{2,40}}")


class _Merge(NamedTuple):
    """Cells that are merged down a column."""

    column: int
    last_row: int


class _Layout(NamedTuple):
    merges: dict[int, list[_Merge]]  # by their first row
    hidden: set[int]


def is_workbook(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == b"PK\x03\x04"


def worksheets(path: Path) -> list[Sheet]:
    from openpyxl.reader.excel import ExcelReader  # here, because most runs never need it

    content = path.read_bytes()

    @cache
    def reader(values: bool) -> Any:
        """openpyxl shows either formulas or their saved values, and it takes both to see that one is missing."""
        opened = ExcelReader(BytesIO(content), read_only=True, data_only=values)
        opened.read()
        return opened

    def book(values: bool) -> Any:
        return reader(values).wb

    with _parsing(path):
        unpacked = sum(entry.file_size for entry in zipfile.ZipFile(BytesIO(content)).infolist())
    if unpacked > MAX_BYTES:
        raise InputError(f"{path} unpacks past the limit of {MAX_BYTES // 10**6} MB. Give a smaller file.")
    with _parsing(path):
        names = [sheet.title for sheet in book(False).worksheets if sheet.sheet_state == "visible"]

    @cache
    def layout(name: str) -> _Layout:
        with _parsing(path):
            part = next(link.target for sheet, link in reader(False).parser.find_sheets() if sheet.name == name)
            return _layout(reader(False).archive.read(part))

    def sheet(name: str) -> Sheet:
        return Sheet(path, lambda: _rows(path, book, name, layout(name)), name=name, hidden=lambda: layout(name).hidden)

    return list(map(sheet, names))


def _layout(xml: bytes) -> _Layout:
    """openpyxl shows neither merged cells nor hidden rows unless it loads every cell into memory."""
    from openpyxl.utils import column_index_from_string

    merges: dict[int, list[_Merge]] = {}
    for letters, first, last in _MERGED.findall(xml):
        merges.setdefault(int(first), []).append(_Merge(column_index_from_string(letters.decode()) - 1, int(last)))
    return _Layout(merges, set(map(int, _ROW.findall(xml))) if b"hidden=" in xml else set())


def _filled_down(records: Iterator[tuple[int, list[object]]], layout: _Layout) -> Iterator[tuple[int, list[object]]]:
    """A merged cell counts for each of its rows that has a cell of its own."""
    running: dict[_Merge, object] = {}
    for number, values in records:
        running = {merge: value for merge, value in running.items() if number <= merge.last_row}
        if running and any(value not in (None, "") for value in values):
            values += [None] * (1 + max(merge.column for merge in running) - len(values))
            for merge, value in running.items():
                values[merge.column] = value
        running |= {
            merge: values[merge.column] for merge in layout.merges.get(number, ()) if merge.column < len(values)
        }
        yield number, values


@contextmanager
def _parsing(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            yield
    except Exception as error:  # openpyxl raises whatever its parsers raise
        raise InputError(f"{path} is not a readable xlsx workbook ({error}). Save it again as .xlsx or CSV.") from None


def _rows(path: Path, book: Callable[[bool], Any], name: str, layout: _Layout) -> Iterator[SheetRow]:
    def cells(values: bool) -> Iterator[tuple[int, Any]]:
        sheet = book(values)[name]
        sheet.reset_dimensions()  # the declared size may be false
        yield from enumerate(islice(sheet.iter_rows(), _MAX_ROWS), start=1)

    def records() -> Iterator[tuple[int, list[object]]]:
        saved_rows = cells(values=True)  # parsed only as far as the last formula
        for number, row in cells(values=False):
            saved = row
            if any(cell.data_type == "f" for cell in row):
                saved = next(found for place, found in saved_rows if place == number)
            yield number, list(map(_value, row[:MAX_COLUMNS], saved))

    rows = as_rows(path, _filled_down(records(), layout))
    while True:
        with _parsing(path):  # never across a yield, where it would cover the caller's code too
            row = next(rows, None)
        if row is None:
            return
        yield row


def _value(cell: Any, saved: Any) -> object:
    # A formula that gave empty text has no value either, but it has that type.
    if cell.data_type == "f" and saved.value is None and saved.data_type != "str":
        return Unsaved(getattr(cell.value, "text", cell.value))
    if type(saved.value) is int and saved.value >= 0:
        return _with_leading_zeros(saved.value, saved.number_format) or saved.value
    return saved.value


def _with_leading_zeros(number: int, form: str) -> str | None:
    """A phone number or a code as the sheet shows it, where its format puts zeros or a country's code in front."""
    if not _OF_DIGITS.fullmatch(form):
        return None
    tokens = _TOKEN.findall(form)
    digits, shown = list(str(number)), []
    places = [index for index, token in enumerate(tokens) if token in ("0", "#")]
    for index, token in reversed(list(enumerate(tokens))):
        if index not in places:
            shown.append(token.strip('"\\'))
        elif not digits:
            shown.append(token.strip("#"))
        elif index == places[0]:  # the first place takes all the digits that are left
            shown.append("".join(digits))
        else:
            shown.append(digits.pop())
    text = "".join(reversed(shown)).strip()
    return text if places and re.match(r"\(?0\W*\d|\+\d{1,3}\D.{6}", text) else None
