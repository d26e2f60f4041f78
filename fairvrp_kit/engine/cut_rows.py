"""Cuts as rows of the master."""

from collections.abc import Sequence

import numpy as np

from fairvrp_kit.kernels.masks import mask_array
from fairvrp_kit.kit import ArcCut, Cut, Floats, Ints, Routes, SetCut


class CutRows:
    """Cuts packed into arrays, so that all their coefficients come from a few array operations."""

    def __init__(self, cuts: Sequence[Cut], customers: int) -> None:
        self.cuts = list(cuts)
        self.lower = np.array([cut.lower for cut in cuts], dtype=np.float64)
        self.upper = np.array([cut.upper for cut in cuts], dtype=np.float64)
        self.on_sets = np.array([isinstance(cut, SetCut) for cut in cuts], dtype=bool)
        set_cuts = [cut for cut in cuts if isinstance(cut, SetCut)]
        self.masks = mask_array((int(cut.mask) for cut in set_cuts), customers)
        self.hits: Ints = np.array([cut.hits for cut in set_cuts], dtype=np.int64)
        arc_cuts = [cut for cut in cuts if isinstance(cut, ArcCut)]
        # A row per arc and a column per cut.
        self.arc_table = np.zeros(((customers + 1) ** 2, len(arc_cuts)), dtype=np.int8)
        for column, cut in enumerate(arc_cuts):
            self.arc_table[cut.arcs, column] = 1
        self.arc_table[0] = 0

    def coefficients(self, routes: Routes) -> Floats:
        """A row per cut and a column per route."""
        block = np.empty((len(self.cuts), len(routes)))
        if len(self.masks):
            block[self.on_sets] = np.bitwise_count(self.masks[:, None] & routes.masks) >= self.hits[:, None]
        if self.arc_table.size:
            block[~self.on_sets] = self.arc_table[routes.arcs.T].sum(axis=0, dtype=np.int16).T
        return block
