"""Processes that compile side by side, since numba compiles one function at a time in each.

They meet only in the cache's folder, so those of several runs share the work too. Whatever they fail to compile, the
run compiles when it first calls it.
"""

import json
import math
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache

from fairvrp_kit.kernels.ahead.calls import Call
from fairvrp_kit.kernels.cache_files import is_kept

POLL_SECONDS = 0.1
# The worker must find this very copy of the package, wherever the run found it.
_WORKER = "import sys; sys.path[:] = sys.argv[2:]; from fairvrp_kit.kernels.ahead.worker import main; main(sys.argv[1])"


def not_compiled(calls: Sequence[Call]) -> list[Call]:
    """The slowest first."""
    return sorted((call for call in calls if not is_kept(name_of(call))), key=lambda call: -call.seconds)


def compile_ahead(missing: Sequence[Call], cores: int, show: Callable[[float], None]) -> None:
    """`show` is told the share that is done."""
    total = sum(call.seconds for call in missing)
    useful = math.ceil(total / max(call.seconds for call in missing))  # more would only wait for the longest
    workers: list[subprocess.Popen[bytes]] = []
    try:
        with suppress(OSError):
            workers.extend(_start(missing) for _ in range(min(cores, useful)))
        for worker in workers:
            while not _has_ended(worker):
                show(sum(call.seconds for call in missing if is_kept(name_of(call))) / total)
    finally:
        for worker in workers:
            worker.kill()
            worker.wait()


@cache
def name_of(call: Call) -> str:
    return call.kernel._cache.name_for(call.signature)


def _start(calls: Sequence[Call]) -> "subprocess.Popen[bytes]":
    command = [sys.executable, "-c", _WORKER, json.dumps(calls), *map(str, sys.path)]
    return subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def _has_ended(worker: "subprocess.Popen[bytes]") -> bool:
    with suppress(subprocess.TimeoutExpired):
        worker.wait(POLL_SECONDS)
    return worker.returncode is not None
