"""Exchanging one set of files in a folder for another, all at once or not at all."""

import json
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.results.lock import sole_use_of
from fairvrp_kit.formats.results.stored import read_json, stays_inside
from fairvrp_kit.formats.results.writing import move, remove_files, write_atomically

JOURNAL = ".fairvrp-swap.json"  # there from before the first move until after the last


class Swap(NamedTuple):
    """The `old` files go into the subfolder `outgoing`, and the `new` ones come out of `incoming`."""

    old: list[str]
    outgoing: str
    new: list[str]
    incoming: str

    def make(self, folder: Path, watched: Collection[str]) -> None:
        """Other programs read the `watched` files at any time, so these are replaced without ever being absent."""
        outgoing, incoming = folder / self.outgoing, folder / self.incoming
        write_atomically(folder / JOURNAL, json.dumps(self._asdict()))
        try:
            for name in self.old:
                if name in watched and name in self.new:
                    write_atomically(outgoing / name, (folder / name).read_bytes())
                else:
                    move(folder / name, outgoing / name)
            for name in sorted(self.new, key=lambda name: name not in watched):
                move(incoming / name, folder / name)
            remove_files(folder, [JOURNAL])
        except BaseException:
            with suppress(OSError):  # the journal stays, for the next command
                self.undo(folder)
            raise

    def undo(self, folder: Path) -> None:
        """It only renames, so it works on a full disk. Wherever it is cut short, it can be begun again."""
        outgoing, incoming = folder / self.outgoing, folder / self.incoming
        for name in self.new:
            if (folder / name).exists() and not (incoming / name).exists():
                move(folder / name, incoming / name)
        for name in self.old:
            if (outgoing / name).exists():
                move(outgoing / name, folder / name)
        remove_files(folder, [JOURNAL])


def undo_broken_swap(folder: Path) -> None:
    """Put back the plan of a folder whose last run was killed in the middle of its swap."""
    if not read_json(folder / JOURNAL):
        return
    with sole_use_of(folder):
        if not (fields := read_json(folder / JOURNAL)):  # its run was alive, and has just ended
            return
        try:
            swap = Swap(**fields)
            if not all(map(stays_inside, [*swap.old, swap.outgoing, *swap.new, swap.incoming])):
                raise TypeError
            swap.undo(folder)
        except TypeError:
            raise InputError(f"{folder / JOURNAL} is damaged. Remove it, and check the folder's plan.") from None
        except OSError as error:
            raise InputError(
                f"A run was cut short in {folder}, and the earlier plan cannot be put back: {error.strerror}. "
                "Check the folder's permissions, and close the programs that have its files open."
            ) from None
