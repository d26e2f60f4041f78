"""Matching a fleet's capacities to the stops' demands, by their names and units."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.tables.cells.amounts import AmountColumn, conversion
from fairvrp_kit.formats.tables.cells.numbers import NumberStyle
from fairvrp_kit.formats.tables.draft import Dimension, Draft
from fairvrp_kit.formats.tables.fleets.table import FleetTable
from fairvrp_kit.formats.tables.goods import likeness
from fairvrp_kit.formats.text import Line
from fairvrp_kit.notes import Guess, Note


def match_capacities(
    draft: Draft, offered: Mapping[str, Dimension], refusal: Callable[[str, str], InputError]
) -> dict[int, str]:
    """The header of each dimension's capacity. `refusal` takes the header of one that has no demand, and the cause."""
    matched: dict[int, str] = {}
    scores = {
        (dimension, header): likeness(capacity, demand)
        for dimension, demand in enumerate(draft.dimensions)
        for header, capacity in offered.items()
    }
    for dimension, header in sorted(scores, key=lambda pair: (-scores[pair], len(offered[pair[1]].name))):
        # A capacity without a name, or a demand, is the first.
        if scores[dimension, header] > (dimension > 0) and dimension not in matched and header not in matched.values():
            matched[dimension] = header
    if 0 in matched:
        draft.reading.check_demands_known()
    for header in (header for header in offered if header not in matched.values()):
        cause = f"{header!r} has no column 'demand {offered[header].name}' among the stops to act on"
        if draft.reading.spare_columns or (0 not in matched and any(stop.has_goods for stop in draft.stops)):
            raise refusal(header, cause)
        draft.notes.append(Note("no_demands", f"The fleet's {cause}."))
    return matched


def on_conversion(header: str, unit: str | None, wanted: str | None) -> Iterator[Note]:
    if conversion(unit, wanted) != 1:
        yield Guess("converted", f"{header!r} is converted from {unit} to the demands' {wanted}.", "reading")


class Capacities:
    def __init__(self, table: FleetTable, draft: Draft) -> None:
        self._table = table
        self._draft = draft
        self._indices = {table.header.cells[index]: index for index in table.capacities.values()}
        columns = {header: AmountColumn(table, index, "the capacity") for header, index in self._indices.items()}
        names = {index: name for name, index in table.capacities.items()}
        offered = {header: Dimension(names[index], columns[header].unit) for header, index in self._indices.items()}
        matched = match_capacities(draft, offered, self._unmatched)
        self._columns = {dimension: columns[header] for dimension, header in matched.items()}

    def _unmatched(self, header: str, cause: str) -> InputError:
        without = self._table.without(self._indices[header])
        return self._table.header.line.error(f"{cause}. Head a column so, or plan without: {without}.")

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
        yield from on_conversion(column.header, column.unit, unit)
        empty = [row.first[:40] for row, amount in zip(self._table.rows, amounts, strict=True) if amount is None]
        if 0 < len(empty) < len(amounts):
            yield Note("no_capacity", f"{column.header!r} is empty for {listed(empty)}, which is read as no limit.")
