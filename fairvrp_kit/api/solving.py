"""The Python entry point."""

import warnings
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from fairvrp_kit.api.config import compose, quoted
from fairvrp_kit.api.request import make_request
from fairvrp_kit.api.watching import save_failed, watch
from fairvrp_kit.formats.reading import read
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.instance import Instance
from fairvrp_kit.problem.result import Result


def solve(
    instance: Instance | str | PathLike[str] | None = None,
    *,
    algorithm: str | None = None,
    backend: str | None = None,
    overrides: Sequence[str] = (),
    config_dir: str | PathLike[str] | None = None,
    **keys: Any,
) -> Result:
    """Find the fairest plan. Prints nothing, and writes nothing unless `output_dir` is given.

    Args:
        instance: An `Instance`, a path, or the name of a bundled instance.
        algorithm: The name of a file in `conf/algorithm/`, or in `algorithm/` under `config_dir`.
        backend: "highs" or "cbc".
        overrides: Any other settings, as on the command line, such as "~separators.capacity".
        config_dir: A folder with your own config files.
        **keys: The keys of the command line, such as `vehicles`, `budget`, `time_limit` and `seed`.

    Raises:
        InputError: For bad input or configuration.
        KeyboardInterrupt: After Ctrl-C. Its attribute `result` holds the best plan so far.
    """
    if isinstance(overrides, str):
        raise InputError(f"overrides must be a list. Write overrides=[{overrides!r}].")
    groups = {"algorithm": algorithm, "backend": backend}
    chosen = [f"{group}={quoted(str(name))}" for group, name in groups.items() if name is not None]
    config = compose([*chosen, *overrides], keys, Path(config_dir) if config_dir else None)
    if config["task"] != "solve":
        raise InputError(f"solve cannot do task={config['task']}. Use the command line for it.")
    source = config["instance"] if instance is None else instance
    config["instance"] = source.name if isinstance(source, Instance) else str(source)
    instance = source if isinstance(source, Instance) else read(source, capacity=config["capacity"])
    folder = None if config["output_dir"] is None else Path(str(config["output_dir"]))
    result = watch(make_request(instance, config), folder)
    if save_failed(result):
        warnings.warn(result.notes[-1], stacklevel=2)
    return result
