"""What a run writes into its output folder."""

import json
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.formats.reading import TABLES
from fairvrp_kit.formats.results.exports import format_geojson, format_solution, format_stops
from fairvrp_kit.formats.results.stored import stored_config
from fairvrp_kit.formats.results.writing import Content, write_files
from fairvrp_kit.formats.tables.road_table import SAVED_TABLE
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.notes import Note
from fairvrp_kit.problem.result import FORMAT_VERSION, Result
from fairvrp_kit.report import driver_page
from fairvrp_kit.report.handout import Handout
from fairvrp_kit.report.page import Progress, frontier_page, plan_page, point_folder
from fairvrp_kit.report.workbook import workbook

_SAVE_FAILED = "save_failed"
_VIEWS = "report.html", "routes.csv", "routes.geojson", "routes.xlsx"

Files = dict[str, Content | None]  # None removes a file


def protect_inputs(config: Mapping[str, Any], folder: Path) -> None:
    for key in ("instance", *TABLES):
        if config[key] and user_path(config[key]).resolve() == (folder / "routes.csv").resolve():
            raise InputError(f"The run would overwrite its own {key}, {config[key]}. Choose another output_dir.")


def save_progress(results: Sequence[Result], folder: Path) -> None:
    """The files that are rewritten as better plans are found. Those of an earlier run must not outlive them."""
    last = results[-1]
    if last.config["task"] != "frontier":
        _write(folder, _plan_files(last) | _without_views(folder), last)
        return
    points = [point.to_dict() for point in results if point.routes]
    files: Files = {"frontier.json": json.dumps({"format_version": FORMAT_VERSION, "points": points}, indent=1)}
    earlier = [place for place in folder.glob("plan-*") if re.fullmatch(r"plan-\d+", place.name) and _is_point(place)]
    for place in earlier:
        files |= _within(place.name, dict.fromkeys(("result.json", "solution.sol", SAVED_TABLE)))
        files |= _within(place.name, _without_views(place))
    _write(folder, files | {"report.html": None}, last)


def save_views(plans: Sequence[Handout], progress: Progress, road_tables: str | None, folder: Path) -> None:
    """The files for people and other programs, which are written once."""
    last = plans[-1].result
    if last.config["task"] != "frontier":
        _write(folder, _views(plans[-1], progress), last)
        return
    files: Files = {"report.html": frontier_page(plans) if last.config["report"] else None}
    for number, plan in enumerate(plans, start=1):
        own = _plan_files(plan.result) | _views(plan, ()) | {SAVED_TABLE: road_tables}
        files |= _within(point_folder(number), own)
    _write(folder, files, last)


def _plan_files(result: Result) -> Files:
    solution = format_solution(result) if result.routes else None
    return {"result.json": json.dumps(result.to_dict(), indent=1), "solution.sol": solution}


def _views(plan: Handout, progress: Progress) -> Files:
    result, instance = plan.result, plan.instance
    files: Files = {"routes.csv": format_stops(result, instance), "routes.xlsx": workbook(plan)}
    if instance.geographic:
        files["routes.geojson"] = format_geojson(result, instance, [day.line for day in plan.days])
    if result.config["report"]:
        files["report.html"] = plan_page(plan, progress)
        files |= {driver_page.file_name(day): driver_page.driver_page(plan, day) for day in plan.days}
    return files


def _without_views(folder: Path) -> Files:
    pages = (page.name for page in (folder / driver_page.FOLDER).glob("*.html"))
    ours = [f"{driver_page.FOLDER}/{name}" for name in pages if re.fullmatch(r"\d+-[a-z\d-]+\.html", name)]
    return dict.fromkeys((*_VIEWS, *ours))


def _is_point(place: Path) -> bool:
    """A folder of that name may also be a run of the user's own."""
    return stored_config(place).get("task") == "frontier"


def _within(name: str, files: Files) -> Files:
    return {f"{name}/{file}": content for file, content in files.items()}


def _write(folder: Path, files: Files, result: Result) -> None:
    """A file that the run has read stays as it is. A subfolder that is left empty goes."""
    sources = filter(None, map(result.config.get, ("instance", "roads", *TABLES)))
    inputs = {user_path(source).resolve() for source in sources}
    write_files(folder, {name: content for name, content in files.items() if (folder / name).resolve() not in inputs})
    for name in sorted({Path(name).parent for name in files} - {Path()}, reverse=True):
        with suppress(OSError):
            (folder / name).rmdir()


def failure_note(folder: Path, error: OSError) -> Note:
    cure = "Choose another output_dir"
    if isinstance(error, PermissionError):
        cure += ", or close the program that has its files open"
    return Note(_SAVE_FAILED, f"The result could not be written to {folder}: {error.strerror}. {cure}.")


def save_failure(result: Result) -> Note | None:
    return next((note for note in result.notes if isinstance(note, Note) and note.kind == _SAVE_FAILED), None)
