"""Saving and showing a run's best plan as it goes, and writing the hand-outs at its end."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Protocol

from fairvrp_kit.api.result import ResultMaker
from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.results.stored import RECORDS
from fairvrp_kit.formats.tables.matrices.road_table import SAVED_TABLE
from fairvrp_kit.formats.vroom.request import request_of
from fairvrp_kit.model.result import Result
from fairvrp_kit.notes import Note
from fairvrp_kit.planning.changes import with_sheets_to_change
from fairvrp_kit.planning.request import Request
from fairvrp_kit.planning.road_notes import on_turning, with_geometry
from fairvrp_kit.recorders.recorder import Recorder
from fairvrp_kit.report.folder import OutputFolder, failure_note
from fairvrp_kit.report.handout import Handout
from fairvrp_kit.report.marks import marks
from fairvrp_kit.report.notebook import ShownResult
from fairvrp_kit.report.run_files import Files, explanation_files, handout_files, progress_files


class Observer(Protocol):
    def compiled(self, share: float) -> None:
        """How far the kernels are that the run is expected to need."""

    def compiling(self) -> None:
        """The run has called another."""

    def progress(self, result: Result) -> None: ...


class Reporter:
    def __init__(
        self,
        request: Request,
        maker: ResultMaker,
        folder: Path | None,
        observer: Observer | None,
        recorders: Sequence[Recorder],
    ) -> None:
        self._request, self._recorders = request, recorders
        self._maker = maker
        self._folder = OutputFolder(folder, request.settings) if folder else None
        self._observer = observer
        self._saved: object = None
        self._network = request.roads.network if request.roads else None
        self._road_tables = request.roads.table.to_json() if request.roads and folder else None
        self._notes: list[Note] = []

    def report(self, compiling: bool) -> None:
        results = self._maker.results(final=False)
        last, plans = results[-1], [result.routes for result in results]
        if self._folder and plans != self._saved:
            self._save_progress(results)
            self._saved = plans
        if self._observer:
            if compiling:
                self._observer.compiling()
            self._observer.progress(last)

    def finish(self, interrupted: bool) -> list[ShownResult]:
        """A failed write becomes a note, so that the plan still reaches the user."""
        results = self._maker.results(final=True)
        self._save_progress(results)  # first, since a server may be slow, and so may the pages
        results = list(map(self._marked, self._with_turning(results)))
        results[-1] = self._with_geometry(results[-1])
        results = self._saved_in(self._folder, results, interrupted) if self._folder else self._in_force(results)
        return [*results[:-1], self._with_notes(results[-1])]

    def _saved_in(self, folder: OutputFolder, results: list[ShownResult], interrupted: bool) -> list[ShownResult]:
        """Only a plan that the folder puts in force has sheets to print again."""
        results[-1], records = self._recorded(results[-1])
        is_finished_plan = bool(results[-1].routes) and not interrupted
        saved = self._in_force(results) if folder.puts_in_force(is_finished_plan) else results
        files = self._progress_files(saved) | records | self._closing_files(saved)
        try:
            folder.save_final(files, is_finished_plan)
        except OSError as error:
            self._notes.append(failure_note(folder.path, error))
            saved = results
        self._notes += folder.notes
        return saved

    def _marked(self, result: ShownResult) -> ShownResult:
        return replace(result, marks=marks(result, self._request.instance))

    def _in_force(self, results: list[ShownResult]) -> list[ShownResult]:
        earlier = self._request.earlier
        return [with_sheets_to_change(earlier, result) for result in results] if earlier else results

    def _save_progress(self, results: list[ShownResult]) -> None:
        if self._folder:
            with suppress(OSError):  # the last write tells the user
                self._folder.save_progress(self._progress_files(results))

    def _progress_files(self, results: list[ShownResult]) -> Files:
        files = progress_files(results, self._request.instance)
        return files | {SAVED_TABLE: self._road_tables} if self._road_tables else files

    def _closing_files(self, results: list[ShownResult]) -> Files:
        if plans := [self._handout(result) for result in results if result.routes]:
            return handout_files(plans, self._road_tables)
        return explanation_files(results[-1], self._request.instance)

    def _recorded(self, result: ShownResult) -> tuple[ShownResult, Files]:
        """The recorders' files, and the result with a note on each that is missing."""
        made = {each.key: each.content(self._maker.standing, result.status) for each in self._recorders}
        notes = [each for each in made.values() if isinstance(each, Note)]
        files = {RECORDS[key]: each for key, each in made.items() if not isinstance(each, Note)}
        return replace(result, notes=[*result.notes, *notes]), files

    def _with_turning(self, results: list[ShownResult]) -> list[ShownResult]:
        if not self._network:
            return results
        instance, network = self._request.instance, self._network
        return [replace(each, notes=[*each.notes, *on_turning(instance, network, each.routes)]) for each in results]

    def _with_geometry(self, result: ShownResult) -> ShownResult:
        instance = self._request.instance
        if not (self._network and (asked := request_of(instance)) and asked.options.g):
            return result
        return replace(result, routes=[with_geometry(instance, each, self._streets_through) for each in result.routes])

    def _handout(self, result: ShownResult) -> Handout:
        request = self._request
        plan = Handout.of(result, request.instance, self._line_through)
        return replace(plan, result=self._with_notes(result), tiles=request.settings.tiles)

    def _with_notes(self, result: ShownResult) -> ShownResult:
        return replace(result, notes=[*result.notes, *self._notes])

    def _line_through(self, points: Floats) -> Floats:
        streets = self._streets_through(points)
        return points if streets is None else streets

    def _streets_through(self, points: Floats) -> Floats | None:
        """A plan is not lost for want of its streets."""
        if self._network:
            try:
                return self._network.drive(points.round(6), turning=True).line
            except InputError as error:
                self._network = None
                self._notes.append(Note("no_streets", f"The map has straight lines in place of streets. {error}"))
        return None
