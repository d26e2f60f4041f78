"""Reading back what a run has written."""

import json
from pathlib import Path
from typing import Any

SET_ASIDE = "set-aside"  # in a run's folder, for the files that are not in force
RECORDS = {"certify": "certificate.json.gz", "tree_file": "tree.csv", "node_lp": "node.lp"}  # by the key that asks


def read_json(path: Path) -> dict[str, Any]:
    """Empty where the file is missing or damaged, so that one bad file cannot hide a sweep."""
    try:
        content = json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError, RecursionError):
        return {}
    return content if isinstance(content, dict) else {}


def holds_plan(folder: Path) -> bool:
    """Or a frontier of them."""
    return bool(read_json(folder / "result.json").get("routes") or read_json(folder / "frontier.json").get("points"))


def stays_inside(name: str) -> bool:
    """A name that is read from a folder must not lead out of it."""
    return not Path(name).anchor and ".." not in Path(name).parts


def earlier_plan_hint(folder: Path) -> str:
    """Where a failed run of an earlier version has put the plan. Empty if there is none."""
    place = folder / SET_ASIDE / "plan"
    return f"To use the one that was set aside, name {place}." if (place / "result.json").is_file() else ""


def stored_config(folder: Path) -> dict[str, Any]:
    """The settings of the plan or frontier in a folder. Empty where there is none."""
    result = read_json(folder / "result.json")
    if not result and isinstance(points := read_json(folder / "frontier.json").get("points"), list) and points:
        result = points[0]
    config = result.get("config") if isinstance(result, dict) else None
    return config if isinstance(config, dict) else {}
