"""The suites for the measures of fairness other than the range."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path

from cases import Case, at_best_known, solved

MEASURES = ("std", "mad", "gini", "leximax")
# No setting was tuned on these for a measure other than the range.
LARGE = "M/M-n101-k10 X/X-n106-k14 M/M-n151-k12 M/M-n200-k17 X/X-n303-k21"


def _case(path: Path, budget: str, objective: str, seconds: int) -> Case:
    return Case(Path(f"{path.stem}-{objective}"), budget, "auto", 2, seconds, "highs", path, {"objective": objective})


def measure_proofs(data: Path) -> Iterator[Case]:
    for (customers, budget), objective, number in product(((25, "110%"), (30, "105%")), MEASURES, range(20)):
        yield _case(data / "paper" / "instances" / f"n{customers}_k5_{number}.txt", budget, objective, 60)


def no_profiles(data: Path) -> Iterator[Case]:
    for objective, number in product(MEASURES[:3], range(0, 20, 4)):
        case = _case(data / "paper" / "instances" / f"n25_k5_{number}.txt", "110%", objective, 60)
        yield case._replace(algorithm="auto_no_profiles")


def measure_plans(data: Path) -> Iterator[Case]:
    for name, objective in product(LARGE.split(), ("range", *MEASURES[:3])):
        known = at_best_known(data / "public" / f"{name}.vrp", "auto", 20)
        case = _case(known.path, known.budget, objective, 20)
        yield case._replace(keys=case.keys | known.keys)


def by_every_measure(case: Case) -> dict:
    result, row = solved(case)
    return row | result.measures
