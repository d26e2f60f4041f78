"""The suites on public instances: how far proofs reach."""

import csv
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from cases import Case, of_file

import fairvrp_kit as fk

BUDGETS = ("101%", "105%", "110%")
DEMO = "+algorithm=cuts_lifting instance=A-n25"
# Every second of ten instances on which no setting of the heuristic was tuned.
TOO_LARGE = ("B/B-n78-k10", "P/P-n101-k4", "M/M-n151-k12", "ORTEC/ORTEC-n242-k12", "Loggi/Loggi-n401-k23")


def first_run(data: Path) -> Iterator[dict]:
    """Whole commands, in a new process each. Then the other suites' kernels are compiled ahead."""
    with TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "fairvrp_kit", *DEMO.split()]
        run = partial(subprocess.run, command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        for kernels in ("none yet", "compiled"):
            yield {"kernels": kernels, "seconds": _seconds(lambda: run(env=os.environ | {"NUMBA_CACHE_DIR": folder}))}
    subprocess.run([sys.executable, "-m", "fairvrp_kit.kernels.ahead"], check=True)


def paper_cases(data: Path) -> Iterator[Case]:
    for customers, budget, number in product((15, 20, 25), BUDGETS, range(20)):
        yield of_file(_paper_file(data, customers, number), budget=budget)


def smallest_cases(data: Path) -> Iterator[Case]:
    for number, budget in enumerate(BUDGETS):
        yield of_file(_paper_file(data, 15, number), budget=budget, time_limit=15)


def certified_cases(data: Path) -> Iterator[Case]:
    for customers, number in product((20, 25, 30), range(9)):
        yield of_file(_paper_file(data, customers, number), budget=BUDGETS[number % 3])


def certified(case: Case) -> dict:
    """Each time is that of the whole call, with reading the instance and writing the result."""
    with TemporaryDirectory() as folder:
        solve = partial(fk.solve, case.instance, output_dir=folder, report=False, **case.all_keys)
        solve(certify=True)  # the first call loads kernels
        row = {"instance": case.name, "claim": fk.verify(case.instance, certificate=folder, **case.keys).claim}
        return row | {
            "solving": _seconds(solve),
            "writing": _seconds(partial(solve, certify=True)),
            "checking": _seconds(partial(fk.verify, case.instance, certificate=folder, **case.keys)),
            "bytes": Path(folder, "certificate.json.gz").stat().st_size,
        }


def public(data: Path) -> Iterator[Case]:
    return (of_file(path, budget="105%") for path, customers, _ in _public_files(data) if customers <= 45)


def bounds(data: Path) -> Iterator[Case]:
    """Every third of the instances below 70 customers, and all from there."""
    short = [(path, customers) for path, customers, vehicles in _public_files(data) if customers <= 11 * vehicles]
    yield from [_at_best_known(path) for path, customers in short if 46 <= customers < 70][::3]
    yield from [_at_best_known(path) for path, customers in short if 70 <= customers <= 100]


def too_large(data: Path) -> Iterator[Case]:
    for name in TOO_LARGE:
        yield of_file(data / "public" / f"{name}.vrp", algorithm="heuristic", threads=1, time_limit=10)


def solomon(data: Path) -> Iterator[Case]:
    """The classes with short routes, cut to their first customers. The larger the size, the thinner the sample."""
    optima = list(csv.DictReader((data / "windows" / "optima.csv").read_text().splitlines()))
    for customers, step in ((25, 1), (50, 4), (100, 8)):
        rows = [row for row in optima if int(row["customers"]) == customers and re.match(r"\D+1", row["instance"])]
        for row in rows[::step]:
            instance = _first_customers(fk.read(data / "windows" / "solomon" / f"{row['instance']}.vrp"), customers)
            keys = {"budget": "105%", "decimals": 1, "rounding": "down", "vehicles": int(row["vehicles"])}
            yield Case(f"{row['instance']}-{customers}", instance, keys, float(row["distance"]))


def _paper_file(data: Path, customers: int, number: int) -> Path:
    return data / "paper" / "instances" / f"n{customers}_k5_{number}.txt"


def _public_files(data: Path) -> Iterator[tuple[Path, int, int]]:
    for path in sorted((data / "public").glob("[ABEP]/*.vrp")):
        stops, vehicles = map(int, re.findall(r"\d+", path.stem))
        yield path, stops - 1, vehicles


def _at_best_known(path: Path) -> Case:
    """The fleet of the best known plan, and 105% of its distance."""
    solution = path.with_suffix(".sol").read_text()
    (cost,) = re.findall(r"Cost\s+(\d+)", solution, flags=re.IGNORECASE)
    return of_file(path, vehicles=solution.count("Route"), budget=int(cost) * 105 // 100)


def _first_customers(whole: fk.Instance, customers: int) -> fk.Instance:
    first = slice(customers + 1)
    model = replace(whole.model, stops=whole.model.stops[first])
    return replace(whole, model=model, distances=whole.distances[first, first], coordinates=whole.coordinates[first])


def _seconds(call: Callable[[], object]) -> float:
    started = time.perf_counter()
    call()
    return round(time.perf_counter() - started, 3)
