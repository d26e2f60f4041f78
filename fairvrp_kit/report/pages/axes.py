"""An axis of a chart: where a value lies on it, and its round ticks."""

import math
from collections.abc import Callable
from typing import NamedTuple, Self

from fairvrp_kit.model.times import MINUTES_IN

_ROUND_MINUTES = 1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720


class Tick(NamedTuple):
    at: float
    label: str


class Axis(NamedTuple):
    low: float
    high: float
    step: float

    @classmethod
    def over(cls, low: float, high: float, most_steps: int, unit: str | None = None) -> Self:
        """From the tick at or below `low` to that at or above `high`. Times get ticks on the hour."""
        step = _round_step((high - low or abs(high) or 1) / most_steps, unit)
        first = math.floor(low / step + 1e-9)
        last = max(math.ceil(high / step - 1e-9), first + 1)
        return cls(first * step, last * step, step)

    def at(self, value: float) -> float:
        """In per cent of its length."""
        return round(100 * (value - self.low) / (self.high - self.low), 2)

    def ticks(self, label: Callable[[float], str]) -> list[Tick]:
        values = (self.low + count * self.step for count in range(round((self.high - self.low) / self.step) + 1))
        return [Tick(self.at(value), label(round(value, 12))) for value in values]


def _round_step(least: float, unit: str | None) -> float:
    if unit in MINUTES_IN and (minutes := least * MINUTES_IN[unit]) >= 1:
        whole_hours = 60 * _round_step(minutes / 60, None)
        return next((step for step in _ROUND_MINUTES if step >= minutes), whole_hours) / float(MINUTES_IN[unit])
    power = 10 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - 1e-9))
