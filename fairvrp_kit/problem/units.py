"""The solver counts in whole ticks of 10**-decimals, so that every comparison is exact."""

from typing import Literal, NamedTuple

import numpy as np

from fairvrp_kit.problem.arrays import Floats, Ints
from fairvrp_kit.problem.errors import InputError

Rounding = Literal["nearest", "up", "down"]

DEFAULT_DECIMALS = 3
MAX_DECIMALS = 9
# Keeps the total of any plan below 2**53, where floating point still holds every integer.
MAX_TICKS = 10**12
# Relative noise that scaling by a power of ten can add.
_NOISE = 1e-15


def decimals_needed(values: Floats) -> int | None:
    """The fewest places, at most six, that hold the values exactly."""
    for decimals in range(7):
        scaled = values * 10**decimals
        if np.all(np.abs(scaled - np.rint(scaled)) <= 4 * _NOISE * scaled):
            return decimals
    return None


def to_ticks(values: Floats, decimals: int, rounding: Rounding, what: str) -> Ints:
    scaled = values * 10**decimals
    if scaled.max() > MAX_TICKS:
        raise InputError(
            f"The {what} {values.max():g} is too large: with {decimals} decimals the limit is "
            f"{MAX_TICKS / 10**decimals:g}. Use a larger unit or fewer decimals."
        )
    if rounding == "up":
        return np.ceil(scaled * (1 - _NOISE)).astype(np.int64)
    half = 0.5 if rounding == "nearest" else 0.0
    return np.floor(scaled * (1 + _NOISE) + half).astype(np.int64)


class Units(NamedTuple):
    """From ticks back to the user's units."""

    decimals: int = 0
    load_decimals: int = 0
    ticks_per_workload: int = 1

    def distance(self, ticks: float) -> float:
        return _in_units(ticks, 10**self.decimals)

    def load(self, ticks: float) -> float:
        return _in_units(ticks, 10**self.load_decimals)

    def workload(self, ticks: float) -> float:
        return _in_units(ticks, self.ticks_per_workload)


def _in_units(ticks: float, per_unit: int) -> float:
    return int(ticks) if per_unit == 1 else int(ticks) / per_unit
