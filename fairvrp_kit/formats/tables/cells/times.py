"""Cells that hold times, read as they are written. What a bare number means is settled later."""

import re
from collections.abc import Sequence
from typing import Any

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.tables.cells.column import Column
from fairvrp_kit.formats.tables.cells.numbers import LIKE_A_CLOCK, check_saved, is_numeric
from fairvrp_kit.formats.tables.cells.words import is_any_time, is_blank, windows_in
from fairvrp_kit.formats.tables.rules import number_in
from fairvrp_kit.formats.tables.table import Table
from fairvrp_kit.formats.tables.vocabulary import mentions, terms, without_brackets
from fairvrp_kit.model.times import MINUTES_IN
from fairvrp_kit.model.written import Time, WrittenWindow, read_moment, read_span

_UNITS = {"seconds": "s", "minutes": "min", "hours": "h"}


def time_unit(header: str) -> str | None:
    return next((_UNITS[each] for term in reversed(terms(header)) for each in term.meanings & _UNITS.keys()), None)


def read_hours(table: Table, row: int, prefix: str = "") -> dict[str, Any]:
    """A row's values `earliest`, `latest` and `window`. It is open in any numbered pair, and in any range."""
    ends: dict[int, list[Time | None]] = {}
    for side, use in enumerate(("earliest", "latest")):
        for column in (*table.all(prefix + use), *table.all(prefix + "appointment")):
            if (moment := moment_in(table, column, row)) is not None:
                ends.setdefault(number_in(column.header), [None, None])[side] = moment
    pairs = [WrittenWindow(*pair) for pair in ends.values()]
    windows = [window for column in table.all(prefix + "window") for window in written_windows(table, column, row)]
    if len(pairs) == 1:
        return {"earliest": pairs[0].opens, "latest": pairs[0].closes, "window": windows}
    if pairs and windows:
        line = table.rows[row].line
        raise line.error("there are several windows in two forms. Give them all in one column, window.")
    return {"window": pairs or windows}


def moment_in(table: Table, column: Column | None, row: int) -> Time | None:
    if column is None or is_blank(cell := column.cells[row]) or is_any_time(cell) or cell.casefold() == "open":
        return None
    moment = read_moment(cell)
    if (moment is None or moment.form == "bare") and not LIKE_A_CLOCK.fullmatch(cell) and is_numeric(cell):
        moment = _bare(table, column, row)
    if moment is None:
        raise _fault(table, column, row, "a time such as 8:30 or 2 PM, or a number")
    return _in_unit(moment, column.header)


def span_in(table: Table, column: Column | None, row: int) -> Time | None:
    """Bare, unless the cell or its header has a unit."""
    if column is None or is_blank(cell := column.cells[row]):
        return None
    span = _bare(table, column, row) if is_numeric(cell) else read_span(re.sub(r"[^\W\d]+", _in_english, cell))
    if span is None:
        raise _fault(table, column, row, "a time such as 1:30 or 90 min, or a number")
    unit = time_unit(column.header)
    return Time(span * MINUTES_IN[unit], cell, "minutes") if unit and span.form == "bare" else span


def written_windows(table: Table, column: Column, row: int) -> Sequence[WrittenWindow]:
    windows = () if is_blank(cell := column.cells[row]) else windows_in(cell)
    if windows is None:
        raise _fault(table, column, row, "a window such as 8:00-12:00, or several as 8:00-10:00; 14:00-16:00")
    return [WrittenWindow(*(None if end is None else _in_unit(end, column.header) for end in ends)) for ends in windows]


def _bare(table: Table, column: Column, row: int) -> Time:
    cell = column.cells[row]
    return Time(table.style.number(column.lines[row], cell, repr(column.header)), cell, "bare")


def _fault(table: Table, column: Column, row: int, wanted: str) -> InputError:
    line, cell = column.lines[row], column.cells[row]
    check_saved(line, cell, repr(column.header))
    cure = f"To plan without the column, give {table.without(column)}"
    return line.error(f"{column.header!r} is {cell[:40]!r}. Give {wanted}. {cure}.")


def _in_english(word: re.Match[str]) -> str:
    return time_unit(word[0]) or word[0]


def _in_unit(moment: Time, header: str) -> Time:
    if moment.form != "bare" or not (unit := time_unit(header)):
        return moment
    if unit == "h" and mentions(without_brackets(header), "hours"):
        return Time(moment, moment.text, "hours")  # "Hours" may be 9, 9.30 or 0930
    return Time(moment * MINUTES_IN[unit], moment.text, "clock" if unit == "h" else "minutes")
