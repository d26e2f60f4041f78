"""A result as tables of text, for the terminal, the page and a notebook."""

from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from fairvrp_kit.errors import listed
from fairvrp_kit.model.result import Change, OffDuty, Result, Route, Unserved
from fairvrp_kit.report.quantities import (
    amount,
    distance,
    driver_name,
    has_clock,
    has_totals,
    is_timed,
    load,
    moment,
    objective,
    objective_name,
    objective_unit,
    quantity,
    share,
    span,
    travel,
    travel_name,
    travel_unit,
    when,
    work_of,
    workload,
)
from fairvrp_kit.report.wording import bound, over_the_shortest

NOTHING = "-"
_TOUR = {True: "shortest", False: "detour", None: "unproved"}


class TextTable(NamedTuple):
    header: list[str]
    rows: list[list[str]]

    def with_column(self, name: str, cells: Sequence[str]) -> "TextTable":
        return TextTable([*self.header, name], [[*row, cell] for row, cell in zip(self.rows, cells, strict=True)])


class _Column(NamedTuple):
    name: str
    is_wanted: bool
    cell: Callable[[Route], str]


def driver_table(result: Result) -> TextTable:
    """A row for each route, with only the columns that have something to say."""
    routes, balance, clocked = result.routes, result.balance, has_clock(result)
    is_adjusted = any(route.workload != work_of(route, balance) for route in routes)
    has_pauses = any(route.waiting or route.breaks for route in routes)
    has_detour = any(route.tsp_optimal is False for route in routes)
    has_shares = any(route.share != 1 for route in routes)

    def waiting(route: Route) -> str:
        return span(result, route.waiting) if route.waiting else NOTHING

    def rest(route: Route) -> str:
        return " and ".join(moment(result, start) for start in route.breaks) or NOTHING

    columns = [
        _Column("Driver", True, lambda route: driver_name(route.vehicle)),
        _Column("Stops", True, lambda route: str(len(route.customers))),
        _Column("Trips", result.has_trips, lambda route: str(len(route.trips))),
        _Column("Leaves", clocked, lambda route: moment(result, route.departure)),
        _Column("Finishes", clocked, lambda route: moment(result, route.finish)),
        _Column("Shift", is_timed(result), lambda route: span(result, route.shift)),
        _Column("Duration", balance == "duration" and has_pauses, lambda route: span(result, route.duration)),
        _Column("Waiting", clocked, waiting),
        _Column("Break", any(route.breaks for route in routes), rest),
        _Column("Load", any(route.load for route in routes), lambda route: load(result, route.load)),
        _Column("Distance", True, lambda route: distance(result, route.distance)),
        _Column("Tour", has_detour, lambda route: _TOUR[route.tsp_optimal]),
    ]
    adjusted = f"Running total{' by share' * has_shares}" if has_totals(result) else "By share"
    balanced = "Shift" if balance == "duration" and not has_pauses else balance.capitalize()
    beside = 1 + [column.name for column in columns].index(balanced)
    columns[beside:beside] = [
        _Column("Share", has_shares, share),
        _Column(adjusted, is_adjusted, lambda route: workload(result, route.workload)),
    ]
    shown = [column for column in columns if column.is_wanted]
    return TextTable([column.name for column in shown], [[column.cell(route) for column in shown] for route in routes])


def stops_in_order(result: Result) -> list[str]:
    """For each route, with a bar between its trips."""

    def text(route: Route) -> str:
        labels, between = (iter(route.names), " > ") if route.names else (map(str, route.customers), " ")
        return " | ".join(between.join(islice(labels, len(trip))) for trip in route.trips)

    return list(map(text, result.routes))


def totals_table(result: Result) -> TextTable | None:
    """Each driver's work so far, where some is carried."""
    if not has_totals(result):
        return None
    header = ["Driver", "Before", "Today", "Total", *["By share"] * any(r.share != 1 for r in result.routes)]

    def row(route: Route) -> list[str]:
        today = work_of(route, result.balance)
        figures = route.carried, today, route.carried + today, route.workload
        return [driver_name(route.vehicle), *(workload(result, figure) for figure in figures)][: len(header)]

    def row_at_home(driver: OffDuty) -> list[str]:
        total = workload(result, driver.carried)
        by_share = workload(result, driver.carried / driver.share) if driver.share else NOTHING
        return [driver_name(driver.vehicle), total, driver.reason, total, by_share][: len(header)]

    return TextTable(header, [*map(row, result.routes), *map(row_at_home, result.off_duty)])


def unserved_table(result: Result) -> TextTable:
    """A row for each reason."""
    stops: dict[str, list[str]] = {}
    for stop in result.unserved:
        stops.setdefault(stop.reason, []).append(label_of(stop))
    return TextTable(["Left over", "Why"], [[listed(labels), reason] for reason, labels in stops.items()])


def changes_table(result: Result) -> TextTable:
    """Stops that keep their driver come last."""

    def place(vehicle: str | None, time: float | None) -> str:
        if vehicle is None:
            return NOTHING
        return driver_name(vehicle) + (f" {when(result, time)}" if time is not None and is_timed(result) else "")

    def row(change: Change) -> list[str]:
        is_left_over = change.vehicle is None and change.change != "gone"
        now = "left over" if is_left_over else place(change.vehicle, change.time)
        return [label_of(change), change.change, place(change.old_vehicle, change.old_time), now]

    changes = sorted(result.baseline.changes if result.baseline else (), key=lambda each: each.change == "retimed")
    return TextTable(["Stop", "Change", "Was", "Now"], list(map(row, changes)))


def label_of(stop: Unserved | Change) -> str:
    if stop.name and stop.id and stop.name != stop.id:
        return f"{stop.name} ({stop.id})"
    return stop.name or stop.id or f"Customer {stop.customer or ''}".strip()


def frontier_table(points: Sequence[Result]) -> TextTable:
    def row(number: int, point: Result) -> list[str]:
        has_bound = point.status != "optimal" and point.lower_bound
        return [
            str(number),
            objective(point, point.objective),
            travel(point, point.total_travel),
            over_the_shortest(point) or NOTHING,
            f"{point.status}, bound {bound(point)}" if has_bound else point.status,
        ]

    header = ["Plan", objective_name(points[0]).capitalize(), travel_name(points[0]).capitalize(), "Extra", "Status"]
    return TextTable(header, [row(number, point) for number, point in enumerate(points, start=1)])


def exact_table(result: Result) -> TextTable:
    """The figures that a researcher quotes."""
    unit, total = objective_unit(result.measure, result.units), travel_name(result)
    least = f"Least {total}{'' if result.min_distance_proved else ' found'}"
    rows = [
        ["Status", result.status],
        [f"Objective: {objective_name(result)}", quantity(result.objective, unit)],
        ["Lower bound", quantity(result.lower_bound, unit)],
        [f"Total {total}", quantity(result.total_travel, travel_unit(result))],
        [least, quantity(result.min_travel, travel_unit(result))],
        *[["Budget", quantity(result.budget, travel_unit(result))]] * (not result.is_of_frontier),
        *[["Fair enough", quantity(result.enough, unit)]] * (result.enough is not None),
        ["Seconds", f"{result.seconds:.2f}"],
    ]
    rows += [
        [f"By the measure {name}", quantity(value, objective_unit(name, result.units))]
        for name, value in result.measures.items()
        if name != "leximax"  # that is the max
    ]
    return TextTable(["Figure", "Value"], rows)


def statistics_tables(stats: Mapping[str, Any]) -> list[TextTable]:
    """A row for each search, and then one for each of their components. Older results have only counts."""
    searches = stats.get("searches")
    if not searches:
        counts = [[name, amount(count)] for name, count in stats.items() if name != "searches"]
        return [TextTable(["Count", "Total"], counts)]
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
        TextTable(["Search", "Seconds", "Nodes", "Root bound", "Lower bound", "Objective"], by_search),
        TextTable(["Search", "Slot", "Component", "Calls", "Seconds", "Yield"], by_component),
    ]
