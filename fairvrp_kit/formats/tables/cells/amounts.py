"""Amounts of goods, and their units."""

import math
import re
from collections.abc import Callable, Sequence
from fractions import Fraction

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.tables.body import Body
from fairvrp_kit.formats.tables.cells.numbers import NumberStyle
from fairvrp_kit.formats.tables.headers import LOAD_UNITS, unit_in, words
from fairvrp_kit.formats.tables.sources.rows import is_blank
from fairvrp_kit.formats.text import Line

_WITH_UNIT = re.compile(r"(.*\d)\s*([^\W\d]+3?)\.?")
# A "ton" is left out, since there are three.
_SIZES = {
    "weight": {
        "kg": "1",
        "kgs": "1",
        "g": "0.001",
        "t": "1000",
        "tonnes": "1000",
        "lb": "0.45359237",
        "lbs": "0.45359237",
    },
    "volume": {"l": "1", "litres": "1", "liters": "1", "m3": "1000", "cbm": "1000", "ft3": "28.316846592"},
}


def load_unit(text: str) -> str | None:
    return unit_in(text, {name: name for name in LOAD_UNITS})


def measure_of(name: str, unit: str | None = None) -> str | None:
    """Whether a dimension of capacity is a "weight" or a "volume", where its words tell."""
    parts = {*words(name), unit}
    return next((measure for measure, sizes in _SIZES.items() if parts & {measure, *sizes}), None)


def conversion(unit: str | None, wanted: str | None) -> Fraction | None:
    """What an amount is multiplied by to be in the wanted unit. None if no number will do."""
    if unit is None or wanted is None or unit == wanted:
        return Fraction(1)
    sizes = next((sizes for sizes in _SIZES.values() if unit in sizes and wanted in sizes), None)
    return Fraction(sizes[unit]) / Fraction(sizes[wanted]) if sizes else None


def converted(
    amounts: Sequence[float | None],
    unit: str | None,
    wanted: str | None,
    header: str,
    error: Callable[[str], InputError],
) -> list[float | None]:
    """`wanted` is the unit of the demands."""
    if (factor := conversion(unit, wanted)) is None:
        raise error(f"{header!r} is in {unit}, but the demands are in {wanted}. Give both in one unit.")
    if factor == 1:
        return list(amounts)
    return [amount if amount in (None, math.inf) else float(Fraction(str(amount)) * factor) for amount in amounts]


class AmountColumn:
    """A column's cells, of which "12 kg" loses its unit, and the one `unit` that they or their header name."""

    def __init__(self, table: Body, index: int, what: str) -> None:
        self.header = table.header.cells[index]
        self.unit = load_unit(self.header)
        self.cells: list[tuple[Line, str]] = []
        self._what = what
        for row in table.rows:
            cell = row.cell(index)
            if (match := _WITH_UNIT.fullmatch(cell[:60])) and (unit := load_unit(match[2])):
                if conversion(unit, self.unit) != 1:
                    raise row.line.error(
                        f"{what} is {cell!r}, but others are in {self.unit}. Give them all in one unit."
                    )
                cell, self.unit = match[1], unit
            self.cells.append((row.line, cell))

    def read(self, style: NumberStyle, unit: str | None = None) -> list[float | None]:
        """None for an empty cell. The amounts are converted to the demands' `unit`."""
        amounts = [None if is_blank(cell) else style.number(line, cell, self._what) for line, cell in self.cells]
        return converted(amounts, self.unit, unit, self.header, self.cells[0][0].error)
