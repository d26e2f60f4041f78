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


def with_unit(name: str, unit: str | None) -> str:
    """For an axis or a column."""
    return f"{name} ({unit})" if unit and unit != name else name


def share(route: Route) -> str:
    return f"{route.share:.0%}"


def driver_name(vehicle: str) -> str:
    return f"Route {vehicle}" if vehicle.isdecimal() else vehicle


def objective_unit(measure: str, units: Mapping[str, str]) -> str | None:
    return units.get("workload") if measure in _IN_WORKLOAD_UNITS else None


class Quantities:
    """The figures of one result as text, in its units."""

    def __init__(self, result: Result) -> None:
        self._result, self._units = result, result.units
        self.travel_name = TRAVEL_NAMES[result.travel]
        self.travel_unit = result.units.get(quantity_of(result.travel))
        self.objective_unit = objective_unit(result.measure, result.units)
        self.has_clock = "time_of_day" in result.units  # without times of day, nobody waits or rests
        # Where nothing speaks of time, a duration is only the distance once more.
        self.is_timed = self.has_clock or "time" in result.units or QUANTITIES.get(result.balance) == "time"

    @property
    def has_totals(self) -> bool:
        """Whether the workloads are running totals."""
        return any(route.carried for route in self._result.routes) or bool(self._result.off_duty)

    @property
    def has_shares(self) -> bool:
        return any(route.share != 1 for route in self._result.routes)

    @property
    def objective_name(self) -> str:
        measure, balance = self._result.measure, self._result.balance
        if self.has_totals:
            return "largest running total" if measure in ("max", "leximax") else f"{measure} of running totals"
        if measure in ("max", "leximax"):
            return "largest number of stops" if balance == "stops" else f"largest {balance}"
        return "range" if (measure, balance) == ("range", "distance") else f"{measure} of {balance}"

    def work_of(self, route: Route) -> float:
        """Its own, before what is carried and before the share."""
        return len(route.customers) if self._result.balance == "stops" else getattr(route, self._result.balance)

    def distance(self, value: float | None) -> str:
        return rounded(value, self._units.get("distance"))

    def load(self, value: float) -> str:
        """Not rounded, since it is held against a capacity."""
        return quantity(value, self._units.get("load"))

    def workload(self, value: float) -> str:
        of_stops = "stop" if value == 1 else "stops"
        return rounded(value, of_stops if self._result.balance == "stops" else self._units.get("workload"))

    def travel(self, value: float | None) -> str:
        return rounded(value, self.travel_unit)

    def objective(self, value: float | None) -> str:
        return rounded(value, self.objective_unit)

    def bound(self) -> str:
        return rounded(self._result.lower_bound, self.objective_unit, math.floor)

    def span(self, value: float) -> str:
        return rounded(value, self._units.get("time"))

    def moment(self, value: float) -> str:
        """As on a clock, unless the times are bare numbers. Without times of day, it is the time since leaving."""
        if per_minute := {CLOCK: 1, "s": 60}.get(self._units.get("time_of_day", "")):
            return on_clock(nearest(value / per_minute))
        shown = as_shown(value, self._units)
        return amount(shown) if self.has_clock else self.span(shown)

    def when(self, value: float) -> str:
        """As in "at 9:05", or "after 1 h 05"."""
        return f"{'at' if self.has_clock else 'after'} {self.moment(value)}"
