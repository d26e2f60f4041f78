"""The suites that are experiments of the product. They run as sweeps, a core to each run."""

import csv
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

SECONDS = 120
COLUMNS = "instance budget algorithm settings status objective lower_bound min_distance_proved seconds nodes cuts"


def table1(data: Path) -> list[dict]:
    return _runs(data, "table1")


def lifting(data: Path) -> list[dict]:
    return _runs(data, "lifting")


def measures(data: Path) -> list[dict]:
    return _sweep(data, "measures.csv", "+experiment=measures")


def _runs(data: Path, experiment: str) -> list[dict]:
    rows = _sweep(data, "runs.csv", f"+experiment={experiment}", f"time_limit={SECONDS}")
    return [{column: row[column] for column in COLUMNS.split()} | {"time_limit": SECONDS} for row in rows]


def _sweep(data: Path, table: str, *keys: str) -> list[dict]:
    with TemporaryDirectory() as folder:
        where = f"instance='{data / 'paper' / 'instances'}'", f"output_dir={folder}"
        subprocess.run([sys.executable, "-m", "fairvrp_kit", "hydra/launcher=joblib", *keys, *where], check=True)
        return list(csv.DictReader(Path(folder, table).read_text().splitlines()))
