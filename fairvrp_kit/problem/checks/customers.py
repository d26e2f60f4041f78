"""Whom a vehicle may serve, and how many: skills, ties and `max_stops`."""

from collections.abc import Iterator

from fairvrp_kit.model.names import NUMBERS, Names
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.checks.stops import Stops


class CustomerCheck:
    def __init__(self, stops: Stops) -> None:
        self._vehicle, self._customers = stops.vehicle, stops.customers

    def start(self) -> bool | None:
        return None if any(self.faults(Units(), NUMBERS)) else True

    def visit(self, state: bool, before: int, after: int) -> bool:
        """The order plays no part."""
        return state

    def faults(self, units: Units, names: Names) -> Iterator[str]:
        for stop in sorted(self._vehicle.barred.intersection(self._customers)):
            yield f"serves {names.stop(stop)}, who needs another skill or vehicle"
        if len(self._customers) > self._vehicle.max_stops:
            yield f"has {len(self._customers)} stops, above its max_stops of {self._vehicle.max_stops}"
