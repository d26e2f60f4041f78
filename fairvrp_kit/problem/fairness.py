"""A measure of fairness, as the solver uses it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from numbers import Rational, Real
from typing import NamedTuple, Protocol

import numpy as np

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.errors import InputError
from fairvrp_kit.problem.profile import Profile

Number = int | Fraction | float
FLOAT_ERROR = 1e-15  # by which limits on the total are widened, so that the mean surely lies within them


class Outline(NamedTuple):
    """What is known about a plan of `vehicles` routes, in the user's units. All but `total` are lower limits."""

    vehicles: int
    range: Number
    longest: Number
    """The largest workload."""
    above: Number = 0
    """How far the largest workload is above the mean."""
    below: Number = 0
    """How far the smallest is below it."""
    total: Number = math.inf
    """The workloads sum to at most this."""
    next_longest: tuple[Number, ...] = ()
    """The second largest workload, the third and so on, as far as they are known."""


class Objective(Protocol):
    """A measure of fairness. `value` is all that it needs. It may add:

    - `bound(outline)`: the least value of any plan that fits the `Outline`. It must not fall as more is known. It
      gives the run a lower bound and makes proofs much faster.
    - `route_costs(workloads, profile)`: an array with a cost for each of these workloads. The costs of a plan that
      fits the `Profile` must sum to no more than its value. That bounds the routes between the two ends as well.
    - `exact_bound = True`, where every plan's value is the bound of its own range and largest workload.
    - `favours_even = True`, where moving work to a vehicle that then still has no more never raises the value.
    - `degree = d`, where c times the workloads have c ** d times the value. The solver then passes whole numbers in a
      unit of its own, which is much quicker than fractions.
    - `shown(value)`: the figure for the user, such as the root of a variance. It must not fall as the value rises.
    - `unshown(figure)`: the inverse of `shown`, which the key `enough` needs.
    """

    def value(self, workloads: Sequence[Number]) -> Number:
        """Smaller is better. There is one exact workload per vehicle, in the user's units, from small to large."""


@dataclass(frozen=True, eq=False)
class Fairness:
    """The solver's workloads are `scale` times the user's, which makes them whole. Its values are scaled too."""

    name: str
    measure: Objective
    scale: int = 1

    def value(self, workloads: Iterable[int]) -> Number:
        ordered: Sequence[Number] = sorted(workloads)
        return self._scaled(self.measure.value(ordered if self._unit == 1 else list(map(self._unscaled, ordered))))

    def bound(self, outline: Outline) -> Number:
        if not hasattr(self.measure, "bound"):
            return -math.inf
        if self._unit > 1:
            width, longest, above, below, total = map(self._unscaled, outline[1:-1])
            others = tuple(map(self._unscaled, outline.next_longest))
            outline = Outline(outline.vehicles, width, longest, above, below, total, others)
        return self._scaled(self.measure.bound(outline))

    def least(self, vehicles: int, shortest: int, longest: int, total: tuple[int, int]) -> Number:
        """A bound on the plans whose workloads reach these two, or lie beyond them, and sum to within `total`."""
        above, below = max(vehicles * longest - total[1], 0), max(total[0] - vehicles * shortest, 0)
        gaps = Fraction(above, vehicles), Fraction(below, vehicles)
        bound = self.bound(Outline(vehicles, max(longest - shortest, 0), longest, *gaps, total[1]))
        if total[0] == total[1] and vehicles > 2 and getattr(self.measure, "favours_even", False):
            each, spare = divmod(total[0] - shortest - longest, vehicles - 2)
            if shortest <= each <= longest - (spare > 0):
                middle = [each + (place < spare) for place in range(vehicles - 2)]
                return max(bound, self.value([shortest, *middle, longest]))
        return bound

    @property
    def has_route_costs(self) -> bool:
        return hasattr(self.measure, "route_costs")

    def route_costs(self, workloads: Ints, profile: Profile) -> Floats:
        (least, most), lows, highs = (tuple(limit / self._unit for limit in each) for each in profile)
        in_floats = Profile((least * (1 - FLOAT_ERROR), most * (1 + FLOAT_ERROR)), lows, highs)
        costs = self.measure.route_costs(workloads / self._unit, in_floats)  # type: ignore[attr-defined]
        return self._unit * np.asarray(costs, dtype=np.float64)

    @property
    def exact_bound(self) -> bool:
        return getattr(self.measure, "exact_bound", False)

    @property
    def is_like_a_workload(self) -> bool:
        """Whether its figure has the workloads' unit."""
        return getattr(self.measure, "degree", 1) == 1 or hasattr(self.measure, "unshown")

    def in_users_units(self, value: Number) -> float:
        divisor = self.scale ** getattr(self.measure, "degree", 1)
        exact = value if divisor == 1 else Fraction(value) / divisor
        shown = self.measure.shown(exact) if hasattr(self.measure, "shown") else exact
        return shown if isinstance(shown, int) else float(shown)

    def from_users_units(self, figure: Fraction) -> Number | None:
        """None where the measure does not say how."""
        if hasattr(self.measure, "shown") and not hasattr(self.measure, "unshown"):
            return None
        exact = self.measure.unshown(figure) if hasattr(self.measure, "unshown") else figure
        return exact * self.scale ** getattr(self.measure, "degree", 1)

    @cached_property
    def _unit(self) -> int:
        """How many of the solver's units make one of those that the measure is given."""
        return 1 if hasattr(self.measure, "degree") else self.scale

    def _unscaled(self, amount: Number) -> Number:
        return amount if amount == math.inf else Fraction(amount) / self._unit

    def _scaled(self, value: object) -> Number:
        if type(value) is int or (type(value) is Fraction and self._unit == 1):
            return value if self._unit == 1 else value * self._unit
        if not isinstance(value, Real) or not math.isfinite(value):
            raise InputError(f"The objective {self.name} gave {value!r}. Make it return one finite number.")
        whole_parts = isinstance(value, Rational)
        exact = Fraction(int(value.numerator), int(value.denominator)) if whole_parts else Fraction(float(value))  # type: ignore[attr-defined]
        exact *= self._unit
        return exact.numerator if exact.denominator == 1 else exact
