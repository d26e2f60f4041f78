"""Paths as users write them."""

import os
from pathlib import Path


def user_path(path: str | os.PathLike[str]) -> Path:
    """With `~` expanded. `Path.expanduser` would raise for a name that only starts with one, such as `~old`."""
    return Path(os.path.expanduser(path))  # noqa: PTH111


def folder_of(path: str | os.PathLike[str]) -> Path:
    """Itself, or the one that holds the file."""
    place = user_path(path)
    return place if place.is_dir() else place.parent
