"""The work that named vehicles have done in earlier results."""

import glob
from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.formats.results.stored import SET_ASIDE, earlier_plan_hint, read_json
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.result import Result


class PastDay(NamedTuple):
    origin: str
    work: dict[str, float]  # by vehicle
    shares: dict[str, float]  # likewise, where the result has them
    units: Mapping[str, str]


def history_items(history: object) -> list[Any]:
    return [] if history is None else list(history) if isinstance(history, list | tuple) else [history]


def read_history(history: object, balance: str, output_dir: Path | None) -> list[PastDay]:
    days = {}
    for number, item in enumerate(history_items(history), start=1):
        if isinstance(item, Result):
            days[f"{id(item)}"] = _day(f"result {number}", item.to_dict(), balance)
        else:
            days |= {str(f.resolve()): _day(str(f), read_json(f), balance) for f in result_files(item, output_dir)}
    return list(days.values())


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
    if not files and not path.is_dir():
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


def _work(route: Mapping[str, Any], balance: str) -> float:
    if balance == "shift" and "shift" not in route:  # from before there were breaks
        return float(route["duration"]) + float(route["waiting"])
    return float(len(route["customers"]) if balance == "stops" else route[balance])


def _day(origin: str, result: Mapping[str, Any], balance: str) -> PastDay:
    try:
        routes = list(result["routes"])
        if not routes or not all("vehicle" in route for route in routes):
            raise InputError(f"{origin} has no routes with named vehicles. Leave it out of history.")
        work = {str(r["vehicle"]): _work(r, balance) for r in routes}
        shares = {str(r["vehicle"]): float(r["share"]) for r in routes if "share" in r}
        if all(0 <= amount < 1e15 for amount in work.values()) and all(0.01 <= s < 1e15 for s in shares.values()):
            return PastDay(origin, work, shares, dict(result.get("units") or {}))
    except InputError:
        raise
    except (KeyError, TypeError, ValueError):
        pass
    raise InputError(f"{origin} is not a whole result.json. In history, give those of earlier runs.")
