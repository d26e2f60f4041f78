"""The server of the map's background, from the key `tiles`."""

import re
from typing import NamedTuple

from fairvrp_kit.errors import InputError

OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_ADDRESS = re.compile(r"(?P<origin>https?://(?P<host>(\{s\}\.)?[a-z\d.-]+)(:\d{1,5})?)/\S*", re.IGNORECASE | re.ASCII)
_PLACEHOLDERS = {"z", "x", "y"}
_OPTIONAL_PLACEHOLDERS = {"s", "r"}  # Leaflet's, for a subdomain and for a sharp screen


class TileServer(NamedTuple):
    url: str
    origin: str  # as a Content Security Policy names it
    host: str

    @property
    def needs_referrer(self) -> bool:
        """OpenStreetMap's tile policy requires one, and a page that is opened as a file sends none."""
        return f".{self.host}".endswith(".openstreetmap.org")

    @property
    def for_script(self) -> dict[str, object]:
        return {"url": self.url, "host": self.host, "needsReferrer": self.needs_referrer}


def tile_server(setting: object) -> TileServer | None:
    if setting is None or str(setting).lower() in ("none", "false", "no", "off"):
        return None
    url = OPENSTREETMAP if setting == "openstreetmap" else str(setting)
    address = _ADDRESS.fullmatch(url)
    if not address or set(re.findall(r"\{(.*?)\}", url)) - _OPTIONAL_PLACEHOLDERS != _PLACEHOLDERS:
        raise InputError(
            "tiles is no address of tiles. Give one such as 'tiles=https://maps.example.org/{z}/{x}/{y}.png', "
            "or openstreetmap, or none."
        )
    return TileServer(url, address["origin"].replace("{s}", "*"), address["host"].removeprefix("{s}.").lower())
