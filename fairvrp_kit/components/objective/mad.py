"""The mean absolute deviation. What lies above the mean sums to as much as what lies below it."""

from collections.abc import Sequence
from fractions import Fraction

from fairvrp_kit.kit import Number, Outline, register


@register("objective", "mad")
class MeanAbsoluteDeviation:
    """The mean distance from the mean workload."""

    degree, favours_even = 1, True

    def value(self, workloads: Sequence[Number]) -> Number:
        count, total = len(workloads), sum(workloads)
        above = sum(count * workload - total for workload in workloads if count * workload > total)
        return 2 * above / Fraction(count**2)

    def bound(self, outline: Outline) -> Number:
        return max(outline.range, 2 * outline.above, 2 * outline.below) / Fraction(outline.vehicles)
