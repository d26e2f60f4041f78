"""What each stop of a table is brought and what is collected there, in each dimension of capacity."""

from collections.abc import Collection, Sequence
from itertools import chain

from fairvrp_kit.formats.tables.cells.amounts import AmountColumn, measure_of
from fairvrp_kit.formats.tables.cells.numbers import NumberStyle
from fairvrp_kit.formats.tables.draft import Dimension, DraftRow
from fairvrp_kit.formats.tables.headers import dimension_of
from fairvrp_kit.formats.tables.pickups import marked_rows
from fairvrp_kit.formats.tables.table import StopTable
from fairvrp_kit.formats.text import Line


class Goods:
    """`of_fleet` names the dimensions in which the fleet has capacities."""

    def __init__(self, table: StopTable, of_fleet: Collection[str]) -> None:
        self._table = table
        self.marked = marked_rows(table)
        indices = [table.places.get("demand"), *table.further.values()]
        self._demands = [None if index is None else AmountColumn(table, index, "the demand") for index in indices]
        names = [dimension_of(table.heading("demand")), *table.further]
        self.dimensions = [
            Dimension(name, each.unit if each else None) for name, each in zip(names, self._demands, strict=True)
        ]
        self._pickups: dict[int, AmountColumn] = {}
        for name, index in table.pickups.items():
            self._add_pickups(name, index, name in of_fleet)

    def _add_pickups(self, name: str, index: int, has_capacity: bool) -> None:
        table = self._table
        column = AmountColumn(table, index, "the pickup")
        own = Dimension(name, column.unit)
        dimension = likeliest_dimension(own, self.dimensions)
        if self._demands[0] is None and not self._pickups:
            dimension, self.dimensions[0] = 0, own
        elif has_capacity and name and (dimension is None or not self.dimensions[dimension].name):
            dimension = len(self.dimensions)
            self.dimensions.append(own)
            self._demands.append(None)
        if dimension is None or dimension in self._pickups:
            rival = (
                "and no demand has its name or unit"
                if dimension is None
                else f"beside {self._pickups[dimension].header!r}"
            )
            raise table.header.line.error(
                f"{column.header!r} holds pickups, {rival}. Head one column pickup, in the unit of the demands, "
                f"or plan without: {table.without(index)}."
            )
        self._pickups[dimension] = column

    def cells(self) -> list[tuple[Line, str]]:
        return list(chain.from_iterable(column.cells for column in (*self._demands, *self._pickups.values()) if column))

    def read_into(self, stops: Sequence[DraftRow], style: NumberStyle) -> None:
        nothing: list[float | None] = [0.0] * len(stops)
        demands = [column.read(style) if column else nothing for column in self._demands]
        pickups = [
            self._pickups[dimension].read(style, unit) if dimension in self._pickups else nothing
            for dimension, (_, unit) in enumerate(self.dimensions)
        ]
        names = [name for name, _ in self.dimensions[1:]]
        for row, stop in enumerate(stops):
            brought = [amounts[row] or 0.0 for amounts in demands]
            collected = [amounts[row] or 0.0 for amounts in pickups]
            if demands[0][row] is None and not any(collected):
                stop.fault = stop.line.error("the demand is ''. Give a number, or 0 for a stop that takes no room.")
            if self.marked and self.marked.rows[row] and not any(collected):
                brought, collected = collected, brought
            stop.values |= {"demand": brought[0], "pickup": collected[0]}
            if names:
                stop.values["further_demands"] = dict(zip(names, brought[1:], strict=True))
                stop.values["further_pickups"] = dict(zip(names, collected[1:], strict=True))


def likeliest_dimension(wanted: Dimension, dimensions: Sequence[Dimension]) -> int | None:
    scores = [likeness(wanted, dimension) for dimension in dimensions]
    is_named = set(wanted.name.split()) - {wanted.unit}
    best = scores.index(max(scores))
    return best if scores[best] > (1 if is_named else 0) else None


def likeness(one: Dimension, other: Dimension) -> int:
    """How surely two columns are about the same goods, from 0 for not at all."""
    first, second = set(one.name.split()), set(other.name.split())
    measures = measure_of(*one), measure_of(*other)
    if first == second:
        return 4
    if all(measures) and measures[0] != measures[1]:
        return 0
    if first and second and (first <= second or second <= first):
        return 3
    same_kind = all(measures) or (one.unit and one.unit == other.unit)
    if same_kind and not (first - {one.unit, *measures} and second - {other.unit, *measures}):
        return 2
    return int(not first or not second)
