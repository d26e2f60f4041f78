"""What the separators share."""

import numpy as np

from fairvrp_kit.kernels.masks import masks_of
from fairvrp_kit.kit import Bools, Floats
from fairvrp_kit.valid import number, whole


class ViolatedCuts:
    """Keeps at most `max_cuts` cuts a round, each violated by more than `min_violation`."""

    global_cuts = True

    def __init__(self, min_violation: float, max_cuts: int) -> None:
        self._min_violation = number("min_violation", min_violation, below=1)
        self._max_cuts = whole("max_cuts", max_cuts)

    def _strongest(self, sets: Bools, violations: Floats) -> Bools:
        """The most violated distinct sets, each a row that marks its customers."""
        violated = np.flatnonzero(violations > self._min_violation)
        distinct = violated[np.unique(masks_of(sets[violated]), return_index=True)[1]]
        return sets[distinct[np.argsort(-violations[distinct], kind="stable")[: self._max_cuts]]]
