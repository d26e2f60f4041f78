"""One process of those that compile."""

import gc
import json
from pathlib import Path

from filelock import FileLock, Timeout

from fairvrp_kit.kernels.ahead.calls import Call, Lengths
from fairvrp_kit.kernels.ahead.processes import name_of
from fairvrp_kit.kernels.cache_files import cache_folder, is_kept

PATIENCE_SECONDS = 120  # for a kernel that another process has begun


def main(job: str) -> None:
    gc.disable()  # collections would keep walking numba's objects, and this process ends soon
    calls = [Call(number, Lengths(*lengths)) for number, lengths in json.loads(job)]
    if folder := cache_folder():
        for patience in (0, PATIENCE_SECONDS):
            for call in calls:
                _compile(call, folder, patience)


def _compile(call: Call, folder: Path, patience: float) -> None:
    name = name_of(call)
    try:
        with FileLock((folder / name).with_suffix(".lock"), timeout=patience):
            if not is_kept(name):
                call.kernel.compile(call.signature)
    except Timeout:
        return
