"""Which files in a folder a run wrote, and whether they are still as it wrote them."""

import hashlib
from pathlib import Path

from fairvrp_kit.formats.results.sheet_files import SHEET_FILES
from fairvrp_kit.formats.results.stored import RECORDS, read_json, stays_inside, stored_config
from fairvrp_kit.formats.results.writing import Content, encoded
from fairvrp_kit.formats.tables.matrices.road_table import SAVED_TABLE
from fairvrp_kit.formats.vroom.answer import ANSWER_FILE

MANIFEST = ".fairvrp-files.json"
_OF_A_PLAN = "result.json", "solution.sol", "routes.csv", "routes.geojson", "routes.xlsx", "unserved.csv", "changes.csv"

Manifest = dict[str, str | None]  # each file's digest, where it is known


def digest(content: Content) -> str:
    return hashlib.sha256(encoded(content)).hexdigest()


def own_files(folder: Path) -> Manifest:
    """Any other file is the user's."""
    listed = read_json(folder / MANIFEST) or dict.fromkeys(_by_their_names(folder))
    return {name: listed[name] for name in listed if stays_inside(name) and (folder / name).is_file()}


def _by_their_names(folder: Path) -> list[str]:
    """For a run's folder without a manifest. With no digests, these files count as changed, and are never removed."""
    names: list[str] = []
    if "format_version" in read_json(folder / "result.json"):
        config = stored_config(folder)
        names += _OF_A_PLAN
        names += [f"drivers/{page.name}" for pattern in SHEET_FILES for page in folder.glob(pattern)]
        names += [name for key, name in RECORDS.items() if config.get(key) is not None and config[key] is not False]
        if "code" in read_json(folder / ANSWER_FILE):  # and so no request of that name
            names.append(ANSWER_FILE)
    if "format_version" in read_json(folder / "frontier.json"):
        points = [place for place in folder.glob("plan-*") if stored_config(place).get("task") == "frontier"]
        names += ["frontier.json", *(f"{point.name}/{name}" for point in points for name in _by_their_names(point))]
    return [*names, "report.html", SAVED_TABLE] if names else []
