"""The shapes that a cut can have. A cut has one side only, and holds for every plan of its node."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from fairvrp_kit.kernels.masks import mask_of
from fairvrp_kit.problem.problem import Problem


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

    def on_sets(self, problem: Problem) -> "SetCut | None":
        """If this is a rounded capacity cut, the stronger one that counts each entering route only once."""
        stops = problem.customers + 1
        inside = np.isin(np.arange(stops), np.array(self.arcs) % stops)
        needed = max(1, -(-int(problem.demands @ inside) // problem.capacity))
        is_capacity_cut = not inside[0] and self == ArcCut.on(~inside[:, None] & inside, lower=needed)
        return SetCut.on(np.flatnonzero(inside), hits=1, lower=needed) if is_capacity_cut else None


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

    def on_sets(self, problem: Problem) -> Self:
        return self


@dataclass(frozen=True)
class MemoryCut:
    """A plan visits two of the three `customers` at most once with only stops of the `memory` in between."""

    customers: tuple[int, ...]
    memory: tuple[int, ...]  # the three are among them

    lower = -np.inf
    upper = 1.0

    def on_sets(self, problem: Problem) -> SetCut:
        """The stronger cut that forgets nothing."""
        return SetCut.on(self.customers, hits=2, upper=1)


Cut = ArcCut | SetCut | MemoryCut
