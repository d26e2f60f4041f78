"""Capacity on every leg, and `max_trips`. A trip leaves with all its demands, and keeps what it picks up."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from operator import add, le
from typing import NamedTuple

from fairvrp_kit.model.names import Names
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.checks.stops import Leg, Stops

Load = list[int]  # by dimension


class Cargo(NamedTuple):
    """Of the trip at hand, as if it ended here."""

    fullest: Load
    collected: Load
    trips: int


class LoadCheck:
    def __init__(self, stops: Stops) -> None:
        fleet, customers = stops.fleet, list(stops.customers)
        self._vehicle, self._nothing = stops.vehicle, [0] * len(fleet.demands)
        self._demands = dict(zip(customers, fleet.demands[:, customers].T.tolist(), strict=True))
        collected = fleet.pickups[:, customers] + fleet.paired_loads[:, customers]
        self._collected = dict(zip(customers, collected.T.tolist(), strict=True))

    def start(self) -> Cargo | None:
        totals = map(sum, zip(*self._demands.values(), strict=True))
        return Cargo(self._nothing, self._nothing, 1) if all(map(le, totals, self._vehicle.hauls)) else None

    def visit(self, state: Cargo, leg: Leg) -> list[Cargo]:
        if leg.head not in self._demands:
            return [state]
        fullest, collected, trips = Cargo(self._nothing, self._nothing, state.trips + 1) if leg.reload else state
        collected = list(map(add, collected, self._collected[leg.head]))
        fullest = list(map(max, map(add, fullest, self._demands[leg.head]), collected))
        fits = all(map(le, fullest, self._vehicle.capacities)) and trips <= self._vehicle.max_trips
        return [Cargo(fullest, collected, trips)] if fits else []

    def resting(self, state: Cargo, max_loads: Sequence[int]) -> Cargo:
        """A break at which so much may be on board is like one at which the rest of the vehicle is filled."""
        fullest = list(state.fullest)
        for dimension, (most, capacity) in enumerate(zip(max_loads, self._vehicle.capacities, strict=False)):
            fullest[dimension] = max(fullest[dimension], state.collected[dimension] + capacity - most)
        return state._replace(fullest=fullest)

    def fits(self, state: Cargo) -> bool:
        return all(map(le, state.fullest, self._vehicle.capacities))

    def is_no_worse(self, state: Cargo, other: Cargo) -> bool:
        has_trips_left = state.trips <= other.trips or self._vehicle.max_trips >= len(self._demands)
        return has_trips_left and all(map(le, state.fullest + state.collected, other.fullest + other.collected))

    def faults(self, legs: Sequence[Leg], units: Units, names: Names) -> Iterator[str]:
        trips: list[list[int]] = [[]]
        for leg in legs[:-1]:
            if leg.reload:
                trips.append([])
            trips[-1].append(leg.head)
        if len(trips) > self._vehicle.max_trips:
            yield f"makes {len(trips)} trips, above its max_trips of {self._vehicle.max_trips}"
        for trip in trips:
            yield from self._overloads(trip, units, names)

    def _overloads(self, trip: list[int], units: Units, names: Names) -> Iterator[str]:
        for dimension, capacity in enumerate(self._vehicle.capacities):
            changes = (self._collected[stop][dimension] - self._demands[stop][dimension] for stop in trip)
            loads = list(accumulate(changes, initial=sum(self._demands[stop][dimension] for stop in trip)))
            if (peak := max(loads)) > capacity:
                served = loads.index(peak)
                where = f" after {names.stop(trip[served - 1])}" if served else ""
                amount, limit = units.amount(peak, dimension), units.amount(capacity, dimension)
                yield f"carries {amount}{where}, above the capacity {limit}"
