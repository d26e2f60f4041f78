"""Inside a worker process: it warms up, and then does one job at a time."""

import os
import signal
import threading
import traceback
from collections.abc import Callable
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any, Literal, NamedTuple

from fairvrp_kit.errors import InputError

STOP = "stop"


class JobError(Exception):
    """The job was lost through no fault of its input."""


class Message(NamedTuple):
    kind: Literal["ready", "progress", "done", "failed"]
    content: Any = None


class Caller(NamedTuple):
    """What a job knows of whoever waits for it."""

    stop: threading.Event
    tell: Callable[[object], None]


Work = Callable[[Caller], Any]


def main(pipe: Connection, warm_up: Callable[[], None]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which ends its workers
    jobs: SimpleQueue[tuple[Work, threading.Event]] = SimpleQueue()
    threading.Thread(target=_listen, args=(pipe, jobs), daemon=True).start()
    warm_up()
    while True:
        pipe.send(Message("ready"))
        work, stop = jobs.get()
        pipe.send(_outcome(work, Caller(stop, lambda progress: pipe.send(Message("progress", progress)))))
        for thread in threading.enumerate():
            if thread.name == "fairvrp-solver":  # one that has outlasted its run would slow the next job
                thread.join()


def _listen(pipe: Connection, jobs: "SimpleQueue[tuple[Work, threading.Event]]") -> None:
    stop = threading.Event()
    try:
        while True:
            if (order := pipe.recv()) == STOP:
                stop.set()
            else:
                stop = threading.Event()
                jobs.put((order, stop))
    finally:
        os._exit(0)  # the server is gone


def _outcome(work: Work, caller: Caller) -> Message:
    try:
        return Message("done", work(caller))
    except InputError as error:
        return Message("failed", InputError(str(error)))
    except Exception as error:
        traceback.print_exc()
        return Message("failed", JobError(f"An internal error ended the job: {type(error).__name__}."))
