"""The lexicographic min-max order."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from fairvrp_kit.kit import Number, Outline, register

BASE = 2**64  # no workload is so many times the least difference between two


@register("objective", "leximax")
class Leximax:
    """The largest workload, then the second largest, and so on."""

    degree, favours_even = 1, True

    def value(self, workloads: Sequence[Number]) -> Number:
        return _as_digits(workloads[::-1])

    def bound(self, outline: Outline) -> Number:
        return _as_digits((outline.longest, *outline.next_longest))

    def shown(self, value: Number) -> Number:
        """The later digits are lost in rounding."""
        return int(largest) if (largest := float(value)).is_integer() else largest


def _as_digits(workloads: Iterable[Number]) -> Number:
    """One number, with the first before its point. Such numbers compare as the sequences do."""
    digits: Number = 0
    unit = 1
    for workload in workloads:
        digits, unit = digits * BASE + workload, unit * BASE
    return digits * BASE / Fraction(unit)
