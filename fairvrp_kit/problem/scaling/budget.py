"""The limit on total travel, as users write it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Self

from fairvrp_kit.errors import InputError
from fairvrp_kit.model.times import minutes
from fairvrp_kit.model.units import Units, quantity_of
from fairvrp_kit.notes import Note, Routine
from fairvrp_kit.valid import comma_cure


@dataclass(frozen=True)
class Budget:
    """A share of the minimum distance, a whole distance, or neither."""

    share: Fraction | None = None
    distance: int | None = None
    written: float | None = None  # a number without a unit, before it was rounded
    quantity: str = "distance"

    @classmethod
    def parse(cls, value: object, units: Units, in_minutes: bool) -> Self:
        text = str(value).strip().lower()
        quantity = quantity_of(units.travel)
        if text in ("none", "inf"):
            return cls()
        if quantity == "time" and in_minutes and (span := minutes(text)) is not None:
            return cls(distance=math.floor(span * units.per_travel), quantity=quantity)
        try:
            number = Decimal(text.removesuffix("%"))
        except InvalidOperation:
            number = Decimal("NaN")
        if not number.is_finite() or number < 0 or abs(number.adjusted()) > 30:
            cure = f"Give a percentage of the minimum {quantity} such as 105%, a {quantity} such as 800, or none."
            raise InputError(f"budget is {value!r}. {comma_cure('budget', value) or cure}")
        if text.endswith("%"):
            return cls(share=Fraction(number) / 100, written=float(number), quantity=quantity)
        return cls(distance=math.floor(Fraction(number) * units.per_travel), written=float(number), quantity=quantity)

    def doubts(self, least_distance: int) -> Iterator[Note]:
        """The likely slip behind a budget that is too low. No plan drives less than `least_distance`."""
        if self.share is not None and self.share < 1:
            percent = float(100 * self.share)
            yield Note(
                "low_budget",
                f"budget={percent:g}% is less than the minimum {self.quantity}, which is 100%. "
                f"To allow {percent:g}% more than the minimum, write budget={100 + percent:g}%.",
            )
        elif self.distance is not None and self.written is not None:
            number = self.written
            meaning = f"budget={number:.15g} is a total {self.quantity}, not a percentage."
            if 100 <= number <= 200:
                yield Routine(
                    "bare_budget", f"{meaning} For a share of the minimum, write budget={number:g}%.", "attention"
                )
            elif self.distance < least_distance and number < 100:
                percent = 100 * number if 1 <= number < 2 else 100 + number
                yield Note("low_budget", f"{meaning} No plan is that short. Did you mean budget={percent:g}%?")

    def limit(self, min_distance: int | None) -> int | None:
        """The limit, rounded down. None where there is none, or it is a share of something unknown."""
        if self.distance is not None:
            return self.distance
        if self.share is None or min_distance is None:
            return None
        return math.floor(self.share * min_distance)
