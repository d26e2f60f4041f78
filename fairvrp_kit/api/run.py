"""Solving a request, while its best plan so far is saved and shown."""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from fairvrp_kit.api.compiling import compile_for
from fairvrp_kit.api.listener import Listener
from fairvrp_kit.api.reporter import Observer, Reporter
from fairvrp_kit.api.result import ResultMaker
from fairvrp_kit.engine.audit import Audit, Audits
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.frontier import FrontierRun
from fairvrp_kit.engine.registry import backend_maker
from fairvrp_kit.engine.run import Run
from fairvrp_kit.engine.shortest_run import NoRun, ShortestRun
from fairvrp_kit.engine.timekeeper import supervise
from fairvrp_kit.engine.tours.cache import TourCache
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.results.lock import sole_use_of
from fairvrp_kit.planning.preparation import Prepared, prepare
from fairvrp_kit.planning.request import Request
from fairvrp_kit.recorders.choosing import recorders_for
from fairvrp_kit.recorders.recorder import Recorder
from fairvrp_kit.report.folder import check_room, save_failure
from fairvrp_kit.report.notebook import ShownResult

_RUN_FOR_TASK: dict[str, type[ShortestRun]] = {"frontier": FrontierRun, "verify": ShortestRun}


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with the best `results` so far."""

    def __init__(self, results: list[ShownResult]) -> None:
        super().__init__()
        self.results = results


class NotSavedError(InputError):
    """The output folder did not take the `results`."""

    results: list[ShownResult]


def watch(
    request: Request, folder: Path | None, observer: Observer | None = None, audit: Audit | None = None
) -> list[ShownResult]:
    """Solve, and return one result, or one for each point of a frontier."""
    recorders = recorders_for(request)
    if folder:
        check_room(folder, request.settings, request.instance)
    notes = compile_for(request, observer.compiled if observer else lambda share: None)
    request = replace(request, notes=(*request.notes, *notes))
    clock = Clock(request.settings.time_limit)
    listener = observer if isinstance(observer, Listener) else Listener()

    def while_preparing(compiling: bool) -> None:
        listener.check()
        if observer and compiling:
            observer.compiling()

    prepared = prepare(request, clock, while_preparing)
    clock.pause()
    run = run_of(prepared, clock, recorders, audit)

    def work() -> None:
        try:
            for routes in prepared.first_plans:
                run.suggest(routes)
            run.execute()
        finally:
            run.workspace.close()

    with sole_use_of(folder) if folder else nullcontext():
        reporter = Reporter(prepared.request, ResultMaker(prepared, run), folder, observer, recorders)
        clock.resume()
        supervise(work, clock, reporter.report if folder or observer else None)
        results = reporter.finish(clock.interrupted and not listener.accepts)
    if failure := save_failure(results[-1]):
        error = NotSavedError(failure)
        error.results = results
        raise error
    if clock.interrupted and not listener.has_ended_run:
        raise Interrupted(results)
    return results


def run_of(
    prepared: Prepared, clock: Clock, recorders: Sequence[Recorder] = (), audit: Audit | None = None
) -> ShortestRun:
    request, problem = prepared.request, prepared.narrowed.problem
    settings, config = request.settings, request.config
    tours = TourCache(problem, clock, backend_maker(config))
    workspace = Workspace(tours, clock, settings.seed, settings.threads, settings.memory)
    workspace.audit = Audits([*recorders, audit] if audit else list(recorders))
    for recorder in recorders:
        config = recorder.adjusted(config)
    kind = _RUN_FOR_TASK.get(settings.task, Run) if prepared.has_selection else NoRun
    run = kind(problem, request.budget, config, workspace)
    is_planners = bool(request.instance.names or request.instance.fleet)  # a benchmark file has neither
    run.advises = is_planners and settings.task != "frontier"  # whose budgets are not the user's
    workspace.ends_when_done = settings.ends_when_done and request.instance.origin != "benchmark"
    return run
