"""The suites that are experiments of the product. They run as sweeps, a core to each run, and resume as sweeps do."""

import csv
import subprocess
import sys
from pathlib import Path

SWEEPS = Path(__file__).with_name("sweeps")
COLUMNS = "instance budget algorithm status objective lower_bound min_distance min_distance_proved seconds nodes cuts"
EXPERIMENTS = ("table1", "paper_ablations", "window_ablations")


def run_experiment(name: str, data: Path, table: Path) -> None:
    instances = data / "paper" / "instances"
    _sweep(name, f"instance={instances}")
    if name == "table1":  # the window search is fast enough for all the instances of 25 customers
        _sweep(name, f"instance={instances}/n25_*", "algorithm=window")
    with (SWEEPS / name / "runs.csv").open() as runs, table.open("w", newline="") as rows:
        writer = csv.DictWriter(rows, COLUMNS.split(), extrasaction="ignore", lineterminator="\n")
        writer.writeheader()
        writer.writerows(csv.DictReader(runs))


def _sweep(name: str, *words: str) -> None:
    command = [sys.executable, "-m", "fairvrp_kit", f"+experiment={name}", "hydra/launcher=joblib"]
    subprocess.run([*command, f"output_dir={SWEEPS / name}", *words], check=True)
