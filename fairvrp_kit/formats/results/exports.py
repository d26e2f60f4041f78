"""Plans and instances as text for other programs."""

import csv
import io
import json
import re
from collections.abc import Container, Iterable, Sequence
from dataclasses import astuple, fields
from functools import partial

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.formats.results.solutions import written_offset
from fairvrp_kit.formats.tables.matrices.road_table import CREDIT
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import CLOCK, Change, Result, Route
from fairvrp_kit.model.shown_times import as_shown
from fairvrp_kit.model.times import on_clock

_OF_THE_DAY = "departure", "break_start", "finish", "shift", "waiting"
_FORMULA = re.compile(r"\s*[-=+@]")
_NEGATIVE_NUMBER = re.compile(r"\s*-[0-9]*[.,]?[0-9]+\s*")


def format_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows([_as_text(cell) for cell in row] for row in (header, *rows))
    return text.getvalue()


def _as_text(cell: object) -> object:
    """A spreadsheet would run text that starts like a formula, unless an apostrophe comes first."""
    is_formula = isinstance(cell, str) and _FORMULA.match(cell) and not _NEGATIVE_NUMBER.fullmatch(cell)
    return f"'{cell}" if is_formula else cell


def format_stops(result: Result, instance: Instance) -> str:
    """A row per stop, in driving order. The byte-order mark makes Excel read accents rightly."""
    points, own = instance.coordinates, instance.own_columns
    axes = () if points is None else ("lon", "lat") if instance.geographic else ("x", "y")
    of_the_day: tuple[str, ...] = _OF_THE_DAY if "time_of_day" in result.units else ()
    of_the_day += ("later_breaks",) * any(route.breaks[1:] for route in result.routes)
    of_the_day += ("trip",) * result.has_trips
    moment = partial(_moment, result)

    def day(route: Route, trip: int) -> tuple[object, ...]:
        cells = {name: moment(getattr(route, name)) for name in ("departure", "break_start", "finish")}
        cells |= {name: as_shown(getattr(route, name), result.units) for name in ("shift", "waiting")}
        cells |= {"later_breaks": "; ".join(str(moment(start)) for start in route.breaks[1:]), "trip": trip}
        return tuple(cells[name] for name in of_the_day)

    rows = (
        (number, position, stop, instance.name_of(stop), f"{instance.demands[stop]:.15g}")
        + (() if points is None else tuple(points[stop].tolist()))
        + (route.vehicle, moment(arrival))
        + tuple(cells[stop] for cells in own.values())
        + day(route, trip)
        for number, route in enumerate(result.routes, start=1)
        for position, (stop, arrival, trip) in enumerate(_services(route), start=1)
    )
    header = "route", "position", "customer", "name", "demand", *axes, "vehicle", "arrival"
    further = (f"stop's {name}" if name.casefold() in header else name for name in own)
    taken = set(map(str.casefold, own))
    last = (f"route's {name}" if name in taken else name for name in of_the_day)
    return "\ufeff" + format_csv((*header, *further, *last), rows)


def _services(route: Route) -> list[tuple[int, float, int]]:
    """Each customer, when its service starts, and the number of its trip."""
    trips = {stop: number for number, trip in enumerate(route.trips, start=1) for stop in trip}
    return [(step.customer, step.start, trips[step.customer]) for step in route.steps if step.customer]


def format_unserved(result: Result, instance: Instance, of_today: Container[str] = ()) -> str:
    """A table of stops for another day: the rows that are left over and the depots', in their order and own columns.

    The columns `of_today` are left empty.
    """
    reasons = {stop.customer: stop.reason for stop in result.unserved}
    own_header, *table = instance.reading.table or _demands_table(instance)
    depots = instance.depots if reasons and instance.reading.table else []
    taken = set(map(str.casefold, own_header))
    labels = [name for name in ("customer", "id", "name") if name not in taken]
    rows = []
    for stop, cells in zip(instance.file_order, table, strict=False):  # a fleet's own places have no row
        if stop in reasons or stop in depots:
            ours = {"customer": stop, "id": instance.ids[stop] if instance.ids else "", "name": instance.name_of(stop)}
            own = ("" if header in of_today else cell for header, cell in zip(own_header, cells, strict=True))
            rows.append([*map(ours.get, labels), reasons.get(stop), *own])
    header = [*labels, "reason", *(f"stop's {name}" if name == "reason" else name for name in own_header)]
    return "\ufeff" + format_csv(header, rows)


def _demands_table(instance: Instance) -> tuple[tuple[str, ...], ...]:
    """For stops that came in no table."""
    return ("demand",), *((f"{instance.demands[stop]:.15g}",) for stop in instance.file_order)


def format_changes(result: Result, changes: Sequence[Change]) -> str:
    rows = ((*astuple(each)[:-2], _moment(result, each.old_time), _moment(result, each.time)) for each in changes)
    return "\ufeff" + format_csv([column.name for column in fields(Change)], rows)


def _moment(result: Result, time: float | None) -> object:
    if time is None:
        return None
    shown = as_shown(time, result.units)
    return on_clock(shown) if result.units.get("time_of_day") == CLOCK else shown


def format_geojson(result: Result, instance: Instance, lines: Sequence[Floats | None]) -> str:
    assert instance.coordinates is not None
    points = instance.coordinates.tolist()

    def feature(kind: str, coordinates: object, **properties: object) -> dict[str, object]:
        return {
            "type": "Feature",
            "geometry": {"type": kind, "coordinates": coordinates},
            "properties": properties,
        }

    features = [
        feature(
            "Point", points[stop], name=instance.name_of(stop), **{"reload" if stop in instance.tips else "depot": True}
        )
        for stop in instance.depots
    ]
    for number, (route, line) in enumerate(zip(result.routes, lines, strict=True), start=1):
        figures = {"vehicle": route.vehicle, "distance": route.distance, "workload": route.workload}
        features.append(feature("LineString", np.asarray(line).tolist(), route=number, **figures))
        features += [
            feature("Point", points[stop], name=instance.name_of(stop), route=number, position=position)
            for position, stop in enumerate(route.customers, start=1)
        ]
    credit = {"attribution": CREDIT} if instance.by_road else {}
    return json.dumps({"type": "FeatureCollection", "features": features} | credit) + "\n"


def format_solution(result: Result, instance: Instance) -> str:
    """The CVRPLIB form. PyVRP gives routes to vehicles by line, so one that stays at home gets an empty line."""
    offset = written_offset(instance)
    customers = {route.vehicle: _with_reloads(route, offset) for route in result.routes}
    vehicles = [vehicle.name for vehicle in instance.fleet] or list(customers)
    while vehicles[-1] not in customers:
        vehicles.pop()
    numbered = all(map(str.isdecimal, vehicles))
    lines = []
    for number, vehicle in enumerate(vehicles, start=1):
        stops = "".join(f" {stop}" for stop in customers.get(vehicle, ()))
        lines.append(f"Route #{vehicle if numbered else number}:{stops}")
    return "\n".join([*lines, f"Cost {result.total_distance}", ""])


def _with_reloads(route: Route, offset: int) -> list[int]:
    """Each is a 0."""
    visits = [step.customer or 0 for step in route.steps if step.type in ("stop", "reload")] or route.customers
    return [stop and stop + offset for stop in visits]


def format_vrplib(instance: Instance, comment: str) -> str:
    """The text of an instance with whole coordinates and Euclidean distances."""
    assert instance.coordinates is not None
    keys = {
        "NAME": instance.name,
        "COMMENT": comment,
        "TYPE": "CVRP",
        "DIMENSION": instance.customers + 1,
        "VEHICLES": instance.vehicles,
        "CAPACITY": f"{instance.capacity:.0f}",
        "EDGE_WEIGHT_TYPE": "CEIL_2D" if instance.rounding == "up" else "EUC_2D",
    }
    lines = [f"{key} : {value}" for key, value in keys.items()]
    lines += ["NODE_COORD_SECTION"]
    lines += [f"{node} {x:.0f} {y:.0f}" for node, (x, y) in enumerate(instance.coordinates, start=1)]
    lines += ["DEMAND_SECTION"]
    lines += [f"{node} {demand:.0f}" for node, demand in enumerate(instance.demands, start=1)]
    return "\n".join([*lines, "DEPOT_SECTION", "1", "-1", "EOF", ""])
