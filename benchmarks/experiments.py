"""The suites that are experiments of the product. They run as sweeps, a core to each run, and resume as sweeps do."""

import csv
import shutil
import subprocess
import sys
from pathlib import Path

SWEEPS = Path(__file__).with_name("sweeps")
COLUMNS = (
    "instance budget algorithm settings status objective lower_bound root_bound min_distance min_distance_proved "
    "seconds nodes cuts"
)
PLAIN_AND_LIFTED = "separators=[capacity,tsp_path],[capacity,tsp_forward,tsp_backward]"
# Each experiment runs as it is, and then again on these files, with these changes.
EXPERIMENTS = {
    "table1": [],
    "lifting": [("paper/instances/n20_*", "algorithm=paper,cuts_lifting", PLAIN_AND_LIFTED)],
    "few_vehicles": [],
    "paper_ablations": [],
    # Some parts only matter where the sets are too many to list, or with another measure.
    "window_ablations": [
        ("larger/n40_*",),
        ("paper/instances/n20_*", "algorithm=window,window_no_cover", "objective=std", "time_limit=10"),
    ],
}


def run_experiment(name: str, data: Path, table: Path) -> None:
    _sweep(name, data / "paper" / "instances")
    for files, *changes in EXPERIMENTS[name]:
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
