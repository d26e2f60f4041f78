"""A `Stop` or a `Vehicle` as the row of a table, so that one reader settles what all of them mean."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from fairvrp_kit.model.columns import Distance, NamedAmounts, Priority, ServiceWindows, Words, columns_of
from fairvrp_kit.model.stop import Stop
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.model.written import Time


def as_records(rows: Sequence[Mapping[str, Any] | Stop | Vehicle]) -> list[Mapping[str, Any]]:
    """A field that no row sets is no column. A fleet has at least its count, so that no row is empty."""
    given = {"count", *(name for row in rows if not isinstance(row, Mapping) for name in vars(row))}
    return [row if isinstance(row, Mapping) else dict(_cells(row, given)) for row in rows]


def _cells(row: Stop | Vehicle, given: set[str]) -> Iterator[tuple[str, object]]:
    for name, column in columns_of(type(row)).items():
        if name not in given:
            continue
        value = getattr(row, name)
        if isinstance(column, NamedAmounts):
            yield from ((f"{column.heading} {dimension}", _cell(amount)) for dimension, amount in value.items())
        elif isinstance(column, ServiceWindows):
            yield name, "; ".join(" to ".join(map(_end, window)) for window in value if window != (None, None))
        elif isinstance(column, Words):
            yield name, "; ".join(sorted(value))
        elif isinstance(column, Priority):
            yield name, value if name in vars(row) else None
        else:
            yield name, _cell(value)


def _cell(value: object) -> object:
    if isinstance(value, Time):
        return value.text
    if isinstance(value, Distance):
        return f"{value:.15g} {value.unit}"
    return None if value == math.inf else value


def _end(time: float | None) -> str:
    return "" if _cell(time) is None else str(time) if isinstance(time, Time) else f"{time:.15g}"
