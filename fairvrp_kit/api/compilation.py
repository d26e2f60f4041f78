"""Keeping numba's compiler off the clock, and telling the user about it."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import event

from fairvrp_kit.engine.clock import Clock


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
