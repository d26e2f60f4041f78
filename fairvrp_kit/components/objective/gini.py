"""The Gini index."""

import math
from collections.abc import Sequence
from fractions import Fraction

from fairvrp_kit.kit import Number, Outline, register


@register("objective", "gini")
class Gini:
    """Half the mean difference between two workloads, as a share of the mean workload."""

    degree, favours_even = 0, True

    def value(self, workloads: Sequence[Number]) -> Number:
        count, total = len(workloads), sum(workloads)
        gaps = sum((2 * rank + 1 - count) * workload for rank, workload in enumerate(workloads))
        return gaps / Fraction(count * total) if total else 0

    def bound(self, outline: Outline) -> Number:
        if not 0 < outline.total < math.inf:
            return 0
        # The two ends differ by the range, and so do the sums of each other vehicle's gaps to them. All the gaps to
        # one end sum to K times its distance from the mean.
        vehicles = outline.vehicles
        gaps = max((vehicles - 1) * outline.range, vehicles * outline.above, vehicles * outline.below)
        return gaps / Fraction(vehicles * outline.total)
