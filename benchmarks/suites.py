"""The cases of each benchmark."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

BUDGETS = ("101%", "105%", "110%")


class Case(NamedTuple):
    path: Path
    budget: str
    algorithm: str
    threads: int
    time_limit: int
    backend: str = "highs"


def paper_files(data: Path, customers: int, count: int = 20) -> list[Path]:
    return [data / "paper" / "instances" / f"n{customers}_k5_{number}.txt" for number in range(count)]


def paper(data: Path) -> Iterator[Case]:
    samples = [
        ("cuts_lifting", 15, 20),
        ("cuts_lifting", 20, 20),
        ("cuts", 15, 20),
        ("postprocessing", 15, 20),
    ]
    for algorithm, customers, count in [*samples, ("cuts_lifting", 25, 5)]:
        for budget, path in product(BUDGETS, paper_files(data, customers, count)):
            yield Case(path, budget, algorithm, threads=2, time_limit=600)


SUITES = {"paper": paper}
