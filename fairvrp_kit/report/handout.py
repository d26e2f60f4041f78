"""A plan with all that its pages and sheets show: each driver's day, stop by stop."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from fairvrp_kit.problem.arrays import Floats
from fairvrp_kit.problem.model.instance import Instance
from fairvrp_kit.problem.result import CLOCK, Result, Route
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.units import Units
from fairvrp_kit.report.quantities import amount, is_timed, moment, span
from fairvrp_kit.report.visits import Stretch, Visit, visits


class Day(NamedTuple):
    number: int
    route: Route
    visits: list[Visit]  # with the start, and the end unless the route is open
    line: Floats | None

    @property
    def driver(self) -> str:
        return f"Route {self.route.vehicle}" if self.route.vehicle.isdecimal() else self.route.vehicle

    @property
    def rest(self) -> Stretch | None:
        return next((visit.rest for visit in self.visits if visit.rest), None)

    @property
    def at_customers(self) -> list[Visit]:
        return self.visits[1 : len(self.route.customers) + 1]


@dataclass(frozen=True)
class Handout:
    result: Result
    instance: Instance
    days: Sequence[Day]

    @classmethod
    def of(
        cls, result: Result, instance: Instance, rounds: Rounds, units: Units, line_through: Callable[[Floats], Floats]
    ) -> Self:
        days = []
        for number, route in enumerate(result.routes, start=1):
            path = instance.path(route.vehicle, route.customers)
            line = None if instance.coordinates is None else line_through(instance.coordinates[path])
            days.append(Day(number, route, list(visits(route, path, rounds, units)), line))
        return cls(result, instance, days)

    @property
    def is_timed(self) -> bool:
        return is_timed(self.result)

    @property
    def has_clock(self) -> bool:
        """Without times of day, nobody waits or rests."""
        return "time_of_day" in self.result.units

    def time(self, value: float) -> str:
        if self.result.units.get("time_of_day") == CLOCK:
            return moment(self.result, value)
        return self.span(value)

    def span(self, value: float) -> str:
        return span(self.result, value)

    def facts(self, stop: int) -> dict[str, str]:
        """The stop's demand, and its cells in the user's own columns."""
        demand = {"demand": amount(float(self.instance.demands[stop]))} if self.instance.demands[stop] else {}
        return demand | {header: cells[stop] for header, cells in self.instance.own_columns.items() if cells[stop]}
