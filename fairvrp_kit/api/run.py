"""Solving a request, while its best plan so far is saved and shown."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Protocol

from fairvrp_kit.api.fleet_size import with_fleet_chosen
from fairvrp_kit.api.request import Request, make_request
from fairvrp_kit.api.result import Outcome
from fairvrp_kit.api.settings import compose
from fairvrp_kit.engine.audit import Audit
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.frontier import FrontierRun
from fairvrp_kit.engine.registry import backend_maker
from fairvrp_kit.engine.run import Run
from fairvrp_kit.engine.shortest_run import ShortestRun
from fairvrp_kit.engine.timekeeper import supervise
from fairvrp_kit.engine.tours.rounds import tour_store
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.kernels.jit import cache_notes, compiled_marker
from fairvrp_kit.problem.generator import generate
from fairvrp_kit.problem.result import Result
from fairvrp_kit.report.figures import load_in_background
from fairvrp_kit.report.folder import failure_note, protect_inputs, save_progress, save_views
from fairvrp_kit.report.notebook import ShownResult

LONG_RUN_SECONDS = 1
_RUN_FOR_TASK: dict[str, type[ShortestRun]] = {"frontier": FrontierRun, "verify": ShortestRun}


class Observer(Protocol):
    def compiling(self) -> None: ...

    def progress(self, result: Result) -> None: ...


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with the best `results` so far."""

    def __init__(self, results: list[ShownResult]) -> None:
        super().__init__()
        self.results = results


def watch(
    request: Request, folder: Path | None, observer: Observer | None = None, audit: Audit | None = None
) -> list[ShownResult]:
    """Solve, and return one result, or one for each point of a frontier."""
    if folder:
        protect_inputs(request.config, folder)
    request = replace(request, notes=(*request.notes, *cache_notes()))
    clock = Clock(request.time_limit)
    first_plan: Sequence[Sequence[int]] = ()
    if request.fleet.is_limit:
        request, first_plan = with_fleet_chosen(request, clock)
    clock.pause()
    tours = tour_store(request.problem, clock, backend_maker(request.config))
    workspace = Workspace(tours, clock, request.seed, request.threads, request.memory)
    workspace.audit = audit or workspace.audit
    kind = _RUN_FOR_TASK.get(request.config["task"], Run)
    run = kind(request.problem, request.budget, request.config, workspace)
    reporter = _Reporter(request, Outcome(request, run), folder, observer)
    clock.resume()

    def work() -> None:
        try:
            run.suggest(first_plan)
            run.execute()
        finally:
            workspace.close()

    supervise(work, clock, reporter.report if folder or observer else None)
    results = reporter.finish()
    if clock.interrupted:
        raise Interrupted(results)
    return results


class _Reporter:
    def __init__(self, request: Request, outcome: Outcome, folder: Path | None, observer: Observer | None) -> None:
        self._request, self._outcome, self._folder, self._observer = request, outcome, folder, observer
        self._saved: object = None
        self._history: list[tuple[float, float | None, float | None]] = []

    def report(self, compiling: bool) -> None:
        results = self._outcome.results(final=False)
        last, plans = results[-1], [result.routes for result in results]
        if not self._history or self._history[-1][1:] != (last.objective, last.lower_bound):
            self._history.append((last.seconds, last.objective, last.lower_bound))
        if self._folder and plans != self._saved:
            with suppress(OSError):  # the last write tells the user
                save_progress(results, self._folder)
            self._saved = plans
        if self._folder and self._request.config["report"] and last.routes and last.seconds > LONG_RUN_SECONDS:
            load_in_background()
        if self._observer:
            if compiling:
                self._observer.compiling()
            self._observer.progress(last)

    def finish(self) -> list[ShownResult]:
        """A failed write becomes a note, so that the plan still reaches the user."""
        results = self._outcome.results(final=True)
        if self._folder:
            try:
                save_progress(results, self._folder)
                save_views(results, self._request.instance, self._history, self._folder)
            except OSError as error:
                results[-1] = replace(results[-1], notes=[*results[-1].notes, failure_note(self._folder, error)])
        return results


# Between them, these tiny runs call every kernel: listing, labelling, the paper's parts, long routes and padding.
_RUNS = (
    ("window_no_cover", 14, 3),
    ("window_labelling", 14, 3),
    ("cuts_lifting", 9, 3),
    ("auto", 70, 2),
    ("auto", 46, 12),
)


def warm_up(announce: Callable[[], None]) -> None:
    marker = compiled_marker()
    if marker is None or marker.exists():  # without a cache, each process compiles only what it needs
        return
    announce()
    for algorithm, customers, vehicles in _RUNS:
        config = compose([f"algorithm={algorithm}"], {"budget": "120%", "time_limit": 2}, None)
        watch(make_request(generate("paper", customers, 0, vehicles), config), None)
    with suppress(OSError):
        marker.touch()
