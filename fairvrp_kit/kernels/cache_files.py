"""The files of the kernels' cache. Each ends with a digest, since damaged machine code unpickles well, and then
crashes or gives wrong answers.
"""

import hashlib
import os
import secrets
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_dir

from fairvrp_kit.notes import Note

# Kernels are read from all of these, and kept in the first that can be written to.
PLACES = (
    Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_dir("fairvrp-kit")),
    Path(__file__).with_name("__pycache__"),
)
DIGEST_BYTES = hashlib.sha256().digest_size


def is_kept(name: str) -> bool:
    return any(os.access(place / name, os.R_OK) for place in PLACES)


def load(name: str) -> bytes | None:
    """A damaged file counts as missing."""
    for place in PLACES:
        with suppress(OSError):
            stored = (place / name).read_bytes()
            content, digest = stored[:-DIGEST_BYTES], stored[-DIGEST_BYTES:]
            if hashlib.sha256(content).digest() == digest:
                return content
    return None


def keep(name: str, content: bytes) -> None:
    if (folder := cache_folder()) is None:
        return
    draft = _draft_in(folder)
    with suppress(OSError):  # the run has its kernel, even if the disk is full
        try:
            draft.write_bytes(content + hashlib.sha256(content).digest())
            draft.replace(folder / name)
        finally:
            draft.unlink(missing_ok=True)


@cache
def cache_folder() -> Path | None:
    return next(filter(_writable, PLACES), None)


def no_cache_note() -> Note:
    text = (
        f"Compiled kernels cannot be kept in {PLACES[0]}, so every run compiles them again. "
        "Set NUMBA_CACHE_DIR to a folder that can be written to."
    )
    return Note("no_cache", text)


def _writable(folder: Path) -> bool:
    """Not by `tempfile`, which on Windows tries names almost for ever where it is denied access."""
    probe = _draft_in(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
        probe.unlink()
    except OSError:
        return False
    return True


def _draft_in(folder: Path) -> Path:
    return folder / f"{secrets.token_hex(8)}.draft"
