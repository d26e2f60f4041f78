"""A result as tables of text, for the terminal, the page and a notebook."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from fairvrp_kit.problem.result import Result, Route
from fairvrp_kit.report.quantities import (
    amount,
    distance,
    has_totals,
    moment,
    objective,
    objective_name,
    quantity,
    span,
    travel,
    travel_name,
    work_of,
)

Table = tuple[list[str], list[list[str]]]
_TOUR = {True: "shortest", False: "detour", None: "unproved"}


def route_table(result: Result) -> Table:
    """The last column is the stops, and the one before it the state of the tour."""
    balance = result.config["balance"]
    has_fleet = [route.vehicle for route in result.routes] != list(map(str, range(1, len(result.routes) + 1)))
    adjusted = any(route.workload != work_of(route, balance) for route in result.routes)
    time_unit, timed = result.units.get("time"), "time_of_day" in result.units

    def stops(route: Route) -> str:
        names = route.names or list(map(str, route.customers))
        if timed:
            names = [f"{name} ({moment(result, arrival)})" for name, arrival in zip(names, route.arrivals, strict=True)]
        return (" > " if route.names or timed else " ").join(names)

    def shift(route: Route) -> str:
        return quantity(route.shift, time_unit) if balance == "shift" else span(result, route.shift)

    def rest(route: Route) -> str:
        return "none" if route.break_start is None else moment(result, route.break_start)

    by_share = " by share" * any(route.share != 1 for route in result.routes)
    workload = f"Running total{by_share}" if has_totals(result) else "Workload"
    columns: list[tuple[str, bool, Callable[[Route], str]]] = [
        ("Vehicle", has_fleet, lambda route: route.vehicle),
        ("Distance", True, lambda route: distance(result, route.distance)),
        ("Load", True, lambda route: quantity(route.load, result.units.get("load"))),
        ("Duration", balance == "duration", lambda route: quantity(route.duration, time_unit)),
        ("Stops", balance == "stops", lambda route: str(len(route.customers))),
        ("Shift", timed or balance == "shift", shift),
        (workload, adjusted, lambda route: quantity(route.workload, result.units.get("workload"))),
        ("Leaves", timed, lambda route: moment(result, route.departure)),
        ("Break", any(route.break_start is not None for route in result.routes), rest),
        ("Finishes", timed, lambda route: moment(result, route.finish)),
        ("Waits", timed, lambda route: span(result, route.waiting)),
        ("Tour", True, lambda route: _TOUR[route.tsp_optimal]),
        ("Customers", True, stops),
    ]
    shown = {name: cell for name, wanted, cell in columns if wanted}
    rows = [[str(number), *(cell(route) for cell in shown.values())] for number, route in enumerate(result.routes, 1)]
    return ["Route", *shown], rows


def totals_table(result: Result) -> Table | None:
    """Each driver's work so far, where some is carried."""
    if not has_totals(result):
        return None
    balance, unit = result.config["balance"], result.units.get("workload")
    header = ["Vehicle", "Before", "Today", "Total", *["By share"] * any(r.share != 1 for r in result.routes)]

    def row(route: Route) -> list[str]:
        today = work_of(route, balance)
        figures = route.carried, today, route.carried + today, route.workload
        return [route.vehicle, *(quantity(round(figure, 1), unit) for figure in figures)][: len(header)]

    return header, list(map(row, result.routes))


def frontier_table(points: Sequence[Result]) -> Table:
    header = [
        "Point",
        f"Total {travel_name(points[0])}",
        objective_name(points[0]).capitalize(),
        "Lower bound",
        "Status",
    ]
    return header, [
        [
            str(number),
            travel(point, point.total_travel),
            objective(point, point.objective),
            objective(point, point.lower_bound),
            point.status,
        ]
        for number, point in enumerate(points, start=1)
    ]


def statistics_tables(stats: Mapping[str, Any]) -> list[Table]:
    """A row for each search, and then one for each of their components. Older results have only counts."""
    searches = stats.get("searches")
    if not searches:
        return [(["Count", "Total"], [[name, amount(count)] for name, count in stats.items() if name != "searches"])]
    figures = ("nodes", "root_bound", "lower_bound", "objective")
    by_search = [[run["name"], f"{run['seconds']:.3f}", *(amount(run[key]) for key in figures)] for run in searches]
    by_component = [
        [
            run["name"],
            part["slot"],
            part["name"],
            amount(part["calls"]),
            f"{part['seconds']:.3f}",
            amount(part["yield"]),
        ]
        for run in searches
        for part in run["components"]
        if part["calls"]
    ]
    return [
        (["Search", "Seconds", "Nodes", "Root bound", "Lower bound", "Objective"], by_search),
        (["Search", "Slot", "Component", "Calls", "Seconds", "Yield"], by_component),
    ]
