"""Routes in bulk: the columns of the master."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import numpy as np

from fairvrp_kit.arrays import Bools, Floats, Ints, Masks
from fairvrp_kit.kernels.masks import customer_words, masks_from, members
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.plan import Plan
from fairvrp_kit.problem.problem import Problem


@dataclass(frozen=True, eq=False)
class Routes:
    """Many routes, each with its length. Index them like an array, and join them with `+`.

    Pricing over arcs gives driving orders, which may repeat a customer. Pricing over sets gives the customers in any
    order, with the length of their shortest tour.
    """

    problem: Problem
    stops: Ints  # a row for each route: the depot, the customers, and the depot repeated to fill the row
    lengths: Ints
    types: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    """In real rounds, the type of each route's vehicle. Otherwise it is empty."""

    @classmethod
    def along(cls, problem: Problem, stops: Ints) -> Self:
        return cls(problem, stops, problem.distances[stops[:, :-1], stops[:, 1:]].sum(axis=1))

    @classmethod
    def of(cls, problem: Problem, routes: Sequence[Sequence[int]]) -> Self:
        """Routes that drive to their customers in the order given."""
        stops = np.zeros((len(routes), max(map(len, routes), default=0) + 2), dtype=np.int64)
        for row, route in zip(stops, routes, strict=True):
            row[1 : len(route) + 1] = route
        return cls.along(problem, stops)

    @classmethod
    def of_plan(cls, problem: Problem, plan: Plan) -> Self:
        routes = cls.of(problem, plan.routes)
        return cls(problem, routes.stops, np.array(plan.lengths), np.array(problem.types)) if problem.rounds else routes

    @classmethod
    def of_sets(cls, problem: Problem, masks: Masks, lengths: Ints, types: Ints | None = None) -> Self:
        """Sets of customers, given with the lengths of their shortest tours."""
        listed = np.sort(members(masks, problem.customers) * np.arange(problem.customers + 1))[:, ::-1]
        width = int(np.bitwise_count(masks).max(initial=0))
        stops = np.zeros((len(masks), width + 2), dtype=np.int64)
        stops[:, 1:-1] = listed[:, :width]
        return cls(problem, stops, lengths) if types is None else cls(problem, stops, lengths, types)

    def __len__(self) -> int:
        return len(self.lengths)

    def __getitem__(self, chosen: Ints | Bools | slice) -> Self:
        types = self.types[chosen] if len(self.types) else self.types
        return type(self)(self.problem, self.stops[chosen], self.lengths[chosen], types)

    def __add__(self, other: Self) -> Self:
        width = max(self.stops.shape[1], other.stops.shape[1])
        stops = np.zeros((len(self) + len(other), width), dtype=np.int64)
        stops[: len(self), : self.stops.shape[1]] = self.stops
        stops[len(self) :, : other.stops.shape[1]] = other.stops
        lengths, types = np.concatenate((self.lengths, other.lengths)), np.concatenate((self.types, other.types))
        return type(self)(self.problem, stops, lengths, types)

    def trimmed(self) -> Self:
        """With rows no wider than the longest route needs."""
        width = int(np.count_nonzero(self.stops, axis=1).max(initial=0)) + 2
        return type(self)(self.problem, self.stops[:, :width].copy(), self.lengths, self.types)

    def sequences(self) -> list[tuple[int, ...]]:
        """The customers of each route."""
        return [tuple(filter(None, row)) for row in self.stops.tolist()]

    def by_vehicle(self) -> list[tuple[int, ...]]:
        """The routes of a whole plan, in the order in which `Search.offer` takes them."""
        if len(self.types) != self.problem.vehicles:
            return self.sequences()
        ranks = np.argsort(np.argsort(self.problem.types, kind="stable"))
        return self[np.argsort(self.types, kind="stable")[ranks]].sequences()

    def keys(self) -> list[bytes]:
        """Equal for equal routes, however wide their rows are."""
        packed = np.ascontiguousarray(self.stops, dtype=np.uint16)
        packed[: len(self.types), 0] = self.types
        return packed.view(f"S{2 * packed.shape[1]}").ravel().tolist()

    @cached_property
    def masks(self) -> Masks:
        """Each route's customers as bits: customer c is bit c - 1. Past 63 customers they are Python integers."""
        return masks_from(self.words)

    @cached_property
    def words(self) -> Ints:
        """The same sets, as compiled code takes them. The layout is not public."""
        return np.bitwise_or.reduce(customer_words(self.problem.customers).take(self.stops, axis=1), axis=2)

    @cached_property
    def members(self) -> Bools:
        """A row per route and a column per stop: True where the route serves that customer."""
        table = np.zeros((len(self), self.problem.customers + 1), dtype=bool)
        table[np.arange(len(self))[:, None], self.stops] = True
        table[:, 0] = False
        return table

    @cached_property
    def usable(self) -> Bools:
        """Which routes can be driven, keep the capacity and `max_duration`, obey the rules, and keep `max_moves`.

        In real rounds, a set that its vehicle cannot drive shows by its length.
        """
        problem = self.problem
        usable = (self.lengths < problem.impassable) & (problem.demands[self.stops].sum(axis=1) <= problem.capacity)
        if problem.duration_limit:
            (factor, services), limit = problem.duration_limit
            usable &= factor * self.lengths + services[self.stops].sum(axis=1) <= limit
        if Feature.MAX_MOVES in problem.features and len(self):
            regulars, strangers = problem.fleet.is_regular[self.types], problem.fleet.is_stranger[self.types]
            usable &= np.where(self.members, strangers, regulars).sum(axis=1) <= problem.fleet.max_moves
        if problem.rules:
            usable &= np.fromiter(map(problem.obeys_rules, self.sequences()), dtype=bool)
        return usable

    @cached_property
    def workloads(self) -> Ints:
        """The quantity that is balanced, for each route."""
        factor, terms = self.problem.workload
        return self.problem.workloads_on(self.types, factor * self.lengths + terms[self.stops].sum(axis=1))

    def shortfalls(self, workload: int) -> Ints:
        """The work of its own that each route lacks to reach this workload."""
        rates = self.problem.fleet.rates[self.types] if len(self.types) else 1
        return np.maximum(-((self.workloads - workload) // rates), 0)

    @property
    def lasts(self) -> Ints:
        """The last customer of each route."""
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
