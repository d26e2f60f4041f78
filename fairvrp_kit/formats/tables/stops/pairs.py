"""Loads that go from one stop to another: two rows with one booking, or one row with two positions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from fairvrp_kit.formats.tables.cells.column import Column
from fairvrp_kit.formats.tables.cells.words import is_blank, is_nothing
from fairvrp_kit.formats.tables.draft import DraftRow
from fairvrp_kit.formats.tables.stops.table import StopTable
from fairvrp_kit.formats.tables.vocabulary import mentions, plain
from fairvrp_kit.model.stop import DELIVERY, PICKUP
from fairvrp_kit.notes import Guess

AT_PICKUP = " (pickup)"  # after a label that both stops would have


def find_pairs(table: StopTable) -> None:
    """Under any header, a value that a pickup shares with just one other row, at another place, pairs the two."""
    pickups = _pickup_rows(table)
    booked = table["pair"]
    if booked in table.chosen or _is_explicit(booked):
        return None
    table.uses.pop("pair", None)
    columns = [*table.free(), *table.all("id"), *table.all("name")]
    for column in sorted(columns, key=lambda column: not mentions(column.header, "pair id order")):
        if column in table.chosen - {table["id"], table["name"]} or not _could_pair(column):
            continue
        groups = [rows for rows in _groups(table, column).values() if len(rows) > 1]
        mixed = [rows for rows in groups if 0 < len(pickups.intersection(rows)) < len(rows) and _lie_apart(table, rows)]
        if mixed and all(len(rows) == 2 for rows in groups) and (len(mixed) == len(groups) or column is booked):
            text = f"Pairs of a pickup and its delivery, by {column.header!r}: {len(mixed)}."
            table.notes.append(Guess("pairs", text))
            return table.take("pair", column)
        if (mixed and mentions(column.header, "pair id order")) or (groups and not pickups and column is booked):
            return table.ask(column, "may pair rows, but a pair is just one pickup and one delivery.")
    return None


def _is_explicit(column: Column | None) -> bool:
    return column is not None and plain(column.header) == "pair"


def _pickup_rows(table: StopTable) -> set[int]:
    def having(goods: str) -> set[int]:
        columns = table.dimensions(goods).values()
        return {row for column in columns for row, cell in enumerate(column.cells) if not is_nothing(cell)}

    return set(table.marked("pickup")) | (having("pickup") - having("demand"))


def _could_pair(column: Column) -> bool:
    """Two rows may have one town, price or time by chance."""
    is_idle = mentions(column.header, "address money day") or column.likely in ("demand", "goods")
    return not is_idle and not column.holds_flags() and not column.holds_clock_times() and not column.holds_days()


def _groups(table: StopTable, column: Column) -> dict[str, list[int]]:
    """The rows by their value. A cell that names another row, as under "Related order", joins that row."""
    labelled = {table.cell(use, row): row for use in ("name", "id") for row in range(len(table.rows))}
    filled = {row: cell for row, cell in enumerate(column.cells) if not is_blank(cell)}
    refers = len(column.values) == len(filled) and all(labelled.get(cell, row) != row for row, cell in filled.items())
    groups: dict[str, set[int]] = defaultdict(set)
    for row, cell in filled.items():
        rows = {row, labelled[cell]} if refers else {row}
        groups[table.rows[min(rows)].first + f" ({min(rows) + 1})" if refers else cell] |= rows
    return {key: sorted(rows) for key, rows in groups.items()}


def _lie_apart(table: StopTable, rows: Sequence[int]) -> bool:
    return not table.axes() or len({tuple(table.cell(axis, row) for axis in table.axes()) for row in rows}) > 1


def pair_rows(table: StopTable, stops: Sequence[DraftRow]) -> None:
    if column := table["pair"]:
        for key, rows in _groups(table, column).items():
            if _is_explicit(column) or (len(rows) > 1 and _lie_apart(table, rows)):
                pair_up([stops[row] for row in rows], key)


def pair_up(stops: Sequence[DraftRow], key: str) -> None:
    """The load may be written at either stop, or at both."""
    firsts = [stop for stop in stops if stop.mark == "pickup" or any(stop.pickups)]
    if len(stops) != 2 or len(firsts) != 1:
        raise stops[-1].line.error(f"the pair {key[:40]!r} is not one pickup and one delivery. Give it a row for each.")
    (first,) = firsts
    (second,) = (stop for stop in stops if stop is not first)
    loaded, unloaded = first.pickups, second.demands
    if any(first.demands) or (any(loaded) and any(unloaded) and loaded != unloaded):
        raise second.line.error(f"the pair {key[:40]!r} delivers another amount than it picks up. Make them alike.")
    first.pickups = second.demands = loaded if any(loaded) else unloaded
    first.values |= {"pair": key, "type": PICKUP}
    second.values |= {"pair": key, "type": DELIVERY}
    for label in ("name", "id"):
        if first.values.get(label) and first.values[label] == second.values.get(label):
            first.values[label] += AT_PICKUP


def rows_with_two_positions(table: StopTable) -> Iterator[int]:
    """One whose pickup is empty, or at the same place, is an ordinary stop."""
    for row in range(len(table.rows)):
        first, second = ([table.cell(prefix + axis, row) for axis in table.axes(prefix)] for prefix in ("pickup ", ""))
        if first != second and not all(map(is_blank, first)):
            yield row


def split_off_pickup(stop: DraftRow, own: dict[str, object]) -> DraftRow:
    """`own` has the place and the times of the pickup."""
    shared = ("name", "id", "skills", "vehicle", "priority", "release")
    values = {name: stop.values[name] for name in shared if name in stop.values} | own
    nothing = [0.0] * len(stop.demands)
    first = DraftRow(stop.line, values, "pickup", nothing, stop.pickups)
    stop.mark, stop.pickups = "", nothing
    pair_up([first, stop], f"line {stop.line.number}")
    return first
