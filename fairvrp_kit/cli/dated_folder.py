"""The output folder of a command that names none."""

import atexit
import os
from contextlib import suppress
from datetime import datetime
from itertools import count
from pathlib import Path


def dated_folder(root: str) -> Path:
    """It is made at once, so that a command which starts in the same second gets another. Unused, it is removed."""
    stem = datetime.now().strftime(f"{root}/%Y-%m-%d/%H-%M-%S")
    new_parents = [parent for parent in Path(stem).parents if not os.path.lexists(parent)]
    candidates = (Path(f"{stem}-{number}" if number > 1 else stem) for number in count(1))
    folder = next(filter(_claim, candidates))
    atexit.register(_remove_empty, [path.absolute() for path in (folder, *new_parents)])
    return folder


def _claim(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True)
    except OSError:  # if it cannot be made at all, a task that writes will say so
        return not os.path.lexists(folder)
    return True


def _remove_empty(folders: list[Path]) -> None:
    with suppress(OSError):
        for folder in folders:
            folder.rmdir()
