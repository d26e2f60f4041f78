"""Running the solver in a worker thread, while the calling thread keeps time.

Python delivers Ctrl-C to the main thread only, and not while that thread is inside a kernel.
"""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from typing import Any

from numba.core import event

from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.solver_thread import solver_thread

TICK_SECONDS = 0.02
REPORT_SECONDS = 0.25
GRACE_SECONDS = 0.6  # how long a stopped solver is waited for


def supervise(work: Callable[[], None], clock: Clock, report: Callable[[bool], None] | None = None) -> None:
    """Return when the work is done, is overdue, or is interrupted. `report` learns if kernels are compiling."""
    finished: Future[None] = Future()

    def run() -> None:
        try:
            work()
        except BaseException as error:
            finished.set_exception(error)
        else:
            finished.set_result(None)

    with off_the_clock(clock) as compiling:
        thread = solver_thread(run)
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


class _Pause(event.Listener):  # type: ignore[misc]
    """Stops the clock while kernels are compiled or loaded, which is start-up and not solving."""

    def __init__(self, clock: Clock) -> None:
        self._clock, self._depth, self._lock = clock, 0, threading.Lock()

    def on_start(self, _event: Any) -> None:
        with self._lock:
            self._depth += 1
            self._clock.pause()

    def on_end(self, _event: Any) -> None:
        with self._lock:
            self._depth = max(0, self._depth - 1)
            if not self._depth:
                self._clock.resume()


class _Signal(event.Listener):  # type: ignore[misc]
    def __init__(self, compiling: threading.Event) -> None:
        self._compiling = compiling

    def on_start(self, _event: Any) -> None:
        self._compiling.set()

    def on_end(self, _event: Any) -> None:
        pass


@contextmanager
def off_the_clock(clock: Clock) -> Iterator[threading.Event]:
    """Yields an event that is set once a kernel has to be compiled."""
    compiling = threading.Event()
    with (
        event.install_listener("numba:compiler_lock", _Pause(clock)),
        event.install_listener("numba:compile", _Signal(compiling)),
    ):
        yield compiling
