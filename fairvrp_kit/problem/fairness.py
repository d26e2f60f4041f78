"""A measure of fairness, as the solver uses it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from numbers import Rational, Real
from typing import NamedTuple, Protocol

from fairvrp_kit.problem.errors import InputError

Number = int | Fraction | float


class Outline(NamedTuple):
    """What is known about a plan of `vehicles` routes, in the user's units.

    Its largest workload is at least `longest`, and at least `range` above its smallest.
    """

    vehicles: int
    range: Number
    longest: Number


class Objective(Protocol):
    """A measure of fairness. `value` is all that it needs.

    It may add `bound(outline)`: the least value of any plan that fits the `Outline`. The bound must not fall as
    `range` or `longest` rises. It gives the run a lower bound and makes proofs much faster. Where every plan's value
    equals the bound of its own outline, say so with `exact_bound = True`.
    """

    def value(self, workloads: Sequence[Number]) -> Number:
        """Smaller is better. There is one exact workload per vehicle, in the user's units, from small to large."""


@dataclass(frozen=True, eq=False)
class Fairness:
    """The solver's workloads are `scale` times the user's, which makes them whole. Its values are scaled alike."""

    name: str
    measure: Objective
    scale: int = 1

    def value(self, workloads: Iterable[int]) -> Number:
        return self._scaled(self.measure.value([self._unscaled(workload) for workload in sorted(workloads)]))

    def bound(self, vehicles: int, least_range: int, least_longest: int) -> Number:
        if not hasattr(self.measure, "bound"):
            return -math.inf
        outline = Outline(vehicles, self._unscaled(least_range), self._unscaled(least_longest))
        return self._scaled(self.measure.bound(outline))

    @property
    def exact_bound(self) -> bool:
        return getattr(self.measure, "exact_bound", False)

    def in_users_units(self, value: Number) -> float:
        return value if isinstance(value, int) and self.scale == 1 else float(Fraction(value) / self.scale)

    def _unscaled(self, workload: int) -> Number:
        return workload if self.scale == 1 else Fraction(workload, self.scale)

    def _scaled(self, value: object) -> Number:
        if type(value) is int:
            return value * self.scale
        if not isinstance(value, Real) or not math.isfinite(value):
            raise InputError(f"The objective {self.name} gave {value!r}. Make it return one finite number.")
        whole_parts = isinstance(value, Rational)
        exact = Fraction(int(value.numerator), int(value.denominator)) if whole_parts else Fraction(float(value))  # type: ignore[attr-defined]
        exact *= self.scale
        return exact.numerator if exact.denominator == 1 else exact
