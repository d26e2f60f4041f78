"""An OpenStreetMap extract, routed in this process by osrm-bindings."""

import hashlib
import subprocess
import sys
from contextlib import suppress
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from fairvrp_kit.formats.tables.road_table import RoadTable
from fairvrp_kit.problem.arrays import Floats
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.roads.router import Watcher, cache_folder

_OTHER_WAY = "Or run an OSRM server, and give its URL: roads=http://localhost:5000."


class MapFile:
    def __init__(self, path: Path, watcher: Watcher | None) -> None:
        self._path, self._watcher, self.name = path, watcher, path.name

    @cached_property
    def identity(self) -> str:
        if not self._path.is_file():
            raise InputError(f"There is no file {self._path}. Check the path.")
        with self._path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:16]

    def table(self, sources: Floats, destinations: Floats) -> RoadTable:
        points = np.vstack((sources, destinations))
        ends = {"sources": list(range(len(sources))), "destinations": list(range(len(sources), len(points)))}
        answer = self._ask("Table", points, annotations=["duration", "distance"], **ends)
        tables = {key: list(map(_numbers, answer[key])) for key in ("distances", "durations")}
        snapped = [{"location": list(each["location"])} for each in answer["sources"]]
        try:
            return RoadTable.of(tables | {"sources": snapped})
        except ValueError:
            raise InputError(f"OSRM gives negative legs on {self.name}. Try a newer extract.") from None

    def line(self, points: Floats) -> Floats:
        answer = self._ask("Route", points, overview="full", geometries="geojson", continue_straight=False)
        return np.array(list(map(list, answer["routes"][0]["geometry"]["coordinates"])))

    def _ask(self, service: str, points: Floats, **options: object) -> Any:
        parameters = getattr(_bindings(), f"{service}Parameters")
        try:
            return getattr(self._engine, service)(parameters(coordinates=list(map(tuple, points.tolist())), **options))
        except RuntimeError as error:
            raise InputError(f"OSRM cannot route on {self.name}: {error}. Check that it covers the stops.") from None

    @cached_property
    def _engine(self) -> Any:
        osrm = _bindings()
        folder = cache_folder("maps") / f"{self.identity}-{version('osrm-bindings')}"
        if not folder.is_dir():
            self._prepare(folder)
        return osrm.OSRM(storage_config=str(folder / "map.osrm"), use_shared_memory=False)

    def _prepare(self, folder: Path) -> None:
        """In a draft folder, so that a killed run leaves no half of a map."""
        if self._watcher:
            self._watcher.waiting_for(f"Preparing {self.name} for cars, once")
        profile = Path(_bindings().__file__).parent / "share" / "profiles" / "car.lua"
        folder.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=folder.parent, ignore_cleanup_errors=True) as draft:
            extract = "extract", "--profile", profile, "--output", Path(draft, "map"), self._path.resolve()
            for step in (extract, ("contract", Path(draft, "map.osrm"))):
                done = subprocess.run([sys.executable, "-m", "osrm", *step], capture_output=True, cwd=draft)
                if done.returncode:
                    said = " ".join((done.stderr or done.stdout).decode(errors="replace").split())[-200:]
                    raise InputError(
                        f"{self._path} cannot be prepared ({said}). Give a whole extract that has roads, and that is "
                        "small enough for this computer's memory."
                    )
            with suppress(OSError):  # another run was quicker
                Path(draft).rename(folder)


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
