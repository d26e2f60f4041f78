"""The key `roads`: an instance's legs from OSRM, or from the tables that an earlier run saved."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fairvrp_kit.api.settings import Config
from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.formats.results.stored import stored_config
from fairvrp_kit.formats.tables.positions import kilometres_apart
from fairvrp_kit.formats.tables.road_table import (
    SAVED_TABLE,
    RoadTable,
    read_road_table,
    with_road_distances,
    with_road_times,
)
from fairvrp_kit.formats.text import check_file
from fairvrp_kit.problem.arrays import Floats
from fairvrp_kit.problem.errors import InputError, listed
from fairvrp_kit.problem.model.instance import Instance
from fairvrp_kit.problem.notes import Note
from fairvrp_kit.roads.map_file import MapFile
from fairvrp_kit.roads.network import Network
from fairvrp_kit.roads.router import Watcher
from fairvrp_kit.roads.server import Server

MAX_STOPS = 3000  # the saved tables of more would be past the limit on a file's size
OFF_ROAD = 0.15  # km


class Roads(NamedTuple):
    table: RoadTable
    network: Network | None  # for the streets, which saved tables do not have


def with_roads(instance: Instance, config: Config, watcher: Watcher | None) -> tuple[Instance, Roads | None]:
    source, has_tables = config["roads"], config["matrix"] is not None or config["durations"] is not None
    if source is not None and has_tables:
        raise InputError("roads gives both distances and driving times. Leave out matrix and durations, or roads.")
    saved = None if has_tables else _saved_table(config)
    if source is None and saved is None:
        return instance, None
    points = _points(instance)
    if source is None or str(source).lower().endswith(".json"):
        check_file(path := saved if source is None and saved else user_path(source))
        roads, origin = Roads(read_road_table(path), None), str(path)
    else:
        router = _router(str(source), watcher)
        network, table = Network(router, watcher), saved and read_road_table(saved)
        if table and table.asked is not None and np.array_equal(table.asked, points):
            roads, origin = Roads(table, network), str(saved)
        else:
            labels = list(map(instance.label_of, instance.file_order))
            roads, origin = Roads(network.table(points, labels), network), router.name
    instance = with_road_times(with_road_distances(instance, roads.table, origin, "km"), roads.table, origin)
    return replace(instance, notes=(*instance.notes, *_off_road(instance, points, roads.table))), roads


def _points(instance: Instance) -> Floats:
    if instance.coordinates is None or not instance.geographic:
        raise InputError("roads needs each stop's latitude and longitude. Head those columns lat and lon.")
    if instance.stops > MAX_STOPS:
        raise InputError(f"{instance.stops} stops are past the limit of {MAX_STOPS} for roads. Split the area.")
    return instance.coordinates[list(instance.file_order)].round(6)


def _router(source: str, watcher: Watcher | None) -> Server | MapFile:
    if "://" in source:
        return Server(source)
    if source.lower().endswith(".pbf"):
        return MapFile(user_path(source), watcher)
    raise InputError(f"roads is {source[:80]!r}. Give an .osm.pbf file, or a URL such as http://localhost:5000.")


def _saved_table(config: Config) -> Path | None:
    """That of the plan to verify, or of the run that is repeated, unless it is from other roads."""
    verifying = config["task"] == "verify" and isinstance(config["solution"], str)
    if not verifying and (config["output_dir"] is None or config["roads"] is None):
        return None
    folder = user_path(config["solution"]).parent if verifying else user_path(str(config["output_dir"]))
    used = stored_config(folder).get("roads")
    fits = used is not None and (config["roads"] is None or str(config["roads"]) == used)
    # A map file may have been renewed under its name, and its own cache knows.
    renewable = not verifying and user_path(str(used)).is_file()
    return folder / SAVED_TABLE if fits and not renewable and (folder / SAVED_TABLE).is_file() else None


def _off_road(instance: Instance, points: Floats, table: RoadTable) -> Iterator[Note]:
    if table.snapped is not None and table.snapped.shape == points.shape:
        apart = zip(instance.file_order, kilometres_apart(points, table.snapped).tolist(), strict=True)
        if far := [f"{instance.label_of(stop)} ({1000 * km:.0f} m)" for stop, km in apart if km > OFF_ROAD]:
            yield Note("off_road", f"The way from the nearest road is not counted for {listed(far)}.")
