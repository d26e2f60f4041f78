"""Record which kernels each kind of run calls: python scripts/record_kernels.py

Run it after changing a kernel's arguments, or when it is called. It takes about three minutes.
"""

import gc
import json
import os
import random
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from numba.core.registry import CPUDispatcher

import fairvrp_kit as fk
from fairvrp_kit.api import compiling, run
from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.kernels.ahead.calls import RECORD
from fairvrp_kit.kernels.ahead.signatures import describe
from fairvrp_kit.model.generator import generate

# The sizes are those from which a run calls other kernels: labelling, the padded bound, linked routes, no proof.
PLAIN = {"auto": (12, 28, 46, 64, 251), "heuristic": (12, 64), "cuts_lifting": (14,)}
WITH_WINDOWS = {"auto": (16, 46, 64, 251), "heuristic": (16, 64)}
WITH_SELECTION = {"auto": (10, 20, 64)}
STOPS_PER_ROUTE = 6
SECONDS = 10


def examples():
    for has_windows, selects, runs in (
        (False, False, PLAIN),
        (True, False, WITH_WINDOWS),
        (False, True, WITH_SELECTION),
        (True, True, WITH_SELECTION),
    ):
        yield from ((has_windows, selects, name, size) for name, sizes in runs.items() for size in sizes)


def with_windows(customers):
    stream = random.Random(customers)
    stops = [{"x": 50, "y": 50, "demand": 0, "earliest": 0, "latest": 900}]
    for _ in range(customers):
        x, y, opens = stream.randrange(100), stream.randrange(100), stream.randrange(600)
        stops.append({"x": x, "y": y, "demand": 1, "earliest": opens, "latest": opens + 200})
    return stops


def record(has_windows, selects, algorithm, customers):
    """The run's traits, and each call that reaches a kernel from Python with its seconds of compiling."""
    calls, on_new_types = [], CPUDispatcher._compile_for_args

    def noting(kernel, *arguments):
        started = time.thread_time()
        compiled = on_new_types(kernel, *arguments)
        types = [describe(kernel.typeof_pyval(argument)) for argument in arguments]
        name = f"{kernel.py_func.__module__}:{kernel.py_func.__name__}"
        calls.append((json.dumps({"kernel": name, "types": types}), time.thread_time() - started))
        return compiled

    gc.disable()
    CPUDispatcher._compile_for_args, run.compile_for = noting, lambda *_: []
    vehicles = max(customers // STOPS_PER_ROUTE, 3)
    keys = {"algorithm": algorithm, "budget": "110%", "time_limit": SECONDS, "threads": 1, "vehicles": vehicles}
    keys |= {"unserved": "allow"} if selects else {}
    keys |= {"capacity": STOPS_PER_ROUTE + 2} if has_windows else {}
    instance = with_windows(customers) if has_windows else generate("paper", customers, 0, vehicles)
    fk.solve(instance, **keys)
    if has_windows:  # only a vehicle with a break or a reload has ways to choose from
        lunch = fk.Vehicle(count=vehicles, break_=10, break_earliest=400, break_latest=500)
        fk.solve(instance, **keys | {"fleet": [lunch], "balance": "distance"})
    return compiling.traits_of(request_from_keys("solve", instance, **keys)), calls


def main():
    seconds, runs = {}, []
    with ProcessPoolExecutor(mp_context=get_context("spawn"), max_tasks_per_child=1) as processes:
        for traits, calls in processes.map(record, *zip(*examples(), strict=True)):
            for call, spent in calls:
                seconds[call] = max(seconds.get(call, 0.1), round(spent, 1))
            runs.append((traits, {call for call, _ in calls}))
    numbers = {call: number for number, call in enumerate(sorted(seconds))}
    lines = {
        "runs": [{"traits": traits, "calls": sorted(map(numbers.get, calls))} for traits, calls in runs],
        "calls": [{"seconds": seconds[call]} | json.loads(call) for call in numbers],
    }
    parts = (f'"{key}": [\n' + ",\n".join(map(compact, rows)) + "\n]" for key, rows in lines.items())
    RECORD.write_text("{" + ",\n".join(parts) + "}\n", encoding="utf-8")


def compact(row):
    return json.dumps(row, separators=(",", ":"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as empty_cache:
        os.environ["NUMBA_CACHE_DIR"] = empty_cache
        main()
