"""The cells of a distance table. Infinity is a leg that cannot be driven, and NaN one that is not given."""

import math
from typing import NamedTuple

from fairvrp_kit.formats.tables.numbers import NumberStyle, is_numeric
from fairvrp_kit.formats.text import NO_LEG, Line
from fairvrp_kit.problem.arrays import Floats
from fairvrp_kit.problem.notes import Note

_NO_LEG = NO_LEG | {"nan", "-", "--", "\u2013", "\u2014", "x"}


class Legs(NamedTuple):
    """A distance table, read and put in the order of the instance's stops."""

    distances: Floats
    how: str  # its labels were matched
    caption: str  # the words that may name its unit
    notes: tuple[Note, ...]


def is_leg(cell: str) -> bool:
    return not cell or is_numeric(cell) or cell.casefold() in _NO_LEG or cell.startswith("=")


def read_leg(style: NumberStyle, line: Line, cell: str) -> float:
    if not cell:
        return math.nan
    return math.inf if cell.casefold() in _NO_LEG else line.to_distance(style.plain(line, cell, "a distance"))
