"""Real rounds: time windows, unlike vehicles and several depots. All numbers are whole."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fairvrp_kit.problem.arrays import UNLIMITED, Bools, Ints
from fairvrp_kit.problem.legs import shortest_paths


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


class Access(NamedTuple):
    """For one type of vehicle and each stop, whether a route through the stop could keep a limit."""

    qualified: Bools
    roomy: Bools
    on_time: Bools
    back_in_time: Bools
    short_enough: Bools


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

    @cached_property
    def features(self) -> list[str]:
        """In words, what sets these rounds apart from a plain problem."""
        types, places = self.types, len(self.travel)
        is_open = [kind.end == places - 1 and not self.travel[:, -1].any() for kind in types]
        found = {
            "time windows": self.has_windows,
            "several depots": places - any(is_open) > self.stops,
            "open routes": any(is_open) and places > self.stops,
            "unlike vehicles": len(types) > 1 or (self.demands.max(axis=1) > types[0].capacities).any(),
            "skills": any(kind.barred for kind in types),
            "several capacities": (self.demands.sum(axis=1) > types[0].capacities)[1:].any(),
            "share or carried": any(kind.carried or kind.rate > 1 for kind in types),
            "max_duration with durations": self.driving is not self.travel and types[0].max_duration < UNLIMITED,
        }
        return [feature for feature, present in found.items() if present]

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
    def serves(self) -> Bools:
        """A row for each type and a column for each stop: False where no route of that type can hold the customer."""
        return np.array([np.all(self.access(kind), axis=0) for kind in self.types])

    def places(self, route: Sequence[int], vehicle_type: int) -> list[int]:
        return [self.types[vehicle_type].start, *route, self.types[vehicle_type].end]

    def along(self, table: Ints, route: Sequence[int], vehicle_type: int) -> Ints:
        """The table's entry for each leg of the route."""
        places = self.places(route, vehicle_type)
        return table[places[:-1], places[1:]]

    def can_drive(self, route: Sequence[int], vehicle_type: int) -> bool:
        """Whether a vehicle of the type can serve the customers in this order."""
        return self.can_carry(route, vehicle_type) and self.is_in_time(route, vehicle_type)

    def can_carry(self, route: Sequence[int], vehicle_type: int) -> bool:
        kind, loads = self.types[vehicle_type], self.demands[:, list(route)].sum(axis=1)
        return kind.barred.isdisjoint(route) and bool((loads <= kind.capacities).all())

    def is_in_time(self, route: Sequence[int], vehicle_type: int) -> bool:
        kind, stops = self.types[vehicle_type], [*route, self.types[vehicle_type].end]
        busy = np.cumsum(self.along(self.times, route, vehicle_type))
        starts = busy + np.maximum(np.maximum.accumulate(self.earliest[stops] - busy), kind.opens)
        in_shift = kind.opens <= kind.last_departure and starts[-1] <= kind.closes and busy[-1] <= kind.max_duration
        return bool(in_shift and (starts <= self.latest[stops]).all())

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
            roomy=np.logical_and.reduce(self.demands <= np.array(kind.capacities)[:, None]),
            on_time=(starts <= self.latest[: self.stops]) & (kind.opens <= kind.last_departure),
            back_in_time=starts + home <= kind.closes,
            short_enough=out + home <= kind.max_duration,
        )

    @cached_property
    def _quickest(self) -> dict[tuple[int, int], tuple[Ints, Ints]]:
        return {}
