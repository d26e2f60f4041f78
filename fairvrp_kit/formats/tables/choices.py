"""Applying the key `columns`: the user's word on which column is which, and on what its cells mark."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

from fairvrp_kit.errors import InputError, suggest
from fairvrp_kit.formats.columns_file import Choices
from fairvrp_kit.formats.tables.cells.column import Column
from fairvrp_kit.formats.tables.cells.dates import DAYS_AHEAD, dates_meant_by, holds_days
from fairvrp_kit.formats.tables.rules import places_among
from fairvrp_kit.formats.tables.table import MARKS, Table
from fairvrp_kit.formats.tables.vocabulary import plain

_MARKING = re.compile(rf"({'|'.join(MARKS)}) if (.+)", re.DOTALL)


def apply_choices(choices: Choices, tables: Sequence[Table]) -> None:
    """An entry is `use: header` or `header: use`. Its key may start with the name of the table that is meant."""
    for table in tables:
        table.shared = {plain(column.header) for other in tables if other is not table for column in other.columns}
    for key, value in choices.items():
        prefix, _, rest = key.partition(" ")
        named = [table for table in tables if table.name == prefix.casefold()]
        if named and not any(_headed(table, key) for table in tables):
            _apply(rest, value, named)
        else:
            _apply(key, value, tables)


def _apply(key: str, value: str, tables: Sequence[Table]) -> None:
    if value.casefold() == "none":
        return _set_aside(key, tables)
    for table in tables:
        if (use := table.use_named(key)) and _headed(table, value):
            return _choose(table, use, value)
    for table in (table for table in tables if _headed(table, key)):
        if _MARKING.fullmatch(value):
            return _mark(table, _only(table, key), value)
        if use := table.use_named(value):
            return _choose(table, use, key)
    headers = [column.header for table in tables for column in table.columns]
    uses = [use for table in tables for use in table.fields]
    if any(table.use_named(key) for table in tables):
        raise _no_header(value, headers)
    if _MARKING.fullmatch(value) or any(table.use_named(value) for table in tables):
        raise _no_header(key, headers)
    slip = value if places_among(key, headers) else key
    raise InputError(f"columns names {slip!r}, which is not a column that is read. {suggest(slip, uses)}")


def _set_aside(key: str, tables: Sequence[Table]) -> None:
    """A header may be missing from today's export. A use is that of the first table that has it."""
    owners = [table for table in tables if table.use_named(key) in table.fields]
    for table in owners[:1]:
        table.unwanted.add(table.use_named(key) or "")
    for table in (table for table in tables if table not in owners[1:]):
        table.aside.update(_headed(table, key))
    headers = [column.header for table in tables for column in table.columns]
    if not owners and not places_among(key, headers) and get_close_matches(key, headers, cutoff=0.8):
        raise _no_header(key, headers)


def _choose(table: Table, use: str, header: str) -> None:
    column = _only(table, header)
    if table[use] and (use not in table.fields or table.fields[use].columns == "one"):
        raise InputError(f"columns gives {use} to both {table.all(use)[0].header!r} and {header!r}. Keep one of them.")
    table.take(use, column)
    table.chosen.add(column)


def _mark(table: Table, column: Column, text: str) -> None:
    """From "pickup if Return or Swap; skip if Void"."""
    table.chosen.add(column)
    for clause in re.split(rf"; *(?=(?:{'|'.join(MARKS)}) if )", text):
        mark, _, values = clause.partition(" if ")
        named = values.split(" or ")
        wanted = set(map(_key, (values, *named)))
        if mark == "only":
            column.marks |= {cell: "skip" for cell in _skippable(column, named) if _key(cell) not in wanted}
        else:
            column.marks |= {cell: mark for cell in column.values if _key(cell) in wanted}


def _skippable(column: Column, named: Sequence[str]) -> set[str]:
    """The cells that `only` may skip. A row without a date is for any day, as are all those of unserved.csv."""
    days = DAYS_AHEAD.keys() & map(plain, named)
    meant = {cell for day in days for cell in dates_meant_by(day, column.values)}
    is_dated = column.holds_days() if column.values else bool(days) or holds_days(named)
    return set(column.values if is_dated else column.cells) - meant


def _key(cell: str) -> tuple[str, ...]:
    """Punctuation does not count, but 1/11 is not 11/1."""
    cell = cell.removesuffix(" 00:00:00")
    return plain(cell) or cell, *re.findall(r"\d+", cell)


def _headed(table: Table, header: str) -> list[Column]:
    return [table.columns[place] for place in places_among(header, [column.header for column in table.columns])]


def _only(table: Table, header: str) -> Column:
    first, *others = _headed(table, header)
    if others:
        raise table.header.line.error(f"there are two columns {header!r}. Keep one.")
    return first


def _no_header(wanted: str, headers: Sequence[str]) -> InputError:
    return InputError(f"columns names {wanted!r}, but there is no such header. {suggest(wanted, headers)}")
