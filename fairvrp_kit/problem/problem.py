"""The question put to a solver. All its numbers are whole, so that every comparison is exact."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple, Protocol, Self

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Ints
from fairvrp_kit.model.legs import shortest_paths
from fairvrp_kit.problem.fairness import Fairness, Number, Outline
from fairvrp_kit.problem.features import BEYOND_LEGS, Feature
from fairvrp_kit.problem.rounds import Rounds

# Where a route may be longer than the shortest tour of its customers.
Detours = Literal["never", "in_search", "in_plan"]
TOTAL_DISTANCE = "distance"  # the name of the objective where no fairness is sought
# Each of these takes a pass over the whole table of distances, and depends on nothing else.
_FROM_DISTANCES = ("symmetric", "longest_legs", "mean_leg", "from_depot", "to_depot")


class Rule(Protocol):
    """A limit on which customers a route may hold. It binds every search, and `verify`."""

    def allows(self, customers: Sequence[int]) -> bool:
        """`customers` are those of one whole route, in no particular order. A part of it need not be allowed."""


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


@dataclass(frozen=True, eq=False)
class Problem:
    """Split the customers among exactly `vehicles` routes, none empty, within `capacity` and `budget`.

    The aim is the least value of `fairness`, or without one the least total distance. In every array, index 0 is
    the depot and index c is customer c. The user's figures are scaled to whole numbers.

    With `rounds`, those say what a vehicle may drive. `distances` and `capacity` are then only the best that any
    vehicle has, and `workload` leaves out what it has carried and its share.
    """

    distances: Ints
    demands: Ints
    capacity: int
    vehicles: int
    workload: Measure
    fleet: Rounds  # what the vehicles may drive
    fairness: Fairness | None = None
    budget: int | None = None
    duration_limit: tuple[Measure, int] | None = None  # on each route
    fairness_limit: tuple[Fairness, Number] | None = None  # on the plan
    rules: Mapping[str, Rule] = field(default_factory=dict)
    least_distance: int = 0  # proved: no plan is shorter
    detours: Detours = "never"
    impassable: int = UNLIMITED  # the length of a leg that cannot be driven: more than any plan without one
    enough: Number | None = None  # a value of `fairness` at which its search may end
    enough_share: Fraction | None = None  # of the shortest plan's mean workload, which then sets `enough`

    @classmethod
    def of(cls, fleet: Rounds, workload: Measure, **fields: Any) -> Self:
        """The one place where the plain kernels are chosen: they get the fleets that have no feature."""
        limit = UNLIMITED if fleet.features else fleet.types[0].max_duration
        return cls(
            distances=fleet.by_nearest_depot,
            demands=fleet.demands[0],
            capacity=max(1, *map(fleet.haul_of, fleet.types)),
            vehicles=len(fleet.type_of),
            workload=workload,
            duration_limit=(Measure(fleet.pace, fleet.services), limit) if limit < UNLIMITED else None,
            fleet=fleet,
            **fields,
        )

    def for_least_travel(self) -> Self:
        """The question of the shortest plan. Shares forbid no route, so with no other feature it is a plain one."""
        if self.features != Feature.SHARES:
            return self.changed(fairness=None, enough=None, detours="never")
        alike = replace(self.fleet, types=(self.fleet.types[0].without_share,), type_of=(0,) * self.vehicles)
        return self.of(alike, self.workload, rules=self.rules, impassable=self.impassable)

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
    def objective(self) -> str:
        return self.fairness.name if self.fairness else TOTAL_DISTANCE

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
        return min(fitting, self.customers - self.vehicles + 1, self.fleet.most_stops)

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
        most_reloads = min(sum(self.fleet.types[kind].max_trips - 1 for kind in self.types), self.customers)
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

    def value(self, workloads: Sequence[int], distance: int) -> Number:
        """The objective of a plan, which is infinite if the plan is past `fairness_limit`."""
        if self.fairness_limit and self.fairness_limit[0].value(workloads) > self.fairness_limit[1]:
            return math.inf
        return self.fairness.value(workloads) if self.fairness else distance

    def is_fair_enough(self, value: Number) -> bool:
        return self.fairness is not None and self.enough is not None and value <= self.enough

    def bound(self, shortest: int, longest: int, total: tuple[int, int]) -> Number:
        """The least objective of a plan whose workloads reach these two or lie beyond, and sum to within `total`."""
        limit = self.fairness_limit
        if limit and limit[0].least(self.vehicles, shortest, longest, total) > limit[1]:
            return math.inf
        return self.fairness.least(self.vehicles, shortest, longest, total) if self.fairness else self.least_distance

    def most_beside(self, known: Sequence[int], value: Number, most: int) -> int:
        """The largest workload, up to `most`, that a further route of a plan below `value` can have. Else -1."""
        fairness, limit = self.fairness_limit or (self.fairness, None)
        assert fairness is not None

        def excluded(workload: int) -> bool:
            longest, *others = sorted((*known, workload), reverse=True)
            bound = fairness.bound(Outline(self.vehicles, 0, longest, next_longest=tuple(others)))
            return bound >= value if limit is None else bound > limit

        return bisect_left(range(most), True, key=excluded) - 1 if excluded(most) else most

    def limits_below(self, value: Number) -> Limits:
        """What every plan with an objective below `value` keeps within."""
        if self.fairness is None:
            return self._limits._replace(distance=int(min(self.max_distance, value - 1)))
        return self._limits_by(self.fairness, lambda bound: bound >= value)

    @cached_property
    def limits_suffice(self) -> bool:
        """Whether every plan within `limits_below(value)` does have an objective below the value."""
        fairness = self.binding_fairness
        return fairness is None or (fairness.exact_bound and not (self.minds_range and self.minds_longest))

    @cached_property
    def minds_range(self) -> bool:
        """Whether a wide range alone can rule a plan out."""
        return self._raises_bound(self._outline(), self._outline(width=UNLIMITED))

    @cached_property
    def minds_longest(self) -> bool:
        """Whether a large workload alone can rule a plan out."""
        return self._raises_bound(self._outline(), self._outline(longest=UNLIMITED))

    @cached_property
    def minds_next_longest(self) -> bool:
        """Whether the second largest workload can."""
        outline = self._outline(longest=UNLIMITED)
        return self.vehicles > 1 and self._raises_bound(outline, outline._replace(next_longest=(UNLIMITED,)))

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

    @property
    def binding_fairness(self) -> Fairness | None:
        """The measure that is minimised or limited, if any."""
        return self.fairness_limit[0] if self.fairness_limit else self.fairness

    def most_unfair(self, cutoff: Number) -> Number:
        """No plan with an objective below the cutoff has a higher value of `binding_fairness`."""
        return self.fairness_limit[1] if self.fairness_limit else cutoff

    def _outline(self, width: int = 0, longest: int = 0) -> Outline:
        return Outline(self.vehicles, width, longest, total=self._most_work)

    @cached_property
    def _most_work(self) -> int:
        return self.total_workloads(0, self.max_distance)[1]

    def _raises_bound(self, less: Outline, more: Outline) -> bool:
        fairness = self.binding_fairness
        return fairness is not None and fairness.bound(more) > fairness.bound(less)

    @cached_property
    def _limits(self) -> Limits:
        if self.fairness_limit is None:
            return Limits(self.max_distance, UNLIMITED, UNLIMITED)
        fairness, most = self.fairness_limit
        return self._limits_by(fairness, lambda bound: bound > most)

    def _limits_by(self, fairness: Fairness, too_high: Callable[[Number], bool]) -> Limits:
        """The widest range and the largest workload whose bound is not too high, each by bisection."""
        amounts = range(self._most_work + 1)

        def most(excluded: Callable[[int], bool]) -> int:
            return bisect_left(amounts, True, key=excluded) - 1 if excluded(amounts.stop) else UNLIMITED

        return Limits(
            self.max_distance,
            most(lambda width: too_high(fairness.bound(self._outline(width, self.farthest_trip)))),
            most(lambda longest: too_high(fairness.bound(self._outline(0, longest)))),
        )
