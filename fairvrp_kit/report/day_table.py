"""One driver's day as the cells of a spreadsheet: a header, a row for each stop, reload and break, and the totals."""

import re
from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import NamedTuple

from fairvrp_kit.model.result import CLOCK
from fairvrp_kit.model.shown_times import as_shown
from fairvrp_kit.report.handout import Day, Handout
from fairvrp_kit.report.itinerary import ItineraryRow
from fairvrp_kit.report.quantities import with_unit
from fairvrp_kit.report.sheet_columns import holds

POSITION = "lat", "lon"  # the last columns, where the stops have them
_PLAIN_AMOUNT = re.compile(r"(0([.,]\d+)?|[1-9]\d{0,8}([.,]\d\d?)?)?")  # 1,250 can be read in two ways


class DayColumn(NamedTuple):
    header: str
    cells: Sequence[object]  # for each row but the breaks
    total: float | None = None


def day_table(plan: Handout, day: Day) -> Iterator[list[object]]:
    columns = list(_columns(plan, day))
    yield [column.header for column in columns]
    cells = zip(*(column.cells for column in columns), strict=True)
    for row in day.rows:
        if row.break_place:
            length, place = plan.show.span(row.step.end - row.step.start), "".join(plan.facts.place_of_break(row))
            yield [row.label, f"Break of {length}. {place}", _time(plan, row.step.start)]
        else:
            yield list(next(cells))
    yield ["total", *(column.total for column in columns[1:])]


def _columns(plan: Handout, day: Day) -> Iterator[DayColumn]:
    instance, units = plan.instance, plan.result.units
    visits = [row for row in day.rows if not row.break_place]
    stops = [visit.stop for visit in visits]
    yield DayColumn("position", [visit.label for visit in visits])
    yield DayColumn("name", list(map(plan.facts.name, stops)))
    if plan.show.is_timed:
        header = "arrival" if _is_on_clock(plan) else _headed(plan, "arrival", "time")
        yield DayColumn(header, [_time(plan, visit.step.start) for visit in visits])
    yield _summed(_headed(plan, "leg", "distance"), [visit.distance for visit in visits])
    yield from _goods(plan, stops)
    yield from _tasks(plan, day, visits)
    yield from _own_columns(plan, stops)
    if plan.show.has_clock:
        waits = [as_shown(visit.waiting, units) or None for visit in visits]
        yield DayColumn(_headed(plan, "waiting", "time"), waits)
        yield DayColumn(_headed(plan, "shift", "time"), [None] * (len(stops) - 1) + [as_shown(day.route.shift, units)])
    yield DayColumn(f"Sheet {plan.mark(day)}", [None] * len(stops))  # to tick off
    if instance.geographic and instance.coordinates is not None:
        yield from map(DayColumn, POSITION, instance.coordinates[stops, ::-1].T.tolist())


def _goods(plan: Handout, stops: list[int]) -> Iterator[DayColumn]:
    instance = plan.instance
    yield _summed(_headed(plan, "demand", "load"), instance.demands[stops].tolist())
    for name, demands in instance.further_demands.items():
        yield _summed(f"demand {name}", demands[stops].tolist())
    if instance.pickups is not None:
        headers = _headed(plan, "pickup", "load"), *(f"pickup {name}" for name in instance.further_demands)
        for header, pickups in zip(headers, instance.pickups.T, strict=True):
            if pickups.any():
                yield _summed(header, pickups[stops].tolist())


def _tasks(plan: Handout, day: Day, visits: list[ItineraryRow]) -> Iterator[DayColumn]:
    stops = [visit.stop for visit in visits]
    tasks = [dict(plan.facts.of_visit(day.route, visit)) for visit in visits]
    for label in ("unload", "load", "trip", "leave", "goes to", "comes from", "window", "needs", "setup"):
        if any(label in task for task in tasks):
            yield DayColumn(label, [task.get(label) for task in tasks])
    if (services := plan.instance.services) is not None and services.any():
        unit = plan.instance.time_unit or plan.result.units.get("time")
        yield _summed(with_unit("service", unit), services[stops].round(3).tolist())


def _own_columns(plan: Handout, stops: list[int]) -> Iterator[DayColumn]:
    details = [dict(plan.facts.details(stop)) for stop in stops]
    for header, column in plan.facts.columns.items():
        if holds("quantity", header) and all(map(_PLAIN_AMOUNT.fullmatch, column)):
            yield _summed(header, [float(column[stop].replace(",", ".")) if column[stop] else None for stop in stops])
        elif any(header in each for each in details):
            yield DayColumn(header, [each.get(header) for each in details])


def _summed(header: str, amounts: Sequence[float | None]) -> DayColumn:
    cells = [amount and round(amount, 9) for amount in amounts]
    return DayColumn(header, cells, round(sum(filter(None, amounts)), 9))


def _headed(plan: Handout, name: str, quantity: str) -> str:
    return with_unit(name, plan.result.units.get(quantity))


def _is_on_clock(plan: Handout) -> bool:
    return plan.result.units.get("time_of_day") == CLOCK


def _time(plan: Handout, moment: float) -> timedelta | float:
    shown = as_shown(moment, plan.result.units)
    return timedelta(minutes=shown) if _is_on_clock(plan) else shown
