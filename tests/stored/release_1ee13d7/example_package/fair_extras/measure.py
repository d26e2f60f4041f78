from collections.abc import Sequence
from itertools import combinations

from fairvrp_kit.kit import Number, Objective, Outline, register


@register("objective", "pair_gaps")
class PairGaps(Objective):
    """The difference in workload, summed over all pairs of vehicles."""

    def value(self, workloads: Sequence[Number]) -> Number:
        return sum(larger - smaller for smaller, larger in combinations(workloads, 2))

    def bound(self, outline: Outline) -> Number:
        # The two ends differ by the range, and each other vehicle's gaps to the two ends add up to it again.
        return (outline.vehicles - 1) * outline.range
