"""Matching a fleet's capacities to the stops' demands, by their names and units."""

from collections.abc import Iterator
from typing import Any

from fairvrp_kit.errors import listed
from fairvrp_kit.formats.tables.amounts import AmountColumn, conversion
from fairvrp_kit.formats.tables.draft import Dimension, Draft
from fairvrp_kit.formats.tables.fleet.table import FleetTable
from fairvrp_kit.formats.tables.goods import likeness
from fairvrp_kit.formats.tables.numbers import NumberStyle
from fairvrp_kit.formats.text import Line
from fairvrp_kit.notes import Guess, Note


class Capacities:
    def __init__(self, table: FleetTable, draft: Draft) -> None:
        self._table = table
        self._draft = draft
        left = {name: AmountColumn(table, index, "the capacity") for name, index in table.capacities.items()}
        self._columns: dict[int, AmountColumn] = {}
        scores = {
            (dimension, name): likeness(Dimension(name, column.unit), demand)
            for dimension, demand in enumerate(draft.dimensions)
            for name, column in left.items()
        }
        for dimension, name in sorted(scores, key=lambda pair: (-scores[pair], len(pair[1]))):
            # A capacity without a name, or a demand, is the first.
            if scores[dimension, name] > (dimension > 0) and dimension not in self._columns and name in left:
                self._columns[dimension] = left.pop(name)
        if 0 in self._columns:
            draft.reading.check_demands_known()
        for name, column in left.items():
            self._on_unmatched(name, column)

    def _on_unmatched(self, name: str, column: AmountColumn) -> None:
        draft, table = self._draft, self._table
        cause = f"{column.header!r} has no column 'demand {name}' among the stops to act on"
        unlimited = 0 not in self._columns and any(stop.has_goods for stop in draft.stops)
        if draft.reading.spare_columns or unlimited:
            without = table.without(table.capacities[name])
            raise table.header.line.error(f"{cause}. Head a column so, or plan without: {without}.")
        draft.notes.append(Note("no_demands", f"The fleet's {cause}."))

    def cells(self) -> list[tuple[Line, str]]:
        return [cell for column in self._columns.values() for cell in column.cells]

    def read(self, style: NumberStyle) -> Iterator[dict[str, Any]]:
        """For each row, its values `capacity` and `further_capacities`."""
        dimensions = self._draft.dimensions
        amounts = {index: column.read(style, dimensions[index].unit) for index, column in self._columns.items()}
        for index, column in self._columns.items():
            self._draft.notes += self._notes(column, dimensions[index].unit, amounts[index])
        for row in range(len(self._table.rows)):
            own = {index: cells[row] for index, cells in amounts.items() if cells[row] is not None}
            capacity = own.pop(0, None)
            yield {"capacity": capacity, "further_capacities": {dimensions[index].name: own[index] for index in own}}

    def _notes(self, column: AmountColumn, unit: str | None, amounts: list[float | None]) -> Iterator[Note]:
        if conversion(column.unit, unit) != 1:
            yield Guess(
                "converted", f"{column.header!r} is converted from {column.unit} to the demands' {unit}.", "reading"
            )
        empty = [row.first[:40] for row, amount in zip(self._table.rows, amounts, strict=True) if amount is None]
        if 0 < len(empty) < len(amounts):
            yield Note("no_capacity", f"{column.header!r} is empty for {listed(empty)}, which is read as no limit.")
