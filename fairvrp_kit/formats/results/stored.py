"""Reading back what a run has written."""

import json
from pathlib import Path
from typing import Any

from fairvrp_kit.problem.errors import InputError

SET_ASIDE = "set-aside"  # in a run's folder, for what an earlier run left there


def read_json(path: Path) -> dict[str, Any]:
    """Empty where the file is missing or damaged, so that one bad file cannot hide a sweep."""
    try:
        content = json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError, RecursionError):
        return {}
    return content if isinstance(content, dict) else {}


def plan_file(path: Path) -> Path:
    """The result.json of a run's folder. Any other path is itself."""
    if not path.is_dir():
        return path
    if read_json(path / "result.json").get("routes"):
        return path / "result.json"
    if read_json(path / "frontier.json").get("points"):
        raise InputError(f"{path} holds a frontier. Name one of its plans, such as {path / 'plan-1'}.")
    raise InputError(f"{path} holds no plan. {earlier_plan_hint(path) or 'Name a file, or the folder of a run.'}")


def earlier_plan_hint(folder: Path) -> str:
    """Empty where no plan is set aside."""
    place = folder / SET_ASIDE / "plan"
    return f"To use the one that was set aside, name {place}." if (place / "result.json").is_file() else ""


def stored_config(folder: Path) -> dict[str, Any]:
    """The settings of the plan or frontier in a folder. Empty where there is none."""
    result = read_json(folder / "result.json")
    if not result and isinstance(points := read_json(folder / "frontier.json").get("points"), list) and points:
        result = points[0]
    config = result.get("config") if isinstance(result, dict) else None
    return config if isinstance(config, dict) else {}
