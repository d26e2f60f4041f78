"""The range: the measure of van Rossum, Chen and Lodi (2026)."""

from collections.abc import Sequence

from fairvrp_kit.kit import Number, Outline, register


@register("objective", "range")
class Range:
    """The largest workload less the smallest."""

    degree, exact_bound = 1, True

    def value(self, workloads: Sequence[Number]) -> Number:
        return workloads[-1] - workloads[0]

    def bound(self, outline: Outline) -> Number:
        return outline.range
