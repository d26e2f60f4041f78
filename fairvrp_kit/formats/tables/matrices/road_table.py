"""A table as OSRM answers it: metres and seconds between stops, in the order of their file."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.earth import kilometres_apart
from fairvrp_kit.formats.text import read_json
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.times import KILOMETRES_IN
from fairvrp_kit.notes import Routine

SAVED_TABLE = "road_tables.json"  # in a run's folder
CREDIT = "© OpenStreetMap contributors"
SAME_PLACE = 1  # km; OSRM moves a stop onto the nearest road
NEIGHBOURS = 50  # metres; between stops that are no time apart, OSRM may count backwards along the street


class RoadTable(NamedTuple):
    """A leg that cannot be driven is infinite. What the answer leaves out is None."""

    metres: Floats | None
    seconds: Floats | None
    snapped: Floats | None  # where each source meets a road
    # Only we keep the rest.
    asked: Floats | None = None  # the positions that were asked for
    nearest: Floats | None = None  # the nearest point of any road, even of one that is cut off from the others
    profile: str | None = None  # its label, unless the table is a server's or for a car

    @classmethod
    def of(cls, answer: Any) -> Self:
        """Raises ValueError for anything but such an answer."""
        try:
            # openrouteservice names its unit, and GraphHopper says "times".
            unit = answer.get("metadata", {}).get("query", {}).get("units", "m")
            metres = _legs(answer["distances"]) * float(1000 * KILOMETRES_IN[unit]) if answer.get("distances") else None
            times = answer.get("durations") or answer.get("times")
            seconds = _legs(times) if times else None
            snapped = [source["location"] for source in answer.get("sources") or ()]
            points = (snapped, answer.get("positions"), answer.get("nearest"))
            snapped_to, asked, nearest = (positions(each) if each else None for each in points)
            return cls(metres, seconds, snapped_to, asked, nearest, answer.get("profile"))
        except (AttributeError, KeyError, TypeError, OverflowError) as error:
            raise ValueError(error) from None

    def to_json(self) -> str:
        def rows(legs: Floats | None) -> object:
            return None if legs is None else np.where(np.isfinite(legs), legs.astype(object), np.array(None)).tolist()

        sources = [] if self.snapped is None else [{"location": point} for point in self.snapped.tolist()]
        content = {"code": "Ok", "credit": CREDIT, "positions": rows(self.asked), "sources": sources}
        content |= {"nearest": rows(self.nearest), "profile": self.profile}
        content |= {"distances": rows(self.metres), "durations": rows(self.seconds)}
        return json.dumps(content, separators=(",", ":"))


def positions(pairs: Any) -> Floats:
    """Raises ValueError or TypeError for anything but some pairs of numbers."""
    points = np.array(pairs, dtype=float)
    if points.shape != (len(pairs), 2) or not np.isfinite(points).all():
        raise ValueError
    return points


def _legs(rows: Any) -> Floats:
    legs = np.array(rows, dtype=float)
    if legs.ndim != 2 or (legs < -NEIGHBOURS).any():
        raise ValueError
    return np.where(np.isnan(legs), np.inf, np.abs(legs))


def read_road_table(path: Path) -> RoadTable:
    try:
        table = RoadTable.of(read_json(path))
    except (ValueError, RecursionError):
        table = RoadTable(None, None, None)
    if table.metres is None and table.seconds is None:
        raise InputError(
            f"{path} is JSON, but no whole table of OSRM, openrouteservice or GraphHopper. "
            "Save that, or a table in CSV or xlsx."
        )
    return table


def with_road_distances(instance: Instance, table: RoadTable, origin: str, unit: str) -> Instance:
    """The `unit` is m or km."""
    distances = _by_stop(instance, table, table.metres, origin, "distances") / (1000 if unit == "km" else 1)
    note = Routine("matrix", f"Distances: {unit} by road, from {origin}. Map data {CREDIT}.")
    instance = replace(instance, distances=distances, decimals=3, rounding="nearest", distance_unit=unit, by_road=True)
    return replace(instance, by_straight_lines=False).noting(note, about="distances")


def with_road_times(instance: Instance, table: RoadTable, origin: str) -> Instance:
    minutes = _by_stop(instance, table, table.seconds, origin, "durations") / 60
    note = Routine("durations", f"Driving times: minutes by road, from {origin}.")
    return replace(instance.in_minutes(), durations=minutes, by_road=True).noting(note, about="durations")


def _by_stop(instance: Instance, table: RoadTable, legs: Floats | None, origin: str, kind: str) -> Floats:
    if legs is None:
        raise InputError(f"{origin} has no {kind}. Ask OSRM for them with annotations=duration,distance.")
    if legs.shape != (instance.stops,) * 2:
        raise InputError(
            f"{origin} has {legs.shape[0]} rows and {legs.shape[1]} columns, but there are {instance.stops} stops. "
            "Ask OSRM for all of them, in the order of their file."
        )
    rows, points = np.argsort(instance.file_order), instance.coordinates
    known = table.snapped if table.asked is None else table.asked
    if known is not None and points is not None and instance.geographic and len(known) == len(points):
        apart = kilometres_apart(points, known[rows])
        if apart.max() > (SAME_PLACE if table.asked is None else 0.002):
            raise InputError(
                f"{origin} has {instance.label_of(int(apart.argmax()))} {apart.max():.3g} km from its position. "
                "Make the table again, for these stops in the order of their file."
            )
    legs = legs[np.ix_(rows, rows)]
    np.fill_diagonal(legs, 0)
    return legs
