"""Time windows, working hours and `max_duration`."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from fairvrp_kit.problem.checks.stops import Stops
from fairvrp_kit.problem.model.names import Names
from fairvrp_kit.problem.scaling.units import Units


class Window(NamedTuple):
    opens: int
    closes: int


class Moment(NamedTuple):
    clock: int  # when the service starts
    busy: int  # driving and service until then


class TimeCheck:
    def __init__(self, stops: Stops) -> None:
        self._stops, self._vehicle = stops, stops.vehicle
        self._places = stops.places
        self._services = stops.fleet.services[self._places].tolist()
        self._windows = [*map(self._windows_at, self._places[:-1]), [Window(0, stops.vehicle.closes)]]

    def start(self) -> Moment | None:
        return Moment(self._vehicle.opens, 0) if self._vehicle.opens <= self._vehicle.last_departure else None

    def visit(self, state: Moment, before: int, after: int) -> Moment | None:
        moment = self._drive(state, before, after)
        in_time = moment.clock <= self._windows[after][-1].closes
        return moment if in_time and moment.busy <= self._vehicle.max_duration else None

    def faults(self, units: Units, names: Names) -> Iterator[str]:
        if self.start() is None:
            yield "cannot leave before its depot closes"
        moment, customers = Moment(self._vehicle.opens, 0), self._stops.customers
        for before, after in pairwise(range(len(self._places))):
            moment = self._drive(moment, before, after)
            if moment.clock > (deadline := self._windows[after][-1].closes):
                event = f"reaches {names.stop(customers[before])}" if before < len(customers) else "ends"
                yield f"{event} at {units.moment(moment.clock)}, later than {units.moment(deadline)}"
        if moment.busy > self._vehicle.max_duration:
            yield "takes longer than max_duration"

    def _drive(self, moment: Moment, before: int, after: int) -> Moment:
        """To the first window that is still open, or else to the last."""
        fleet = self._stops.fleet
        spent = self._services[before] + fleet.pace * fleet.driving.item(self._places[before], self._places[after])
        for window in self._windows[after]:
            clock = max(moment.clock + spent, window.opens)
            if clock <= window.closes:
                break
        return Moment(clock, moment.busy + spent)

    def _windows_at(self, place: int) -> list[Window]:
        fleet = self._stops.fleet
        inner = [edge for gap in fleet.gaps[place].tolist() if any(gap) for edge in gap]
        edges = [fleet.earliest.item(place), *inner, fleet.latest.item(place)]
        return list(map(Window, edges[::2], edges[1::2]))
