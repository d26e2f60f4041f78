"""What was measured: a CSV file for each suite, with a row for each case."""

import csv
import re
from collections.abc import Iterable
from pathlib import Path

FOLDER = Path(__file__).with_name("measured")
Row = dict[str, str]


def save(suite: str, rows: Iterable[dict]) -> None:
    measured = []
    for row in rows:
        print(suite, *row.values(), flush=True)
        measured.append(row)
    with (FOLDER / f"{suite}.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, measured[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(measured)


def load(suite: str, **patterns: str) -> list[Row]:
    """Those rows whose cells begin as the patterns of their columns do."""
    with (FOLDER / f"{suite}.csv").open() as file:
        return [row for row in csv.DictReader(file) if all(re.match(patterns[key], row[key]) for key in patterns)]
