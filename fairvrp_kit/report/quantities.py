"""Figures as text, with their names and units."""

import math
from collections.abc import Mapping
from typing import Any

from fairvrp_kit.problem.model.times import on_clock
from fairvrp_kit.problem.result import CLOCK, Result, Route
from fairvrp_kit.problem.scaling.units import QUANTITIES, TRAVEL_NAMES, quantity_of

# These are in the unit of the workloads. Nothing is known of the unit of any other measure.
_IN_WORKLOAD_UNITS = ("range", "max", "std", "mad", "leximax")


def amount(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value:.6g}" if abs(value) < 1 else f"{round(value, 6):.15g}"


def quantity(value: float | None, unit: str | None) -> str:
    """A figure in a named unit is for a planner, who has no use for millionths of a minute."""
    if not unit or value is None:
        return amount(value)
    return f"{amount(round(value, 3) if abs(value) >= 1 else value)} {unit}"


def distance(result: Result, value: float | None) -> str:
    return quantity(value, result.units.get("distance"))


def travel(result: Result, value: float | None) -> str:
    return quantity(value, result.units.get(quantity_of(result.travel)))


def travel_name(result: Result) -> str:
    return TRAVEL_NAMES[result.travel]


def is_timed(result: Result) -> bool:
    """Where nothing speaks of time, a duration is only the distance once more."""
    return bool(result.units.keys() & {"time", "time_of_day"}) or QUANTITIES.get(result.config["balance"]) == "time"


def has_totals(result: Result) -> bool:
    """Whether the workloads are running totals."""
    return any(route.carried for route in result.routes)


def work_of(route: Route, balance: str) -> float:
    """Its own, before what is carried and before the share."""
    return len(route.customers) if balance == "stops" else getattr(route, balance)


def span(result: Result, value: float) -> str:
    """A length of time, to the minute."""
    unit = result.units.get("time")
    return quantity(round(value) if unit == "min" else round(value, 2), unit)


def moment(result: Result, value: float) -> str:
    """To the minute, where the user wrote times as on a clock."""
    return on_clock(math.floor(value + 1e-9)) if result.units.get("time_of_day") == CLOCK else amount(round(value, 3))


def objective(result: Result, value: float | None) -> str:
    return quantity(value, objective_unit(result.config, result.units))


def objective_name(result: Result) -> str:
    measure, balance = _measure(result.config), result.config["balance"]
    if has_totals(result):
        return "largest running total" if measure in ("max", "leximax") else f"{measure} of running totals"
    if measure in ("max", "leximax"):
        return "largest number of stops" if balance == "stops" else f"largest {balance}"
    return "range" if (measure, balance) == ("range", "distance") else f"{measure} of {balance}"


def objective_unit(config: Mapping[str, Any], units: Mapping[str, str]) -> str | None:
    return units.get("workload") if _measure(config) in _IN_WORKLOAD_UNITS else None


def _measure(config: Mapping[str, Any]) -> str:
    """`objective` is a name, or a mapping from one name to its settings."""
    chosen = config["objective"]
    return str(next(iter(chosen)) if isinstance(chosen, Mapping) else chosen)
