"""A still map, for paper and for a browser without scripts. It scales to any page, where Leaflet's would be cropped."""

import math
from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.report.handout import Day, Handout

WIDTH, HEIGHT = 1000, 640
MARGIN = 36
NAME = 80, 22  # the room for a route's name
MOST_NUMBERED = 60  # more stops are drawn as dots

Point = list[int]


class Drawn(NamedTuple):
    day: Day
    line: str  # as SVG's `points`
    stops: list[Point]
    label: Point | None


class Sketch(NamedTuple):
    routes: list[Drawn]
    depots: list[Point]
    tips: list[Point]  # they are among the depots
    unserved: list[Point]
    is_numbered: bool
    width: int = WIDTH
    height: int = HEIGHT


def sketch(plan: Handout) -> Sketch | None:
    instance = plan.instance
    if instance.coordinates is None:
        return None
    lines = [_flat(day.line, instance.geographic) for day in plan.days if day.line is not None]
    stops = _flat(instance.coordinates, instance.geographic)
    everything = np.concatenate([stops, *lines])
    middle = (everything.min(axis=0) + everything.max(axis=0)) / 2
    size = np.array([WIDTH, HEIGHT])
    per_pixel = (np.ptp(everything, axis=0) / (size - 2 * MARGIN)).max() or 1

    def pixels(points: Floats) -> list[Point]:
        return np.rint((points - middle) / per_pixel * [1, -1] + size / 2).astype(int).tolist()

    depots = pixels(stops[instance.depots])
    routes: list[Drawn] = []
    for day, line in zip(plan.days, lines, strict=True):
        own = pixels(stops[day.route.customers])
        label = _free_place(own, depots + [route.label for route in routes if route.label])
        routes.append(Drawn(day, " ".join(f"{x},{y}" for x, y in pixels(line)), own, label))
    unserved = stops[[stop.customer for stop in plan.result.unserved]]
    return Sketch(routes, depots, pixels(stops[instance.tips]), pixels(unserved), instance.customers <= MOST_NUMBERED)


def _free_place(stops: list[Point], taken: list[Point]) -> Point | None:
    """The most central stop at which a name covers no other."""
    middle = np.mean(stops, axis=0)
    by_centrality = sorted(stops, key=lambda stop: math.dist(stop, middle))
    free = (stop for stop in by_centrality if all((np.abs(np.subtract(stop, other)) > NAME).any() for other in taken))
    return next(free, None)


def _flat(points: Floats, geographic: bool) -> Floats:
    if not geographic:
        return points
    lon, lat = np.radians(points.T)
    return np.column_stack([lon, np.arcsinh(np.tan(lat))])  # Mercator's projection
