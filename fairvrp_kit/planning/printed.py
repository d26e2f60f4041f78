"""Which sheets the drivers hold when a run begins, and whether the run only repeats the last."""

import hashlib
import json
import os
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fairvrp_kit.config.settings import Settings
from fairvrp_kit.formats.paths import folder_of, user_path
from fairvrp_kit.formats.results.in_force import plan_file
from fairvrp_kit.formats.results.manifest import digest, own_files
from fairvrp_kit.formats.results.stored import SET_ASIDE, holds_plan, read_json
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import Result


class HeldSheets(NamedTuple):
    baseline: object  # the plan that the run changes
    marks: dict[str, object]  # by vehicle; None for a sheet that is due to be replaced or taken back
    fingerprint: str | None = None  # of the run's keys, its input and its baseline
    is_repeat: bool = False


def printed_before(instance: Instance, settings: Settings, source: object) -> HeldSheets:
    """A repeated run starts from where the first did, since nobody may have acted on that one yet."""
    folder = settings.output_dir
    in_force = read_json(folder / "result.json") if folder else {}
    if not isinstance(source, str | os.PathLike):
        stored = source.to_dict() if isinstance(source, Result) else source
        return HeldSheets(source, _marks(stored) or _marks(in_force))
    path = user_path(source)
    if not os.access(plan_file(path), os.R_OK):
        return HeldSheets(source, {})  # the reader of the plan says what is wrong
    question = json.dumps([settings.config, settings.history, instance], default=_plain, skipkeys=True)

    def fingerprint(plan: Path) -> str:
        return digest(question.encode() + plan_file(plan).read_bytes())

    if folder and isinstance(last := in_force.get("baseline"), dict):
        for first in (path, *_replaced_versions(path, folder)):
            if fingerprint(first) == last.get("fingerprint"):
                due = dict.fromkeys([*last["reprint"], *last["take_back"]])
                return HeldSheets(first, _marks(in_force) | due, last["fingerprint"], is_repeat=True)
    return HeldSheets(source, _marks(_handed_out(path)) or _marks(in_force), fingerprint(path))


def _replaced_versions(path: Path, folder: Path) -> list[Path]:
    """Of a plan that is as the folder's last run wrote it."""
    file = plan_file(path)
    if file.parent.resolve() != folder.resolve() or own_files(folder).get(file.name) != digest(file.read_bytes()):
        return []
    places = filter(holds_plan, folder.glob(f"{SET_ASIDE}/earlier-*"))
    return list(places) if path.is_dir() else [place / file.name for place in places if (place / file.name).is_file()]


def _handed_out(path: Path) -> dict[str, Any]:
    """The result whose sheets go with a plan, however the plan has been edited since."""
    home = folder_of(path).resolve()
    if home.parent.name == SET_ASIDE:
        return read_json(home.parent.parent / "result.json")
    return read_json(path) or read_json(home / "result.json")


def _marks(result: object) -> dict[str, object]:
    marks = result.get("marks") if isinstance(result, dict) else None
    return marks if isinstance(marks, dict) else {}


def _plain(value: object) -> object:
    """The same for equal values, in any process."""
    if isinstance(value, np.ndarray):
        return hashlib.sha256(np.ascontiguousarray(value).data).hexdigest()
    if is_dataclass(value):
        return [getattr(value, each.name) for each in fields(value)]
    return sorted(value) if isinstance(value, set | frozenset) else str(value)
