"""The question put to a solver, in whole ticks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from fairvrp_kit.problem.arrays import Ints

Objective = Literal["range", "max", "distance"]
# Where a route may be longer than the shortest tour of its customers.
Detours = Literal["never", "in_search", "in_plan"]
UNLIMITED = 1 << 60


class Measure(NamedTuple):
    """factor * length + the sum of the customers' terms: a distance, a duration, a load or a stop count."""

    factor: int
    terms: Ints

    def of(self, route: Sequence[int], length: int) -> int:
        return self.factor * length + int(self.terms[list(route)].sum())

    def of_plan(self, distance: int) -> int:
        return self.factor * distance + int(self.terms.sum())


class Limits(NamedTuple):
    """The most that a plan may have of total distance, of range, and of workload on one route."""

    distance: int
    range: int
    workload: int


@dataclass(frozen=True)
class Plan:
    """One customer sequence per vehicle.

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

    def within(self, limits: Limits) -> bool:
        return (
            self.distance <= limits.distance and self.range <= limits.range and max(self.workloads) <= limits.workload
        )


@dataclass(frozen=True, eq=False)
class Problem:
    """Split the customers among exactly `vehicles` routes, none empty, within `capacity` and `budget`."""

    distances: Ints
    demands: Ints
    capacity: int
    vehicles: int
    workload: Measure
    objective: Objective = "range"
    budget: int | None = None
    duration_limit: tuple[Measure, int] | None = None  # on each route
    max_range: int | None = None
    max_workload: int | None = None
    least_distance: int = 0  # proved: no plan is shorter
    detours: Detours = "never"
    impassable: int = UNLIMITED  # the length of a leg that cannot be driven: more than any plan without one

    @property
    def customers(self) -> int:
        return len(self.demands) - 1

    @cached_property
    def symmetric(self) -> bool:
        return bool(np.array_equal(self.distances, self.distances.T))

    @cached_property
    def min_load(self) -> int:
        """What a vehicle must carry even when all the others are full."""
        return max(0, int(self.demands.sum()) - (self.vehicles - 1) * self.capacity)

    @cached_property
    def max_stops(self) -> int:
        """The most customers that one route of a plan can have."""
        fitting = int(np.searchsorted(np.cumsum(np.sort(self.demands[1:])), self.capacity, side="right"))
        return min(fitting, self.customers - self.vehicles + 1)

    @cached_property
    def max_distance(self) -> int:
        """No plan within the budget is longer."""
        farthest = self.distances.max(axis=1, where=self.distances < self.impassable, initial=0)
        longest = int(farthest[1:].sum() + self.vehicles * farthest[0])
        return longest if self.budget is None else min(longest, self.budget)

    @cached_property
    def arc_workloads(self) -> Ints:
        """A route's workload is the sum of these over its arcs."""
        return self.workload.factor * self.distances + self.workload.terms

    @cached_property
    def distance_per_workload(self) -> float:
        """The distance that a unit of workload typically takes. It is at most 1 / factor."""
        distance = self.distances.mean()
        return float(distance / max(self.workload.factor * distance + self.workload.terms.mean(), 1e-9))

    @cached_property
    def from_depot(self) -> Ints:
        """Shortest-path distances, which are below the direct ones where the matrix is not metric."""
        return _shortest_paths(self.distances)

    @cached_property
    def to_depot(self) -> Ints:
        return self.from_depot if self.symmetric else _shortest_paths(self.distances.T)

    def length(self, route: Sequence[int]) -> int:
        return int(self.distances[(0, *route), (*route, 0)].sum())

    def plan(self, routes: Iterable[Sequence[int]], tsp_optimal: Iterable[bool | None]) -> Plan:
        stops = tuple(tuple(map(int, route)) for route in routes)
        lengths = tuple(map(self.length, stops))
        return Plan(stops, lengths, tuple(map(self.workload.of, stops, lengths)), tuple(tsp_optimal))

    def value(self, plan: Plan) -> int:
        return {"range": plan.range, "max": max(plan.workloads), "distance": plan.distance}[self.objective]

    def limits_to_beat(self, plan: Plan | None) -> Limits:
        """What the problem allows, less all that is no better than the plan."""
        caps = (UNLIMITED if cap is None else cap for cap in (self.max_range, self.max_workload))
        limits = Limits(self.max_distance, *caps)
        if plan is None:
            return limits
        return limits._replace(**{"workload" if self.objective == "max" else self.objective: self.value(plan) - 1})

    def is_in_time(self, route: Sequence[int], length: int) -> bool:
        return self.duration_limit is None or self.duration_limit[0].of(route, length) <= self.duration_limit[1]

    def is_split(self, routes: Iterable[Sequence[int]]) -> bool:
        """Whether the routes serve each customer once, with the whole fleet and within capacity."""
        stops = [list(route) for route in routes]
        return (
            len(stops) == self.vehicles
            and sorted(stop for route in stops for stop in route) == list(range(1, self.customers + 1))
            and all(route and self.demands[route].sum() <= self.capacity for route in stops)
        )


def _shortest_paths(distances: Ints) -> Ints:
    """Dijkstra's algorithm from the depot."""
    reach = distances[0].copy()
    settled = np.zeros(len(reach), dtype=bool)
    for _ in range(len(reach)):
        nearest = np.where(settled, np.iinfo(np.int64).max, reach).argmin()
        settled[nearest] = True
        np.minimum(reach, reach[nearest] + distances[nearest], out=reach)
    return reach
