"""The two shapes that a cut can have. A cut has one side only, and holds for every plan of its node."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from fairvrp_kit.kernels.masks import mask_of


@dataclass(frozen=True)
class ArcCut:
    """lower <= the number of times that a plan drives one of `arcs` <= upper.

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
    """lower <= the number of routes that hold at least `hits` of the customers in `mask` <= upper.

    Customer c is bit c - 1 of the mask, which may be of any width.
    """

    mask: int
    hits: int
    lower: float = -np.inf
    upper: float = np.inf

    @classmethod
    def on(cls, customers: Iterable[int], hits: int, lower: float = -np.inf, upper: float = np.inf) -> Self:
        """The cut on these customer numbers."""
        return cls(mask_of(customers), hits, lower, upper)


Cut = ArcCut | SetCut
