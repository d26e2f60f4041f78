"""Run a benchmark: python benchmarks/run.py SUITE DATA

DATA is the folder of public instances that docs/benchmarks.md describes. Each row is saved to
benchmarks/rows/SUITE.csv as it is measured, and rows that are already there are not measured again.
"""

import csv
import multiprocessing
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from suites import SUITES, Case

import fairvrp_kit as fk

ROWS = Path(__file__).with_name("rows")
KEY = ("instance", "budget", "algorithm", "backend", "threads", "time_limit")
FIGURES = ("status", "objective", "lower_bound", "min_distance", "min_distance_proved", "seconds")


def measure(case: Case) -> dict:
    Path("/proc/self/clear_refs").write_text("5")  # forget the peak memory of earlier cases
    keys = case._asdict()
    result = fk.solve(keys.pop("path"), **keys)
    return {figure: getattr(result, figure) for figure in FIGURES} | {
        "tours_proved": all(route.tsp_optimal for route in result.routes),
        "nodes": result.stats["nodes"],
        "cuts": result.stats["cuts"],
        "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024,
    }


def main(suite: str, data: str) -> None:
    table = ROWS / f"{suite}.csv"
    ROWS.mkdir(exist_ok=True)
    rows = list(csv.DictReader(table.read_text().splitlines())) if table.exists() else []
    done = {tuple(row[key] for key in KEY) for row in rows}
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as worker:
        for case in SUITES[suite](Path(data)):
            row = {"instance": case.path.stem} | {key: str(getattr(case, key)) for key in KEY[1:]}
            if tuple(row.values()) in done:
                continue
            row |= worker.submit(measure, case).result()
            with table.open("a", newline="") as file:
                writer = csv.DictWriter(file, row, lineterminator="\n")
                if file.tell() == 0:
                    writer.writeheader()
                writer.writerow(row)
            print(*row.values(), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
