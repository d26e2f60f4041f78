"""Whom a vehicle may serve, how many, and in which turn: skills, ties, `max_stops` and pairs."""

from collections.abc import Iterator, Sequence

from fairvrp_kit.model.names import NUMBERS, Names
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.checks.stops import Leg, Stops

Awaited = frozenset[int]  # the drop-offs of the loads on board


class CustomerCheck:
    def __init__(self, stops: Stops) -> None:
        self._vehicle, self._customers = stops.vehicle, stops.customers
        pairs = stops.fleet.pairs
        all_pairs = zip(pairs.pickups.tolist(), pairs.dropoffs.tolist(), strict=True) if pairs else ()
        served = set(stops.customers)
        self._dropoff_of = {pickup: dropoff for pickup, dropoff in all_pairs if served & {pickup, dropoff}}
        self._pickup_of = {dropoff: pickup for pickup, dropoff in self._dropoff_of.items()}

    def start(self) -> Awaited | None:
        return None if any(self._faults_of_set(NUMBERS)) else frozenset()

    def visit(self, state: Awaited, leg: Leg) -> list[Awaited]:
        if (leg.reload and state) or (leg.head in self._pickup_of and leg.head not in state):
            return []
        return [state | {self._dropoff_of[leg.head]} if leg.head in self._dropoff_of else state - {leg.head}]

    def is_no_worse(self, state: Awaited, other: Awaited) -> bool:
        return True

    def faults(self, legs: Sequence[Leg], units: Units, names: Names) -> Iterator[str]:
        yield from self._faults_of_set(names)
        positions = {leg.head: position for position, leg in enumerate(legs)}
        for pickup, dropoff in self._dropoff_of.items():
            first, second = positions.get(pickup), positions.get(dropoff)
            if first is None or second is None:
                continue
            if second < first:
                yield f"serves {names.stop(dropoff)} before its pickup, {names.stop(pickup)}"
            elif any(leg.reload for leg in legs[first + 1 : second + 1]):
                yield f"reloads between {names.stop(pickup)} and its drop-off, {names.stop(dropoff)}"

    def _faults_of_set(self, names: Names) -> Iterator[str]:
        for stop in sorted(self._vehicle.barred.intersection(self._customers)):
            yield f"serves {names.stop(stop)}, who needs another skill or vehicle"
        if len(self._customers) > self._vehicle.max_stops:
            yield f"has {len(self._customers)} stops, above its max_stops of {self._vehicle.max_stops}"
        for stop, partner in (self._dropoff_of | self._pickup_of).items():
            if partner not in self._customers:
                yield f"serves {names.stop(stop)}, but not {names.stop(partner)}, the other stop of its pair"
