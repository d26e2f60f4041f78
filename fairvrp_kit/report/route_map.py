"""The page's map. Leaflet draws it, and comes from its Python package."""

import json
from collections.abc import Sequence
from functools import cache
from html import escape
from importlib import import_module
from pathlib import Path

from fairvrp_kit.report.figures import colour
from fairvrp_kit.report.handout import Day, Handout
from fairvrp_kit.report.markup import TILE_SERVER, asset


@cache
def leaflet(name: str) -> str:
    text = Path(import_module("xstatic.pkg.leaflet").BASE_DIR, name).read_text(encoding="utf-8")
    return text.partition("//# sourceMappingURL")[0]


def map_styles() -> list[str]:
    return [leaflet("leaflet.css"), asset("map.css")]


def map_scripts() -> list[str]:
    return [leaflet("leaflet.js"), asset("map.js")]


def route_map(plans: Sequence[Handout], titles: Sequence[str] = ()) -> str:
    """With several plans, the reader chooses among their titles."""
    instance = plans[0].instance
    assert instance.coordinates is not None
    # Leaflet takes the vertical axis first.
    stops = [
        {"name": instance.name_of(stop), "at": point, "facts": list(plans[0].facts(stop).items())}
        for stop, point in enumerate(instance.coordinates[:, ::-1].tolist())
    ]
    data = {
        "stops": stops,
        "depots": instance.depots,
        "plans": [[_route(plan, day) for day in plan.days] for plan in plans],
        "tiles": instance.geographic and f"{TILE_SERVER}/{{z}}/{{x}}/{{y}}.png",
        "byRoad": instance.by_road,
        "unit": instance.distance_unit or "",
    }
    options = "".join(f"<option>{escape(title)}</option>" for title in titles)
    controls = f'<label>Plan <select id="plan">{options}</select></label>' * bool(titles)
    controls += '<label>Route <select id="route"></select></label>'
    controls += (
        '<label><input type="checkbox" id="tiles" autocomplete="off"> Background map, from the internet</label>'
        * instance.geographic
    )
    text = json.dumps(data, separators=(",", ":")).replace("<", r"\u003c")
    return (
        f'<div class="controls">{controls}</div><div id="map"><noscript>The map needs JavaScript.</noscript></div>'
        f'<script type="application/json" id="map-data">{text}</script>'
    )


def _route(plan: Handout, day: Day) -> dict[str, object]:
    assert day.line is not None
    return {
        "driver": day.driver,
        "colour": colour(day.number - 1),
        "stops": day.route.customers,
        "times": [plan.time(visit.starts) for visit in day.at_customers if plan.is_timed],
        "line": day.line[:, ::-1].tolist(),
    }
