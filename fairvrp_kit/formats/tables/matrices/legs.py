"""The cells of a distance table. Infinity is a leg that cannot be driven, and NaN one that is not given."""

import math
import re
from typing import NamedTuple

from fairvrp_kit.arrays import Floats
from fairvrp_kit.formats.tables.cells.numbers import NumberStyle, is_numeric
from fairvrp_kit.formats.text import NO_LEG, Line
from fairvrp_kit.model.times import DISTANCE_UNITS, KILOMETRES_IN, minutes
from fairvrp_kit.notes import Note

_NO_LEG = NO_LEG | {"nan", "-", "--", "\u2013", "\u2014", "x"}
_DISTANCE = re.compile(rf"([\d.,]+) ?({'|'.join(DISTANCE_UNITS)})", re.IGNORECASE)


class Legs(NamedTuple):
    """A distance table, read and put in the order of the instance's stops."""

    distances: Floats
    how: str  # its labels were matched
    caption: str  # the words that may name its unit
    notes: tuple[Note, ...]
    unit: str | None  # where its cells have one


def is_leg(cell: str) -> bool:
    if not cell or is_numeric(cell) or cell.casefold() in _NO_LEG or cell.startswith("="):
        return True
    # "2h" and "4m" are more often the ids of stops.
    has_unit = cell[0].isdigit() and (_DISTANCE.fullmatch(cell) or minutes(cell) is not None)
    return bool(has_unit) and not re.fullmatch(r"\d+[A-Z]", cell)


class LegCells:
    """Cells such as "0:14", "14 mins" and "850 m" are converted to one `unit`."""

    def __init__(self, style: NumberStyle, are_times: bool) -> None:
        self._style = style
        self._are_times = are_times
        self.unit: str | None = None

    def read(self, line: Line, cell: str) -> float:
        if not cell:
            return math.nan
        if cell.casefold() in _NO_LEG:
            return math.inf
        if cell[0].isdigit() and (cell[-1].isalpha() or ":" in cell) and is_leg(cell):
            return self._time(line, cell) if self._are_times else self._distance(line, cell)
        return line.to_distance(self._style.plain(line, cell, "a driving time" if self._are_times else "a distance"))

    def _time(self, line: Line, cell: str) -> float:
        if (time := minutes(cell)) is None:
            raise line.error(f"{cell!r} is a distance, and these are not driving times. Give the table as matrix.")
        self.unit = "min"
        return float(time)

    def _distance(self, line: Line, cell: str) -> float:
        if not (match := _DISTANCE.fullmatch(cell)):
            raise line.error(f"{cell!r} is a time, and no distance. Give the table as durations.")
        unit = DISTANCE_UNITS[match[2].casefold()]
        self.unit = self.unit or ("mi" if unit == "mi" else "km")
        return self._style.number(line, match[1], "a distance") * float(KILOMETRES_IN[unit] / KILOMETRES_IN[self.unit])
