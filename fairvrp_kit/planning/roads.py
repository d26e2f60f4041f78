"""The key `roads`: an instance's legs from OSRM, or from the tables that an earlier run saved."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.config.settings import Settings
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.addresses import without_key
from fairvrp_kit.formats.paths import folder_of, user_path
from fairvrp_kit.formats.profiles import RoadProfile
from fairvrp_kit.formats.results.stored import stored_config
from fairvrp_kit.formats.tables.matrices.road_table import (
    SAVED_TABLE,
    RoadTable,
    read_road_table,
    with_road_distances,
    with_road_times,
)
from fairvrp_kit.formats.text import check_file
from fairvrp_kit.formats.vroom.legs import with_road_legs
from fairvrp_kit.formats.vroom.request import request_of
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.notes import Note
from fairvrp_kit.planning.road_notes import on_stops
from fairvrp_kit.roads.block_cache import delete_old_blocks
from fairvrp_kit.roads.map_file import MapFile
from fairvrp_kit.roads.network import RoadNetwork
from fairvrp_kit.roads.router import NoAnswerError, Watcher
from fairvrp_kit.roads.server import Server

MAX_STOPS = 3000  # the saved tables of more would be past the limit on a file's size


class Roads(NamedTuple):
    table: RoadTable
    network: RoadNetwork | None  # for the streets, which saved tables do not have
    origin: str
    notes: tuple[Note, ...] = ()


def with_roads(instance: Instance, settings: Settings, watcher: Watcher | None) -> tuple[Instance, Roads | None]:
    delete_old_blocks()  # in any run, since the user may never ask for roads again
    source, has_tables = settings.roads, "matrix" in settings.sources or "durations" in settings.sources
    if source is not None and has_tables:
        raise InputError("roads gives both distances and driving times. Leave out matrix and durations, or roads.")
    saved = None if has_tables else _saved_table(settings)
    asked = request_of(instance)
    if source is None and saved is None:
        if asked and instance.durations is None:
            raise InputError(
                "The VROOM request has no matrices. Add them, or give roads: a map file or the URL of your OSRM server."
            )
        if settings.profile is not None:
            raise InputError("profile needs a map file. Give one, as in roads=town.osm.pbf, or leave out profile.")
        return instance, None
    points = _points(instance)
    if source is None or (source.lower().endswith(".json") and "://" not in source):
        roads = _from_file(saved if source is None and saved else user_path(str(source)), settings.profile)
    else:
        roads = _from_router(instance, settings, saved, watcher)
    table, origin = roads.table, roads.origin
    if asked:
        instance = with_road_legs(instance, asked, table, origin)
    else:
        instance = with_road_times(with_road_distances(instance, table, origin, "km"), table, origin)
    return instance.noting(*roads.notes, *on_stops(instance, points, table)), roads


def prepare_roads(settings: Settings, watcher: Watcher) -> None:
    """Ahead of any run, since a map file can take many minutes."""
    if settings.roads and isinstance(router := _router(settings, RoadProfile.of(settings.profile), watcher), MapFile):
        router.nearest(np.zeros(2))


def _from_file(path: Path, profile: object) -> Roads:
    check_file(path)
    table = read_road_table(path)
    if profile is not None and (wanted := RoadProfile.of(profile)).label != table.profile:
        raise InputError(
            f"{path} was made with {table.profile or 'the default profile'}, and not with {wanted.label or 'car'}. "
            "Give the map file as roads, or leave out profile."
        )
    return Roads(table, None, f"{path}, made with the profile {table.profile}" if table.profile else str(path))


def _from_router(instance: Instance, settings: Settings, saved: Path | None, watcher: Watcher | None) -> Roads:
    """Saved tables serve to verify their plan. A new plan gets today's roads, unless the server is down."""
    points, profile = _points(instance), RoadProfile.of(settings.profile)
    router = _router(settings, profile, watcher)
    network, earlier = RoadNetwork(router, watcher), _table_for(points, saved)
    if earlier and settings.task == "verify" and (settings.profile is None or profile.label == earlier.profile):
        return Roads(earlier, network, str(saved))
    try:
        table = network.table(points, list(map(instance.label_of, instance.file_order)))
    except NoAnswerError:
        if not earlier:
            raise
        note = Note("saved_roads", f"{router.name} gives no answer, so the tables of the earlier run are used.")
        return Roads(earlier, network, str(saved), (note,))
    return Roads(table._replace(profile=profile.label), network, router.name)


def _table_for(points: Floats, saved: Path | None) -> RoadTable | None:
    """None unless it is whole, and for these stops."""
    with suppress(InputError):
        if saved and (table := read_road_table(saved)).asked is not None and np.array_equal(table.asked, points):
            return table
    return None


def _points(instance: Instance) -> Floats:
    if instance.coordinates is None or not instance.geographic:
        raise InputError("roads needs each stop's latitude and longitude. Head those columns lat and lon.")
    if instance.stops > MAX_STOPS:
        raise InputError(f"{instance.stops} stops are past the limit of {MAX_STOPS} for roads. Split the area.")
    return instance.coordinates[list(instance.file_order)].round(6)


def _router(settings: Settings, profile: RoadProfile, watcher: Watcher | None) -> Server | MapFile:
    source = str(settings.roads)
    if "://" in source:
        if settings.profile is not None:
            raise InputError(
                "A server keeps the profile that it was built with. Leave out profile, or give a map file."
            )
        return Server(source)
    if source.lower().endswith(".pbf"):
        return MapFile(user_path(source), profile, watcher)
    raise InputError("roads is no map and no URL. Give an .osm.pbf file, or a URL such as http://localhost:5000.")


def _saved_table(settings: Settings) -> Path | None:
    """That of the plan to verify, or of the run that is repeated, unless it is from other roads."""
    roads = settings.roads
    if settings.task == "verify" and isinstance(settings.solution, str):
        folder = folder_of(settings.solution)
    elif settings.output_dir and roads is not None:
        folder = settings.output_dir
    else:
        return None
    used = stored_config(folder).get("roads")
    # Earlier versions stored the whole URL.
    fits = used is not None and (roads is None or used in (roads, without_key(roads)))
    return folder / SAVED_TABLE if fits and (folder / SAVED_TABLE).is_file() else None
