"""A timetable as it is printed, followed minute by minute."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from fairvrp_kit.problem.checks.stops import Stops
from fairvrp_kit.problem.checks.times import TimeCheck, windows_at
from fairvrp_kit.problem.model.names import Names
from fairvrp_kit.problem.scaling.units import Units


class Printed(NamedTuple):
    """In whole units of time."""

    departure: int
    arrivals: Sequence[int]
    finish: int
    break_start: int | None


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
    free: int  # when the service before it ends
    driving: int
    due: int  # when the service after it starts


def _legs(stops: Stops, printed: Printed) -> Iterator[Leg]:
    fleet, moments = stops.fleet, [printed.departure, *printed.arrivals, printed.finish]
    for (tail, head), (began, due) in zip(pairwise(stops.places), pairwise(moments), strict=True):
        yield Leg(began + fleet.services.item(tail), fleet.pace * fleet.driving.item(tail, head), due)


def _break_faults(stops: Stops, printed: Printed, legs: Sequence[Leg], units: Units) -> Iterator[str]:
    vehicle, start = stops.vehicle, printed.break_start
    if start is None:
        is_excused = printed.finish <= vehicle.break_latest or printed.departure >= vehicle.break_earliest
        if vehicle.break_length and not is_excused:
            yield "takes no break"
        return
    end = start + vehicle.break_length
    before_driving = any(leg.free <= start and end + leg.driving <= leg.due for leg in legs[1:])
    after_driving = any(leg.free + leg.driving <= start and end <= leg.due for leg in legs[:-1])
    if not vehicle.break_earliest <= start <= vehicle.break_latest:
        yield f"starts its break at {units.moment(start)}, outside its hours"
    elif not (before_driving or after_driving):
        yield f"has no time for a break at {units.moment(start)}"
