"""What each stop is brought and what is collected there, in each dimension of capacity."""

from collections.abc import Collection, Sequence

from fairvrp_kit.formats.tables.cells.amounts import Amounts, Dimension, dimension_of, likeness
from fairvrp_kit.formats.tables.draft import DraftRow
from fairvrp_kit.formats.tables.stops.table import StopTable


def read_goods(table: StopTable, stops: Sequence[DraftRow], of_fleet: Collection[str]) -> list[Dimension]:
    """`of_fleet` names the dimensions in which the fleet has capacities."""
    columns = {"": None} | table.dimensions("demand")
    demands = [Amounts(column, "the demand") if column else None for column in columns.values()]
    names = [dimension_of(demands[0].header) if demands[0] else "", *list(columns)[1:]]
    dimensions = [Dimension(name, own.unit if own else None) for name, own in zip(names, demands, strict=True)]
    pickups = _match_pickups(table, dimensions, of_fleet)

    nothing: list[float | None] = [0.0] * len(stops)
    brought = [own.read(table.style) if own else nothing for own in demands]
    brought += [nothing] * (len(dimensions) - len(demands))
    collected = [
        pickups[place].read(table.style, unit) if place in pickups else nothing
        for place, (_, unit) in enumerate(dimensions)
    ]
    for row, stop in enumerate(stops):
        stop.demands = [amounts[row] or 0.0 for amounts in brought]
        stop.pickups = [amounts[row] or 0.0 for amounts in collected]
        stop.lacks_demand = brought[0][row] is None
    return dimensions


def _match_pickups(table: StopTable, dimensions: list[Dimension], of_fleet: Collection[str]) -> dict[int, Amounts]:
    """By the place of their dimension. One that only a capacity has is added to the `dimensions`."""
    matched: dict[int, Amounts] = {}
    for name, column in table.dimensions("pickup").items():
        amounts = Amounts(column, "the pickup")
        own = Dimension(name, amounts.unit)
        place = _likeliest(own, dimensions)
        if not table["demand"] and not matched:
            place, dimensions[0] = 0, own
        elif name and name in of_fleet and (place is None or not dimensions[place].name):
            place = len(dimensions)
            dimensions.append(own)
        if place is None or place in matched:
            rival = "and no demand has its name or unit" if place is None else f"beside {matched[place].header!r}"
            raise table.header.line.error(
                f"{column.header!r} holds pickups, {rival}. Head one column pickup, in the unit of the demands, "
                f"or plan without: {table.without(column)}."
            )
        matched[place] = amounts
    return matched


def _likeliest(wanted: Dimension, dimensions: Sequence[Dimension]) -> int | None:
    scores = [likeness(wanted, dimension) for dimension in dimensions]
    is_named = bool(set(wanted.name.split()) - {wanted.unit})
    return scores.index(max(scores)) if max(scores) > is_named else None


def collect_marked(stops: Sequence[DraftRow]) -> None:
    """The demand of a row that is marked as a pickup is collected."""
    for stop in stops:
        if stop.mark == "both" and not any(stop.pickups):
            raise stop.line.error("its type marks both a delivery and a pickup. Give a demand and a pickup.")
        if stop.mark == "pickup" and not any(stop.pickups):
            stop.demands, stop.pickups = stop.pickups, stop.demands
