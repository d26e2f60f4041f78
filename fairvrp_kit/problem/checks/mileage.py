"""`max_distance` and `max_driving`."""

from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

from fairvrp_kit.model.names import Names
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.checks.stops import Stops


class Mileage(NamedTuple):
    distance: int
    driving: int


class MileageCheck:
    def __init__(self, stops: Stops) -> None:
        self._fleet, self._vehicle, self._places = stops.fleet, stops.vehicle, stops.places

    def start(self) -> Mileage:
        return Mileage(0, 0)

    def visit(self, state: Mileage, before: int, after: int) -> Mileage | None:
        distance, driving = further = self._further(state, before, after)
        return further if distance <= self._vehicle.max_distance and driving <= self._vehicle.max_driving else None

    def faults(self, units: Units, names: Names) -> Iterator[str]:
        vehicle, legs = self._vehicle, range(len(self._places) - 1)
        distance, driving = reduce(lambda so_far, leg: self._further(so_far, leg, leg + 1), legs, self.start())
        if distance > vehicle.max_distance:
            driven, most = units.distance(distance), units.distance(vehicle.max_distance)
            yield f"is {driven} long, above its max_distance of {most}"
        if driving > vehicle.max_driving:
            driven, most = units.time(driving), units.time(vehicle.max_driving)
            yield f"drives for {driven:.10g}, above its max_driving of {most:.10g}"

    def _further(self, state: Mileage, before: int, after: int) -> Mileage:
        fleet, leg = self._fleet, (self._places[before], self._places[after])
        return Mileage(state.distance + fleet.distances.item(leg), state.driving + fleet.pace * fleet.driving.item(leg))
