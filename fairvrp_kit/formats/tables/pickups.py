"""Goods that are collected: in columns of their own, or as the demand of a row that is marked as a pickup."""

from collections.abc import Iterator, Sequence

from fairvrp_kit.formats.tables.amounts import is_blank
from fairvrp_kit.formats.tables.headers import LOAD_UNITS, OF_PICKUPS, main_words, unit_in
from fairvrp_kit.formats.tables.table import Table
from fairvrp_kit.problem.notes import Note

YES = {"1", "x", "y", "yes", "true", "ja", "j", "oui", "si", "wahr", "\u2713", "\u2714"}
NO = {"0", "n", "no", "false", "nein", "nee", "non", "falsch"}
_OF_DELIVERIES = {"delivery", "deliver", "deliveries", "drop", "dropoff", "linehaul", "unload", "d"}
_OF_PAIRS = {"pair", "paired", "shipment", "linked", "link", "related", "sibling", "partner", "request", "dependencies"}
_OF_KINDS = {"type", "kind", "role", "category", "task", "action", "activity", "operation", "job", "direction"}


def marked_rows(table: Table) -> tuple[int, list[bool]] | None:
    """The column that says which rows are pickups, and for each row whether it is one."""
    for index in range(len(table.header.cells)):
        if index in table.taken and index != table.places.get("type"):
            continue
        marks = _by_flag(table, index) or _by_word(table, index)
        if any(marks):
            _refuse_pairs(table, index)
            return index, marks
    return None


def _by_flag(table: Table, index: int) -> list[bool]:
    cells = [cell.casefold() for cell in table.column(index)]
    is_flag = all(cell in YES | NO or is_blank(cell) for cell in cells)
    if is_flag and OF_PICKUPS & set(main_words(table.header.cells[index])):
        return [cell in YES for cell in cells]
    return []


def _by_word(table: Table, index: int) -> list[bool]:
    """A remark may mention a pickup too, so the column has to be one of kinds."""
    cells = [set(main_words(cell)) for cell in table.column(index)]
    collects = OF_PICKUPS | {"p", "pu"} if {"d"} in cells or {"del"} in cells else OF_PICKUPS
    marks = [bool(cell & collects) and len(cell) <= 3 for cell in cells]
    is_of_kinds = _OF_KINDS & set(main_words(table.header.cells[index]))
    if not is_of_kinds and not any(cell and cell <= collects | _OF_DELIVERIES | {"up"} for cell in cells):
        return []
    for row, cell, mark in zip(table.rows, cells, marks, strict=True):
        if mark and cell & _OF_DELIVERIES:
            raise row.line.error(
                f"{row.cell(index)!r} marks both a delivery and a pickup. Give the amounts in two columns, demand "
                f"and pickup, and {table.setting({table.header.cells[index]: 'none'})}."
            )
    return marks


def _refuse_pairs(table: Table, marker: int) -> None:
    for index, header in enumerate(table.header.cells):
        if index not in table.aside and _OF_PAIRS & set(main_words(header)) and any(table.column(index)):
            raise table.header.line.error(
                f"{table.header.cells[marker]!r} marks pickups, and {header!r} may pair them with deliveries, which is "
                f"not supported. If all that is collected rides to the end, give {table.setting({header: 'none'})}."
            )


def on_marked_rows(table: Table, index: int, marks: Sequence[bool]) -> Note:
    header = table.header.cells[index]
    return Note(
        "pickups",
        f"Stops that {header!r} marks as pickups: {sum(marks)}. Their demand is collected, and rides to the end. "
        f"To deliver it, give {table.setting({header: 'none'})}.",
    )


def pickup_columns(table: Table, dimensions: Sequence[str], unit: str | None) -> Iterator[tuple[int, int]]:
    """For each column of pickups, its dimension of capacity and its index. `unit` is that of the first dimension."""
    taken: dict[int, str] = {}
    for name, index in table.pickups.items():
        header = table.header.cells[index]
        dimension = _dimension(name, dimensions, unit, "demand" in table.places)
        if dimension is None or dimension in taken:
            rival = f"beside {taken[dimension]!r}" if dimension in taken else "and no demand has its name or unit"
            raise table.header.line.error(
                f"{header!r} holds pickups, {rival}. Head one column pickup, in the unit of the demands, "
                f"or plan without: {table.setting({header: 'none'})}."
            )
        taken[dimension] = header
        yield dimension, index


def _dimension(name: str, dimensions: Sequence[str], unit: str | None, has_demands: bool) -> int | None:
    if name in dimensions:
        return dimensions.index(name)
    parts, own_unit = set(name.split()), unit_in(name, {each: each for each in LOAD_UNITS})
    if not parts or not has_demands or (own_unit and own_unit == unit):
        return 0
    for dimension, other in enumerate(set(each.split()) for each in dimensions):
        if other and (parts <= other or other <= parts):
            return dimension
    return 0 if parts == {own_unit} and not dimensions[0] and not unit else None
