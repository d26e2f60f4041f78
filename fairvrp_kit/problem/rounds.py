"""Real rounds: time windows, unlike vehicles and several depots. All numbers are whole."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import or_
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Bools, Ints
from fairvrp_kit.problem.features import NO_FEATURES, Feature
from fairvrp_kit.problem.limit import Limit
from fairvrp_kit.problem.vehicle_type import VehicleType

if TYPE_CHECKING:
    from fairvrp_kit.kernels.resources.route import Resources


class Legs(NamedTuple):
    """What the vehicles of one profile take, straight from place to place."""

    travel: Ints
    distances: Ints
    driving: Ints
    services: Ints
    setups: Ints | None = None  # [the place before, place]

    def setup(self, tail: int, head: int) -> int:
        return 0 if self.setups is None else self.setups.item(tail, head)


class Pairs(NamedTuple):
    pickups: Ints
    dropoffs: Ints
    loads: Ints  # [dimension, pair]


@dataclass(frozen=True, eq=False)
class Rounds:
    """What a vehicle may drive.

    The tables are by *place*: the depot, the customers, any other depots, and last, where routes are open, a place
    that is no way from anywhere. A depot has no window or service here, since its hours are in the types.
    They hold the least that any vehicle takes by any way. Where one may take more, `profiles` has its own legs.
    """

    travel: Ints
    """What honest routes minimise, and the budget limits."""
    distances: Ints
    driving: Ints  # times `pace`, the driving time
    pace: int
    services: Ints
    earliest: Ints
    latest: Ints
    release_times: Ints
    demands: Ints
    """A row for each dimension of capacity, and a column for the depot and each customer."""
    types: tuple[VehicleType, ...]
    type_of: tuple[int, ...]
    """For each vehicle, its index into `types`."""
    pickups: Ints
    """Like `demands`, for the goods that are collected. Neither has the loads of `pairs`."""
    gaps: Ints
    """[place, gap]: when one of its windows ends and when the next begins, by rising time. Unused rows are (0, 0)."""
    counts_waiting: bool = False
    """Whether a route's travel is its whole shift less its service. `travel` is then in units of time."""
    max_moves: int = UNLIMITED
    """The most `regulars`, of all types together, that a plan may take from their vehicles."""
    limits: Sequence[Limit] = ()
    travel_is_time: bool = False
    """Whether setup and reloading count as travel."""
    profiles: tuple[Legs, ...] = ()
    pairs: Pairs | None = None

    @classmethod
    def plain(cls, distances: Ints, demands: Ints, capacity: int, vehicles: int) -> Self:
        """Equal vehicles at one depot, which take no time."""
        nothing = np.zeros_like(demands)
        return cls(
            travel=distances,
            distances=distances,
            driving=distances,
            pace=0,
            services=nothing,
            earliest=nothing,
            latest=nothing + UNLIMITED,
            release_times=nothing,
            demands=demands[None],
            types=(VehicleType(0, 0, (capacity,), 0, UNLIMITED, UNLIMITED, UNLIMITED, 0, 1, frozenset()),),
            type_of=(0,) * vehicles,
            pickups=nothing[None],
            gaps=np.zeros((len(nothing), 0, 2), dtype=np.int64),
        )

    @cached_property
    def set_limits(self) -> list[Limit]:
        return [limit for limit in self.limits if limit.is_set(self)]

    @cached_property
    def features(self) -> Feature:
        """What sets these rounds apart from a plain problem."""
        types, places = self.types, len(self.travel)
        is_open = not self.travel[:, -1].any() and any(kind.end == places - 1 for kind in types)
        too_heavy = (self.demands.max(axis=1) > self.least_capacities).any()
        of_the_fleet = {
            Feature.DEPOTS: places - is_open > self.stops,
            Feature.OPEN_ROUTES: is_open and places > self.stops,
            Feature.UNLIKE_VEHICLES: len({kind.without_share for kind in types}) > 1 or too_heavy,
            Feature.SHARES: any(kind != kind.without_share for kind in types),
            Feature.SHIFTS: self.counts_waiting and self.most_idle > 0,
            Feature.MAX_MOVES: any(kind.regulars for kind in types),
            Feature.SETUPS: self.legs_of(types[0]).setups is not None,
            Feature.PROFILES: len(self.profiles) > 1,
        }
        present = [feature for feature in of_the_fleet if of_the_fleet[feature]]
        return reduce(or_, (*present, *(limit.features(self) for limit in self.set_limits)), NO_FEATURES)

    @property
    def has_windows(self) -> bool:
        return Feature.WINDOWS in self.features

    def with_each_type(self, **fields: Any) -> Self:
        return replace(self, types=tuple(kind._replace(**fields) for kind in self.types))

    def legs_of(self, kind: VehicleType) -> Legs:
        shared = Legs(self.travel, self.distances, self.driving, self.services)
        return self.profiles[kind.profile] if self.profiles else shared

    def windows(self, place: int) -> list[tuple[int, int]]:
        inner = [edge for gap in self.gaps[place].tolist() if any(gap) for edge in gap]
        edges = [self.earliest.item(place), *inner, self.latest.item(place)]
        return list(zip(edges[::2], edges[1::2], strict=True))

    @cached_property
    def partners(self) -> Ints:
        """By stop, the other one of its pair, or else itself."""
        partners = np.arange(self.stops)
        if self.pairs:
            partners[self.pairs.pickups], partners[self.pairs.dropoffs] = self.pairs.dropoffs, self.pairs.pickups
        return partners

    @cached_property
    def is_dropoff(self) -> Bools:
        return np.isin(np.arange(self.stops), self.pairs.dropoffs if self.pairs else [])

    def job_of(self, stop: int) -> list[int]:
        """The least route that serves it: the stop alone, or its pair."""
        return sorted({stop, self.partners.item(stop)}, key=self.is_dropoff.item)

    @property
    def jobs(self) -> int:
        """No more vehicles can each have a route."""
        return self.stops - 1 - int(self.is_dropoff.sum())

    @cached_property
    def paired_loads(self) -> Ints:
        """Like `pickups`, and negative at a drop-off."""
        loads = np.zeros_like(self.pickups)
        if self.pairs:
            loads[:, self.pairs.pickups], loads[:, self.pairs.dropoffs] = self.pairs.loads, -self.pairs.loads
        return loads

    @cached_property
    def load_changes(self) -> Ints:
        return self.pickups + self.paired_loads - self.demands

    def haul_of(self, kind: VehicleType) -> int:
        """The most of the first demand that it can deliver in a day."""
        return min(kind.hauls[0], max(int(self.goods[0]), kind.capacities[0]))

    @cached_property
    def least_capacities(self) -> Ints:
        return np.min([kind.capacities for kind in self.types], axis=0)

    @cached_property
    def goods(self) -> Ints:
        """All that is delivered or collected, by dimension."""
        return (self.demands + self.pickups + np.maximum(self.paired_loads, 0)).sum(axis=1)

    @property
    def stops(self) -> int:
        return self.demands.shape[1]

    @property
    def vehicles(self) -> list[VehicleType]:
        """The type of each."""
        return [self.types[kind] for kind in self.type_of]

    @cached_property
    def hauls(self) -> list[int]:
        """What the whole fleet can carry in a day, by dimension."""
        return list(map(sum, zip(*(kind.hauls for kind in self.vehicles), strict=True)))

    @cached_property
    def counts(self) -> Ints:
        """How many vehicles there are of each type."""
        return np.bincount(self.type_of, minlength=len(self.types))

    @cached_property
    def times(self) -> Ints:
        """From the start of service at one place to the arrival at another."""
        return self.pace * self.driving + self.services[:, None]

    @cached_property
    def rates(self) -> Ints:
        return np.array([kind.rate for kind in self.types])

    @cached_property
    def carried(self) -> Ints:
        return np.array([kind.carried for kind in self.types])

    @cached_property
    def all_carried(self) -> int:
        return int(self.counts @ self.carried)

    @cached_property
    def serves(self) -> Bools:
        """A row for each type and a column for each stop: False where no route of that type can hold the customer."""
        return np.array([self.access(kind).all(axis=0) for kind in self.types])

    @cached_property
    def is_regular(self) -> Bools:
        """A row for each type and a column for each stop."""
        return np.array([np.isin(np.arange(self.stops), list(kind.regulars)) for kind in self.types])

    @cached_property
    def is_stranger(self) -> Bools:
        """Like `is_regular`, for the regulars of other types."""
        return self.is_regular.any(axis=0) & ~self.is_regular

    def moves(self, routes: Sequence[Sequence[int]]) -> int:
        """How many regulars are not on their vehicle's route."""
        kept = (kind.regulars.intersection(route) for kind, route in zip(self.vehicles, routes, strict=True))
        return sum(len(kind.regulars) for kind in self.types) - sum(map(len, kept))

    def nearest_first(self, vehicle_type: int) -> Ints:
        """The customers that the type `serves`, by the travel of a route to each alone."""
        kind, customers = self.types[vehicle_type], np.flatnonzero(self.serves[vehicle_type, 1:]) + 1
        trips = self.travel[kind.start, customers] + self.travel[customers, kind.end]
        return customers[np.argsort(trips, kind="stable")]

    def places(self, route: Sequence[int], vehicle_type: int) -> list[int]:
        return [self.types[vehicle_type].start, *route, self.types[vehicle_type].end]

    def along(self, table: Ints, route: Sequence[int], vehicle_type: int) -> Ints:
        """The table's entry for each leg of the route."""
        places = np.array(self.places(route, vehicle_type))
        return table[places[:-1], places[1:]]

    @cached_property
    def resources(self) -> "Resources":
        from fairvrp_kit.problem.kernel_data import resources_of  # here, so that bad input never waits for numba

        return resources_of(self)

    def can_drive(self, route: Sequence[int], vehicle_type: int) -> bool:
        """Whether a vehicle of the type can serve the customers in this order."""
        return self.idle(route, vehicle_type) is not None

    def idle(self, route: Sequence[int], vehicle_type: int) -> int | None:
        """The travel beyond its legs: by reloads, and perhaps waiting and breaks. None if it cannot be driven."""
        from fairvrp_kit.kernels.resources.order import UNDRIVABLE, day_of

        idle = day_of(self.resources, int(vehicle_type), np.array(route, dtype=np.int64)).idle
        return None if idle == UNDRIVABLE else idle

    def last_wait(self, kind: VehicleType) -> int:
        """From then on, a vehicle of the type never has to wait."""
        own = [*(each.opens for each in kind.reloads), *(each.windows[-1][0] for each in kind.fixed_breaks)]
        at_stops = (int(times.max(initial=0)) for times in (self.earliest, self.gaps, self.release_times))
        return max(kind.opens, kind.break_earliest, *own, *at_stops)

    def most_rest(self, kind: VehicleType) -> int:
        """No route needs more for its breaks. Any two stretches in a row have more work than one may."""
        breaks = 1 + min(2 * kind.longest_work // max(kind.break_after, 1), 4 * self.stops)
        return breaks * kind.break_length + sum(each.length for each in kind.fixed_breaks)

    @cached_property
    def least_times(self) -> Ints:
        """By stop: its service, and the quickest leg from it."""
        legs = np.array([np.delete(row, stop).min() for stop, row in enumerate(self.driving[: self.stops])])
        return self.services[: self.stops] + self.pace * legs

    @cached_property
    def most_idle(self) -> int:
        """No route has more waiting and breaks."""
        return max(self.last_wait(kind) - kind.opens + self.most_rest(kind) for kind in self.types)

    def access(self, kind: VehicleType) -> Bools:
        """A row for each of `set_limits`, and a column for each stop: whether a route through it could keep that."""
        access = np.ones((len(self.set_limits), self.stops), dtype=bool)
        for row, limit in enumerate(self.set_limits):
            access[row] = limit.allows(self, kind)
        return access & access[:, self.partners]
