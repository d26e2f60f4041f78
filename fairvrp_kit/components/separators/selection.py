"""What the separators share."""

import numpy as np

from fairvrp_kit.problem.arrays import Floats, Ints
from fairvrp_kit.problem.settings import number, whole


class ViolatedCuts:
    """Keeps at most `max_cuts` cuts a round, each violated by more than `min_violation`."""

    def __init__(self, min_violation: float, max_cuts: int) -> None:
        self._min_violation = number("min_violation", min_violation, below=1)
        self._max_cuts = whole("max_cuts", max_cuts)

    def _strongest(self, masks: Ints, violations: Floats) -> Ints:
        distinct, first = np.unique(masks, return_index=True)
        order = np.argsort(-violations[first], kind="stable")[: self._max_cuts]
        return distinct[order[violations[first][order] > self._min_violation]]
