"""The cases of each benchmark."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

BUDGETS = ("101%", "105%", "110%")
# No setting of the heuristic was tuned on these.
PEER_INSTANCES = (
    "A-n80-k10 B-n78-k10 E-n101-k14 P-n101-k4 X-n106-k14 M-n151-k12 M-n200-k17 ORTEC-n242-k12 X-n303-k21 Loggi-n401-k23"
)


class Case(NamedTuple):
    path: Path
    budget: str
    algorithm: str
    threads: int
    time_limit: int
    backend: str = "highs"
    against_peer: bool = False


def paper_files(data: Path, customers: int, count: int = 20) -> list[Path]:
    return [data / "paper" / "instances" / f"n{customers}_k5_{number}.txt" for number in range(count)]


def public_file(data: Path, name: str) -> Path:
    return data / "public" / name.partition("-")[0] / f"{name}.vrp"


def paper(data: Path) -> Iterator[Case]:
    samples = [("cuts_lifting", 15, 20), ("cuts", 15, 20), ("postprocessing", 15, 20), ("cuts_lifting", 20, 20)]
    for algorithm, customers, count in [*samples, ("cuts_lifting", 25, 5)]:
        for budget, path in product(BUDGETS, paper_files(data, customers, count)):
            yield Case(path, budget, algorithm, threads=2, time_limit=600)


def window(data: Path) -> Iterator[Case]:
    for customers, budget in product((15, 20, 25, 30), BUDGETS):
        variants = [("window", 1, "highs"), ("auto", 1, "highs")]
        if budget == "110%" and customers >= 25:
            variants += [("window", 2, "highs"), ("window", 1, "cbc")]
        if budget == "110%" and customers == 20:
            variants += [("cuts_lifting", 1, "highs")]
        for (algorithm, threads, backend), path in product(variants, paper_files(data, customers)):
            yield Case(path, budget, algorithm, threads, 600, backend)


def heuristic(data: Path) -> Iterator[Case]:
    for name in PEER_INSTANCES.split():
        yield Case(public_file(data, name), "105%", "heuristic", threads=1, time_limit=20, against_peer=True)
    for path in paper_files(data, 30):
        yield Case(path, "110%", "heuristic", threads=1, time_limit=2)
    for name, seconds in (("E-n101-k8", 10), ("X-n1001-k43", 60)):
        yield Case(public_file(data, name), "105%", "auto", threads=2, time_limit=seconds)


def proofs(data: Path) -> Iterator[Case]:
    for path in sorted((data / "public").glob("[ABEP]/*.vrp")):
        if int(path.stem.split("-")[1][1:]) - 1 <= 45:
            yield Case(path, "105%", "auto", threads=2, time_limit=60)
    for budget, path in product(BUDGETS, sorted((data / "larger").glob("n40_*"))):
        yield Case(path, budget, "auto", threads=2, time_limit=120)
    for path in sorted((data / "larger").glob("n50_*")):
        yield Case(path, "105%", "auto", threads=2, time_limit=300)


SUITES = {"paper": paper, "window": window, "heuristic": heuristic, "proofs": proofs}
