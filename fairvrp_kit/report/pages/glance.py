"""The figures at the top of the report: is the plan fair, what did that cost, and how does the day look?"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from fairvrp_kit.model.result import Result
from fairvrp_kit.report.quantities import Quantities, counted
from fairvrp_kit.report.wording import measure_name, over_the_shortest, spread


class GlanceLine(NamedTuple):
    label: str
    text: str
    bar: float | None = None  # its length, in per cent


class Card(NamedTuple):
    question: str
    figure: str
    unit: str  # what the figure is
    sentence: str
    lines: list[GlanceLine]


def cards(result: Result) -> list[Card]:
    return [_fairness(result), _cost(result), _day(result)]


def _fairness(result: Result) -> Card:
    show = Quantities(result)
    values = {
        "This plan": result.objective,
        "Shortest plan": result.shortest_plan.objective if result.shortest_plan else None,
        "Baseline": result.baseline.objective if result.baseline else None,
    }
    measure = measure_name(result)
    unit = "apart at most" if measure == "range" else measure
    lines = _compared(values, show.objective)
    return Card("Is it fair?", show.objective(result.objective), unit, f"The {spread(result)}.", lines)


def _cost(result: Result) -> Card:
    show = Quantities(result)
    values = {
        "This plan": result.total_travel,
        "Shortest plan": result.min_travel,
        "Baseline": result.baseline.total_travel if result.baseline else None,
    }
    figure = over_the_shortest(result) or show.travel(result.total_travel)
    extra = (result.total_travel or 0) - (result.min_travel or 0)
    sentence = f"That is {show.travel(extra)} more than the shortest plan." if extra > 0 else "Nothing."
    if result.budget is not None and not result.is_of_frontier:
        sentence += f" The budget allows {show.travel(result.budget)}."
    lines = _compared(values, show.travel)
    return Card("What did that cost?", figure, show.travel_name, sentence, lines)


def _day(result: Result) -> Card:
    show, routes = Quantities(result), result.routes
    driven = show.distance(result.total_distance)
    stops = sorted(len(route.customers) for route in routes)
    fewest = f"{stops[0]} to " * (stops[0] < stops[-1])
    sentence = f"Each driver has {fewest}{counted(stops[-1], 'stop')}."
    lines = []
    if show.is_timed:
        lines.append(GlanceLine("All shifts together", show.span(sum(route.shift for route in routes))))
    if carried := sum(route.load for route in routes):
        lines.append(GlanceLine("Load", show.load(carried)))
    if not show.has_clock:
        return Card("The day", driven, "driven in all", sentence, lines)
    lines[1:] = [
        GlanceLine("Waiting", show.span(sum(route.waiting for route in routes))),
        GlanceLine("Distance", driven),
    ]
    first, last = min(route.departure for route in routes), max(route.finish for route in routes)
    return Card("The day", f"{show.moment(first)}\u2013{show.moment(last)}", "", sentence, lines)


def _compared(values: Mapping[str, float | None], text: Callable[[float], str]) -> list[GlanceLine]:
    known = {label: value for label, value in values.items() if value is not None}
    largest = max(map(abs, known.values()), default=0) or 1
    return [GlanceLine(label, text(value), round(100 * abs(value) / largest, 1)) for label, value in known.items()]
