"""What a table of roads leaves out of a driver's day."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import polyline

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.earth import kilometres_apart
from fairvrp_kit.formats.tables.matrices.road_table import RoadTable
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import Route
from fairvrp_kit.model.times import MINUTES_IN
from fairvrp_kit.model.vehicle import ANYWHERE
from fairvrp_kit.notes import Note
from fairvrp_kit.roads.network import BESIDE, RoadNetwork

OFF_ROAD = 0.15  # km
# Turning matters where it adds both of these to a route's driving.
TURNING_SHARE = 0.1
TURNING_MINUTES = 2


def on_stops(instance: Instance, points: Floats, table: RoadTable) -> Iterator[Note]:
    if table.snapped is None or table.snapped.shape != points.shape:
        return
    moved = kilometres_apart(points, table.snapped)
    needed = moved
    if table.nearest is not None and table.nearest.shape == points.shape:
        needed = kilometres_apart(points, table.nearest)
    cut_off, far = [], []
    for stop, km, least in zip(instance.file_order, moved.tolist(), needed.tolist(), strict=True):
        named = f"{instance.label_of(stop)} ({1000 * km:.0f} m)"
        if km > least + BESIDE:
            cut_off.append(named)
        elif km > OFF_ROAD:
            far.append(named)
    if cut_off:
        yield Note(
            "island",
            f"The nearest road is cut off from the others, as on an island or behind a gate, for {listed(cut_off)}. "
            "The plan goes only to the nearest road that can be reached, that far away. Check the rest of the way.",
        )
    if far:
        yield Note("off_road", f"The way from the nearest road is not counted for {listed(far)}.")


def on_turning(instance: Instance, network: RoadNetwork, routes: Sequence[Route]) -> list[Note]:
    """Tables let a vehicle turn round at a stop for nothing."""
    assert instance.coordinates is not None
    assert instance.durations is not None
    longer = []
    for route in routes:
        path = _driven_path(instance, route)
        if len(path) < 3:
            continue
        planned = float(instance.durations[path[:-1], path[1:]].sum()) * MINUTES_IN[instance.time_unit or "min"]
        reloads = [at for at in range(1, len(path) - 1) if path[at] in instance.depots]  # where there is room to turn
        trips = (instance.coordinates[path[first : last + 1]] for first, last in pairwise([0, *reloads, len(path)]))
        try:
            driven = sum(network.drive(trip.round(6), turning=False).seconds for trip in trips) / 60
        except InputError:  # a plan is not lost for want of this
            continue
        if driven - planned >= max(TURNING_MINUTES, TURNING_SHARE * planned):
            longer.append(f"route {route.vehicle} ({driven:.0f} min in place of {planned:.0f})")
    if not longer:
        return []
    text = f"The times let a vehicle turn round at a stop. If it cannot, the driving takes longer on {listed(longer)}."
    return [Note("turning", text)]


def with_geometry(instance: Instance, route: Route, streets_through: Callable[[Floats], Floats | None]) -> Route:
    assert instance.coordinates is not None
    path = _driven_path(instance, route)
    line = streets_through(instance.coordinates[path if len(path) > 1 else 2 * path])
    return route if line is None else replace(route, geometry=polyline.encode(line.tolist(), geojson=True))


def _driven_path(instance: Instance, route: Route) -> list[int]:
    path = instance.path(route)
    return path[1:] if instance.places.get(ANYWHERE) == path[0] else path
