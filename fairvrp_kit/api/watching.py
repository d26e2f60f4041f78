"""Running the solver in a worker thread, while this thread keeps time, saves plans and reports progress.

Python delivers Ctrl-C to the main thread only, and not while that thread is inside a kernel.
"""

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Protocol

import fairvrp_kit.components  # noqa: F401  (registers the bundled components)
from fairvrp_kit.api.compilation import off_the_clock
from fairvrp_kit.api.outcome import Outcome
from fairvrp_kit.api.request import Request
from fairvrp_kit.api.saving import protect_inputs, save_progress, save_views
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.frontier import FrontierRun
from fairvrp_kit.engine.run import Run
from fairvrp_kit.engine.tours import Tour, Tours
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.problem.result import Result
from fairvrp_kit.report.figures import load_in_background
from fairvrp_kit.report.notebook import ShownResult

TICK_SECONDS = 0.02
REPORT_SECONDS = 0.25
LONG_RUN_SECONDS = 1
GRACE_SECONDS = 0.6  # how long a stopped solver is waited for
SOLVER_THREAD = "fairvrp-solver"
_SAVE_FAILED = "The result could not be written to"


class Observer(Protocol):
    def compiling(self) -> None: ...

    def progress(self, result: Result) -> None: ...


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with the best `results` so far."""

    def __init__(self, results: list[ShownResult]) -> None:
        super().__init__()
        self.results = results


def watch(request: Request, folder: Path | None, observer: Observer | None = None) -> list[ShownResult]:
    """Solve, and return one result, or one for each point of a frontier."""
    if folder:
        protect_inputs(request.config, folder)
    clock = Clock(request.time_limit)
    clock.pause()
    workspace = Workspace(request.problem, clock, request.seed, request.threads, request.memory)
    kind = FrontierRun if request.config["task"] == "frontier" else Run
    run = kind(request.problem, request.budget, request.config, workspace)
    reporter = _Reporter(request, Outcome(request, run), folder, observer)
    clock.resume()

    def work() -> None:
        try:
            run.execute()
        finally:
            workspace.close()

    _supervise(work, clock, reporter.report if folder or observer else None)
    results = reporter.finish()
    if clock.interrupted:
        raise Interrupted(results)
    return results


def shortest_tours(request: Request, routes: Sequence[Sequence[int]]) -> list[Tour]:
    """Within the time limit. A tour that it did not reach is the route itself, unproved."""
    clock = Clock(request.time_limit)
    tours = Tours(request.problem, clock)
    found = [Tour(tuple(route), request.problem.length(route), proved=not route) for route in routes]

    def work() -> None:
        for index, route in enumerate(routes):
            if route:
                found[index] = tours.shortest(route)

    _supervise(work, clock, None)
    if clock.interrupted:
        raise KeyboardInterrupt
    return found


def save_failed(result: Result) -> bool:
    return any(note.startswith(_SAVE_FAILED) for note in result.notes)


def _supervise(work: Callable[[], None], clock: Clock, report: Callable[[bool], None] | None) -> None:
    """Return when the work is done, is overdue, or is interrupted. `report` learns if kernels are compiling."""
    finished: Future[None] = Future()

    def run() -> None:
        try:
            work()
            finished.set_result(None)
        except BaseException as error:
            finished.set_exception(error)

    with off_the_clock(clock) as compiling:
        # A daemon, so that a solver which does not stop cannot keep the process alive.
        thread = threading.Thread(target=run, name=SOLVER_THREAD, daemon=True)
        next_report = time.monotonic() + TICK_SECONDS
        try:
            thread.start()
            while not wait([finished], TICK_SECONDS).done and clock.elapsed < clock.time_limit + GRACE_SECONDS:
                clock.tick()
                if report and time.monotonic() >= next_report:
                    report(compiling.is_set())
                    next_report = time.monotonic() + min(REPORT_SECONDS, clock.elapsed / 10)  # often, in a short run
        except KeyboardInterrupt:
            clock.interrupt()
            wait([finished], GRACE_SECONDS)
        except BaseException:
            clock.interrupt()
            raise
    if finished.done():
        thread.join()
        finished.result()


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
        try:
            if self._folder:
                save_progress(results, self._folder)
                save_views(results, self._request.instance, self._history, self._folder)
        except OSError as error:
            failure = f"{_SAVE_FAILED} {self._folder}: {error.strerror}. Choose another output_dir."
            results[-1] = replace(results[-1], notes=[*results[-1].notes, failure])
        return results
