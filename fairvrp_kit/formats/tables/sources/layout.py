"""Where a table lies in a sheet: its header, which may take several rows, and the rows that only sum it up."""

import math
from collections.abc import Callable, Sequence
from itertools import islice, takewhile

from fairvrp_kit.formats.tables.cells.numbers import is_numeric
from fairvrp_kit.formats.tables.sources.rows import OPENING_ROWS, Sheet, SheetRow
from fairvrp_kit.formats.tables.vocabulary import mentions, says, terms
from fairvrp_kit.model.written import read_moment

WIDEST_HEADER = 200  # cells that are looked at
_UNITS = "goods|kg|g|t|lb|l|m3|ft3|seconds|minutes|hours|distance"
_SIGNS = ("", "°", "%", "deg", "degrees", "hh:mm", "h:mm", "hh:mm:ss", "hhmm")


def best_header(sheet: Sheet, use_of: Callable[[str], str | None]) -> tuple[SheetRow | None, set[str]]:
    """The first of the rows that name the most uses, and those. In a language that is not known, it is the widest."""

    def uses(row: SheetRow) -> set[str]:
        return set(filter(None, map(use_of, row.cells[:WIDEST_HEADER])))

    def promise(row: SheetRow) -> tuple[int, int]:
        named = len(uses(row)) - sum(map(is_numeric, row.cells[:WIDEST_HEADER]))
        return 0 if named == 1 else named, sum(map(bool, row.cells))

    header = max(islice(sheet.rows(), OPENING_ROWS), key=promise, default=None)
    return (header, uses(header)) if header and promise(header)[0] >= 0 else (None, set())


def header_and_body(sheet: Sheet, header: SheetRow, most: int) -> tuple[SheetRow, list[SheetRow]]:
    """The header as one row, and up to so many rows below it."""
    rest = sheet.rows()
    above = list(takewhile(lambda row: row.line.number < header.line.number, rest))
    # A printed list repeats its header on each page.
    rows = list(islice((row for row in rest if row.cells != header.cells), most))
    if above and _is_subheader(header, above[-1]) and len(above[-1].cells) > 1 and above[-1].cells[0]:
        header = _joined(above[-1], header)
    elif rows and _is_subheader(rows[0], header) and not _holds_units(rows[0]):
        header = _joined(header, rows.pop(0))
    if rows and len(rows[0].cells) > 1 and _holds_units(rows[0]):
        units = (cell.strip("()[]-") for cell in map(rows.pop(0).cell, range(len(header.cells))))
        cells = [f"{cell} ({unit})" if unit else cell for cell, unit in zip(header.cells, units, strict=True)]
        header = header._replace(cells=cells)
    return _completed(header, rows, len(header.cells) if sheet.delimiter else None), rows


def _completed(header: SheetRow, rows: Sequence[SheetRow], width: int | None) -> SheetRow:
    """With a header for each column that has cells. One that spans two columns of times heads their two ends."""
    cells = list(map(header.cell, range(width or max(len(row.cells) for row in (header, *rows)))))
    for index in (index for index, cell in enumerate(cells) if not cell):
        if filled := next(filter(None, (row.cell(index) for row in rows)), None):
            spanning = header.cell(index - 1) if index else ""
            if mentions(spanning, "window time shift hours break") and read_moment(filled) is not None:
                cells[index - 1 : index + 1] = f"{spanning} (from)", f"{spanning} (until)"
            else:
                cells[index] = f"column {index + 1}"
    return header._replace(cells=cells)


def _holds_units(row: SheetRow) -> bool:
    """The row that some put under the headers: -, deg, deg, kg, min."""
    cells = (cell.casefold().strip("()[]-") for cell in row.cells)
    return all(cell in _SIGNS or (len(terms(cell)) == 1 and says(cell, _UNITS)) for cell in cells)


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


def is_total(row: SheetRow) -> bool:
    """By its first cell alone."""
    return row.first[0].isalpha() and says(row.first, "total") and len(terms(row.first)) == 1


def sums_up(row: SheetRow, rows: Sequence[SheetRow]) -> bool:
    """Whether it is a row of totals, such as "Total load" or a last one of bare figures."""
    is_unnamed = row is rows[-1] and not row.cells[0] and not any(map(str.isalpha, "".join(row.cells)))
    if not is_unnamed and not mentions(row.first, "total"):
        return False
    others = [other for other in rows if other is not row and not is_total(other)]
    essential = [index for index in range(len(rows[0].cells)) if all(other.cell(index) for other in others)]
    has_gaps = sum(not row.cell(index) for index in essential) > (is_unnamed or mentions(row.first, "unknown"))
    return is_total(row) or has_gaps or _adds_up(row, [each for each in others if each.line.number < row.line.number])


def _adds_up(row: SheetRow, above: Sequence[SheetRow]) -> bool:
    for index, cell in enumerate(row.cells):
        figures = [figure for each in above if (figure := _figure(each.cell(index)))]
        if len(figures) > 1 and math.isclose(sum(figures), _figure(cell)):
            return True
    return False


def _figure(cell: str) -> float:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return 0


def is_remark(row: SheetRow, longest_name: int) -> bool:
    """A cell on its own, which reads as a sentence and not as a name of up to so many words."""
    text = row.first[:200]
    if sum(map(bool, row.cells)) > 1 or not any(map(str.isalpha, text)) or not terms(text):
        return False
    is_sentence = len(text.split()) > (2 if text.endswith(("!", "?")) else longest_name)
    return is_sentence or text[0] in "*#(" or ": " in f"{text} " or "note" in terms(text)[0].meanings
