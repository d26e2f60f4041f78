"""Run a benchmark: python benchmarks/run.py SUITE DATA

DATA is the folder of public instances that docs/benchmarks.md describes. Each row is saved to
benchmarks/rows/SUITE.csv as it is measured, and rows that are already there are not measured again.
"""

import csv
import multiprocessing
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from suites import SUITES, Case

import fairvrp_kit as fk

ROWS = Path(__file__).with_name("rows")
KEY = ("budget", "algorithm", "backend", "threads", "time_limit")
FIGURES = ("status", "objective", "lower_bound", "min_distance", "min_distance_proved", "seconds")


def measure(case: Case, **changes: object) -> dict:
    Path("/proc/self/clear_refs").write_text("5")  # forget the peak memory of earlier cases
    result = fk.solve(case.path, **{key: getattr(case, key) for key in KEY} | changes)
    peak = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return {figure: getattr(result, figure) for figure in FIGURES} | {
        "tours_proved": all(route.tsp_optimal for route in result.routes),
        "nodes": result.stats["nodes"],
        "cuts": result.stats["cuts"],
        "megabytes": int(peak[1]) * 1024 // 10**6,
        "shortest_plan_range": result.shortest_plan and result.shortest_plan.objective,
        "peer_range": None,
    }


def measure_beside_peer(case: Case) -> dict:
    """The peer starts from our shortest plan, which it gets for free. Then both have a core and the same budget."""
    from fairvrp_kit.api.config import compose
    from fairvrp_kit.api.request import make_request
    from fairvrp_kit.api.watching import shortest_tours

    start = fk.solve(case.path, algorithm="heuristic", time_limit=case.time_limit, threads=1, overrides=["~finish"])
    request = make_request(case.path, compose([], {}, None))
    problem, routes = request.problem, [route.customers for route in start.routes]
    with new_process() as process:
        arrays = problem.distances.tolist(), problem.demands.tolist(), problem.capacity
        peer = process.submit(call_peer, *arrays, routes, start.budget, case.time_limit)
        row = measure(case, budget=start.budget)
        lengths = [tour.length for tour in shortest_tours(request, peer.result())]
    return row | {"peer_range": max(lengths) - min(lengths)}


def call_peer(*arguments: object) -> list:
    from peer import balance

    return balance(*arguments)


def new_process() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def main(suite: str, data: str) -> None:
    table = ROWS / f"{suite}.csv"
    ROWS.mkdir(exist_ok=True)
    rows = list(csv.DictReader(table.read_text().splitlines())) if table.exists() else []
    done = {tuple(row[key] for key in ("instance", *KEY)) for row in rows}
    for case in SUITES[suite](Path(data)):
        row = {"instance": case.path.stem} | {key: str(getattr(case, key)) for key in KEY}
        if tuple(row.values()) in done:
            continue
        row |= measure_beside_peer(case) if case.against_peer else measure(case)
        with table.open("a", newline="") as file:
            writer = csv.DictWriter(file, row, lineterminator="\n")
            if file.tell() == 0:
                writer.writeheader()
            writer.writerow(row)
        print(*row.values(), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
