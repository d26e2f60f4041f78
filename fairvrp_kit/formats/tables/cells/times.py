"""Cells that hold times, read as they are written."""

import re
from collections.abc import Iterator
from typing import Any

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.tables.body import Body
from fairvrp_kit.formats.tables.cells.numbers import NumberStyle, check_saved, is_numeric
from fairvrp_kit.formats.tables.headers import main_words, unit_in
from fairvrp_kit.formats.tables.sources.rows import SheetRow, is_blank
from fairvrp_kit.formats.tables.times.columns import TimeColumns
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.times import MINUTES_IN, TIME_UNITS
from fairvrp_kit.model.written import ANY_TIME, Time, WrittenWindow, read_moment, read_span, read_windows

_LIKE_A_CLOCK = re.compile(r"[0-2]?\d[.,]\d\d")  # 9.30, whatever the table's decimal mark


def figures_among(table: Body, columns: TimeColumns) -> Iterator[tuple[Line, str]]:
    """The cells that say something about the table's style of numbers."""
    for index in set(columns.indices) - set(columns.ranges):
        cells = ((row.line, row.cell(index)) for row in table.rows)
        yield from ((line, cell) for line, cell in cells if ":" not in cell and not _LIKE_A_CLOCK.fullmatch(cell))


class TimeCells:
    def __init__(self, table: Body, style: NumberStyle) -> None:
        self._table = table
        self._style = style
        self._units = [unit_in(header, TIME_UNITS) for header in table.header.cells]

    def hours(self, row: SheetRow, columns: TimeColumns) -> dict[str, Any]:
        """The values `earliest`, `latest` and `window` of a row."""
        pairs = [WrittenWindow(*(self.moment(row, index) for index in pair)) for pair in columns.pairs]
        pairs = [pair for pair in pairs if pair != (None, None)]
        windows = [window for index in columns.ranges for window in self._windows(row, index)]
        if len(pairs) == 1:
            return {"earliest": pairs[0].opens, "latest": pairs[0].closes, "window": windows}
        if pairs and windows:
            raise row.line.error("there are several windows in two forms. Give them all in one column, window.")
        return {"window": pairs or windows}

    def moment(self, row: SheetRow, index: int | None) -> Time | None:
        if index is None or is_blank(cell := row.cell(index)) or cell.casefold() in ANY_TIME - {"24h"}:
            return None
        moment = read_moment(cell)
        if (moment is None or moment.form == "bare") and not _LIKE_A_CLOCK.fullmatch(cell) and is_numeric(cell):
            moment = self._bare(row, index)
        if moment is None:
            raise self._fault(row, index, "a time such as 8:30 or 2 PM, or a number")
        return self._in_unit(moment, index)

    def span(self, row: SheetRow, index: int) -> Time | None:
        """Bare, unless the cell or its header has a unit."""
        if is_blank(cell := row.cell(index)):
            return None
        span = self._bare(row, index) if is_numeric(cell) else read_span(cell)
        if span is None:
            raise self._fault(row, index, "a time such as 1:30 or 90 min, or a number")
        unit = self._units[index]
        return Time(span * MINUTES_IN[unit], cell, "minutes") if unit and span.form == "bare" else span

    def _windows(self, row: SheetRow, index: int) -> list[WrittenWindow]:
        windows = () if is_blank(cell := row.cell(index)) else read_windows(cell)
        if windows is None:
            raise self._fault(row, index, "a window such as 8:00-12:00, or several as 8:00-10:00; 14:00-16:00")
        return [
            WrittenWindow(*(None if end is None else self._in_unit(end, index) for end in ends)) for ends in windows
        ]

    def _bare(self, row: SheetRow, index: int) -> Time:
        cell = row.cell(index)
        return Time(self._style.number(row.line, cell, repr(self._table.header.cells[index])), cell, "bare")

    def _in_unit(self, moment: Time, index: int) -> Time:
        unit = self._units[index]
        if moment.form != "bare" or not unit:
            return moment
        if unit == "h" and {"hour", "hours", "hrs"} & set(main_words(self._table.header.cells[index])):
            return Time(moment, moment.text, "hours")  # "Opening hours" may be 9, 9.30 or 0930
        return Time(moment * MINUTES_IN[unit], moment.text, "clock" if unit == "h" else "minutes")

    def _fault(self, row: SheetRow, index: int, wanted: str) -> InputError:
        header, cell = self._table.header.cells[index], row.cell(index)
        check_saved(row.line, cell, repr(header))
        cure = f"To plan without the column, give {self._table.without(index)}"
        return row.line.error(f"{header!r} is {cell[:40]!r}. Give {wanted}. {cure}.")
