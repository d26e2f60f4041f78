"""How a time is rounded for people, so that the terminal, the pages and the spreadsheets agree."""

import math
from collections.abc import Mapping


def nearest(value: float) -> int:
    """A half goes up, so that a departure and a shift add up to the finish that is shown."""
    return math.floor(value + 0.5 + 1e-9)


def as_shown(time: float, units: Mapping[str, str]) -> float:
    """A moment or a span. Minutes are whole, and another unit keeps three decimals."""
    return nearest(time) if units.get("time") == "min" else round(time, 3)
