"""A result as tables of text, for the terminal, the page and a notebook."""

from collections.abc import Mapping, Sequence
from typing import Any

from fairvrp_kit.problem.result import Result
from fairvrp_kit.report.quantities import amount, distance, objective, objective_name, quantity

Table = tuple[list[str], list[list[str]]]
_TOUR = {True: "shortest", False: "detour", None: "unproved"}


def route_table(result: Result) -> Table:
    """The last column is the stops, and the one before it the state of the tour."""
    balance = result.config["balance"]
    extra = balance not in ("distance", "load")
    header = ["Route", "Distance", "Load", *[balance.capitalize()] * extra, "Tour", "Customers"]
    return header, [
        [
            str(number),
            distance(result, route.distance),
            quantity(route.load, result.units.get("load")),
            *[quantity(route.workload, None if balance == "stops" else result.units.get("workload"))] * extra,
            _TOUR[route.tsp_optimal],
            " > ".join(route.names) if route.names else " ".join(map(str, route.customers)),
        ]
        for number, route in enumerate(result.routes, start=1)
    ]


def frontier_table(points: Sequence[Result]) -> Table:
    header = ["Point", "Total distance", objective_name(points[0]).capitalize(), "Lower bound", "Status"]
    return header, [
        [
            str(number),
            distance(point, point.total_distance),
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
