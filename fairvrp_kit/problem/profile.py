"""Limits on all of a plan's workloads, and not just on its two ends."""

from typing import Any, NamedTuple, Self

import numpy as np

from fairvrp_kit.arrays import Bools, Floats, Ints


class Profile(NamedTuple):
    """The plans whose workloads sum to within `total`, and from small to large lie between `lows` and `highs`."""

    total: tuple[float, float]
    lows: tuple[float, ...]
    highs: tuple[float, ...]

    @property
    def vehicles(self) -> int:
        return len(self.lows)

    @property
    def mean(self) -> tuple[float, float]:
        """The least and the most that the mean workload can be."""
        return self.total[0] / self.vehicles, self.total[1] / self.vehicles

    def above(self, levels: Floats) -> tuple[Ints, Ints]:
        """For each level, the fewest and the most routes that can lie above it."""
        fewest, most = (self.vehicles - np.searchsorted(each, levels, side="right") for each in (self.lows, self.highs))
        return fewest, most

    def holds(self, workloads: Ints) -> Bools:
        """For each plan, given as a row of workloads."""
        ordered, totals = np.sort(workloads), workloads.sum(axis=-1)
        is_between = ((ordered >= self.lows) & (ordered <= self.highs)).all(axis=-1)
        return np.asarray(is_between & (self.total[0] <= totals) & (totals <= self.total[1]))

    def tightened(self) -> Self | None:
        """For whole workloads: by their order and by their sum. None if no plan is left."""
        lows, highs = _in_order(self.lows, self.highs)
        least, most = max(self.total[0], lows.sum()), min(self.total[1], highs.sum())
        ranks = np.arange(self.vehicles, dtype=object)
        highs = np.minimum(highs, (most - (np.cumsum(lows) - lows)) // (self.vehicles - ranks))
        lows = np.maximum(lows, -((highs.sum() - np.cumsum(highs) - least) // (ranks + 1)))
        lows, highs = _in_order(lows, highs)
        if least > most or (lows > highs).any():
            return None
        return type(self)((int(least), int(most)), tuple(lows.tolist()), tuple(highs.tolist()))


def _in_order(lows: Any, highs: Any) -> tuple[np.ndarray, np.ndarray]:
    """As Python's integers, whose sums cannot overflow."""
    rising = np.maximum.accumulate(np.array(lows, dtype=object))
    return rising, np.minimum.accumulate(np.array(highs, dtype=object)[::-1])[::-1]
