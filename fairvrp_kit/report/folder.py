"""A run's output folder, which changes all at once or not at all."""

import json
import os
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path

from fairvrp_kit.config.settings import Settings
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.formats.results.manifest import MANIFEST, Manifest, digest, own_files
from fairvrp_kit.formats.results.stored import SET_ASIDE, holds_plan
from fairvrp_kit.formats.results.swap import Swap, undo_broken_swap
from fairvrp_kit.formats.results.writing import remove_empty_folders, remove_files, write_files
from fairvrp_kit.formats.tables.matrices.road_table import SAVED_TABLE
from fairvrp_kit.formats.vroom.answer import ANSWER_FILE
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import Result
from fairvrp_kit.notes import Note
from fairvrp_kit.report.run_files import Files, expected_names

_MAIN_FILES = {"result.json", "frontier.json"}
_WATCHED = {*_MAIN_FILES, "solution.sol", ANSWER_FILE}  # other programs may read these while the run goes on


class SaveFailure(Note):
    """It is said last, as the run's error."""


class NotInForce(Note):
    """The run's files lie beside those of an earlier plan."""


def check_room(folder: Path, settings: Settings, instance: Instance) -> None:
    """Refuse a run, before it takes any time, whose files would take the place of its input or of the user's own."""
    undo_broken_swap(folder)
    own, names = own_files(folder), expected_names(settings, instance)
    essential = _resolved(folder / name for name in names if name != "routes.xlsx")  # a run can do without its workbook
    for key, source in settings.sources.items():
        if _resolved([source]) & essential:
            raise InputError(f"The run would overwrite its own {key}, {source}. Choose another output_dir.")
    for path in (folder / name for name in names if name not in own):
        if os.path.lexists(path) and path.resolve() not in _inputs(settings):
            raise InputError(
                f"The run would overwrite {path}, which no run wrote. Move it, or choose another output_dir."
            )


class OutputFolder:
    """A run writes into a subfolder, its attempt, whose files are swapped in once they are whole."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self.path = path
        self.notes: list[Note] = []  # on what is set aside
        self._has_plan_in_force = holds_plan(path)
        self._attempt = self._free_place("attempt")
        self._inputs = _inputs(settings)
        self._plans_read = _resolved([settings.baseline, *settings.history])
        self._written: Manifest = {}  # what the attempt holds
        self._swapped_in: Manifest = {}

    def save_progress(self, files: Files) -> None:
        """With no plan in force, the best so far is the best that the folder can hold."""
        if self._has_plan_in_force:
            self._write(files)
        else:
            self._swap_in(files)

    def puts_in_force(self, is_finished_plan: bool) -> bool:
        return is_finished_plan or not self._has_plan_in_force

    def save_final(self, files: Files, is_finished_plan: bool) -> None:
        if self.puts_in_force(is_finished_plan):
            self._swap_in(files)
            return
        self._write(files)
        text = f"The earlier plan in {self.path} stays in force. This run's files are in {self.path / self._attempt}."
        self.notes.append(NotInForce("not_in_force", text))

    def _write(self, files: Files, staying: Manifest | None = None) -> None:
        """Into the attempt. Where that fails, it is left with no part of a set of sheets."""
        place, digests = self.path / self._attempt, {name: digest(content) for name, content in files.items()}
        fresh = {name: content for name, content in files.items() if digests[name] != self._written.get(name)}
        stale = dict.fromkeys(self._written.keys() - files.keys())
        try:
            write_files(place, stale | fresh | {MANIFEST: json.dumps((staying or {}) | digests, indent=1)})
        except OSError:
            remove_files(place, fresh.keys() - self._written.keys())
            remove_empty_folders(self.path, [f"{self._attempt}/{name}" for name in files])
            raise
        self._written = dict(digests)

    def _swap_in(self, files: Files) -> None:
        own = own_files(self.path)
        staying = {name: own[name] for name in own if self._stays(name)}
        files = {name: content for name, content in files.items() if not self._stays(name)}
        self._write(files, staying)
        new = [*files, MANIFEST]
        old = [name for name in dict.fromkeys([*own, *new]) if name not in staying and (self.path / name).is_file()]
        swap = Swap(old, self._free_place("earlier"), new, self._attempt)
        written, self._written = self._written, {}
        try:
            swap.make(self.path, _WATCHED)
            self._swapped_in = staying | written
            self._dispose_of_old(swap, own)
        finally:
            places = ".", swap.outgoing, swap.incoming
            remove_empty_folders(self.path, [f"{place}/{name}" for place in places for name in (*old, *new)])

    def _stays(self, name: str) -> bool:
        """What the run has read stays where it is. So do its road tables, which are large and never change."""
        return (self.path / name).resolve() in self._inputs or (name == SAVED_TABLE and name in self._swapped_in)

    def _dispose_of_old(self, swap: Swap, own: Manifest) -> None:
        """They go only if all are as a run wrote them, the new ones are of their kind, and this run read none."""
        place, names = self.path / swap.outgoing, [name for name in swap.old if name != MANIFEST]
        is_other_kind = self._has_plan_in_force and _MAIN_FILES.intersection(swap.old).difference(swap.new)
        with suppress(OSError):  # the new plan is in force, whatever becomes of these
            is_unchanged = all(digest((place / name).read_bytes()) == own.get(name) for name in names)
            if is_unchanged and not is_other_kind and not any(map(self._was_read, names)):
                remove_files(place, swap.old)
                return
        self.notes.append(Note("set_aside", f"The files that this run replaces are kept in {place}."))

    def _was_read(self, name: str) -> bool:
        file = Path(name)
        return any((self.path / part).resolve() in self._plans_read for part in (file, *file.parents))

    def _free_place(self, stem: str) -> str:
        """Two levels down, where no search for the runs in a folder comes."""
        places = (f"{SET_ASIDE}/{stem}-{number}" for number in count(1))
        return next(place for place in places if not os.path.lexists(self.path / place))


def _inputs(settings: Settings) -> set[Path]:
    return _resolved([*settings.sources.values(), settings.roads])


def _resolved(sources: Iterable[object]) -> set[Path]:
    return {user_path(source).resolve() for source in sources if isinstance(source, str | os.PathLike)}


def failure_note(folder: Path, error: OSError) -> Note:
    cure = "Choose another output_dir"
    if isinstance(error, PermissionError):
        cure += ", or close the program that has its files open"
    return SaveFailure("save_failed", f"The result could not be written to {folder}: {error.strerror}. {cure}.")


def save_failure(result: Result) -> Note | None:
    return next((note for note in result.notes if isinstance(note, SaveFailure)), None)


def is_set_aside(result: Result) -> bool:
    """Whether an earlier plan has stayed in force in its folder."""
    return any(isinstance(note, NotInForce) for note in result.notes)
