"""Writing files so that a killed run leaves no half of one."""

import os
import threading
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from time import sleep

RETRY_PAUSES = (0.01, 0.02, 0.04, 0.08, 0.16)  # seconds; brief, because the thread that saves also keeps time

Content = str | bytes


def encoded(content: Content) -> bytes:
    return content.encode(errors="replace") if isinstance(content, str) else content


def write_atomically(path: Path, content: Content) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.{threading.get_native_id()}.tmp")
    try:
        draft.write_bytes(encoded(content))
        move(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def write_files(folder: Path, contents: Mapping[str, Content | None]) -> None:
    """Write each file, or remove it where its content is None. One that fails does not cost the others."""
    errors = []
    for name, content in contents.items():
        try:
            if content is None:
                despite_readers(partial((folder / name).unlink, missing_ok=True))
            else:
                write_atomically(folder / name, content)
        except OSError as error:
            errors.append(error)
    if errors:
        raise errors[0]


def move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    despite_readers(lambda: source.replace(target))


def remove_files(folder: Path, names: Iterable[str]) -> None:
    write_files(folder, dict.fromkeys(names))


def remove_empty_folders(folder: Path, names: Iterable[str]) -> None:
    """Those below it in which files of these names would lie."""
    for place in sorted({parent for name in names for parent in Path(name).parents} - {Path()}, reverse=True):
        with suppress(OSError):
            (folder / place).rmdir()


def despite_readers(change: Callable[[], object]) -> None:
    """Windows refuses to replace, move or remove a file while anyone reads it, which is mostly for a moment."""
    for pause in RETRY_PAUSES:
        try:
            change()
        except PermissionError:
            sleep(pause)
        else:
            return
    change()
