"""One vehicle of a fleet, in the user's units."""

import math
from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Vehicle:
    """`start` and `end` are stops of the instance. An `end` of None is an open route."""

    name: str
    capacities: tuple[float, ...] = ()  # for the demand, and then for each further one; any that is missing is infinite
    start: int = 0
    end: int | None = 0
    earliest: float | None = None
    latest: float = math.inf
    max_duration: float = math.inf
    max_stops: int | None = None
    share: Fraction = Fraction(1)
    carried: float = 0
    earlier: Fraction = Fraction(0)  # its work in `history`, which is carried too
    skills: frozenset[str] = frozenset()
    row: str = ""  # the name of its row in the fleet's table, which may stand for several vehicles

    def capacity(self, dimension: int) -> float:
        return self.capacities[dimension] if dimension < len(self.capacities) else math.inf

    def answers_to(self, name: str) -> bool:
        return name.casefold() in (self.name.casefold(), self.row.casefold())
