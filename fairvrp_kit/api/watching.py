"""Running the solver in a worker thread, while this thread keeps time, saves plans and reports progress.

Python delivers Ctrl-C to the main thread only, and not while that thread is inside a kernel.
"""

import threading
import time
from concurrent.futures import Future, wait
from dataclasses import replace
from pathlib import Path
from typing import Protocol

import fairvrp_kit.components  # noqa: F401  (registers the bundled components)
from fairvrp_kit.api.compilation import off_the_clock
from fairvrp_kit.api.outcome import Outcome
from fairvrp_kit.api.request import Request
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.run import Run
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.formats.writing import write_result
from fairvrp_kit.problem.result import Result

TICK_SECONDS = 0.02
REPORT_SECONDS = 0.25
GRACE_SECONDS = 0.6  # how long a stopped solver is waited for
SAVE_FAILED = "The result could not be written to"


class Observer(Protocol):
    def compiling(self) -> None: ...

    def progress(self, result: Result) -> None: ...


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with the best `result` so far."""

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result


def watch(request: Request, folder: Path | None, observer: Observer | None = None) -> Result:
    clock = Clock(request.time_limit)
    clock.pause()
    workspace = Workspace(request.problem, clock, request.seed, request.threads, request.memory)
    run = Run(request.problem, request.budget, request.decimals, request.config, workspace)
    watcher = _Watcher(Outcome(request, run), clock, folder, observer)
    clock.resume()
    with off_the_clock(clock) as compiling:
        finished = _start(run)
        try:
            watcher.follow(finished, compiling)
        except KeyboardInterrupt:
            clock.interrupt()
            wait([finished], GRACE_SECONDS)
        except BaseException:
            clock.interrupt()
            raise
    if finished.done():
        finished.result()
    result = watcher.save(watcher.outcome.result(final=True))
    if clock.interrupted:
        raise Interrupted(result)
    return result


def save_failed(result: Result) -> bool:
    return any(note.startswith(SAVE_FAILED) for note in result.notes)


def _start(run: Run) -> Future[None]:
    finished: Future[None] = Future()

    def work() -> None:
        try:
            run.execute()
            finished.set_result(None)
        except BaseException as error:
            finished.set_exception(error)
        finally:
            run.workspace.close()

    # A daemon, so that a solver which does not stop cannot keep the process alive.
    threading.Thread(target=work, name="fairvrp-solver", daemon=True).start()
    return finished


class _Watcher:
    def __init__(
        self, outcome: Outcome, clock: Clock, folder: Path | None, observer: Observer | None
    ) -> None:
        self.outcome, self._clock, self._folder, self._observer = outcome, clock, folder, observer
        self._saved: Result | None = None

    def follow(self, finished: Future[None], compiling: threading.Event) -> None:
        next_report = time.monotonic() + REPORT_SECONDS
        while not wait([finished], TICK_SECONDS).done:
            self._clock.tick()
            if self._clock.elapsed > self._clock.time_limit + GRACE_SECONDS:
                return
            if time.monotonic() >= next_report and (self._folder or self._observer):
                self._report(compiling.is_set())
                next_report = time.monotonic() + REPORT_SECONDS

    def _report(self, compiling: bool) -> None:
        result = self.outcome.result(final=False)
        if self._saved is None or result.routes != self._saved.routes:
            self.save(result)
        if self._observer:
            if compiling:
                self._observer.compiling()
            self._observer.progress(result)

    def save(self, result: Result) -> Result:
        """A failed write becomes a note, so that the plan still reaches the user."""
        self._saved = result
        if self._folder is not None:
            try:
                write_result(result, self._folder)
            except OSError as error:
                failure = f"{SAVE_FAILED} {self._folder}: {error.strerror}. Choose another output_dir."
                return replace(result, notes=[*result.notes, failure])
        return result
