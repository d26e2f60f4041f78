"""The limit on total distance, as users write it."""

import math
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Self

from fairvrp_kit.problem.errors import InputError


@dataclass(frozen=True)
class Budget:
    """A share of the minimum distance, a distance in ticks, or neither."""

    share: Fraction | None = None
    distance: int | None = None

    @classmethod
    def parse(cls, value: object, decimals: int) -> Self:
        text = str(value).strip().lower()
        if text in ("none", "inf"):
            return cls()
        try:
            number = Decimal(text.removesuffix("%"))
        except InvalidOperation:
            number = Decimal("NaN")
        if not number.is_finite() or number < 0 or abs(number.adjusted()) > 30:
            raise InputError(
                f"budget is {value!r}. Give a percentage of the minimum distance such as 105%, "
                "a distance such as 800, or none."
            )
        return (
            cls(share=Fraction(number) / 100)
            if text.endswith("%")
            else cls(distance=math.floor(Fraction(number) * 10**decimals))
        )

    def ticks(self, min_distance: int | None) -> int | None:
        """The limit, rounded down. None where there is none, or it is a share of something unknown."""
        if self.distance is not None:
            return self.distance
        if self.share is None or min_distance is None:
            return None
        return math.floor(self.share * min_distance)
