"""Finding the results that `history` names."""

import glob
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.formats.results.day_order import Today, earlier_days
from fairvrp_kit.formats.results.in_force import plan_file
from fairvrp_kit.formats.results.past_day import PastDay, past_day
from fairvrp_kit.formats.results.stored import SET_ASIDE, earlier_plan_hint, read_json
from fairvrp_kit.model.result import Result
from fairvrp_kit.valid import as_list


class History(NamedTuple):
    days: list[PastDay]
    left_out: list[str]  # as later days, or as other plans for a day


def read_history(history: object, balance: str, today: Today) -> History:
    found, neighbours, of_folders = {}, set(), set()
    for number, item in enumerate(as_list(history), start=1):
        if isinstance(item, Result):
            found[f"{id(item)}"] = past_day(f"result {number}", None, item.to_dict(), balance)
            continue
        files = result_files(item, today.folder if today.is_written else None)
        named = user_path(str(item))
        for file in files:
            place = file.resolve()
            found[str(place)] = past_day(str(file), place, read_json(file), balance)
            if today.folder and place.parent.parent == today.folder.parent and named not in (file, file.parent):
                neighbours.add(place)
            if named.name != file.name:
                of_folders.add(place)
    days = earlier_days(list(found.values()), today, neighbours)
    for day in days:
        if day.file in of_folders:
            _check_unedited(Path(day.origin))
    return History(days, [day.origin for day in found.values() if day not in days])


def _check_unedited(file: Path) -> None:
    """Only that day's own tables could tell how long the edited routes are."""
    folder = file.parent
    if file.name == "result.json" and (edited := plan_file(folder)) != file:
        raise InputError(
            f"history has {folder}, but {edited} was edited after its work was measured. Run that day's command again "
            f"with baseline={folder} max_moves=0. To count the plan as it was solved, name {file} in history."
        )


def result_files(item: object, output_dir: Path | None) -> list[Path]:
    """A file, a run's folder, a folder of such folders, or a pattern. The last two leave out today's own."""
    if not isinstance(item, str | PathLike | int) or "\0" in str(item):
        raise InputError(f"history has {item!r:.60}. Give result.json files or their folders: 'history=[mon, tue]'.")
    path, own = user_path(str(item)), output_dir and (output_dir / "result.json").resolve()
    matches = [path] if path.exists() else sorted(map(Path, glob.glob(str(path))))  # noqa: PTH207
    files = [file for match in matches for file in _files_in(match)]
    if SET_ASIDE not in path.parts:  # such a plan is no day of work, unless it is asked for by name
        files = [file for file in files if SET_ASIDE not in file.parts]
        _check_none_is_displaced(matches, own)
    holds_today = own is not None and own.parent.parent.is_relative_to(path.resolve())
    if not files and not path.is_dir() and not holds_today:
        raise InputError(f"history names {item}, which does not exist. Check the path.")
    if [file.resolve() for file in _files_in(path) if path in (file, file.parent)] == [own]:
        raise InputError(f"The run would overwrite its own history, {item}. Choose another output_dir.")
    if not files and not (own and own.is_relative_to(path.resolve())):
        raise InputError(f"history names {item}, which has no result.json. Give the output_dir of an earlier day.")
    return [file for file in files if file.resolve() != own]


def _check_none_is_displaced(matches: list[Path], own: Path | None) -> None:
    """A day whose folder was last used for a frontier, or a run that found nothing, must not drop out unsaid."""
    for match in matches:
        for folder in [match] if (match / "result.json").is_file() else [match, *match.glob("*/")]:
            result = folder / "result.json"
            if (hint := earlier_plan_hint(folder)) and result.resolve() != own and not read_json(result).get("routes"):
                raise InputError(f"history has {folder}, whose last run left no plan. {hint}")


def _files_in(path: Path) -> Iterator[Path]:
    if (path / "frontier.json").is_file() and not (path / "result.json").is_file():
        raise InputError(f"{path} holds a frontier. In history, name the plan that was driven: {path / 'plan-1'}.")
    if path.is_dir():
        yield from [path / "result.json"] if (path / "result.json").is_file() else sorted(path.glob("*/result.json"))
    elif path.is_file():
        yield path
