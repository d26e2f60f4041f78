"""`max_distance` and `max_driving`."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.model.names import Names
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.checks.stops import Leg, Stops


class Mileage(NamedTuple):
    distance: int
    driving: int


class MileageCheck:
    def __init__(self, stops: Stops) -> None:
        self._vehicle, self._pace, self._tables = stops.vehicle, stops.fleet.pace, stops.fleet.legs_of(stops.vehicle)
        self._is_limited = min(stops.vehicle.max_distance, stops.vehicle.max_driving) < UNLIMITED

    def start(self) -> Mileage:
        return Mileage(0, 0)

    def visit(self, state: Mileage, leg: Leg) -> list[Mileage]:
        distance, driving = further = self._further(state, leg) if self._is_limited else state
        return [further] if distance <= self._vehicle.max_distance and driving <= self._vehicle.max_driving else []

    def is_no_worse(self, state: Mileage, other: Mileage) -> bool:
        return state.distance <= other.distance and state.driving <= other.driving

    def faults(self, legs: Sequence[Leg], units: Units, names: Names) -> Iterator[str]:
        vehicle, (distance, driving) = self._vehicle, reduce(self._further, legs, self.start())
        if distance > vehicle.max_distance:
            driven, most = units.distance(distance), units.distance(vehicle.max_distance)
            yield f"is {driven} long, above its max_distance of {most}"
        if driving > vehicle.max_driving:
            driven, most = units.time(driving), units.time(vehicle.max_driving)
            yield f"drives for {driven:.10g}, above its max_driving of {most:.10g}"

    def _further(self, state: Mileage, leg: Leg) -> Mileage:
        distance = sum(map(self._tables.distances.item, leg.drives))
        driving = self._pace * sum(map(self._tables.driving.item, leg.drives))
        return Mileage(state.distance + distance, state.driving + driving)
