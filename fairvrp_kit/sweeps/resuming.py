"""What becomes of the earlier runs in a folder when a sweep is started there again."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain, count
from pathlib import Path
from typing import Any

from fairvrp_kit.formats.results.stored import holds_plan, read_json
from fairvrp_kit.formats.results.writing import despite_readers
from fairvrp_kit.sweeps.labels import flattened
from fairvrp_kit.sweeps.records import RunRecord, resolved, siblings

SUPERSEDED = "superseded"  # a sweep folder of its own, inside the sweep's
_RESULT_FILES = {"solve": "result.json", "frontier": "frontier.json"}
_ABSENT = object()


def begin(folder: Path, record: RunRecord, config: Mapping[str, Any]) -> RunRecord:
    """The record to go on with: the earlier one if it still holds, else the new one, saying why it is needed."""
    found = _earlier_run(folder, record, config)
    if found is None:
        return record
    place, earlier = found
    reason = _why_again(place, earlier, record, config["task"])
    if reason is None:
        return replace(earlier, launch=record.launch, skipped=True, rerun_because=None)
    if place != folder or earlier.state == "done" or holds_plan(place):  # which could outlast the new run
        reason += f". Its earlier files are in {SUPERSEDED}/{_set_aside(place).name}"
    return replace(record, rerun_because=reason)


def _why_again(place: Path, earlier: RunRecord, record: RunRecord, task: str) -> str | None:
    if earlier.state != "done":
        return "it failed" if earlier.state == "failed" else "it was not finished"
    if earlier.code is None:
        return "it was made by an earlier version, which kept no digest of its code"
    if earlier.code != record.code:
        return "it was made by other code"
    if earlier.content != record.content:
        return "its input has changed"
    if task in _RESULT_FILES and not read_json(place / _RESULT_FILES[task]):
        return "its result is missing"
    return None


def _earlier_run(folder: Path, record: RunRecord, config: Mapping[str, Any]) -> tuple[Path, RunRecord] | None:
    """A folder is named after all its settings. Other code has other defaults, so it gave this run another name."""
    if earlier := RunRecord.load(folder):
        return folder, earlier
    settings, candidates = dict(flattened(config)), []
    for place, earlier in siblings(folder):
        stored = read_json(place / "result.json").get("config", {})
        if earlier.code != record.code and _same_command(earlier, stored, record, config):
            changes = sum(settings.get(key, value) != value for key, value in flattened(stored))
            candidates.append((changes, place, earlier))
    # Where an edited YAML file has left several, the others stay: they are runs of other settings.
    return min(candidates, key=lambda candidate: candidate[0])[1:] if candidates else None


def _same_command(earlier: RunRecord, stored: Mapping[str, Any], record: RunRecord, config: Mapping[str, Any]) -> bool:
    """One of the two may spell out a default, as `seed=0` does."""
    if (earlier.algorithm, earlier.budget) != (record.algorithm, record.budget):
        return False
    respelt = {key for key, _ in earlier.settings.items() ^ record.settings.items()}
    values = [(_value(stored, key), _value(config, key)) for key in respelt]
    same_values = all(then is not _ABSENT and then == now for then, now in values)
    return same_values and resolved(earlier.instance) == resolved(record.instance)


def _value(config: Any, dotted_key: str) -> Any:
    for key in dotted_key.split("."):
        config = config.get(key, _ABSENT) if isinstance(config, Mapping) else _ABSENT
    return config


def _set_aside(place: Path) -> Path:
    shelter = place.parent / SUPERSEDED
    shelter.mkdir(exist_ok=True)
    names = chain([place.name], (f"{place.name}-{number}" for number in count(2)))
    target = next(shelter / name for name in names if not (shelter / name).exists())
    despite_readers(lambda: place.rename(target))
    return target
