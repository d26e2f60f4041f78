"""A result as tables of text, for the terminal, the page and a notebook."""

from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from fairvrp_kit.errors import listed
from fairvrp_kit.model.result import Change, OffDuty, Result, Route, Unserved
from fairvrp_kit.report.quantities import Quantities, amount, driver_name, objective_unit, quantity, share
from fairvrp_kit.report.wording import over_the_shortest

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
    show, routes, balance = Quantities(result), result.routes, result.balance
    is_adjusted = any(route.workload != show.work_of(route) for route in routes)
    has_pauses = any(route.waiting or route.breaks for route in routes)
    has_detour = any(route.tsp_optimal is False for route in routes)

    def waiting(route: Route) -> str:
        return show.span(route.waiting) if route.waiting else NOTHING

    def rest(route: Route) -> str:
        return " and ".join(show.moment(start) for start in route.breaks) or NOTHING

    columns = [
        _Column("Driver", True, lambda route: driver_name(route.vehicle)),
        _Column("Stops", True, lambda route: str(len(route.customers))),
        _Column("Trips", result.has_trips, lambda route: str(len(route.trips))),
        _Column("Leaves", show.has_clock, lambda route: show.moment(route.departure)),
        _Column("Finishes", show.has_clock, lambda route: show.moment(route.finish)),
        _Column("Shift", show.is_timed, lambda route: show.span(route.shift)),
        _Column("Duration", balance == "duration" and has_pauses, lambda route: show.span(route.duration)),
        _Column("Waiting", show.has_clock, waiting),
        _Column("Break", any(route.breaks for route in routes), rest),
        _Column("Load", any(route.load for route in routes), lambda route: show.load(route.load)),
        _Column("Distance", True, lambda route: show.distance(route.distance)),
        _Column("Tour", has_detour, lambda route: _TOUR[route.tsp_optimal]),
    ]
    adjusted = f"Running total{' by share' * show.has_shares}" if show.has_totals else "By share"
    balanced = "Shift" if balance == "duration" and not has_pauses else balance.capitalize()
    beside = 1 + [column.name for column in columns].index(balanced)
    columns[beside:beside] = [
        _Column("Share", show.has_shares, share),
        _Column(adjusted, is_adjusted, lambda route: show.workload(route.workload)),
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
    show = Quantities(result)
    if not show.has_totals:
        return None
    header = ["Driver", "Before", "Today", "Total", *["By share"] * show.has_shares]

    def row(route: Route) -> list[str]:
        today = show.work_of(route)
        figures = route.carried, today, route.carried + today, route.workload
        return [driver_name(route.vehicle), *(show.workload(figure) for figure in figures)][: len(header)]

    def row_at_home(driver: OffDuty) -> list[str]:
        total = show.workload(driver.carried)
        by_share = show.workload(driver.carried / driver.share) if driver.share else NOTHING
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
    show = Quantities(result)

    def place(vehicle: str | None, time: float | None) -> str:
        if vehicle is None:
            return NOTHING
        return driver_name(vehicle) + (f" {show.when(time)}" if time is not None and show.is_timed else "")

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
        show = Quantities(point)
        has_bound = point.status != "optimal" and point.lower_bound
        status = f"{point.status}, bound {show.bound()}" if has_bound else point.status
        extra = over_the_shortest(point) or NOTHING
        return [str(number), show.objective(point.objective), show.travel(point.total_travel), extra, status]

    first = Quantities(points[0])
    header = ["Plan", first.objective_name.capitalize(), first.travel_name.capitalize(), "Extra", "Status"]
    return TextTable(header, [row(number, point) for number, point in enumerate(points, start=1)])


def exact_table(result: Result) -> TextTable:
    """The figures that a researcher quotes."""
    show = Quantities(result)
    unit, total = show.objective_unit, show.travel_name
    least = f"Least {total}{'' if result.min_distance_proved else ' found'}"
    rows = [
        ["Status", result.status],
        [f"Objective: {show.objective_name}", quantity(result.objective, unit)],
        ["Lower bound", quantity(result.lower_bound, unit)],
        [f"Total {total}", quantity(result.total_travel, show.travel_unit)],
        [least, quantity(result.min_travel, show.travel_unit)],
        *[["Budget", quantity(result.budget, show.travel_unit)]] * (not result.is_of_frontier),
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
    """A row for each search, and then one for each of their components."""
    searches = stats.get("searches", ())
    figures = ("nodes", "root_bound", "lower_bound", "objective")
    by_search = [[run["name"], f"{run['seconds']:.3f}", *(amount(run[key]) for key in figures)] for run in searches]
    by_component = [
        [run["name"], part["slot"], part["name"], str(part["calls"]), f"{part['seconds']:.3f}", amount(part["yield"])]
        for run in searches
        for part in run["components"]
        if part["calls"]
    ]
    return [
        TextTable(["Search", "Seconds", "Nodes", "Root bound", "Lower bound", "Objective"], by_search),
        TextTable(["Search", "Slot", "Component", "Calls", "Seconds", "Yield"], by_component),
    ]
