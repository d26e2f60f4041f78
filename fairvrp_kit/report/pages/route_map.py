"""What the page's scripts know: the stops to find, and the routes that Leaflet draws."""

from collections.abc import Sequence

from fairvrp_kit.config.tiles import TileServer
from fairvrp_kit.report.handout import Day, Handout


def page_data(plans: Sequence[Handout], tiles: TileServer | None) -> dict[str, object]:
    instance = plans[0].instance
    return {
        "made": plans[0].made.isoformat(),
        "stops": [_stop(plans[0], stop) for stop in range(instance.stops)],
        "depots": instance.depots,
        "tips": instance.tips,
        "plans": [[route_data(plan, day) for day in plan.days] for plan in plans],
        "unserved": {stop.customer: stop.reason for stop in plans[0].result.unserved},
        "unplanned": [],  # only the desk has such stops
        "geographic": instance.geographic,
        "tiles": tiles and tiles.for_script,
        "byRoad": instance.by_road,
        "unit": instance.distance_unit or "",
    }


def _stop(plan: Handout, stop: int) -> dict[str, object]:
    instance = plan.instance
    return {
        "name": instance.name_of(stop),
        "id": instance.ids[stop] if instance.ids else "",
        "at": None if instance.coordinates is None else instance.coordinates[stop, ::-1].tolist(),  # north first
        "task": plan.facts.task(stop),
        "details": plan.facts.details(stop),
    }


def route_data(plan: Handout, day: Day) -> dict[str, object]:
    return day.pen._asdict() | {
        "driver": day.driver,
        "stops": day.route.customers,
        "times": [plan.show.when(step.start) for step in day.route.steps if step.customer and plan.show.is_timed],
        "line": None if day.line is None else day.line[:, ::-1].tolist(),
    }
