"""Keeping a second run out of a folder."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from fairvrp_kit.errors import InputError

LOCK_FILE = ".fairvrp.lock"


@contextmanager
def sole_use_of(folder: Path) -> Iterator[None]:
    """The operating system holds the lock, and lets go of it however the process ends."""
    from filelock import FileLock, Timeout  # here, because a run without a folder never needs it

    with ExitStack() as held:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            held.enter_context(FileLock(folder / LOCK_FILE, timeout=0))
        except Timeout:
            raise InputError(
                f"Another run is writing to {folder}. Wait for it, or choose another output_dir."
            ) from None
        except (OSError, NotImplementedError):
            pass  # a disk without locks still takes results, and one that takes none is reported at the first write
        yield
