"""What has to be known about a sweep before Hydra starts it."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Any
from unittest.mock import patch

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.plugins.sweeper import Sweeper

from fairvrp_kit.cli.arguments import Arguments
from fairvrp_kit.cli.instance_files import instance_files
from fairvrp_kit.cli.resources import resource_overrides
from fairvrp_kit.config.compose import CONF, compose_with_hydra, known_keys, quoted
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.results.exports import format_vrplib
from fairvrp_kit.formats.results.writing import write_atomically
from fairvrp_kit.model.generator import generate

_LAUNCHER_PLUGINS = {"joblib": "joblib", "slurm": "submitit", "submitit": "submitit"}
_PLANNING_KEYS = ("experiment", "hydra/launcher", "hydra.launcher.")


@dataclass(frozen=True)
class SweepPlan:
    overrides: list[str]
    runs: int
    parallel: bool
    plugin: str | None  # joblib or submitit


def plan_sweep(arguments: Arguments) -> SweepPlan:
    launcher = arguments.given.get("hydra/launcher") or "basic"
    plugin = _LAUNCHER_PLUGINS.get(launcher.partition("_")[0])
    if plugin and not (find_spec("hydra_plugins") and find_spec(f"hydra_plugins.hydra_{plugin}_launcher")):
        raise InputError(f"hydra/launcher={launcher} needs a plugin. Run: pip install hydra-{plugin}-launcher")

    chosen = [override for override in arguments.overrides if override.lstrip("+").startswith(_PLANNING_KEYS)]
    config = compose_with_hydra(chosen, arguments.config_dir)
    settings = config["hydra"]["launcher"]
    instances = _instances(arguments, config.get("experiment") or {})
    overrides = [f"instance={','.join(map(quoted, instances))}"] if instances else []
    overrides += arguments.overrides
    preset = [f"{key}={value}" for key, value in (config["hydra"]["sweeper"].get("params") or {}).items()]
    resources = resource_overrides(settings, [*preset, *arguments.overrides], arguments.config_dir)
    # A launcher's file of the user's own may have any name.
    plugin = next((name for name in _LAUNCHER_PLUGINS.values() if name in settings["_target_"]), None)
    return SweepPlan([*overrides, *resources], _count_runs([*preset, *overrides]), launcher != "basic", plugin)


@contextmanager
def checking_each_kind_of_run_once() -> Iterator[None]:
    """Hydra composes every run's settings before the first begins. A key that just takes a value cannot fail that."""
    validate = Sweeper.validate_batch_is_legal
    plain = {key for key in known_keys() if not (CONF / key).is_dir()}

    def validate_one_of_each(sweeper: Sweeper, batch: Sequence[Sequence[str]]) -> None:
        kinds = {tuple(word for word in run if word.partition("=")[0] not in plain): run for run in batch}
        validate(sweeper, list(kinds.values()))

    with patch.object(Sweeper, "validate_batch_is_legal", validate_one_of_each):
        yield


def _instances(arguments: Arguments, experiment: dict[str, Any]) -> list[str]:
    """Those that the user names. An experiment picks its own files from a folder, or else generates some."""
    if arguments.instance is not None:
        return instance_files(arguments.instance, experiment.get("files", ()))
    paths = []
    for customers in experiment.get("generated_customers", ()):
        for seed in range(experiment["generated_count"]):
            path = arguments.output_dir / "instances" / f"R-n{customers + 1}-{seed}.vrp"
            write_atomically(path, format_vrplib(generate("paper", customers, seed), f"Generated with seed {seed}"))
            paths.append(str(path))
    return paths


def _count_runs(overrides: Sequence[str]) -> int:
    """A later override of a key replaces an earlier one."""
    parsed = OverridesParser.create().parse_overrides(list(overrides))
    choices = {
        item.get_key_element().lstrip("+"): len(set(item.sweep_string_iterator())) if item.is_discrete_sweep() else 1
        for item in parsed
    }
    return math.prod(choices.values())
