"""A timetable as it is printed, followed minute by minute."""

from collections.abc import Iterator, Sequence
from operator import gt
from typing import NamedTuple

from fairvrp_kit.model.names import Names
from fairvrp_kit.model.result import Halt
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.checks.route import CheckedRoute
from fairvrp_kit.problem.checks.stops import Leg, Stops
from fairvrp_kit.problem.checks.times import is_clear_of_break


class Printed(NamedTuple):
    """In whole units of time."""

    departure: int
    arrivals: Sequence[int]
    finish: int
    halts: Sequence[Halt] = ()


def timetable_faults(stops: Stops, printed: Printed, units: Units, names: Names) -> Iterator[str]:
    fleet, vehicle, at = stops.fleet, stops.vehicle, units.moment
    if not vehicle.opens <= printed.departure <= vehicle.last_departure:
        yield f"may not leave at {at(printed.departure)}"
    for customer, start in zip(stops.customers, printed.arrivals, strict=True):
        if not any(opens <= start <= closes for opens, closes in fleet.windows(customer)):
            yield f"serves {names.stop(customer)} at {at(start)}, outside its window"
    if printed.finish > vehicle.closes:
        yield f"ends at {at(printed.finish)}, later than {units.deadline(vehicle.closes)}"
    if (shift := printed.finish - printed.departure) > vehicle.max_shift:
        yield "is away for longer than max_shift"
    driver = _Driver(stops, printed, units, names)
    yield from driver.follow()
    route = CheckedRoute(*stops)
    if vehicle.reloads:
        yield from route.faults_along(driver.legs, units, names)
    if route.least_travel is None:
        return
    excess = sum(map(route.travel_on, driver.legs)) + (shift - driver.work) * fleet.counts_waiting - route.least_travel
    if excess > 0 and fleet.counts_waiting:
        yield f"is away for {units.time(shift):.10g}, though {units.time(shift - excess):.10g} will do"
    elif excess > 0:
        yield f"reloads where that takes {units.travelled(excess):.10g} more than it need"


class _Driver:
    """One who does as the timetable says."""

    def __init__(self, stops: Stops, printed: Printed, units: Units, names: Names) -> None:
        self._stops, self._fleet, self._vehicle = stops, stops.fleet, stops.vehicle
        self._printed, self._units, self._names = printed, units, names
        self._tables = stops.fleet.legs_of(stops.vehicle)
        self._direct_legs = stops.direct_legs
        self.legs: list[Leg] = []
        self.work = self._stretch = self._longest_stretch = 0
        self._clock, self._release = printed.departure, self._release_of_trip(0)
        self._to_drive = 0  # until the next stop or reload
        self._breaks: list[int] = []

    def follow(self) -> Iterator[str]:
        printed, at, last = self._printed, self._units.moment, len(self._stops.customers)
        if printed.departure < self._release:
            yield f"leaves at {at(printed.departure)}, before the release at {at(self._release)}"
        for number, due in enumerate([*printed.arrivals, printed.finish]):
            halts = [halt for halt in printed.halts if halt.leg == number]
            yield from self._travel(number, halts)
            tail, head = self.legs[-1].drives[-1]
            if self._clock > due and halts and halts[-1].place is None:
                yield f"has no time for a break at {at(halts[-1].start)}"
            elif self._clock > due:
                yield f"cannot be at {self._names.stop(head if number < last else 0)} by {at(due)}"
            self._clock = due
            self._work(self._tables.setup(tail, head) + self._tables.services.item(head))
        yield from self._break_faults()

    def _travel(self, number: int, halts: Sequence[Halt]) -> Iterator[str]:
        is_first, is_last = number == 0, number == len(self._stops.customers)
        places = [halt.place for halt in halts if halt.place is not None]
        reload = next((each for each in self._vehicle.reloads if [each.place] == places), None)
        if places and (reload is None or is_first or is_last):
            yield "reloads where it may not"
        leg = self._direct_legs[number]._replace(reload=reload)
        self.legs.append(leg)
        drives = (self._fleet.pace * self._tables.driving.item(drive) for drive in leg.drives)
        self._to_drive = next(drives)
        for halt in halts:
            start = int(halt.start)
            if halt.place is None and self._vehicle.fixed_breaks:
                yield from self._take_fixed_break(start, number)
            elif halt.place is None:
                yield from self._take_break(start, is_first, is_last)
            elif reload:
                self._drive(self._to_drive)
                if not max(self._clock, reload.opens) <= start <= reload.closes:
                    yield f"cannot reload at {self._units.moment(start)}"
                self._clock, self._to_drive, self._release = start, next(drives), self._release_of_trip(number)
                self._work(reload.length)
        self._drive(self._to_drive)

    def _release_of_trip(self, first: int) -> int:
        ends = (halt.leg for halt in self._printed.halts if halt.place is not None and halt.leg > first)
        trip = self._stops.customers[first : min(ends, default=None)]
        return int(self._fleet.release_times[list(trip)].max(initial=0))

    def _take_break(self, start: int, is_first: bool, is_last: bool) -> Iterator[str]:
        """After the drive, if that leaves time for it and it is not overdue by then. No depot at either end will do."""
        has_arrived = max(self._clock, self._release) + self._to_drive <= start
        is_overdue = self._stretch + self._to_drive > self._vehicle.break_after
        if is_first or (has_arrived and not is_overdue and not is_last):
            self._drive(self._to_drive)
        yield from self._rest(start, self._vehicle.break_length)

    def _take_fixed_break(self, start: int, leg: int) -> Iterator[str]:
        for length, windows, max_loads in self._vehicle.fixed_breaks[len(self._breaks) :][:1]:
            fleet, customers = self._fleet, list(self._stops.customers)
            load = fleet.demands[:, customers].sum(axis=1) + fleet.load_changes[:, customers[:leg]].sum(axis=1)
            if any(map(gt, load, max_loads)):
                yield f"has more on board at {self._units.moment(start)} than its break allows"
            if not any(opens <= start <= closes for opens, closes in windows):
                yield f"starts its break at {self._units.moment(start)}, outside its hours"
            self._drive(min(max(start - self._clock, 0), self._to_drive))
            yield from self._rest(start, length)

    def _rest(self, start: int, length: int) -> Iterator[str]:
        if start < self._clock:
            yield f"has no time for a break at {self._units.moment(start)}"
        self._clock, self._stretch = start + length, 0
        self._breaks.append(start)

    def _drive(self, time: int) -> None:
        self._clock = max(self._clock, self._release)
        self._to_drive -= time
        self._work(time)

    def _work(self, time: int) -> None:
        self._clock, self.work, self._stretch = self._clock + time, self.work + time, self._stretch + time
        self._longest_stretch = max(self._longest_stretch, self._stretch)

    def _break_faults(self) -> Iterator[str]:
        vehicle, starts, units = self._vehicle, self._breaks, self._units
        is_timely = any(vehicle.break_earliest <= start <= vehicle.break_latest for start in starts)
        keeps_hours = is_timely or is_clear_of_break(vehicle, self._printed.departure, self._printed.finish)
        works_too_long = vehicle.break_length and self._longest_stretch > vehicle.break_after
        if len(starts) < len(vehicle.fixed_breaks) or (not starts and (works_too_long or not keeps_hours)):
            yield "takes too few breaks" if starts else "takes no break"
        elif not keeps_hours:
            yield f"starts its break at {units.moment(starts[0])}, outside its hours"
        elif works_too_long:
            longest, most = units.time(self._longest_stretch), units.time(vehicle.break_after)
            yield f"works {longest:.10g} without a break, above {most:.10g}"
