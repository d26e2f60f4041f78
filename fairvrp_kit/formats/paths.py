"""Paths as users write them."""

import os
from pathlib import Path


def user_path(path: str | os.PathLike[str]) -> Path:
    """With `~` expanded. `Path.expanduser` would raise for a name that only starts with one, such as `~old`."""
    return Path(os.path.expanduser(path))  # noqa: PTH111
