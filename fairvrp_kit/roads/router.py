"""What a server and a map file both answer."""

import math
from pathlib import Path
from typing import NamedTuple, Protocol

from platformdirs import user_cache_dir

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import RoutingError
from fairvrp_kit.formats.tables.matrices.road_table import RoadTable, positions


class Drive(NamedTuple):
    line: Floats
    seconds: float

    @classmethod
    def of(cls, coordinates: object, seconds: object) -> "Drive":
        """Raises ValueError or TypeError for anything but numbers."""
        if not isinstance(seconds, int | float) or not math.isfinite(seconds):
            raise ValueError
        return cls(positions(coordinates), seconds)


class Router(Protocol):
    """Points are (longitude, latitude)."""

    @property
    def name(self) -> str:
        """As messages call it."""

    @property
    def identity(self) -> str:
        """Differs between routers. A server keeps it when its map or profile changes."""

    def table(self, sources: Floats, destinations: Floats) -> RoadTable: ...

    def drive(self, points: Floats, turning: bool) -> Drive:
        """Through the points. With `turning`, a vehicle may turn round at each for nothing, as in a table."""

    def nearest(self, point: Floats) -> Floats:
        """On any road. A table passes over those that are cut off from the others."""


class Watcher(Protocol):
    def waiting_for(self, what: str, done: int = 0, total: int | None = None) -> None: ...


class TooBigError(RoutingError):
    """The server takes fewer points at a time."""


class NoAnswerError(RoutingError):
    """The server is down, busy or too slow."""


def cache_folder(name: str) -> Path:
    return Path(user_cache_dir("fairvrp-kit")) / name
