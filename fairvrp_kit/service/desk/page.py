"""The desk's page, and the page of sheets to print. All that goes into them is escaped."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from pathlib import Path
from zlib import crc32

import msgspec
from starlette.responses import HTMLResponse

from fairvrp_kit.formats.results.sheet_files import sheet_file
from fairvrp_kit.report.pages.markup import templates
from fairvrp_kit.report.pages.palette import pen
from fairvrp_kit.report.quantities import driver_name
from fairvrp_kit.service.desk.day import Day, week_of
from fairvrp_kit.service.desk.view import View
from fairvrp_kit.service.pool import Job
from fairvrp_kit.service.setup import Setup

HERE = Path(__file__).parent
HEADERS = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff", "X-Frame-Options": "DENY"}
_POLICY = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'self'; img-src data:"
_TEMPLATES = templates(HERE / "templates")


def day_page(setup: Setup, folder: Path, day: Day, view: View, search: Job | None, **state: object) -> HTMLResponse:
    board = (search and search.progress) or view.board
    planned = {*view.data["depots"], *board.unserved, *(visit.stop for row in board.rows for visit in row.visits)}
    data = view.data | {
        "made": crc32(repr([stop["at"] for stop in view.data["stops"]]).encode()),  # other places need a new map
        "plans": [board.routes],
        "unserved": board.unserved,
        "unplanned": [stop for stop in range(len(view.data["stops"])) if stop not in planned],
        "tiles": setup.tiles.for_script if setup.tiles and view.data.get("geographic") else None,
        "drivers": [
            pen(n)._asdict() | {"name": each.name} for n, each in enumerate(day.drivers) if each.name in day.at_work
        ],
    }
    today = date.fromisoformat(folder.name)
    week = {each: (place / "routes.csv").is_file() for each, place in week_of(folder).items()}
    page = _TEMPLATES.get_template("desk.html").render(
        **state,
        setup=setup,
        today=today,
        week=week,
        neighbours=[today + timedelta(days) for days in (-7, 7)],
        day=day,
        view=view,
        board=board,
        search=search,
        data=data,
        choices=msgspec.to_builtins(day.choices),
        due=[vehicle for vehicle, mark in view.marks.items() if mark != day.printed.get(vehicle)],
        capacities=_capacities(day, view),
    )
    return _response(page, setup.tiles.origin if setup.tiles else "")


def sheets_page(folder: Path, vehicles: Iterable[str]) -> HTMLResponse:
    """The run's own sheets, one after another."""
    files = (folder / sheet_file(driver_name(vehicle)) for vehicle in vehicles)
    sheets = [file.read_text(encoding="utf-8") for file in files if file.is_file()]
    bodies = [re.split("</?body>", sheet)[1] for sheet in sheets]
    return _response(_TEMPLATES.get_template("sheets.html").render(bodies=bodies, title=folder.name))


def _capacities(day: Day, view: View) -> list[str]:
    """The headers for each kind of goods, and any others that the drivers have from another day."""
    of_goods = (use.use.replace("demand", "capacity", 1) for use in view.uses if use.use.startswith("demand "))
    return [*of_goods, *(header for driver in day.drivers for header in driver.cells)]


def _response(page: str, images: str = "") -> HTMLResponse:
    return HTMLResponse(
        page.encode(errors="replace"), headers=HEADERS | {"Content-Security-Policy": f"{_POLICY} {images}".strip()}
    )
