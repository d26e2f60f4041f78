"""The cuts that one search has found, for all of its nodes to draw on."""

from collections.abc import Sequence

import numpy as np

from fairvrp_kit.engine.cut_rows import CutRows
from fairvrp_kit.kit import Cut, Relaxation

MIN_VIOLATION = 1e-4
MOST_CUTS_PER_LP = 20


class CutPool:
    """Adding its violated cuts until none is left gives the bound of a master that holds them all."""

    def __init__(self, customers: int) -> None:
        self._customers = customers
        self._known: set[Cut] = set()
        self._blocks: list[CutRows] = []

    def add(self, cuts: Sequence[Cut]) -> None:
        fresh = [cut for cut in dict.fromkeys(cuts) if cut not in self._known]
        self._known.update(fresh)
        # Blocks of like size merge, so there are few to scan and no cut is packed often.
        while self._blocks and len(self._blocks[-1].cuts) <= len(fresh):
            fresh = self._blocks.pop().cuts + fresh
        if fresh:
            self._blocks.append(CutRows(fresh, self._customers))

    def violated(self, relaxation: Relaxation) -> list[Cut]:
        """The most violated first."""
        violations: dict[Cut, float] = {}
        for block in self._blocks:
            sides = np.einsum("cr,r->c", block.coefficients(relaxation.routes), relaxation.weights)
            excess = np.maximum(block.lower - sides, sides - block.upper)
            violations |= {block.cuts[index]: excess[index] for index in np.flatnonzero(excess > MIN_VIOLATION)}
        return sorted(violations, key=violations.__getitem__, reverse=True)[:MOST_CUTS_PER_LP]
