"""A plan in whole numbers, and how its routes are measured."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fairvrp_kit.arrays import Ints


class Measure(NamedTuple):
    """factor * length + the sum of the customers' terms: a distance, a duration, a load or a stop count."""

    factor: int
    terms: Ints

    def of(self, route: Sequence[int], length: int) -> int:
        return self.factor * length + int(self.terms[list(route)].sum())

    def of_plan(self, distance: int) -> int:
        return self.factor * distance + int(self.terms.sum())


@dataclass(frozen=True)
class Plan:
    """One customer sequence per vehicle, in the order of the fleet.

    `tsp_optimal` is, for each route, True or False where that is proved and None where it is not.
    """

    routes: tuple[tuple[int, ...], ...]
    lengths: tuple[int, ...]
    workloads: tuple[int, ...]
    tsp_optimal: tuple[bool | None, ...]

    @property
    def distance(self) -> int:
        return sum(self.lengths)

    @property
    def range(self) -> int:
        return max(self.workloads) - min(self.workloads)
