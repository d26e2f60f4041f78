"""What a driver is told about each stop, beside its name and time."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from fairvrp_kit.model.columns import ServiceWindow
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import Result, Route
from fairvrp_kit.report.itinerary import ItineraryRow
from fairvrp_kit.report.plan_date import plan_date
from fairvrp_kit.report.quantities import Quantities, amount, rounded
from fairvrp_kit.report.sheet_columns import sheet_columns

_LEFT_TO_RIGHT = "\u202d{}\u202c"  # Unicode's override, and its end
_DIGIT_GROUPS = re.compile(r"(?:[+(]{1,2}|\b)\d+(?:(?:[^\S\n]|[()./:\-\u2010-\u2013]){1,3}\d+)*(?:[-/]?[A-Za-z]\b)?")


class Fact(NamedTuple):
    label: str
    text: str


class Facts:
    def __init__(self, result: Result, instance: Instance) -> None:
        self._result = result
        self._instance = instance
        self._show = Quantities(result)
        self.date = plan_date(instance)

    @property
    def assumption(self) -> str | None:
        if not self._result.speed_assumed or not self._show.is_timed:
            return None
        return f"Times assume a speed of {self._result.speed} in a straight line."

    def name(self, stop: int) -> str:
        return _kept_in_order(self._instance.name_of(stop))

    def of_visit(self, route: Route, row: ItineraryRow) -> list[Fact]:
        """The task as it falls in this route."""
        if row.label in ("start", "reload"):
            return self._turnaround(route, row)
        setup = [Fact("setup", self._show.span(row.step.setup))] if row.step.setup else []
        return self.task(row.stop, route.customers) + setup

    def _turnaround(self, route: Route, row: ItineraryRow) -> list[Fact]:
        trips, step = route.trips, row.step
        if len(trips) == 1:
            return []
        trip = trips[row.trip - 1]
        first, last = (1 + route.customers.index(stop) for stop in (trip[0], trip[-1]))
        stops = f"stop {first}" if first == last else f"stops {first}\u2013{last}"
        release = float(self._instance.releases[trip].max())
        facts = [
            Fact("unload", self.unloaded(trips[row.trip - 2]) if row.trip > 1 else ""),
            Fact("load", self.loaded(trip)),
            Fact("trip", f"{row.trip} of {len(trips)}, {stops}"),
            Fact("takes", self._show.span(step.end - step.start) if step.end > step.start else ""),
            Fact("leave", f"from {self._show.moment(release)}" if release > step.start else ""),
        ]
        return [fact for fact in facts if fact.text]

    def task(self, stop: int, in_order: Sequence[int] = ()) -> list[Fact]:
        """What the plan has taken into account. A depot has no task."""
        instance = self._instance
        if not 0 < stop <= instance.customers:
            return []
        service = float(instance.services[stop])
        skills, _ = instance.needs_of(stop)
        facts = [
            Fact("deliver", self._delivered([stop])),
            Fact("comes from", self._partner(self._pickup_of.get(stop), in_order)),
            Fact("collect", self._collected([stop])),
            Fact("goes to", self._partner(self.dropoff_of.get(stop), in_order)),
            Fact("window", ", ".join(filter(None, map(self._window, instance.windows_of(stop))))),
            Fact("takes", rounded(service, instance.time_unit or self._result.units.get("time")) if service else ""),
            Fact("needs", ", ".join(sorted(skills))),
        ]
        return [fact for fact in facts if fact.text]

    def details(self, stop: int) -> list[Fact]:
        """Its cells in the user's own columns."""
        name = self._instance.name_of(stop)
        cells = ((header, column[stop]) for header, column in self.columns.items())
        return [Fact(header, _kept_in_order(cell)) for header, cell in cells if cell and cell != name]

    def position(self, stop: int) -> str | None:
        """As a navigation app takes it."""
        if not self._instance.geographic or self._instance.coordinates is None:
            return None
        lon, lat = self._instance.coordinates[stop]
        return f"{lat:.6f},{lon:.6f}"

    def place_of_break(self, row: ItineraryRow) -> tuple[str, str, str]:
        """The words before a stop's name, the name, and the words after it."""
        if row.break_place == "on the way":
            return "On the way to ", self.name(row.stop), ""
        return "At ", self.name(row.stop), f", {row.break_place}"

    @cached_property
    def columns(self) -> dict[str, tuple[str, ...]]:
        """Those of the user's that go on a sheet. The ids go under the user's header for them."""
        ids = self._instance.ids
        id_header = next((header for header, cells in self._instance.cells.items() if cells == ids), "id")
        pairs = tuple(stop.pair for stop in self._instance.model.by_number)
        others = {header: cells for header, cells in self._instance.cells.items() if cells == pairs and any(pairs)}
        others |= sheet_columns(self._instance, self._result.sheet_columns)
        return ({id_header: ids} if ids else {}) | {header: cells for header, cells in others.items() if cells != ids}

    @cached_property
    def dropoff_of(self) -> dict[int, int]:
        return dict(self._instance.model.pairs)

    @cached_property
    def _pickup_of(self) -> dict[int, int]:
        return {dropoff: pickup for pickup, dropoff in self.dropoff_of.items()}

    def _partner(self, stop: int | None, in_order: Sequence[int]) -> str:
        if stop is None:
            return ""
        return f"stop {in_order.index(stop) + 1}, {self.name(stop)}" if stop in in_order else self.name(stop)

    def loaded(self, stops: list[int]) -> str:
        """What it takes along for them. A pair's load comes on board later."""
        return self._delivered([stop for stop in stops if stop not in self._pickup_of])

    def unloaded(self, stops: list[int]) -> str:
        return self._collected([stop for stop in stops if stop not in self.dropoff_of])

    def _delivered(self, stops: list[int]) -> str:
        kinds = self._instance.demands, *self._instance.further_demands.values()
        return self._goods([float(demands[stops].sum()) for demands in kinds])

    def _collected(self, stops: list[int]) -> str:
        pickups = self._instance.pickups
        return "" if pickups is None else self._goods(pickups[stops].sum(axis=0).tolist())

    def _goods(self, amounts: list[float]) -> str:
        first, *further = amounts
        named = zip(self._instance.further_demands, further, strict=False)
        parts = [self._show.load(first)] if first else []
        return ", ".join(parts + [f"{name} {amount(value)}" for name, value in named if value])

    def _window(self, window: ServiceWindow) -> str:
        opens, closes = (None if end is None else self._show.moment(end) for end in window)
        if opens and closes:
            return f"{opens}\u2013{closes}"
        return f"from {opens}" if opens else f"until {closes}" if closes else ""


def _kept_in_order(text: str) -> str:
    """Text that runs from right to left would show 050 123 as 123 050, and tear 12B in two."""
    if text.isascii() or {"R", "AL", "AN"}.isdisjoint(map(unicodedata.bidirectional, text)):
        return text
    return _DIGIT_GROUPS.sub(lambda run: run[0] if run[0].isdecimal() else _LEFT_TO_RIGHT.format(run[0]), text)
