"""Run benchmarks: python benchmarks/run.py DATA SUITE...

DATA is the folder of public instances that docs/benchmarks.md describes. The rows go to benchmarks/rows/SUITE.csv.
Each is saved as it is measured, and is not measured again.
"""

import csv
import sys
from pathlib import Path

from cases import KEY
from experiments import EXPERIMENTS, run_experiment, run_measures
from suites import SUITES

ROWS = Path(__file__).with_name("rows")


def run_suite(name: str, data: Path, table: Path) -> None:
    cases, measure = SUITES[name]
    rows = list(csv.DictReader(table.read_text().splitlines())) if table.exists() else []
    done = {tuple(row[key] for key in ("instance", *KEY)) for row in rows}
    for case in cases(data):
        row = {"instance": case.path.stem} | {key: str(getattr(case, key)) for key in KEY}
        if tuple(row.values()) in done:
            continue
        row |= measure(case)
        with table.open("a", newline="") as file:
            writer = csv.DictWriter(file, row, lineterminator="\n")
            if file.tell() == 0:
                writer.writeheader()
            writer.writerow(row)
        print(*row.values(), flush=True)


if __name__ == "__main__":
    known, names = {*EXPERIMENTS, *SUITES, "measures"}, sys.argv[2:]
    if not names or not known.issuperset(names):
        sys.exit(f"{__doc__}\nThe suites are: {', '.join(sorted(known))}.")
    for suite in names:
        run = run_measures if suite == "measures" else run_experiment if suite in EXPERIMENTS else run_suite
        run(suite, Path(sys.argv[1]), ROWS / f"{suite}.csv")
