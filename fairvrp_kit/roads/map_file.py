"""An OpenStreetMap extract, routed in this process by osrm-bindings."""

import hashlib
import sys
import weakref
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import InputError, RoutingError
from fairvrp_kit.formats.profiles import RoadProfile
from fairvrp_kit.formats.tables.matrices.road_table import RoadTable
from fairvrp_kit.roads.prepared_map import MAP, is_whole, prepare
from fairvrp_kit.roads.router import Drive, Watcher, cache_folder

_OTHER_WAY = "Or run an OSRM server, and give its URL: roads=http://localhost:5000."


class MapFile:
    def __init__(self, path: Path, profile: RoadProfile, watcher: Watcher | None) -> None:
        self._path = path
        self._profile = profile
        self._watcher = watcher
        self.name = f"{path.name} with the profile {profile.name}" if profile.label else path.name

    @cached_property
    def identity(self) -> str:
        if not self._path.is_file():
            raise InputError(f"There is no file {self._path}. Check the path.")
        with self._path.open("rb") as file:
            digest = hashlib.file_digest(file, lambda: hashlib.sha256((self._profile.label or "").encode()))
        return digest.hexdigest()[:16]

    def table(self, sources: Floats, destinations: Floats) -> RoadTable:
        points = np.vstack((sources, destinations))
        ends = {"sources": list(range(len(sources))), "destinations": list(range(len(sources), len(points)))}
        answer = self._ask("Table", points, annotations=["duration", "distance"], **ends)
        tables = {key: list(map(_numbers, answer[key])) for key in ("distances", "durations")}
        snapped = [{"location": list(each["location"])} for each in answer["sources"]]
        try:
            return RoadTable.of(tables | {"sources": snapped})
        except ValueError:
            raise RoutingError(f"OSRM gives negative legs on {self.name}. Try a newer extract.") from None

    def drive(self, points: Floats, turning: bool) -> Drive:
        answer = self._ask("Route", points, overview="full", geometries="geojson", continue_straight=not turning)
        route = answer["routes"][0]
        return Drive.of(list(map(list, route["geometry"]["coordinates"])), route["duration"])

    def nearest(self, point: Floats) -> Floats:
        return np.array(list(self._ask("Nearest", point[np.newaxis])["waypoints"][0]["location"]))

    def _ask(self, service: str, points: Floats, **options: object) -> Any:
        engine = self._engine
        parameters = getattr(_bindings(), f"{service}Parameters")
        try:
            return getattr(engine, service)(parameters(coordinates=list(map(tuple, points.tolist())), **options))
        except RuntimeError as error:
            raise RoutingError(f"OSRM cannot route on {self.name}: {error}. Check that it covers the stops.") from None

    @cached_property
    def _engine(self) -> Any:
        identity = self.identity  # a wrong path is told before a missing extra
        osrm = _bindings()
        folder = cache_folder("maps") / f"{identity}-{version('osrm-bindings')}"
        if not is_whole(folder):
            if self._watcher:
                self._watcher.waiting_for(f"Preparing {self.name}, once")
            prepare(self._path, self._profile, Path(osrm.__file__).parent / "share" / "profiles", folder)
        # The bindings report a leak if the engine is alive at exit, which it is while any cycle of objects holds it.
        weakref.finalize(self, vars(self).pop, "_engine", None)
        return osrm.OSRM(storage_config=str(folder / MAP), use_shared_memory=False)


def _numbers(row: Any) -> list[float | None]:
    return [cell if isinstance(cell, float | int) else None for cell in row]


def _bindings() -> Any:
    try:
        import osrm
    except ImportError:
        if sys.version_info < (3, 12):
            raise InputError(f"A map file needs Python 3.12 or later, and the extra roads. {_OTHER_WAY}") from None
        raise InputError(f"A map file needs an extra: pip install 'fairvrp-kit[roads]'. {_OTHER_WAY}") from None
    return osrm
