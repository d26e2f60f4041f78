"""A timetable as it is printed, followed minute by minute."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, Protocol

from fairvrp_kit.model.names import Names
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.checks.stops import Stops
from fairvrp_kit.problem.checks.times import TimeCheck, is_clear_of_break, windows_at
from fairvrp_kit.problem.rounds import VehicleType


class Stated(Protocol):
    """A route's times in the user's units."""

    @property
    def departure(self) -> float: ...
    @property
    def arrivals(self) -> Sequence[float]: ...
    @property
    def finish(self) -> float: ...
    @property
    def break_start(self) -> float | None: ...


class Printed(NamedTuple):
    """In whole units of time."""

    departure: int
    arrivals: Sequence[int]
    finish: int
    break_start: int | None

    @classmethod
    def of(cls, times: Stated, units: Units) -> "Printed":
        whole = units.whole_time
        rest = None if times.break_start is None else whole(times.break_start)
        return cls(whole(times.departure), list(map(whole, times.arrivals)), whole(times.finish), rest)


def timetable_faults(stops: Stops, printed: Printed, units: Units, names: Names) -> Iterator[str]:
    fleet, vehicle, at = stops.fleet, stops.vehicle, units.moment
    if not vehicle.opens <= printed.departure <= vehicle.last_departure:
        yield f"may not leave at {at(printed.departure)}"
    for customer, start in zip(stops.customers, printed.arrivals, strict=True):
        if not any(window.opens <= start <= window.closes for window in windows_at(fleet, customer)):
            yield f"serves {names.stop(customer)} at {at(start)}, outside its window"
    if printed.finish > vehicle.closes:
        yield f"ends at {at(printed.finish)}, later than {units.deadline(vehicle.closes)}"
    if (shift := printed.finish - printed.departure) > vehicle.max_shift:
        yield "is away for longer than max_shift"
    legs = list(_legs(stops, printed))
    for leg, customer in zip(legs, [*stops.customers, 0], strict=True):
        if leg.free + leg.driving > leg.due:
            yield f"cannot be at {names.stop(customer)} by {at(leg.due)}"
    yield from _break_faults(stops, printed, legs, units)
    if fleet.counts_waiting and (idle := TimeCheck(stops).least_idle()) is not None:
        least = idle + sum(leg.driving for leg in legs) + int(fleet.services[stops.places].sum())
        if shift > least:
            yield f"is away for {units.time(shift):.10g}, though {units.time(least):.10g} will do"


class Leg(NamedTuple):
    service: int  # before it
    free: int  # when that service ends
    driving: int
    due: int  # when the service after it starts


def _legs(stops: Stops, printed: Printed) -> Iterator[Leg]:
    fleet, moments = stops.fleet, [printed.departure, *printed.arrivals, printed.finish]
    for (tail, head), (began, due) in zip(pairwise(stops.places), pairwise(moments), strict=True):
        service = fleet.services.item(tail)
        yield Leg(service, began + service, fleet.pace * fleet.driving.item(tail, head), due)


def _break_faults(stops: Stops, printed: Printed, legs: Sequence[Leg], units: Units) -> Iterator[str]:
    vehicle, start = stops.vehicle, printed.break_start
    work = sum(leg.service + leg.driving for leg in legs)
    lies_clear = is_clear_of_break(vehicle, printed.departure, printed.finish)
    if start is None:
        if vehicle.has_break and (not lies_clear or work > vehicle.break_after):
            yield "takes no break"
    elif not (lies_clear or vehicle.break_earliest <= start <= vehicle.break_latest):
        yield f"starts its break at {units.moment(start)}, outside its hours"
    elif not (stretches := [max(done, work - done) for done in _work_before_break(vehicle, start, legs)]):
        yield f"has no time for a break at {units.moment(start)}"
    elif min(stretches) > vehicle.break_after:
        yield f"works {units.time(min(stretches)):.10g} without a break, above {units.time(vehicle.break_after):.10g}"


def _work_before_break(vehicle: VehicleType, start: int, legs: Sequence[Leg]) -> Iterator[int]:
    """For each place where a break at that time can be."""
    end, done = start + vehicle.break_length, 0
    for number, leg in enumerate(legs):
        done += leg.service
        if vehicle.always_breaks:
            points = [min(max(start - leg.free, 0), leg.driving)]
        else:
            points = [0] * (number > 0) + [leg.driving] * (number < len(legs) - 1)
        for driven in points:
            if leg.free + driven <= start and end + leg.driving - driven <= leg.due:
                yield done + driven
        done += leg.driving
