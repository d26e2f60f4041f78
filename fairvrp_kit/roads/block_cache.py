"""Blocks of a large table, kept on disk for a while."""

import hashlib
import io
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from zipfile import BadZipFile

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.formats.results.writing import write_atomically
from fairvrp_kit.roads.router import cache_folder

CACHE_SECONDS = 24 * 3600  # for a change of the map that the fresh blocks do not show


class Block(NamedTuple):
    metres: Floats
    seconds: Floats
    snapped: Floats


class BlockCache:
    """A server does not say when its map or profile changes. So a kept block counts only while `fresh` ones agree."""

    def __init__(self, identity: str, fresh: Iterable[Block]) -> None:
        self._state = hashlib.sha256(identity.encode())
        for block in fresh:
            self._state.update(b"".join(part.tobytes() for part in block))

    def load(self, sources: Floats, destinations: Floats) -> Block | None:
        path = self._path(sources, destinations)
        with suppress(OSError, ValueError, EOFError, BadZipFile, KeyError, NotImplementedError):
            if not _is_old(path):
                with np.load(io.BytesIO(path.read_bytes())) as kept:
                    return Block(*(kept[name] for name in Block._fields))
        return None

    def keep(self, sources: Floats, destinations: Floats, block: Block) -> None:
        """Not a block with a leg that cannot be driven: that may be a passing fault of the server's."""
        if np.isfinite(block.metres).all() and np.isfinite(block.seconds).all():
            content = io.BytesIO()
            np.savez(content, **block._asdict())
            with suppress(OSError):  # without a cache, the next run asks again
                write_atomically(self._path(sources, destinations), content.getvalue())

    def _path(self, sources: Floats, destinations: Floats) -> Path:
        question = self._state.copy()
        question.update(repr((sources.tolist(), destinations.tolist())).encode())
        return cache_folder("roads") / f"{question.hexdigest()[:32]}.npz"


def delete_old_blocks() -> None:
    """They hold the positions of customers."""
    with suppress(OSError):
        for path in cache_folder("roads").iterdir():
            with suppress(OSError):  # another run may have been quicker
                if _is_old(path):
                    path.unlink()


def _is_old(path: Path) -> bool:
    return time.time() - path.stat().st_mtime >= CACHE_SECONDS
