"""Preparing the command line for Hydra, whose grammar refuses many ordinary paths."""

import glob
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from fairvrp_kit.api.settings import check_config_dir, quoted, without_plus
from fairvrp_kit.cli.dated_folder import dated_folder
from fairvrp_kit.problem.errors import InputError

_PATH_KEYS = ("instance", "output_dir", "matrix", "solution")
_FLAGS_WITH_VALUES = ("--config-dir", "-cd", "--cfg", "-c", "--package", "-p")
_NOT_INSTANCES = (".sol", ".md", ".json")


@dataclass(frozen=True)
class Arguments:
    flags: list[str]
    overrides: list[str]  # with their paths quoted, and without `instance`
    instance: str | None
    output_dir: Path
    config_dir: Path | None
    sweep: bool

    def value_of(self, key: str) -> str | None:
        return dict(item.partition("=")[::2] for item in self.overrides).get(key)


def parse(words: Sequence[str]) -> Arguments:
    flags, overrides = _split(words)
    values = dict(item.partition("=")[::2] for item in overrides)
    asked = {"-m", "--multirun"} & set(flags) or "experiment" in values or values.get("hydra.mode") == "MULTIRUN"
    sweep = bool(asked) and not {"-c", "--cfg", "-i", "--info"} & set(flags)
    config_dir = next((Path(flags[i + 1]) for i, flag in enumerate(flags) if flag in ("--config-dir", "-cd")), None)
    if config_dir is not None:
        check_config_dir(config_dir)

    given = _unquoted(values.get("output_dir") or values.get("hydra.sweep.dir" if sweep else "hydra.run.dir", ""))
    output_dir = Path(given).expanduser() if given else dated_folder("multirun" if sweep else "outputs")
    paths = {key: _unquoted(values[key]) for key in ("matrix", "solution") if key in values}
    overrides = [item for item in overrides if item.partition("=")[0] not in _PATH_KEYS]
    overrides += [f"{key}={quoted(path)}" for key, path in (paths | {"output_dir": str(output_dir)}).items()]
    instance = values.get("instance")
    if instance is not None and not sweep:
        instance = _unquoted(instance)
    flags = [flag for flag in flags if flag not in ("-m", "--multirun")]
    return Arguments(flags, overrides, instance, output_dir, config_dir, sweep)


def _split(words: Sequence[str]) -> tuple[list[str], list[str]]:
    """Flags apart from overrides, because Hydra wants the overrides in one piece."""
    flags: list[str] = []
    overrides: list[str] = []
    remaining = iter(words)
    for word in remaining:
        if word.startswith("-"):
            flag, equals, value = word.partition("=")
            if flag in _FLAGS_WITH_VALUES:
                flags += [flag, value if equals else next(remaining, "")]
            else:
                flags.append(word)
        elif "=" in word or word.startswith("~"):
            overrides.append(without_plus(word))
        else:
            raise InputError(f"'{word}' is not of the form KEY=VALUE. For a file, write instance={word}.")
    return flags, overrides


def _unquoted(value: str) -> str:
    """Users who know Hydra quote their paths themselves."""
    return value[1:-1] if len(value) > 1 and value[0] == value[-1] and value[0] in "'\"" else value


def instance_files(value: str, preferred: Sequence[str]) -> list[str]:
    """Expand a list of names, patterns and folders. Hydra's own glob() does not look at files.

    Of a folder, the files that match a `preferred` pattern are taken, or all if none does.
    """
    sources: list[str] = []
    for item in [value] if _exists(_unquoted(value)) else _list_items(value):
        item = _unquoted(item.strip())
        path = Path(item).expanduser()
        if path.is_dir():
            found = [file for pattern in preferred for file in path.glob(pattern)] or list(path.iterdir())
        elif not path.exists() and set(item) & set("*?["):
            # Brackets are more often part of a folder's name than of a pattern.
            patterns = str(path).replace("[", "[[]"), str(path)
            found = [Path(name) for pattern in patterns for name in glob.glob(pattern)]  # noqa: PTH207
        else:
            sources.append(item)
            continue
        files = [f for f in found if f.is_file() and f.suffix not in _NOT_INSTANCES and f.name[0] != "."]
        if not files:
            raise InputError(f"instance={item} matches no instance file. Check the path.")
        sources += sorted(map(str, files))
    return list(dict.fromkeys(sources))


def _list_items(value: str) -> list[str]:
    """A comma separates two items, unless it stands in the name of a folder that exists."""
    items: list[str] = []
    for piece in value.split(","):
        joined = f"{items[-1]},{piece}" if items else ""
        if "/" in piece and "," in str(Path(joined).parent) and _exists(str(Path(joined).parent)):
            items[-1] = joined
        else:
            items.append(piece)
    return items


def _exists(name: str) -> bool:
    try:
        return Path(name).exists()
    except OSError:  # a long list is too long for a file name
        return False
