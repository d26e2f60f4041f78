"""What a server and a map file both answer."""

from pathlib import Path
from typing import Protocol

from platformdirs import user_cache_dir

from fairvrp_kit.formats.tables.road_table import RoadTable
from fairvrp_kit.problem.arrays import Floats
from fairvrp_kit.problem.errors import InputError


class Router(Protocol):
    """Points are (longitude, latitude)."""

    @property
    def name(self) -> str:
        """As messages call it."""

    @property
    def identity(self) -> str:
        """Equal where the answers are."""

    def table(self, sources: Floats, destinations: Floats) -> RoadTable: ...

    def line(self, points: Floats) -> Floats:
        """The streets that lead through the points."""


class Watcher(Protocol):
    def waiting_for(self, what: str, done: int = 0, total: int | None = None) -> None: ...


class TooBigError(InputError):
    """The server takes fewer points at a time."""


def cache_folder(name: str) -> Path:
    return Path(user_cache_dir("fairvrp-kit")) / name
