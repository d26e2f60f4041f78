"""Warm worker processes behind a short queue. One that dies or overruns is replaced, and costs only its own job."""

import asyncio
import multiprocessing
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from queue import Empty, Queue
from typing import Any

from fairvrp_kit.service import limits, worker
from fairvrp_kit.service.worker import JobError, Work

POLL_SECONDS = 0.05
WINDING_DOWN_SECONDS = 5  # for a job that is over, or that nobody waits for
RESTART_SECONDS = 0.5


class BusyError(Exception):
    """The job was not begun, and may be sent again."""


@dataclass
class Job:
    work: Work
    seconds: float  # from its start, until its worker is killed
    progress: Any = None  # the last that it has told
    reports: int = 0
    is_stopping: bool = False
    future: Future[Any] = field(default_factory=Future)

    async def outcome(self) -> Any:
        waiter = asyncio.wrap_future(self.future)
        try:
            await asyncio.wait([waiter], timeout=limits.QUEUE_SECONDS)
            if self.future.cancel():
                raise BusyError(f"No worker came free within {limits.QUEUE_SECONDS} seconds. Try again later.")
            return await waiter
        except asyncio.CancelledError:
            waiter.cancel()
            self.is_stopping, self.seconds = True, 0
            raise


class Pool:
    def __init__(self, size: int, warm_up: Callable[[], None]) -> None:
        self._warm_up = warm_up
        self._queue: Queue[Job] = Queue()
        self._warm: set[Connection] = set()
        self._closed = threading.Event()
        for _ in range(size):
            threading.Thread(target=self._keep_worker, daemon=True).start()

    @property
    def can_work(self) -> bool:
        return bool(self._warm)

    def check_room(self) -> None:
        with self._queue.mutex:
            waiting = sum(not job.future.cancelled() for job in self._queue.queue)
        if waiting >= limits.QUEUE_LENGTH:
            raise BusyError(f"{waiting} requests are waiting, which is the limit. Try again later.")

    def submit(self, work: Work, seconds: float = 0) -> Job:
        """`seconds` is the job's own limit on its search."""
        self.check_room()
        self._queue.put(job := Job(work, seconds + limits.OVERTIME_SECONDS))
        return job

    def close(self) -> None:
        """The workers are daemons, and end with this process."""
        self._closed.set()

    def _keep_worker(self) -> None:
        spawning = multiprocessing.get_context("spawn")  # a fork would copy the server's threads and sockets
        while not self._closed.is_set():
            pipe, far_end = spawning.Pipe()
            process = spawning.Process(target=worker.main, args=(far_end, self._warm_up), daemon=True)
            process.start()
            far_end.close()
            with suppress(EOFError, OSError), pipe:
                self._feed(pipe)
            self._warm.discard(pipe)
            process.kill()
            process.join()
            self._closed.wait(RESTART_SECONDS)

    def _feed(self, pipe: Connection) -> None:
        """Until the worker is lost. It says when it is ready, and while it is idle its pipe stirs only if it dies."""
        pipe.recv()
        self._warm.add(pipe)
        while not (self._closed.is_set() or pipe.poll()):
            try:
                job = self._queue.get(timeout=POLL_SECONDS)
            except Empty:
                continue
            if job.future.set_running_or_notify_cancel():
                _perform(job, pipe)
                if not pipe.poll(WINDING_DOWN_SECONDS):
                    return
                pipe.recv()


def _perform(job: Job, pipe: Connection) -> None:
    started, stopped = time.monotonic(), None
    try:
        pipe.send(job.work)
        while not job.future.done():
            if job.is_stopping and stopped is None:
                pipe.send(worker.STOP)
                stopped = time.monotonic()
            if time.monotonic() > max(started + job.seconds, (stopped or 0) + WINDING_DOWN_SECONDS):
                raise TimeoutError
            if pipe.poll(POLL_SECONDS):
                _note(job, pipe.recv())
    except (EOFError, OSError) as error:
        cause = "ran far past its time limit" if isinstance(error, TimeoutError) else "lost its worker process"
        job.future.set_exception(JobError(f"The job {cause}, and was ended. It can be tried again."))
        raise


def _note(job: Job, message: worker.Message) -> None:
    if message.kind == "progress":
        job.progress = message.content
        job.reports += 1
    elif message.kind == "done":
        job.future.set_result(message.content)
    else:
        job.future.set_exception(message.content)
