"""The cuts that one search has found, for all of its nodes to draw on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fairvrp_kit.engine.cut_rows import CutRows
from fairvrp_kit.kit import Cut, Relaxation

MIN_VIOLATION = 1e-4
MOST_CUTS_PER_LP = 20


class CutPool(NamedTuple):
    """Adding its violated cuts until none is left gives the bound of a master that holds them all."""

    known: frozenset[Cut] = frozenset()
    blocks: tuple[CutRows, ...] = ()

    def with_cuts(self, cuts: Sequence[Cut], customers: int) -> "CutPool":
        fresh, blocks = [cut for cut in dict.fromkeys(cuts) if cut not in self.known], list(self.blocks)
        if not fresh:
            return self
        known = self.known.union(fresh)
        # Blocks of like size merge, so there are few to scan and no cut is packed often.
        while blocks and len(blocks[-1].cuts) <= len(fresh):
            fresh = blocks.pop().cuts + fresh
        return CutPool(known, (*blocks, CutRows(fresh, customers)))

    def violated(self, relaxation: Relaxation) -> list[Cut]:
        """The most violated first."""
        violations: dict[Cut, float] = {}
        for block in self.blocks:
            sides = np.einsum("cr,r->c", block.coefficients(relaxation.routes), relaxation.weights)
            excess = np.maximum(block.lower - sides, sides - block.upper)
            violations |= {block.cuts[index]: excess[index] for index in np.flatnonzero(excess > MIN_VIOLATION)}
        return sorted(violations, key=violations.__getitem__, reverse=True)[:MOST_CUTS_PER_LP]
