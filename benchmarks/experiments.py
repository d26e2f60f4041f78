"""The suites that are experiments of the product. They run as sweeps, a core to each run, and resume as sweeps do."""

import csv
import shutil
import subprocess
import sys
from pathlib import Path

SWEEPS = Path(__file__).with_name("sweeps")
COLUMNS = "instance budget algorithm status objective lower_bound min_distance min_distance_proved seconds nodes cuts"
# Each experiment runs as it is, and then once more on these files, with these changes.
EXPERIMENTS = {
    # The window search is fast enough for all the instances of 25 customers.
    "table1": ("paper/instances/n25_*", "algorithm=window"),
    # The paper expects enforcement in pricing to fail as instances grow.
    "paper_ablations": ("paper/instances/n25_k5_[0-4].*", "algorithm=cuts_lifting,tsp_pricing", "time_limit=600"),
    # Some parts only matter where the sets are too many to list.
    "window_ablations": ("larger/n40_*",),
}


def run_experiment(name: str, data: Path, table: Path) -> None:
    files, *changes = EXPERIMENTS[name]
    _sweep(name, data / "paper" / "instances")
    _sweep(name, data / files, *changes)
    with (SWEEPS / name / "runs.csv").open() as runs, table.open("w", newline="") as rows:
        writer = csv.DictWriter(rows, COLUMNS.split(), extrasaction="ignore", lineterminator="\n")
        writer.writeheader()
        writer.writerows(csv.DictReader(runs))


def run_measures(name: str, data: Path, table: Path) -> None:
    _sweep(name, data / "paper" / "instances")
    shutil.copy(SWEEPS / name / "measures.csv", table)


def _sweep(name: str, instances: Path, *changes: str) -> None:
    command = [sys.executable, "-m", "fairvrp_kit", f"+experiment={name}", "hydra/launcher=joblib"]
    subprocess.run([*command, f"instance='{instances}'", f"output_dir={SWEEPS / name}", *changes], check=True)
