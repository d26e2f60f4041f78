"""Routes in bulk: the columns of the master."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from fairvrp_kit.problem.arrays import Bools, Floats, Ints
from fairvrp_kit.problem.problem import Problem


def mask_of(customers: Iterable[int]) -> int:
    return sum(1 << (customer - 1) for customer in set(customers))


def members(masks: Ints, customers: int) -> Ints:
    """A row per mask and a column per stop: 1 where the mask holds the stop. The depot's column is 0."""
    table = np.zeros((len(masks), customers + 1), dtype=np.int64)
    table[:, 1:] = masks[:, None] >> np.arange(customers) & 1
    return table


def nearest_masks(problem: Problem, count: int) -> Ints:
    """For each stop, the customers nearest to it: its ng-neighbourhood."""
    nearest = np.argsort((problem.distances + problem.distances.T)[:, 1:], axis=1, kind="stable") + 1
    return np.array([mask_of(row[row != stop][:count].tolist()) for stop, row in enumerate(nearest)])


@dataclass(frozen=True, eq=False)
class Routes:
    """A row of `stops` is the depot, the customers, and the depot repeated to fill the row.

    Pricing over ng-routes may repeat a customer. Pricing over sets lists the customers in no particular
    order, and gives the length of their shortest tour.
    """

    problem: Problem
    stops: Ints
    lengths: Ints

    @classmethod
    def along(cls, problem: Problem, stops: Ints) -> Self:
        return cls(problem, stops, problem.distances[stops[:, :-1], stops[:, 1:]].sum(axis=1))

    @classmethod
    def of(cls, problem: Problem, routes: Sequence[Sequence[int]]) -> Self:
        stops = np.zeros((len(routes), max(map(len, routes), default=0) + 2), dtype=np.int64)
        for row, route in zip(stops, routes, strict=True):
            row[1 : len(route) + 1] = route
        return cls.along(problem, stops)

    @classmethod
    def of_sets(cls, problem: Problem, masks: Ints, lengths: Ints) -> Self:
        listed = np.sort(members(masks, problem.customers) * np.arange(problem.customers + 1))[:, ::-1]
        width = int(np.bitwise_count(masks).max(initial=0))
        stops = np.zeros((len(masks), width + 2), dtype=np.int64)
        stops[:, 1:-1] = listed[:, :width]
        return cls(problem, stops, lengths)

    def __len__(self) -> int:
        return len(self.lengths)

    def __getitem__(self, chosen: Ints | Bools | slice) -> Self:
        return type(self)(self.problem, self.stops[chosen], self.lengths[chosen])

    def __add__(self, other: Self) -> Self:
        width = max(self.stops.shape[1], other.stops.shape[1])
        stops = np.zeros((len(self) + len(other), width), dtype=np.int64)
        stops[: len(self), : self.stops.shape[1]] = self.stops
        stops[len(self) :, : other.stops.shape[1]] = other.stops
        return type(self)(self.problem, stops, np.concatenate((self.lengths, other.lengths)))

    def sequences(self) -> list[tuple[int, ...]]:
        return [tuple(filter(None, row)) for row in self.stops.tolist()]

    def keys(self) -> list[bytes]:
        """Equal for equal routes, however wide their rows are."""
        packed = np.ascontiguousarray(self.stops, dtype=np.uint8)
        return packed.view(f"S{packed.shape[1]}").ravel().tolist()

    @cached_property
    def masks(self) -> Ints:
        bits = np.concatenate(([0], 1 << np.arange(self.problem.customers)))
        return np.bitwise_or.reduce(bits[self.stops], axis=1)

    @cached_property
    def workloads(self) -> Ints:
        factor, terms = self.problem.workload
        return factor * self.lengths + terms[self.stops].sum(axis=1)

    @property
    def lasts(self) -> Ints:
        return self.stops[np.arange(len(self)), np.count_nonzero(self.stops, axis=1)]

    @property
    def arcs(self) -> Ints:
        """Each arc as an index into a flattened matrix. The filling is arc 0, from the depot to itself."""
        return self.stops[:, :-1] * (self.problem.customers + 1) + self.stops[:, 1:]

    @property
    def visits(self) -> Ints:
        """How often each route (column) visits each customer (row)."""
        cells = self.stops * len(self) + np.arange(len(self))[:, None]
        size = self.problem.customers + 1
        return np.bincount(cells.ravel(), minlength=size * len(self)).reshape(size, len(self))[1:]

    def flows(self, weights: Floats) -> Floats:
        """The weight on each arc, as a matrix."""
        size, arcs = self.problem.customers + 1, self.arcs
        flows = np.bincount(arcs.ravel(), np.repeat(weights, arcs.shape[1]), minlength=size * size)
        flows[0] = 0
        return flows.reshape(size, size).astype(np.float64)
