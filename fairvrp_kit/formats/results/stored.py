"""Reading back what a run has written."""

import json
from pathlib import Path
from typing import Any


def read_json(path: Path) -> dict[str, Any]:
    """Empty where the file is missing or damaged, so that one bad file cannot hide a sweep."""
    try:
        content = json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError, RecursionError):
        return {}
    return content if isinstance(content, dict) else {}


def stored_config(folder: Path) -> dict[str, Any]:
    """The settings of the plan or frontier in a folder. Empty where there is none."""
    result = read_json(folder / "result.json")
    if not result and isinstance(points := read_json(folder / "frontier.json").get("points"), list) and points:
        result = points[0]
    config = result.get("config") if isinstance(result, dict) else None
    return config if isinstance(config, dict) else {}
