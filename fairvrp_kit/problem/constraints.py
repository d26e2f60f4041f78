"""Which plans there are. All numbers are whole, so that every comparison is exact."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, Protocol, Self

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Ints
from fairvrp_kit.model.legs import shortest_paths
from fairvrp_kit.problem.features import BEYOND_LEGS, Feature
from fairvrp_kit.problem.plan import Measure, Plan
from fairvrp_kit.problem.reach import most_stops
from fairvrp_kit.problem.rounds import Rounds

# Where a route may be longer than the shortest tour of its customers.
Detours = Literal["never", "in_search", "in_plan"]
# Each of these takes a pass over the whole table of distances, and depends on nothing else.
_FROM_DISTANCES = ("symmetric", "longest_legs", "mean_leg", "from_depot", "to_depot")


class Rule(Protocol):
    """A limit on which customers a route may hold. It binds every search, and `verify`."""

    def allows(self, customers: Sequence[int]) -> bool:
        """`customers` are those of one whole route, in no particular order. A part of it need not be allowed."""


@dataclass(frozen=True, eq=False)
class Constraints:
    """The part of a `Problem` that is the same for every objective."""

    distances: Ints
    demands: Ints
    capacity: int
    vehicles: int
    workload: Measure
    fleet: Rounds  # what the vehicles may drive
    budget: int | None = None
    duration_limit: tuple[Measure, int] | None = None  # on each route
    rules: Mapping[str, Rule] = field(default_factory=dict)
    detours: Detours = "never"
    impassable: int = UNLIMITED  # the length of a leg that cannot be driven: more than any plan without one

    @property
    def rounds(self) -> Rounds | None:
        """The fleet, unless the problem is a plain one."""
        return self.fleet if self.features else None

    @cached_property
    def features(self) -> Feature:
        """What it has that a plain problem does not."""
        return self.fleet.features

    @property
    def customers(self) -> int:
        return len(self.demands) - 1

    @property
    def types(self) -> tuple[int, ...]:
        """The type of each vehicle. Without `rounds`, all are of type 0."""
        return self.fleet.type_of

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
        in_time = max(1, *(most_stops(self.fleet, kind) for kind in self.fleet.types))
        return min(fitting, in_time, self.customers - self.vehicles + 1)

    @cached_property
    def room(self) -> int:
        """How many customers of average demand one route can have."""
        return min(self.capacity * self.customers // max(int(self.demands.sum()), 1), self.max_stops)

    @cached_property
    def max_distance(self) -> int:
        """No plan within the budget is longer."""
        legs, customers = self.longest_legs, slice(1, self.customers + 1)
        per_route = int(np.delete(legs, customers).max()) + self.fleet.most_idle * self.fleet.counts_waiting
        reloads = [reload for kind in self.fleet.types for reload in kind.reloads]
        per_reload = max(
            (int(legs[each.place]) + each.length * self.fleet.travel_is_time for each in reloads), default=0
        )
        most_reloads = min(sum(kind.max_trips - 1 for kind in self.fleet.vehicles), self.customers)
        longest = int(legs[customers].sum()) + self.vehicles * per_route + most_reloads * per_reload
        longest = min(longest, self.impassable - 1)
        return longest if self.budget is None else min(longest, self.budget)

    @cached_property
    def longest_legs(self) -> Ints:
        """For each stop, and any other depot, the longest leg from it that can be driven."""
        tables = [legs.travel for legs in self.fleet.profiles] or [self.fleet.travel]
        return np.max([legs.max(axis=1, where=legs < self.impassable, initial=0) for legs in tables], axis=0)

    @cached_property
    def mean_leg(self) -> float:
        return float(self.distances.mean(where=self.distances < self.impassable))

    @cached_property
    def farthest_trip(self) -> int:
        """Some route reaches each customer and comes back, so it has at least this workload."""
        factor, terms = self.workload
        work = int((factor * (self.from_depot + self.to_depot) + terms).max())
        present = np.array(self.types)
        return int(max(np.min(self.workloads_on(present, work)), self.fleet.carried[present].max()))

    @cached_property
    def arc_workloads(self) -> Ints:
        """A route's workload is the sum of these over its arcs."""
        return self.workload.factor * self.distances + self.workload.terms

    @cached_property
    def distance_per_workload(self) -> float:
        """The distance that a unit of workload typically takes. It is at most 1 / factor."""
        distance = self.mean_leg
        work = max(self.workload.factor * distance + self.workload.terms.mean(), 1e-9)
        return float(distance / work / self.fleet.rates.mean())

    @cached_property
    def from_depot(self) -> Ints:
        """Shortest-path distances, which are below the direct ones where the matrix is not metric."""
        return shortest_paths(self.distances)

    @cached_property
    def to_depot(self) -> Ints:
        return self.from_depot if self.symmetric else shortest_paths(self.distances.T)

    def length(self, route: Sequence[int], vehicle_type: int = 0) -> int:
        idle = self.fleet.idle(route, vehicle_type) if self.features & BEYOND_LEGS else 0
        return int(self.fleet.along(self.fleet.travel, route, vehicle_type).sum()) + (idle or 0)

    def plan(self, routes: Iterable[Sequence[int]], tsp_optimal: Iterable[bool | None]) -> Plan:
        stops = tuple(tuple(map(int, route)) for route in routes)
        types = self.types_for(len(stops))
        lengths = tuple(map(self.length, stops, types))
        work = np.array(list(map(self.workload.of, stops, lengths)), dtype=np.int64)
        workloads = self.workloads_on(np.array(types, dtype=np.int64), work)
        return Plan(stops, lengths, tuple(workloads.tolist()), tuple(tsp_optimal))

    def dealt(self, plan: Plan) -> Plan:
        """A plan that any vehicles could drive, with its longest routes for those whose workloads they raise least."""
        eagerness = -self.workloads_on(np.array(self.types), sum(plan.workloads) // self.vehicles)
        chosen = np.argsort(plan.workloads, kind="stable")[np.argsort(np.argsort(eagerness, kind="stable"))]
        return self.plan((plan.routes[index] for index in chosen), (plan.tsp_optimal[index] for index in chosen))

    def types_for(self, routes: int) -> Sequence[int]:
        """The type that drives each of so many routes. Where there is only one, they may be any number."""
        return self.types if routes == len(self.types) else self.types[:1] * routes

    def workloads_on(self, types: Ints, work: Any) -> Ints:
        """What `workload` comes to on vehicles of these types."""
        if Feature.SHARES not in self.features:
            return work
        return self.fleet.carried[types] + self.fleet.rates[types] * work

    def total_workloads(self, least_distance: int, most_distance: int) -> tuple[int, int]:
        """The least and the most that the workloads can sum to, in a plan whose distance is within these limits."""
        carried = self.fleet.all_carried
        rates = [kind.rate for kind in self.fleet.types]
        low = carried + min(rates) * self.workload.of_plan(least_distance)
        high = carried + max(rates) * self.workload.of_plan(most_distance)
        return low, high

    def changed(self, **fields: Any) -> Self:
        """Another question about the same distances and places."""
        other = replace(self, **fields)
        vars(other).update({name: known for name, known in vars(self).items() if name in _FROM_DISTANCES})
        return other

    def obeys_rules(self, route: Sequence[int]) -> bool:
        return all(rule.allows(route) for rule in self.rules.values())

    def can_drive(self, route: Sequence[int], length: int, vehicle_type: int) -> bool:
        """Whether a route of a split keeps every limit of its vehicle, in this order and at this length."""
        drivable = self.fleet.can_drive(route, vehicle_type) if self.features else self.is_in_time(route, length)
        return drivable and self.obeys_rules(route)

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
