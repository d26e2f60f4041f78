"""A crash, a runaway or a caller that leaves costs only its own job."""

import asyncio
import os
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from serving import wait_until

from fairvrp_kit.service import limits, pool
from fairvrp_kit.service.pool import BusyError, Pool
from fairvrp_kit.service.worker import JobError


def nothing():
    pass


def process_id(caller):
    return os.getpid()


def crash(caller):
    os._exit(9)


def slip(caller):
    return 1 / 0


def run_away(caller):
    caller.tell("begun")
    time.sleep(1000)


def until_stopped(caller):
    caller.tell("begun")
    return caller.stop.wait(1000)


@pytest.fixture
def workers(monkeypatch):
    monkeypatch.setattr(pool, "RESTART_SECONDS", 0)
    made = Pool(1, nothing)
    yield made
    made.close()


def awaited(coroutine):
    """In another thread, since the browser of other tests keeps a loop running in this one."""
    with ThreadPoolExecutor() as thread:
        return thread.submit(asyncio.run, coroutine).result()


def outcome(workers, work):
    return awaited(workers.submit(work).outcome())


@pytest.mark.parametrize(
    ("work", "cause", "survives"),
    [(crash, "lost its worker", False), (run_away, "past its time limit", False), (slip, "ZeroDivisionError", True)],
)
def test_a_job_that_goes_wrong_is_told_so_and_the_next_is_done(workers, monkeypatch, work, cause, survives):
    first = outcome(workers, process_id)
    with monkeypatch.context() as patch:
        patch.setattr(limits, "OVERTIME_SECONDS", 0.2 if work is run_away else 100)
        with pytest.raises(JobError, match=cause):
            outcome(workers, work)
    assert (outcome(workers, process_id) == first) == survives


@pytest.mark.parametrize(("work", "survives"), [(until_stopped, True), (run_away, False)])
def test_a_job_that_nobody_waits_for_is_stopped_or_else_killed(workers, monkeypatch, work, survives):
    first = outcome(workers, process_id)
    monkeypatch.setattr(pool, "WINDING_DOWN_SECONDS", 100 if survives else 1)
    job = workers.submit(work)
    wait_until(lambda: job.progress)
    with pytest.raises(TimeoutError):
        awaited(asyncio.wait_for(job.outcome(), 0.01))
    assert (outcome(workers, process_id) == first) == survives


def test_the_queue_has_a_length_and_a_time(workers, monkeypatch):
    running = workers.submit(until_stopped)
    wait_until(lambda: running.progress)
    waiting = [workers.submit(process_id) for _ in range(limits.QUEUE_LENGTH)]
    with pytest.raises(BusyError, match="32 requests are waiting"):
        workers.submit(process_id)
    monkeypatch.setattr(limits, "QUEUE_SECONDS", 0.01)
    with pytest.raises(BusyError, match="No worker came free"):
        awaited(waiting[0].outcome())
    last = workers.submit(process_id)
    running.is_stopping = True
    assert last.future.result(100) == waiting[1].future.result()
