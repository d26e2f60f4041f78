"""What whoever starts the service decides. No request can change it."""

from pathlib import Path
from typing import Any, NamedTuple

from fairvrp_kit.config.tiles import TileServer


class Setup(NamedTuple):
    host: str
    port: int
    token: str | None
    days: Path
    keys: dict[str, Any]  # for every run
    workers: int
    most_seconds: float  # of a search
    speed: str | None  # that the desk begins with; None where roads give the times
    tiles: TileServer | None
