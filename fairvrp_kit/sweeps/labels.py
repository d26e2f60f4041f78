"""The settings that tell the runs of a sweep apart."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any

from fairvrp_kit.sweeps.records import NOT_SETTINGS, RunRecord


def settings_labels(records: Sequence[RunRecord], configs: Sequence[Mapping[str, Any]]) -> list[str]:
    """For each run, the overrides that vary in the sweep, and the values that an edited YAML file has changed."""
    varying = _differing([record.settings for record in records]) - {"seed"}  # seeds are repeats of one setting
    values = [dict(flattened(config)) for config in configs]
    repeats = defaultdict(list)
    for record, run in zip(records, values, strict=True):
        command = record.algorithm, record.instance, record.budget, *sorted(record.settings.items())
        repeats[command].append((record, run))
    # The same command made two runs, so a file changed in between. Their figures must not share a mean.
    edited: dict[object, set[str]] = defaultdict(set)
    for (algorithm, *_), runs in repeats.items():
        for (one, first), (other, second) in combinations(runs, 2):
            # Between versions of the code, a setting that only one of them has is no edit.
            comparable = first.keys() | second.keys() if one.code == other.code else first.keys() & second.keys()
            edited[algorithm] |= _differing([first, second]) & comparable if first and second else set()

    def label(record: RunRecord, run: Mapping[str, str]) -> str:
        shown = {key: run[key] for key in edited[record.algorithm] & run.keys()}
        shown |= {key: record.settings[key] for key in varying & record.settings.keys()}
        return " ".join(f"{key}={value}" for key, value in sorted(shown.items()))

    return list(map(label, records, values))


def _differing(runs: Sequence[Mapping[str, str]]) -> set[str]:
    return {key for key in set().union(*runs) if len({run.get(key) for run in runs}) > 1}


def flattened(config: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Each setting by its dotted key."""
    for key, value in config.items():
        if isinstance(value, Mapping) and value:
            yield from flattened(value, f"{prefix}{key}.")
        elif prefix + key not in ("instance", *NOT_SETTINGS):
            yield prefix + key, str(value)
