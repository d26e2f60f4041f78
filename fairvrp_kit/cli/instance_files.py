"""The files that `instance=` names in a sweep."""

import glob
from collections.abc import Sequence
from pathlib import Path

from fairvrp_kit.cli.words import unquoted
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.paths import user_path

_NOT_INSTANCES = (".sol", ".md", ".json")


def instance_files(value: str, preferred: Sequence[str]) -> list[str]:
    """Expand a list of names, patterns and folders. Hydra's own glob() does not look at files.

    Of a folder, the files that match a `preferred` pattern are taken, or all if none does.
    """
    sources: list[str] = []
    for item in [value] if _exists(unquoted(value)) else _list_items(value):
        item = unquoted(item.strip())
        path = user_path(item)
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
        return user_path(name).exists()
    except OSError:  # a long list is too long for a file name
        return False
