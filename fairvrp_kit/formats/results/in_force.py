"""The plan in force in a run's folder."""

from pathlib import Path
from typing import Any

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.results.stored import earlier_plan_hint, read_json
from fairvrp_kit.formats.results.swap import undo_broken_swap
from fairvrp_kit.formats.tables.sources.rows import Sheet
from fairvrp_kit.formats.tables.sources.sheets import file_sheets


def plan_file(path: Path) -> Path:
    """The result.json of a run's folder, or its routes.csv if stops were moved there. Any other path is itself."""
    if not path.is_dir():
        return path
    undo_broken_swap(path)
    if routes := read_json(path / "result.json").get("routes"):
        table = path / "routes.csv"
        return table if table.is_file() and _is_edited(table, routes) else path / "result.json"
    if read_json(path / "frontier.json").get("points"):
        raise InputError(f"{path} holds a frontier. Name one of its plans, such as {path / 'plan-1'}.")
    raise InputError(f"{path} holds no plan. {earlier_plan_hint(path) or 'Name a file, or the folder of a run.'}")


def _is_edited(table: Path, routes: list[dict[str, Any]]) -> bool:
    """By its cells and not its bytes, which a spreadsheet changes whenever it saves."""
    try:
        planned = [
            {"route": number, "position": position, "customer": stop, "vehicle": route.get("vehicle")}
            for number, route in enumerate(routes, start=1)
            for position, stop in enumerate(route["customers"], start=1)
        ]
    except (AttributeError, KeyError, TypeError):
        return False  # the reader of result.json says what is wrong with it
    return not any(_lists(sheet, planned) for sheet in file_sheets(table))


def _lists(sheet: Sheet, visits: list[dict[str, Any]]) -> bool:
    """An apostrophe in front only keeps text from being a formula."""
    rows = [row.cells for row in sheet.rows()]
    found = [dict(zip(rows[0], cells, strict=False)) for cells in rows[1:]]
    return len(found) == len(visits) and all(
        value is None or row.get(column, "").lstrip("'") == str(value).lstrip("'")
        for row, visit in zip(found, visits, strict=True)
        for column, value in visit.items()
    )
