"""What a run writes into its output folder."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.formats.reading import TABLES
from fairvrp_kit.formats.results.exports import format_geojson, format_solution, format_stops
from fairvrp_kit.formats.results.writing import write_files
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.instance import Instance
from fairvrp_kit.problem.notes import Note
from fairvrp_kit.problem.result import FORMAT_VERSION, Result
from fairvrp_kit.report.page import History, frontier_page, plan_page

_SAVE_FAILED = "save_failed"


def protect_inputs(config: Mapping[str, Any], folder: Path) -> None:
    for key in ("instance", *TABLES):
        if config[key] and user_path(config[key]).resolve() == (folder / "routes.csv").resolve():
            raise InputError(f"The run would overwrite its own {key}, {config[key]}. Choose another output_dir.")


def save_progress(results: Sequence[Result], folder: Path) -> None:
    """The files that are rewritten as better plans are found. Those of an earlier run must not outlive them."""
    last = results[-1]
    files: dict[str, str | None] = {"report.html": None}
    if last.config["task"] == "frontier":
        points = [point.to_dict() for point in results if point.routes]
        files["frontier.json"] = json.dumps({"format_version": FORMAT_VERSION, "points": points}, indent=1)
    else:
        files["result.json"] = json.dumps(last.to_dict(), indent=1)
        files["solution.sol"] = format_solution(last) if last.routes else None
        files["routes.csv"] = files["routes.geojson"] = None
    write_files(folder, files)


def save_views(results: Sequence[Result], instance: Instance, history: History, folder: Path) -> None:
    """The files for people and other programs, which are written once."""
    last = results[-1]
    if not last.routes:
        return
    if last.config["task"] == "frontier":
        write_files(folder, {"report.html": frontier_page(results, instance) if last.config["report"] else None})
        return
    geojson = format_geojson(last, instance) if instance.geographic else None
    write_files(folder, {"routes.csv": format_stops(last, instance), "routes.geojson": geojson})
    write_files(folder, {"report.html": plan_page(last, instance, history) if last.config["report"] else None})


def failure_note(folder: Path, error: OSError) -> Note:
    cure = "Choose another output_dir"
    if isinstance(error, PermissionError):
        cure += ", or close the program that has its files open"
    return Note(_SAVE_FAILED, f"The result could not be written to {folder}: {error.strerror}. {cure}.")


def save_failure(result: Result) -> Note | None:
    return next((note for note in result.notes if isinstance(note, Note) and note.kind == _SAVE_FAILED), None)
