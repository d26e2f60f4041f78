"""Amounts of goods, their units, and the dimensions of capacity that they belong to."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.tables.cells.column import WITH_UNIT, Column
from fairvrp_kit.formats.tables.cells.numbers import NumberStyle
from fairvrp_kit.formats.tables.cells.words import is_blank
from fairvrp_kit.formats.tables.vocabulary import meanings, terms
from fairvrp_kit.formats.text import Line

# By the meanings of the units. A "ton" is left out, since there are three.
_SIZES = {
    "weight": {"kg": "1", "g": "0.001", "t": "1000", "lb": "0.45359237"},
    "volume": {"l": "1", "m3": "1000", "ft3": "28.316846592"},
}
LOAD_UNITS = "goods kg g t lb l m3 ft3"
_OF_ANY_LOAD = "demand capacity load unload delivery pickup returns max quantity amount count total filler id vehicle"


class Dimension(NamedTuple):
    """Of capacity: "volume", in "m3"."""

    name: str
    unit: str | None


def dimension_of(header: str) -> str:
    """What tells one demand or capacity from another: "volume" in "Demand (volume)"."""
    general = {*_OF_ANY_LOAD.split(), "stop", "order"}
    return " ".join(term.text for term in terms(header) if not term.meanings & general or term.text == "l")


def load_unit(text: str) -> str | None:
    return next((term.text for term in reversed(terms(text)) if term.meanings & set(LOAD_UNITS.split())), None)


def likeness(one: Dimension, other: Dimension) -> int:
    """How surely two columns are about the same goods, from 0 for not at all. At 1, one of them has no name."""
    first, second = ({word.removesuffix("s") for word in name.split()} for name in (one.name, other.name))
    measures = _measure(one), _measure(other)
    if first == second:
        return 4
    if all(measures) and measures[0] != measures[1]:
        return 0
    if first and second and (first <= second or second <= first):
        return 3
    same_kind = all(measures) or (one.unit and one.unit == other.unit)
    if same_kind and not (_is_of_special_goods(one) and _is_of_special_goods(other)):
        return 2
    return int(not first or not second)


def _is_of_special_goods(dimension: Dimension) -> bool:
    return bool(meanings(dimension.name) & {"unknown", "number"})


def _measure(dimension: Dimension) -> str | None:
    said = meanings(dimension.name) | meanings(dimension.unit or "")
    return next((measure for measure, sizes in _SIZES.items() if said & {measure, *sizes}), None)


def conversion(unit: str | None, wanted: str | None) -> Fraction | None:
    """What an amount is multiplied by to be in the wanted unit. None if no number will do."""
    if unit is None or wanted is None or unit.removesuffix("s") == wanted.removesuffix("s"):
        return Fraction(1)
    for sizes in _SIZES.values():
        found = [Fraction(sizes[name]) for each in (unit, wanted) for name in meanings(each) & sizes.keys()]
        if len(found) == 2:
            return found[0] / found[1]
    return None


def converted(amounts: Sequence[float | None], unit: str | None, wanted: str | None, header: str) -> list[float | None]:
    """`wanted` is the unit of the demands."""
    if (factor := conversion(unit, wanted)) is None:
        raise InputError(f"{header!r} is in {unit}, but the demands are in {wanted}. Give both in one unit.")
    if factor == 1:
        return list(amounts)
    return [amount if amount in (None, math.inf) else float(Fraction(str(amount)) * factor) for amount in amounts]


class Amounts:
    """A column's cells, of which "12 kg" loses its unit, and the one `unit` that they or their header name."""

    def __init__(self, column: Column, what: str) -> None:
        self.header = column.header
        self.unit = load_unit(column.header)
        self._cells: list[tuple[Line, str]] = []
        self._what = what
        for line, cell in column:
            if (match := WITH_UNIT.fullmatch(cell[:60])) and (unit := load_unit(match[2])):
                if conversion(unit, self.unit) != 1:
                    raise line.error(f"{what} is {cell!r}, but others are in {self.unit}. Give them all in one unit.")
                cell, self.unit = match[1], unit
            self._cells.append((line, cell))

    def read(self, style: NumberStyle, unit: str | None = None) -> list[float | None]:
        """None for an empty cell. The amounts are converted to the demands' `unit`."""
        amounts = [None if is_blank(cell) else style.number(line, cell, self._what) for line, cell in self._cells]
        return converted(amounts, self.unit, unit, self.header)
