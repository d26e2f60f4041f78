"""Cuts as rows of the master."""

from collections.abc import Sequence

import numpy as np

from fairvrp_kit.kernels.cuts.memory import count_pairs
from fairvrp_kit.kernels.masks import common_counts, mask_array, words_of
from fairvrp_kit.kit import ArcCut, Bools, Cut, Floats, Ints, MemoryCut, MemoryPrizes, Routes, SetCut


class CutRows:
    """Cuts packed into arrays, so that all their coefficients come from a few array operations."""

    def __init__(self, cuts: Sequence[Cut], customers: int) -> None:
        self.cuts, self._stops = list(cuts), customers + 1
        self.lower = np.array([cut.lower for cut in cuts], dtype=np.float64)
        self.upper = np.array([cut.upper for cut in cuts], dtype=np.float64)
        self.on_arcs, self.on_sets, self._with_memory = (
            np.array([isinstance(cut, kind) for cut in cuts], dtype=bool) for kind in (ArcCut, SetCut, MemoryCut)
        )
        set_cuts = [cut for cut in cuts if isinstance(cut, SetCut)]
        self.masks = mask_array((int(cut.mask) for cut in set_cuts), customers)
        self.hits: Ints = np.array([cut.hits for cut in set_cuts], dtype=np.int64)
        self._words = words_of(self.masks, customers)
        self._arcs = _marked([cut.arcs for cut in cuts if isinstance(cut, ArcCut)], self._stops**2)
        self._arcs[:, 0] = False
        self._members = _marked([cut.customers for cut in cuts if isinstance(cut, MemoryCut)], self._stops)
        self._memory = _marked([cut.memory for cut in cuts if isinstance(cut, MemoryCut)], self._stops)

    def coefficients(self, routes: Routes) -> Floats:
        """A row per cut and a column per route."""
        block = np.empty((len(self.cuts), len(routes)))
        if len(self.masks):
            block[self.on_sets] = common_counts(self._words, routes.words) >= self.hits[:, None]
        if len(self._arcs):
            block[self.on_arcs] = self._arcs.take(routes.arcs.T, axis=1).sum(axis=1, dtype=np.int16)
        if len(self._members):
            block[self._with_memory] = count_pairs(self._members, self._memory, routes.stops)
        return block

    def arc_prizes(self, duals: Floats) -> Floats:
        duals = duals[self.on_arcs]
        # Not a matrix product, which would start the BLAS library's own threads.
        prizes = np.einsum("c,ca->a", duals[duals != 0], self._arcs[duals != 0])
        return np.asarray(prizes).reshape(self._stops, self._stops)

    def memory_prizes(self, duals: Floats) -> MemoryPrizes | None:
        if not len(self._members):
            return None
        duals = duals[self._with_memory]
        return MemoryPrizes(self._members[duals != 0], self._memory[duals != 0], duals[duals != 0])


def _marked(rows: Sequence[Sequence[int]], width: int) -> Bools:
    table = np.zeros((len(rows), width), dtype=bool)
    for marks, row in zip(table, rows, strict=True):
        marks[list(row)] = True
    return table
