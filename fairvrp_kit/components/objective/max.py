"""The min-max objective."""

from collections.abc import Sequence

from fairvrp_kit.kit import Number, Outline, register


@register("objective", "max")
class Max:
    """The largest workload."""

    degree, exact_bound = 1, True

    def value(self, workloads: Sequence[Number]) -> Number:
        return workloads[-1]

    def bound(self, outline: Outline) -> Number:
        return outline.longest
