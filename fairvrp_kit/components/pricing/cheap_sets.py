"""What a labelling finds."""

from typing import NamedTuple

import numpy as np

from fairvrp_kit.kernels.masks import chosen_sets
from fairvrp_kit.kit import Bools, Floats, Ints


class CheapSets(NamedTuple):
    """Every set whose reduced cost is below `complete_below` is here, with its shortest tour.

    The lengths of dearer sets may belong to longer tours.
    """

    words: Ints
    lengths: Ints
    costs: Floats
    complete_below: float

    @property
    def least(self) -> float:
        """A lower bound on every reduced cost."""
        return float(self.costs.min(initial=self.complete_below))

    def joined(self, words: Ints, lengths: Ints, costs: Floats, most: int) -> "CheapSets":
        """With these sets too, but only the cheapest `most` in all."""
        words, lengths = np.ascontiguousarray(np.append(self.words, words, axis=1)), np.append(self.lengths, lengths)
        costs = np.append(self.costs, costs)
        if len(costs) <= most:
            return CheapSets(words, lengths, costs, self.complete_below)
        kept, edge = cheapest(costs, most)
        return CheapSets(words, lengths, costs, min(self.complete_below, edge)).only(kept)

    def only(self, kept: Bools) -> "CheapSets":
        return CheapSets(chosen_sets(self.words, kept), self.lengths[kept], self.costs[kept], self.complete_below)


def cheapest(values: Floats, count: int) -> tuple[Bools, float]:
    """Marks the `count` least values, and gives the next one.

    Ties go to the earlier value, so the outcome does not depend on how the work was divided.
    """
    edge = np.partition(values, count)[count]
    kept = values < edge
    kept[np.flatnonzero(values == edge)[: count - np.count_nonzero(kept)]] = True
    return kept, float(edge)
