"""The page's charts, with every place in per cent of an axis. The templates draw them as SVG."""

from collections.abc import Sequence
from typing import NamedTuple

from fairvrp_kit.model.result import Result, Route
from fairvrp_kit.report.pages.axes import Axis, Tick
from fairvrp_kit.report.quantities import Quantities, amount, share, with_unit
from fairvrp_kit.report.wording import workloads_name

MOST_STEPS = 6
ROOM_FOR_RIVALS = 1.5  # times the largest workload; a very uneven rival must not shrink the bars


class Bar(NamedTuple):
    length: float
    text: str
    scaled: str  # the work and the share that it comes from, unless that is a full one
    in_baseline: float | None


class Band(NamedTuple):
    left: float
    width: float
    text: str


class WorkloadChart(NamedTuple):
    name: str
    bars: list[Bar]  # for each driver
    ticks: list[Tick]
    shortest: Band | None  # from the least to the most in the shortest plan


class Point(NamedTuple):
    x: float
    y: float  # from the top


class StepChart(NamedTuple):
    """Lines that keep their height until their next point."""

    x_name: str
    y_name: str
    x_ticks: list[Tick]
    y_ticks: list[Tick]
    lines: dict[str, list[Point]]


def workloads(result: Result) -> WorkloadChart:
    baseline, text = result.baseline, Quantities(result).workload
    before = dict(zip(baseline.vehicles, baseline.workloads, strict=True)) if baseline else {}
    shortest = result.shortest_plan.workloads if result.shortest_plan else []
    own = [0, *(route.workload for route in result.routes)]
    highest = min(max(*own, *shortest, *before.values()), ROOM_FOR_RIVALS * max(own))
    axis = Axis.over(min(own), highest, MOST_STEPS, result.units.get("workload"))

    def at(value: float) -> float:
        return min(max(axis.at(value), 0), 100)

    def band(least: float, most: float) -> Band:
        return Band(at(least), round(at(most) - at(least), 2), f"{text(least)} to {text(most)}")

    def bar(route: Route) -> Bar:
        scaled = f"{text(route.workload * route.share)} \u00f7 {share(route)} =" * (route.share != 1)
        in_baseline = at(before[route.vehicle]) if route.vehicle in before else None
        return Bar(at(route.workload), text(route.workload), scaled, in_baseline)

    extremes = band(min(shortest), max(shortest)) if shortest else None
    return WorkloadChart(workloads_name(result), list(map(bar, result.routes)), axis.ticks(text), extremes)


def bounds(result: Result) -> StepChart:
    history = [(moment["seconds"], moment["objective"], moment["lower_bound"]) for moment in result.progress]
    history.append((result.seconds, result.objective, result.lower_bound))
    lines = {
        "best plan": [(seconds, best) for seconds, best, _ in history if best is not None],
        "lower bound": [(seconds, bound) for seconds, _, bound in history if bound is not None],
    }
    return _steps(lines, Axis.over(0, result.seconds, MOST_STEPS), "seconds", result)


def trade_off(points: Sequence[Result]) -> StepChart:
    line = [(point.total_travel or 0, point.objective or 0) for point in points]
    axis, show = Axis.over(min(line)[0], max(line)[0], MOST_STEPS), Quantities(points[0])
    return _steps({"plans": line}, axis, with_unit(f"total {show.travel_name}", show.travel_unit), points[0])


def _steps(lines: dict[str, list[tuple[float, float]]], across: Axis, x_name: str, result: Result) -> StepChart:
    heights = [0, *(y for line in lines.values() for _, y in line)]  # a registered measure may go below 0
    up = Axis.over(min(heights), max(heights), MOST_STEPS)
    placed = {name: [Point(across.at(x), 100 - up.at(y)) for x, y in line] for name, line in lines.items() if line}
    show = Quantities(result)
    y_name = with_unit(show.objective_name, show.objective_unit)
    return StepChart(x_name, y_name, across.ticks(amount), up.ticks(amount), placed)
