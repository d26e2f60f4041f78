"""What a sweep asks a cluster for: enough for the most demanding of its runs."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from hydra.core.override_parser.overrides_parser import OverridesParser

from fairvrp_kit.config.compose import Config, compose, known_keys
from fairvrp_kit.config.settings import time_limit_of
from fairvrp_kit.errors import InputError
from fairvrp_kit.valid import positive


class _Need(NamedTuple):
    key: str
    per_unit: int
    extra: int


FROM_THE_RUNS = -1  # in a launcher's file
_NEEDS = {
    "timeout_min": _Need("time_limit", per_unit=60, extra=10),  # to read, compile on a new node, and write
    "mem_gb": _Need("memory_limit", per_unit=1, extra=1),  # for Python and the libraries
    "cpus_per_task": _Need("threads", per_unit=1, extra=0),
}
_DECIDING_KEYS = ("algorithm", *(need.key for need in _NEEDS.values()))


def resource_overrides(launcher: Mapping[str, Any], overrides: Sequence[str], config_dir: Path | None) -> list[str]:
    """For those settings that the launcher's file and the user leave open."""
    left_open = [setting for setting in _NEEDS if launcher.get(setting) == FROM_THE_RUNS]
    if not left_open:
        return []
    runs = [compose(words, {}, config_dir) for words in product(*_choices(overrides))]
    return [f"hydra.launcher.{setting}={_largest(runs, setting)}" for setting in left_open]


def _choices(overrides: Sequence[str]) -> Iterator[list[str]]:
    """All values of a key that may decide a limit, as a config group of the user's own may. Of any other, one."""
    parsed = OverridesParser.create().parse_overrides(list(overrides))
    for key, item in {item.get_key_element(): item for item in parsed}.items():
        name = key.lstrip("+")
        if not item.is_sweep_override():
            yield [str(item.input_line)]
        elif item.is_discrete_sweep():
            words = [f"{key}={value}" for value in item.sweep_string_iterator()]
            yield words if name in _DECIDING_KEYS or name.partition(".")[0] not in known_keys() else words[:1]


def _largest(runs: Sequence[Config], setting: str) -> int:
    need, largest = _NEEDS[setting], 1.0
    for run in runs:
        if need.key == "threads" and run["threads"] is None:
            continue  # in a parallel sweep, that means one
        with suppress(InputError):  # the run itself will say what is wrong
            amount = time_limit_of(run) if need.key == "time_limit" else positive(need.key, run[need.key])
            largest = max(largest, amount)
    if largest == math.inf:
        raise InputError(f"A cluster needs a limit, and {need.key} sets none. Give one, or hydra.launcher.{setting}=N.")
    return math.ceil(largest / need.per_unit) + need.extra
