"""Rows that a flag or a type marks as pickups. Their demand is collected."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fairvrp_kit.formats.tables.headers import OF_PICKUPS, main_words, speaks_of_pickups
from fairvrp_kit.formats.tables.sources.rows import NO, YES
from fairvrp_kit.formats.tables.table import StopTable
from fairvrp_kit.notes import Guess, Note

MOST_KINDS = 20  # of stops, in one column
_OF_DELIVERIES = {"delivery", "deliver", "deliveries", "drop", "dropoff", "linehaul", "unload", "d"}
_BESIDE_DELIVERIES = {"empties", "empty", "returns", "returnables", "leergut", "has", "also"}
_OF_PAIRS = {"pair", "paired", "shipment", "linked", "link", "related", "sibling", "partner", "request", "dependencies"}
_OF_KINDS = {"type", "kind", "role", "category", "task", "action", "activity", "operation", "job", "direction"}


class Marked(NamedTuple):
    place: int  # of the column that says so
    rows: list[bool]


def marked_rows(table: StopTable) -> Marked | None:
    for index in range(len(table.header.cells)):
        is_free = index not in table.taken or index == table.places.get("type")
        if (
            is_free
            and len(table.values(index)) <= MOST_KINDS
            and (marks := _flags(table, index) or _words(table, index))
        ):
            _refuse_pairs(table, index)
            return Marked(index, [cell in marks for cell in table.column(index)])
    return None


def _flags(table: StopTable, index: int) -> set[str]:
    cells = table.values(index)
    is_flag = all(cell.casefold() in YES | NO for cell in cells)
    header = table.header.cells[index]
    marks = {cell for cell in cells if cell.casefold() in YES} if is_flag and speaks_of_pickups(header) else set()
    if marks and not table.pickups and _BESIDE_DELIVERIES & set(main_words(header)):
        raise table.header.line.error(
            f"{header!r} says that there are pickups, but not how much. Give the amounts in a column pickup, "
            f"or plan without: {table.without(index)}."
        )
    return set() if _BESIDE_DELIVERIES & set(main_words(header)) else marks


def _words(table: StopTable, index: int) -> set[str]:
    marks = pickup_marks(table.values(index), bool(_OF_KINDS & set(main_words(table.header.cells[index]))))
    for row in table.rows:
        if marks.get(row.cell(index)) and not table.pickups:
            raise row.line.error(
                f"{row.cell(index)!r} marks both a delivery and a pickup. Give the amounts in two columns, demand "
                f"and pickup, or plan without: {table.without(index)}."
            )
    return {cell for cell, delivers in marks.items() if not delivers}


def pickup_marks(column: Iterable[str], is_of_kinds: bool) -> dict[str, bool]:
    """The cells that mark a pickup, and whether each marks a delivery too.

    A remark may mention a pickup too, so the column has to be one of kinds.
    """
    cells = {cell: set(main_words(cell)) for cell in column}
    is_abridged = all(parts <= {"p", "d", "t", "pu", "del", "depot"} for parts in cells.values())
    collects = OF_PICKUPS | {"p", "pu"} if is_abridged and (is_of_kinds or {"d"} in cells.values()) else OF_PICKUPS
    if not is_of_kinds and not any(parts and parts <= collects | _OF_DELIVERIES | {"up"} for parts in cells.values()):
        return {}
    return {cell: bool(parts & _OF_DELIVERIES) for cell, parts in cells.items() if parts & collects and len(parts) <= 3}


def _refuse_pairs(table: StopTable, marker: int) -> None:
    for index, header in enumerate(table.header.cells):
        parts = set(main_words(header))
        could_pair = parts & _OF_PAIRS or ("id" in parts and parts & {*OF_PICKUPS, *_OF_DELIVERIES})
        if index not in table.aside and could_pair and table.values(index):
            raise table.header.line.error(
                f"{table.header.cells[marker]!r} marks pickups, and {header!r} may pair them with deliveries, which is "
                f"not supported. If all that is collected rides to the end, give {table.setting({header: 'none'})}."
            )


def on_ones(table: StopTable) -> Iterator[Note]:
    """A column of 0 and 1 may be amounts, or a flag."""
    for index in table.pickups.values():
        if set(table.values(index)) <= {"0", "1"} and "demand" in table.places:
            header = table.header.cells[index]
            yield Guess("pickups", f"{header!r} is read as amounts. If a 1 only marks a pickup, head it is pickup.")


def on_marked_rows(header: str, count: int, without: str) -> Note:
    text = f"Stops that {header!r} marks as pickups: {count}. Their demand is collected, and rides to the end."
    return Guess("pickups", f"{text} To deliver it, give {without}.")
