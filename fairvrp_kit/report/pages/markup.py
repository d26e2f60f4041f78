"""Filling the templates. A page is one file that needs no network, and all that goes into it is escaped."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from fairvrp_kit.formats.tables.matrices.road_table import CREDIT
from fairvrp_kit.report.quantities import counted, driver_name
from fairvrp_kit.report.tables import label_of

if TYPE_CHECKING:
    from jinja2 import Environment

_HERE = Path(__file__).parent


def render(template: str, **content: object) -> str:
    return templates().get_template(template).render(content)


@cache
def templates(*folders: Path) -> Environment:
    """The report's, and any in these folders."""
    import jinja2  # here, because nothing needs it before there is a plan

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([*folders, _HERE / "templates"]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals |= {"asset": asset, "policy": _policy, "counted": counted, "roads_credit": CREDIT}
    environment.filters |= {"driver": driver_name, "label": label_of}
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment


@cache
def asset(name: str) -> str:
    """Leaflet's come from its Python package."""
    folder = import_module("xstatic.pkg.leaflet").BASE_DIR if name.startswith("leaflet") else _HERE / "assets"
    return Path(folder, name).read_text(encoding="utf-8").partition("//# sourceMappingURL")[0]


def _policy(scripts: Sequence[str], tile_origin: str) -> str:
    """The browser is told to run these scripts alone, and to load nothing but a map's tiles."""
    policy = f"default-src 'none'; style-src 'unsafe-inline'; img-src data: {tile_origin}"
    digests = (base64.b64encode(hashlib.sha256(asset(name).encode()).digest()).decode() for name in scripts)
    allowed = " ".join(f"'sha256-{digest}'" for digest in digests)
    return f"{policy}; script-src {allowed}" if scripts else policy
