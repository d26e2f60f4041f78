"""Preparing the command line for Hydra, whose grammar refuses many ordinary paths."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from fairvrp_kit.cli.columns import with_columns_quoted
from fairvrp_kit.cli.dated_folder import dated_folder
from fairvrp_kit.cli.words import LIST_KEYS, PATH_KEYS, SOURCE_KEYS, check_commas, flags_and_overrides, unquoted
from fairvrp_kit.config.compose import check_config_dir, quoted
from fairvrp_kit.formats.addresses import ADDRESS_KEYS, without_key
from fairvrp_kit.formats.paths import user_path


@dataclass(frozen=True)
class Arguments:
    flags: list[str]
    overrides: list[str]  # with their paths quoted, and without `instance`
    instance: str | None
    output_dir: Path
    config_dir: Path | None
    sweep: bool
    given: dict[str, str]  # by key, as the user wrote them

    @property
    def needs_hydra(self) -> bool:
        """Whether it is a sweep, or has any flag but --config-dir and its value."""
        return self.sweep or len(self.flags) > (2 if self.config_dir else 0)


def parse(words: Sequence[str], usual_folder: str = "") -> Arguments:
    flags, overrides = flags_and_overrides(words)
    values = dict(item.partition("=")[::2] for item in overrides)
    asked = {"-m", "--multirun"} & set(flags) or "experiment" in values or values.get("hydra.mode") == "MULTIRUN"
    sweep = bool(asked) and not {"-c", "--cfg", "-i", "--info"} & set(flags)
    overrides = with_columns_quoted(overrides)
    check_commas(overrides, sweep=bool(asked))
    config_dir = None
    for index, flag in enumerate(flags):
        if flag in ("--config-dir", "-cd"):
            config_dir = user_path(flags[index + 1])
            check_config_dir(config_dir)
            flags[index + 1] = str(config_dir)

    folder = unquoted(values.get("output_dir") or values.get("hydra.sweep.dir" if sweep else "hydra.run.dir", ""))
    folder = folder or usual_folder
    output_dir = user_path(folder) if folder else dated_folder("multirun" if sweep else "outputs")
    overrides = [item for item in overrides if item.partition("=")[0] not in (*PATH_KEYS, *LIST_KEYS)]
    overrides += [f"{key}={_listed(values[key])}" for key in LIST_KEYS if key in values]
    overrides += [f"{key}={_for_hydra(key, unquoted(values[key]), sweep)}" for key in SOURCE_KEYS if key in values]
    overrides.append(f"output_dir={quoted(str(output_dir))}")
    instance = values.get("instance")
    if instance is not None and not sweep:
        instance = unquoted(instance)
    flags = [flag for flag in flags if flag not in ("-m", "--multirun")]
    return Arguments(flags, overrides, instance, output_dir, config_dir, sweep, values)


def _for_hydra(key: str, source: str, sweep: bool) -> str:
    """Hydra stores and logs a sweep's overrides. So an address that may hold a key goes by the environment."""
    if not sweep or key not in ADDRESS_KEYS or without_key(source) == source:
        return quoted(source)
    variable = f"FAIRVRP_{key.upper()}"
    os.environ[variable] = source
    return f"${{oc.env:{variable}}}"


def _listed(value: str) -> str:
    """From one path or name, or from several with or without brackets."""
    if value == "null":
        return value
    items = [value] if user_path(value).exists() else re.findall(r"""\s*('[^']*'|"[^"]*"|[^,]+)""", value.strip("[]"))
    return f"[{','.join(quoted(unquoted(item.strip())) for item in items)}]"
