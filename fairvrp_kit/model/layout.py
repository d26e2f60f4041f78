"""From a model's rows to an instance's arrays, and back."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.model.columns import ServiceWindow
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.model import RoutingModel
from fairvrp_kit.model.priorities import read_priority
from fairvrp_kit.model.stop import Stop


def lay_out(model: RoutingModel, legs: Instance) -> Instance:
    """`legs` has the distances between the same rows, and the settings. All else is the model's."""
    stops = [model.stops[row] for row in model.order]
    file_order = legs.file_order
    before = [file_order[row] for row in model.order]
    return replace(
        legs,
        distances=_reordered(legs.distances, before),
        durations=None if legs.durations is None else _reordered(legs.durations, before),
        coordinates=None if legs.coordinates is None else legs.coordinates[before],
        services=np.array([stop.service for stop in stops], dtype=float),
        names=_if_any([stop.name for stop in stops]),
        ids=_if_any([stop.id for stop in stops]),
        skills=_if_any([stop.skills for stop in stops]),
        ties=_if_any([stop.vehicle for stop in stops]),
        priorities=_priorities(stops),
        **_loads(stops),
        **_hours(stops),
        fleet=tuple(model.fleet),
        places={label: model.numbers[row] for label, row in model.places.items()},
        other_depots=len(model.depots) - 1,
        reading=replace(legs.reading, rows=model.numbers),
    )


def _reordered(table: Floats, order: list[int]) -> Floats:
    return table if order == sorted(order) else table[np.ix_(order, order)]


def _if_any(cells: Sequence[Any]) -> tuple[Any, ...] | None:
    return tuple(cells) if any(cells) else None


def _priorities(stops: Sequence[Stop]) -> Floats | None:
    priorities = np.array([read_priority(str(stop.priority)) for stop in stops], dtype=float)
    return priorities if priorities.any() else None


def _loads(stops: Sequence[Stop]) -> dict[str, Any]:
    names = dict.fromkeys(name for stop in stops for name in (*stop.further_demands, *stop.further_pickups))
    pickups = np.array([[stop.pickup, *(stop.further_pickups.get(name, 0) for name in names)] for stop in stops])
    return {
        "demands": np.array([stop.demand for stop in stops]),
        "further_demands": {name: np.array([stop.further_demands.get(name, 0.0) for stop in stops]) for name in names},
        "pickups": pickups if pickups.any() else None,
    }


def _hours(stops: Sequence[Stop]) -> dict[str, Any]:
    if not any(stop.window for stop in stops):
        return {"windows": None, "gaps": None}
    hulls = [_hull(stop.window) for stop in stops]
    gaps = [tuple((one.closes, other.opens) for one, other in pairwise(stop.window)) for stop in stops]
    return {"windows": np.array(hulls, dtype=float), "gaps": _if_any(gaps)}


def _hull(windows: Sequence[ServiceWindow]) -> tuple[float, float]:
    if not windows:
        return 0, math.inf
    closes = windows[-1].closes
    return windows[0].opens or 0, math.inf if closes is None else closes


def stops_of(instance: Instance) -> Iterator[Stop]:
    """In the order of their file."""
    axes = ("lon", "lat") if instance.geographic else ("x", "y")
    for stop in instance.file_order:
        position = () if instance.coordinates is None else instance.coordinates[stop].tolist()
        pickups = [0.0] if instance.pickups is None else instance.pickups[stop].tolist()
        skills, tie = instance.needs_of(stop)
        yield Stop(
            (instance.names and instance.names[stop]) or None,
            id=(instance.ids and instance.ids[stop]) or None,
            **dict(zip(axes, position, strict=False)),
            demand=instance.demands[stop],
            pickup=pickups[0],
            further_demands={name: demands[stop] for name, demands in instance.further_demands.items()},
            further_pickups=dict(zip(instance.further_demands, pickups[1:], strict=False)),
            service=None if instance.services is None else instance.services[stop],
            window=instance.windows_of(stop),
            skills=skills,
            vehicle=tie,
            priority=None if instance.priorities is None else instance.priorities[stop],
        )
