"""Public instances and reference optima, which are not part of the repository."""

import csv
import os
from pathlib import Path

import pytest

DATA = Path(os.environ.get("FAIRVRP_DATA", Path(__file__).parents[2] / "shared" / "data"))

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="no reference data: set FAIRVRP_DATA to its folder")


def rows(table):
    if not DATA.is_dir():
        return []
    with (DATA / table).open() as file:
        return list(csv.DictReader(file))


def paper_cases(customers, numbers=range(20)):
    names = {f"n{customers}_k5_{number}" for number in numbers}
    chosen = [row for row in rows("paper/optima.csv") if row["instance"] in names]
    return [pytest.param(row, id=f"{row['instance']}-{row['budget_percent']}") for row in chosen]


def paper_file(name):
    return DATA / "paper" / "instances" / f"{name}.txt"


def public_file(name):
    return DATA / "public" / name[0] / f"{name}.vrp"
