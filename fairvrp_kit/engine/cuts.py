"""The two shapes that a cut can have. Each holds for every plan that the search still wants."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from fairvrp_kit.engine.routes import Routes
from fairvrp_kit.problem.arrays import Floats, Ints


@dataclass(frozen=True)
class ArcCut:
    """lower <= the number of times that a plan drives one of `arcs` <= upper. Its dual is a toll on them.

    Arc (i, j) is the number i * (customers + 1) + j.
    """

    arcs: tuple[int, ...]
    lower: float = -np.inf
    upper: float = np.inf

    @classmethod
    def on(cls, matrix: np.ndarray, lower: float = -np.inf, upper: float = np.inf) -> Self:
        """The cut on the arcs at which a stop-by-stop matrix is not zero."""
        return cls(tuple(np.flatnonzero(matrix).tolist()), lower, upper)


@dataclass(frozen=True)
class SetCut:
    """lower <= the number of routes that hold at least `hits` of the customers in `mask` <= upper."""

    mask: int
    hits: int
    lower: float = -np.inf
    upper: float = np.inf


Cut = ArcCut | SetCut


class CutRows:
    """Cuts packed into arrays, so that all their coefficients come from a few array operations."""

    def __init__(self, cuts: Sequence[Cut], customers: int) -> None:
        self.cuts = list(cuts)
        self.lower = np.array([cut.lower for cut in cuts], dtype=np.float64)
        self.upper = np.array([cut.upper for cut in cuts], dtype=np.float64)
        self.on_sets = np.array([isinstance(cut, SetCut) for cut in cuts], dtype=bool)
        set_cuts = [cut for cut in cuts if isinstance(cut, SetCut)]
        self.masks: Ints = np.array([cut.mask for cut in set_cuts], dtype=np.int64)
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
            block[~self.on_sets] = self.arc_table[routes.arcs.T].sum(axis=0, dtype=np.int8).T
        return block
