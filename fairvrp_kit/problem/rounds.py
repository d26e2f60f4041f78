"""Real rounds: time windows, unlike vehicles and several depots. All numbers are whole."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import or_
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Bools, Ints
from fairvrp_kit.model.legs import shortest_paths
from fairvrp_kit.problem.features import NO_FEATURES, Feature

if TYPE_CHECKING:
    from fairvrp_kit.kernels.resources.route import Resources


class VehicleType(NamedTuple):
    """Vehicles that differ only in name. A route's workload on one is `carried` + `rate` * its own work."""

    start: int
    end: int
    capacities: tuple[int, ...]
    opens: int
    """When it may leave."""
    last_departure: int
    closes: int
    """When it must be at its end."""
    max_duration: int
    """Of driving and service."""
    carried: int
    rate: int
    barred: frozenset[int]
    """The customers whose skills it lacks, or who are tied to another vehicle."""
    max_stops: int = UNLIMITED
    """The most customers on its route."""
    max_shift: int = UNLIMITED
    """From leaving to finishing."""
    break_length: int = 0
    break_earliest: int = 0
    break_latest: int = UNLIMITED
    """When the break starts, unless the day finishes by then or begins after a break could have ended."""
    regulars: frozenset[int] = frozenset()
    """Its customers in the baseline, where `max_moves` limits how many go elsewhere. The type then has one vehicle."""
    break_after: int = UNLIMITED
    """The most work between leaving, the break and finishing."""
    always_breaks: bool = False
    """VROOM's rule: the break is taken on any day, anywhere on the way."""

    @property
    def has_break(self) -> bool:
        return self.always_breaks or self.break_length > 0

    @property
    def longest_work(self) -> int:
        return min(self.max_duration, self.max_shift, self.closes - self.opens)

    @property
    def without_share(self) -> "VehicleType":
        return self._replace(carried=0, rate=1)


class Access(NamedTuple):
    """For one type of vehicle and each stop, whether a route through the stop could keep a limit."""

    qualified: Bools
    roomy: Bools
    on_time: Bools
    back_in_time: Bools
    short_enough: Bools
    within_shift: Bools


@dataclass(frozen=True, eq=False)
class Rounds:
    """What a vehicle may drive.

    The tables are by *place*: the depot, the customers, any other depots, and last, where routes are open, a place
    that is no way from anywhere. A depot has no window or service here, since its hours are in the types.
    """

    travel: Ints
    """What honest routes minimise, and the budget limits."""
    distances: Ints
    driving: Ints  # times `pace`, the driving time
    pace: int
    services: Ints
    earliest: Ints
    latest: Ints
    demands: Ints
    """A row for each dimension of capacity, and a column for the depot and each customer."""
    types: tuple[VehicleType, ...]
    type_of: tuple[int, ...]
    """For each vehicle, its index into `types`."""
    pickups: Ints
    """Like `demands`, for the goods that are collected."""
    gaps: Ints
    """[place, gap]: when one of its windows ends and when the next begins, by rising time. Unused rows are (0, 0)."""
    counts_waiting: bool = False
    """Whether a route's travel is its whole shift less its service. `travel` is then in units of time."""
    max_moves: int = UNLIMITED
    """The most `regulars`, of all types together, that a plan may take from their vehicles."""

    @cached_property
    def features(self) -> Feature:
        """What sets these rounds apart from a plain problem."""
        types = self.types
        places = len(self.travel)
        is_open = not self.travel[:, -1].any() and any(kind.end == places - 1 for kind in types)
        least_room = np.min([kind.capacities for kind in types], axis=0)
        too_heavy = (self.demands.max(axis=1) > least_room).any()
        has_max_duration = any(kind.max_duration < UNLIMITED for kind in types)
        present = {
            Feature.WINDOWS: self.has_windows,
            Feature.DEPOTS: places - is_open > self.stops,
            Feature.OPEN_ROUTES: is_open and places > self.stops,
            Feature.UNLIKE_VEHICLES: len({kind.without_share for kind in types}) > 1 or too_heavy,
            Feature.SKILLS: any(kind.barred for kind in types),
            Feature.CAPACITIES: (self.demands.sum(axis=1) > least_room)[1:].any(),
            Feature.SHARES: any(kind != kind.without_share for kind in types),
            Feature.DURATION_TABLE: self.driving is not self.travel and has_max_duration,
            Feature.SEVERAL_WINDOWS: self.gaps.any(),
            Feature.PICKUPS: self.pickups.any(),
            Feature.MAX_STOPS: any(kind.max_stops < self.stops - 1 for kind in types),
            Feature.SHIFTS: self.counts_waiting and self.most_idle > 0,
            Feature.MAX_SHIFT: any(kind.max_shift < UNLIMITED for kind in types),
            Feature.BREAKS: any(kind.has_break for kind in types),
            Feature.MAX_MOVES: any(kind.regulars for kind in types),
        }
        return reduce(or_, (feature for feature in present if present[feature]), NO_FEATURES)

    @property
    def has_windows(self) -> bool:
        closing = any(kind.closes < UNLIMITED or kind.last_departure < kind.opens for kind in self.types)
        return bool(closing or self.latest.min() < UNLIMITED)

    @property
    def stops(self) -> int:
        return self.demands.shape[1]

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
    def by_nearest_depot(self) -> Ints:
        """Travel by stop, in which the depot stands for the nearest start or end. No route is shorter than it shows."""
        stops = self.stops
        if len(self.travel) == stops:
            return self.travel
        table = self.travel[:stops, :stops].copy()
        table[0, 1:] = self.travel[list({kind.start for kind in self.types}), 1:stops].min(axis=0)
        table[1:, 0] = self.travel[1:stops, list({kind.end for kind in self.types})].min(axis=1)
        return table

    @cached_property
    def serves(self) -> Bools:
        """A row for each type and a column for each stop: False where no route of that type can hold the customer."""
        return np.array([np.all(self.access(kind), axis=0) for kind in self.types])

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
        kept = (self.types[kind].regulars.intersection(route) for kind, route in zip(self.type_of, routes, strict=True))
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
        """The waiting and the break that count as the order's travel. None if it cannot be driven."""
        from fairvrp_kit.kernels.resources.order import UNDRIVABLE, day_of

        idle = day_of(self.resources, int(vehicle_type), np.array(route, dtype=np.int64)).idle
        return None if idle == UNDRIVABLE else idle

    def last_wait(self, kind: VehicleType) -> int:
        """From then on, a vehicle of the type never has to wait."""
        return max(kind.opens, kind.break_earliest, int(self.earliest.max()), int(self.gaps.max(initial=0)))

    @cached_property
    def least_times(self) -> Ints:
        """By stop: its service, and the quickest leg from it."""
        legs = np.array([np.delete(row, stop).min() for stop, row in enumerate(self.driving[: self.stops])])
        return self.services[: self.stops] + self.pace * legs

    @cached_property
    def most_stops(self) -> int:
        """No route has more customers, by its vehicle's `max_stops` and by the time that each takes at least."""
        sums = np.cumsum(np.sort(self.least_times[1:]))
        fitting = np.searchsorted(sums, [kind.longest_work for kind in self.types], side="right")
        return max(1, *(min(int(count), kind.max_stops) for count, kind in zip(fitting, self.types, strict=True)))

    @cached_property
    def most_idle(self) -> int:
        """No route has more waiting and break."""
        return max(self.last_wait(kind) - kind.opens + kind.break_length for kind in self.types)

    def seen_by(self, kind: VehicleType, table: Ints) -> Ints:
        """The table by stop, in which row 0 leaves the type's start and column 0 reaches its end."""
        seen = table[: self.stops, : self.stops].copy()
        seen[0, 1:], seen[1:, 0] = table[kind.start, 1 : self.stops], table[1 : self.stops, kind.end]
        return seen

    def quickest(self, kind: VehicleType) -> tuple[Ints, Ints]:
        """The least time to each stop, and from the start of its service to the end, by way of any customers."""
        if (kind.start, kind.end) not in self._quickest:
            times = self.seen_by(kind, self.times)
            self._quickest[kind.start, kind.end] = shortest_paths(times), shortest_paths(times.T)
        return self._quickest[kind.start, kind.end]

    def access(self, kind: VehicleType) -> Access:
        out, home = self.quickest(kind)
        starts = np.maximum(kind.opens + out, self.earliest[: self.stops])
        return Access(
            qualified=~np.isin(np.arange(self.stops), list(kind.barred)),
            roomy=np.logical_and.reduce(np.maximum(self.demands, self.pickups) <= np.array(kind.capacities)[:, None]),
            on_time=(starts <= self.latest[: self.stops]) & (kind.opens <= kind.last_departure),
            back_in_time=starts + home <= kind.closes,
            short_enough=out + home <= kind.max_duration,
            within_shift=out + home <= kind.max_shift,
        )

    @cached_property
    def _quickest(self) -> dict[tuple[int, int], tuple[Ints, Ints]]:
        return {}
