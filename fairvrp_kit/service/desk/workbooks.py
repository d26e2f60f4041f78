"""The tables that the desk writes. They are workbooks, in which text cannot be taken for a formula."""

import io
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path

from openpyxl import Workbook

from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.tables.sources.rows import OPENING_ROWS, Stored
from fairvrp_kit.formats.tables.sources.sheets import file_sheets
from fairvrp_kit.report.workbook import writable

Rows = list[list[str]]


def workbook_of(rows: Iterable[Sequence[str]]) -> bytes:
    book, content = Workbook(), io.BytesIO()
    for number, row in enumerate(rows, start=1):
        for place, text in enumerate(row, start=1):
            if isinstance(text, Stored):
                book.worksheets[0].cell(number, place, float(text))
            elif text:
                book.worksheets[0].cell(number, place, writable(text)).data_type = "s"
    book.save(content)
    return content.getvalue()


def with_late_rows(stops: Path, late: Path, headers: Sequence[str]) -> bytes:
    """A row that is there already, such as the depot's, is not added again."""
    rows, place = _rows_with(headers, stops)
    late_rows, late_place = _rows_with(headers, late)
    by_header = (dict(zip(late_rows[late_place], row, strict=False)) for row in late_rows[late_place + 1 :])
    known = {tuple(filter(None, row)) for row in rows}
    added = ([cells.get(header, "") for header in rows[place]] for cells in by_header)
    if not (new := [row for row in added if tuple(filter(None, row)) not in known]):
        raise InputError("The day has all of these orders already.")
    return workbook_of([*rows, *new])


def _rows_with(headers: Sequence[str], path: Path) -> tuple[Rows, int]:
    """Those of the sheet that has these headers, and the place of theirs."""
    for sheet in file_sheets(path):
        for place, row in enumerate(islice(sheet.rows(), OPENING_ROWS)):
            if set(filter(None, row.cells)) == set(filter(None, headers)):
                return [row.cells for row in sheet.rows()], place
    raise InputError(
        f"Late orders need the day's own headers, in one row: {listed(headers)}. Or replace all the orders."
    )
