"""A plan with all that its pages and sheets show: each driver's day, stop by stop."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.config.tiles import TileServer
from fairvrp_kit.formats.results.sheet_files import sheet_file
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import Result, Route
from fairvrp_kit.report.facts import Facts
from fairvrp_kit.report.itinerary import ItineraryRow, itinerary
from fairvrp_kit.report.pages.palette import Pen, pen
from fairvrp_kit.report.quantities import Quantities, driver_name


class FrontierPlace(NamedTuple):
    number: int
    among: int


class Day(NamedTuple):
    number: int
    route: Route
    rows: list[ItineraryRow]
    line: Floats | None

    @property
    def driver(self) -> str:
        return driver_name(self.route.vehicle)

    @property
    def file(self) -> str:
        return sheet_file(self.driver)

    @property
    def pen(self) -> Pen:
        return pen(self.number - 1)


@dataclass(frozen=True)
class Handout:
    result: Result
    instance: Instance
    days: Sequence[Day]
    place: FrontierPlace | None = None
    tiles: TileServer | None = None  # the result's settings lack its key
    made: datetime = field(default_factory=datetime.now)

    @classmethod
    def of(cls, result: Result, instance: Instance, line_through: Callable[[Floats], Floats] = np.asarray) -> Self:
        """By default, the lines from stop to stop are straight."""
        days = []
        for number, route in enumerate(result.routes, start=1):
            path = instance.path(route)
            line = None if instance.coordinates is None else line_through(instance.coordinates[path])
            days.append(Day(number, route, itinerary(route, path) if route.steps else [], line))
        return cls(result, instance, days)

    @cached_property
    def show(self) -> Quantities:
        return Quantities(self.result)

    @cached_property
    def facts(self) -> Facts:
        return Facts(self.result, self.instance)

    @property
    def origin(self) -> str:
        """Which run made it."""
        point = f", plan {self.place.number} of {self.place.among}" if self.place else ""
        return f"Planned {self.made.day} {self.made:%b %Y at %H:%M}{point}"

    def mark(self, day: Day) -> str:
        return self.result.marks.get(day.route.vehicle, "")
