"""The solver counts in whole numbers, so that every comparison is exact. These are the ways there and back."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

import numpy as np

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.errors import InputError
from fairvrp_kit.model.times import on_clock

Rounding = Literal["nearest", "up", "down"]
Balance = Literal["distance", "duration", "shift", "load", "stops"]
Travel = Literal["distance", "time", "shift"]  # what honest routes minimise, and the budget limits

QUANTITIES = {"distance": "distance", "duration": "time", "shift": "time", "load": "load"}  # by what is balanced
TRAVEL_NAMES = {"distance": "distance", "time": "driving time", "shift": "time between stops"}

DEFAULT_DECIMALS = 3
MAX_DECIMALS = 9
# Keeps the total of any plan below 2**53, where floating point still holds every integer.
MAX_WHOLE = 10**12
# Relative noise that scaling by a power of ten can add.
_NOISE = 1e-15
# Relative noise of a figure that was computed, and then saved with a spreadsheet's 15 digits.
SAVED_NOISE = 1e-14
_MAX_DENOMINATOR = 10_000
_FINEST_DECIMALS = 30


def quantity_of(travel: Travel) -> str:
    """The key of its unit, among those of a result."""
    return "distance" if travel == "distance" else "time"


def is_whole(scaled: Floats) -> bool:
    return bool(np.all(np.abs(scaled - np.rint(scaled)) <= SAVED_NOISE * scaled))


def decimals_needed(values: Floats) -> int | None:
    """The fewest places, at most six, that hold the values exactly."""
    return next((decimals for decimals in range(7) if is_whole(values * 10.0**decimals)), None)


def typical(distances: Floats) -> float:
    """The median of the legs that are neither 0 nor impassable, or 0. Of a large matrix, a sample will do."""
    sample = distances[:: 1 + len(distances) // 300]
    legs = sample[(sample > 0) & np.isfinite(sample)]
    return float(np.median(legs)) if len(legs) else 0.0


def default_decimals(distances: Floats) -> int:
    """Three, unless that would leave a typical leg a single digit or none. It then keeps four."""
    leg = typical(distances)
    return _decimals_for(leg, digits=4) if 0 < leg < 10 ** (1 - DEFAULT_DECIMALS) else DEFAULT_DECIMALS


def _decimals_for(value: float, digits: int) -> int:
    return min(digits - 1 - math.floor(math.log10(value)), _FINEST_DECIMALS)


def to_whole(values: Floats, decimals: int, rounding: Rounding, what: str) -> Ints:
    scaled = values * 10.0**decimals
    if scaled.max() > MAX_WHOLE:
        raise InputError(
            f"The {what} {values.max():g} is too large: with {decimals} decimals the limit is "
            f"{MAX_WHOLE / 10**decimals:g}. Use a larger unit or fewer decimals."
        )
    if rounding == "up":
        return np.ceil(scaled * (1 - _NOISE)).astype(np.int64)
    half = 0.5 if rounding == "nearest" else 0.0
    return np.floor(scaled * (1 + _NOISE) + half).astype(np.int64)


def as_fraction(value: float | Fraction) -> Fraction:
    """What a figure stands for: 1/6 for 0.166666666666667, and 3/10 for 0.30000000000000004."""
    if isinstance(value, Fraction):
        return value
    simple = Fraction(value).limit_denominator(_MAX_DENOMINATOR)
    return simple if abs(simple - value) <= SAVED_NOISE * value else Fraction(f"{value:.15g}")


class Amounts(NamedTuple):
    """Demands or service times as whole numbers, `per_unit` of which make one of the user's units."""

    values: Ints
    per_unit: int
    exact: bool = True


def whole_amounts(values: Floats, what: str) -> Amounts:
    """Exact where a common denominator of fair size exists. Else rounded up, so that what fits truly fits."""
    if (decimals := decimals_needed(values)) is not None:
        return Amounts(to_whole(values, decimals, "nearest", what), 10**decimals)
    largest = float(values.max())
    per_unit = math.lcm(*(as_fraction(value).denominator for value in set(values.tolist())))
    if per_unit <= min(MAX_WHOLE / 100 / largest, 10**_FINEST_DECIMALS):
        return Amounts(np.rint(values * float(per_unit)).astype(np.int64), per_unit)
    decimals = max(_decimals_for(largest, digits=7), 0)
    return Amounts(to_whole(values, decimals, "up", what), 10**decimals, exact=False)


class Units(NamedTuple):
    """From whole numbers back to the user's units."""

    decimals: int = 0
    per_load: int = 1
    per_workload: int = 1
    per_time: int = 1
    clock_times: bool = False
    further_loads: tuple[tuple[str, int], ...] = ()  # the name of each, and its steps to a unit
    travel: Travel = "distance"
    travel_in_steps: bool = False  # of time
    margin: float = 0  # by which deadlines were brought forward

    def distance(self, whole: float) -> float:
        return _in_units(whole, 10**self.decimals)

    @property
    def per_travel(self) -> int:
        return self.per_time if self.travel_in_steps else int(10**self.decimals)

    def travelled(self, whole: float) -> float:
        """The length of a route or a plan, or a budget."""
        return _in_units(whole, self.per_travel)

    def load(self, whole: float) -> float:
        return _in_units(whole, self.per_load)

    def further(self, wholes: Sequence[int]) -> dict[str, float]:
        """A load in each further dimension of capacity, by name."""
        return {name: _in_units(whole, steps) for (name, steps), whole in zip(self.further_loads, wholes, strict=True)}

    def workload(self, whole: float) -> float:
        return _in_units(whole, self.per_workload)

    def time(self, whole: float) -> float:
        return _in_units(whole, self.per_time)

    def whole_time(self, time: float) -> int:
        return round(time * self.per_time)

    def moment(self, whole: float) -> str:
        return on_clock(self.time(whole)) if self.clock_times else f"{self.time(whole):.10g}"

    def deadline(self, whole: float) -> str:
        return self.moment(whole) + " with the margin" * bool(self.margin)

    def amount(self, whole: float, dimension: int) -> str:
        """A load in any dimension of capacity."""
        name, per_unit = (("", self.per_load), *self.further_loads)[dimension]
        return f"{_in_units(whole, per_unit)} {name}".rstrip()


def _in_units(whole: float, per_unit: int) -> float:
    return int(whole) if per_unit == 1 else int(whole) / per_unit
