"""Figures as text, with their names and units."""

import math
from collections.abc import Callable, Mapping

from fairvrp_kit.model.result import CLOCK, Result, Route
from fairvrp_kit.model.shown_times import as_shown, nearest
from fairvrp_kit.model.times import MINUTES_IN, on_clock
from fairvrp_kit.model.units import QUANTITIES, TRAVEL_NAMES, quantity_of

# These are in the unit of the workloads. Nothing is known of the unit of any other measure.
_IN_WORKLOAD_UNITS = ("range", "max", "std", "mad", "leximax")


def amount(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value:.6g}" if abs(value) < 1 else f"{round(value, 6):.15g}"


def quantity(value: float | None, unit: str | None) -> str:
    """Close to exact, for faults and bounds. A figure in a named unit has no use for millionths."""
    if not unit or value is None:
        return amount(value)
    return f"{amount(round(value, 3) if abs(value) >= 1 else value)} {unit}"


def rounded(value: float | None, unit: str | None, whole: Callable[[float], int] = nearest) -> str:
    """As a person would say it: 5 h 16, 12.3 km or 674. With `math.floor`, a lower bound stays true."""
    if not value:
        return quantity(value, "min" if unit in MINUTES_IN else unit)
    if value < 0:
        return quantity(float(f"{value:.3g}"), unit)
    if unit in MINUTES_IN:
        return _time_taken(value * float(MINUTES_IN[unit]), whole)
    if unit == "m" and value >= 1000:
        return rounded(value / 1000, "km", whole)
    scale = 1 if value >= 100 else 10 if value >= 1 else 10 ** (1 - math.floor(math.log10(value)))
    return quantity(whole(value * scale) / scale, unit)


def _time_taken(minutes: float, whole: Callable[[float], int]) -> str:
    if (seconds := whole(60 * minutes)) < 60:
        return f"{seconds} s"
    hours, rest = divmod(whole(minutes), 60)
    return f"{hours} h {rest:02}" if hours else f"{rest} min"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def distance(result: Result, value: float | None) -> str:
    return rounded(value, result.units.get("distance"))


def load(result: Result, value: float) -> str:
    """Not rounded, since it is held against a capacity."""
    return quantity(value, result.units.get("load"))


def workload(result: Result, value: float) -> str:
    of_stops = "stop" if value == 1 else "stops"
    return rounded(value, of_stops if result.balance == "stops" else result.units.get("workload"))


def travel(result: Result, value: float | None) -> str:
    return rounded(value, travel_unit(result))


def travel_unit(result: Result) -> str | None:
    return result.units.get(quantity_of(result.travel))


def travel_name(result: Result) -> str:
    return TRAVEL_NAMES[result.travel]


def is_timed(result: Result) -> bool:
    """Where nothing speaks of time, a duration is only the distance once more."""
    return bool(result.units.keys() & {"time", "time_of_day"}) or QUANTITIES.get(result.balance) == "time"


def has_totals(result: Result) -> bool:
    """Whether the workloads are running totals."""
    return any(route.carried for route in result.routes) or bool(result.off_duty)


def work_of(route: Route, balance: str) -> float:
    """Its own, before what is carried and before the share."""
    return len(route.customers) if balance == "stops" else getattr(route, balance)


def share(route: Route) -> str:
    return f"{route.share:.0%}"


def has_clock(result: Result) -> bool:
    """Without times of day, nobody waits or rests."""
    return "time_of_day" in result.units


def span(result: Result, value: float) -> str:
    return rounded(value, result.units.get("time"))


def moment(result: Result, value: float) -> str:
    """As on a clock, unless the times are bare numbers. Without times of day, it is the time since leaving."""
    if per_minute := {CLOCK: 1, "s": 60}.get(result.units.get("time_of_day", "")):
        return on_clock(nearest(value / per_minute))
    shown = as_shown(value, result.units)
    return amount(shown) if has_clock(result) else span(result, shown)


def when(result: Result, value: float) -> str:
    """As in "at 9:05", or "after 1 h 05"."""
    return f"{'at' if has_clock(result) else 'after'} {moment(result, value)}"


def objective(result: Result, value: float | None) -> str:
    return rounded(value, objective_unit(result.measure, result.units))


def driver_name(vehicle: str) -> str:
    return f"Route {vehicle}" if vehicle.isdecimal() else vehicle


def objective_name(result: Result) -> str:
    measure, balance = result.measure, result.balance
    if has_totals(result):
        return "largest running total" if measure in ("max", "leximax") else f"{measure} of running totals"
    if measure in ("max", "leximax"):
        return "largest number of stops" if balance == "stops" else f"largest {balance}"
    return "range" if (measure, balance) == ("range", "distance") else f"{measure} of {balance}"


def objective_unit(measure: str, units: Mapping[str, str]) -> str | None:
    return units.get("workload") if measure in _IN_WORKLOAD_UNITS else None
