"""The solver's thread, which may outlast its run but not the interpreter.

Python kills a daemon thread that comes back from native code during shutdown, and C++ answers that with an abort.
"""

import atexit
import ctypes
import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

NAME = "fairvrp-solver"
POLL_SECONDS = 0.1
PATIENCE_SECONDS = 60  # a call that takes longer is stuck, and does not come back during shutdown either
PATIENCE_AFTER_CTRL_C = 0.5
INTERRUPTED = 130


def solver_thread(work: Callable[[], None]) -> threading.Thread:
    """A daemon, so that a solver which does not stop cannot keep the process alive."""
    return threading.Thread(target=work, name=NAME, daemon=True)


@atexit.register
def _end_solvers() -> None:
    interrupted = isinstance(getattr(sys, "last_value", None), KeyboardInterrupt)
    try:
        _stop_within(PATIENCE_AFTER_CTRL_C if interrupted else PATIENCE_SECONDS)
    except KeyboardInterrupt:
        _leave_at_once()
    if interrupted and _running():
        _leave_at_once()


def _stop_within(seconds: float) -> None:
    """Each thread gets an exception at its next line of Python, which is once its native call has returned."""
    deadline = time.monotonic() + seconds
    while (threads := _running()) and time.monotonic() < deadline:
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(threads[0].ident or 0), ctypes.py_object(SystemExit))
        threads[0].join(POLL_SECONDS)


def _running() -> list[threading.Thread]:
    return [thread for thread in threading.enumerate() if thread.name == NAME and thread.is_alive()]


def _leave_at_once() -> None:
    with suppress(OSError, ValueError):
        sys.stdout.flush()
    os._exit(INTERRUPTED)
