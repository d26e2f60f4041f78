"""A sweep's other processes: one that is killed does not cost the rest, and none is left behind on this machine."""

from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any
from unittest.mock import patch

import psutil

from fairvrp_kit.errors import InputError


class LostWorkerError(Exception):
    """A run's process ended without an answer. The launcher has no other run under way."""


@contextmanager
def watching_workers(plugin: str | None) -> Iterator[None]:
    if plugin == "submitit":
        with _watching_submitit():
            yield
    else:
        try:
            yield  # joblib ends all its workers on any error or interruption
        except BrokenExecutor:
            raise LostWorkerError from None


@contextmanager
def _watching_submitit() -> Iterator[None]:
    """Hydra's launcher gives up at the first lost job while others still run, and shows its jobs to nobody."""
    submitit = import_module("submitit")
    submit = submitit.Executor.map_array
    earlier = set(_descendants())

    def submit_and_wait(executor: Any, *arguments: Any) -> Any:
        try:
            jobs = submit(executor, *arguments)
        except submitit.core.utils.FailedJobError as error:
            raise InputError(
                f"The cluster refuses the runs: {error!s:.300}. Check hydra.launcher's settings."
            ) from None
        for job in jobs:
            job.wait()
        # submitit would first wait for a cluster's slow file system.
        if any(isinstance(job, submitit.LocalJob) and not job.paths.result_pickle.exists() for job in jobs):
            raise LostWorkerError
        return jobs

    try:
        with patch.object(submitit.Executor, "map_array", submit_and_wait):
            yield
    except submitit.core.utils.UncompletedJobError:
        raise LostWorkerError from None
    except KeyboardInterrupt:
        for process in set(_descendants()) - earlier:
            with suppress(psutil.Error):
                process.kill()  # its workers ignore SIGTERM
        raise


def _descendants() -> list[psutil.Process]:
    return psutil.Process().children(recursive=True)
