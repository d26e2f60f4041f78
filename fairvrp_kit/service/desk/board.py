"""A plan as the desk shows it: a row for each driver, the lines on the map, and the verdict."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import NamedTuple

from fairvrp_kit.model.result import Result, Route
from fairvrp_kit.report import wording
from fairvrp_kit.report.handout import Day, Handout
from fairvrp_kit.report.pages.palette import Pen
from fairvrp_kit.report.pages.route_map import route_data
from fairvrp_kit.report.quantities import Quantities, counted, share


class Visit(NamedTuple):
    label: int | str  # its position, or what else is done
    time: str
    stop: int | None


class Row(NamedTuple):
    vehicle: str
    pen: Pen
    file: str  # of its sheet
    work: str
    bar: float  # in per cent of the longest
    figures: list[str]
    visits: list[Visit]
    faults: list[str]


class Verdict(NamedTuple):
    headline: str
    evenness: wording.Evenness
    spread: str
    trade: str
    shortest: str | None


class Board(NamedTuple):
    rows: list[Row]
    routes: list[dict[str, object]]
    unserved: dict[int, str]
    verdict: Verdict | None


def board(plan: Handout, drivers: Sequence[str], judged: Result | None, faults: Mapping[str, list[str]]) -> Board:
    """A driver's colour is that of their place among `drivers`, whoever else is out. `judged` is the run's result."""
    places = {name: place for place, name in enumerate(drivers, start=1)}
    days = [day._replace(number=places.get(day.route.vehicle, day.number)) for day in plan.days]
    longest = max((plan.show.work_of(day.route) for day in days), default=0) or 1
    return Board(
        rows=[_row(plan, day, longest, faults.get(day.route.vehicle, [])) for day in days],
        routes=[route_data(plan, day) for day in days],
        unserved={stop.customer: stop.reason for stop in judged.unserved} if judged else {},
        verdict=verdict(judged) if judged else None,
    )


def verdict(result: Result) -> Verdict:
    show = Quantities(result)

    def trade(value: float | None, driven: float | None) -> str:
        measure = "apart" if result.measure == "range" else wording.measure_name(result)
        return f"{show.objective(value)} {measure}, {show.distance(driven)}"

    shortest = result.shortest_plan if result.max_moves is None else None  # else it is only the shortest nearby
    return Verdict(
        headline=wording.coverage(result),
        evenness=wording.evenness(result),
        spread=f"The {wording.spread(result)}.",
        trade=trade(result.objective, result.total_distance),
        shortest=trade(shortest.objective, shortest.total_distance) if shortest else None,
    )


def figures(result: Result, route: Route | None) -> dict[str, str]:
    """Those that tell what a move does to a day. A route that cannot be driven has only its stops."""
    show = Quantities(result)
    stops = {"Stops": str(len(route.customers) if route else 0)}
    if not (route and route.steps):
        return stops
    known = {
        result.balance.capitalize(): show.workload(show.work_of(route)),
        "Finishes": show.moment(route.finish) if show.has_clock else "",
        "Distance": show.distance(route.distance),
        "Load": show.load(route.load) if route.load else "",
    }
    return stops | {name: text for name, text in known.items() if text}


def _row(plan: Handout, day: Day, longest: float, faults: list[str]) -> Row:
    show, route = plan.show, day.route
    stops = counted(len(route.customers), "stop")
    if faults:
        visits = [Visit(position, "", stop) for position, stop in enumerate(route.customers, start=1)]
        return Row(route.vehicle, day.pen, day.file, "", 0, [stops], visits, faults)
    work = show.work_of(route)
    parts = {
        f"{show.moment(route.departure)}\u2013{show.moment(route.finish)}": show.has_clock,
        stops: True,
        show.distance(route.distance): True,
        f"load {show.load(route.load)}": route.load,
        f"{share(route)} job": route.share != 1,
        f"week {show.workload(route.carried + work)}": route.carried,
    }
    positions = count(1)
    visits = [
        Visit(next(positions) if step.type == "stop" else step.type, show.moment(step.start), step.customer)
        for step in route.steps[1:-1]
    ]
    shown = [text for text, is_wanted in parts.items() if is_wanted]
    return Row(route.vehicle, day.pen, day.file, show.workload(work), 100 * work / longest, shown, visits, [])
