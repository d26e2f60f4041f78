"""One case of a benchmark, and its measurement."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import fairvrp_kit as fk
from fairvrp_kit.model.result import Result

SECONDS = 30  # for a case, unless it says otherwise
THREADS = 2
FIGURES = (
    "status",
    "objective",
    "lower_bound",
    "gap",
    "min_distance",
    "min_distance_proved",
    "total_travel",
    "seconds",
)


class Case(NamedTuple):
    name: str
    instance: Path | fk.Instance | list
    keys: dict
    best_known: float | None = None  # the least total distance

    @property
    def all_keys(self) -> dict:
        return {"threads": THREADS, "time_limit": SECONDS} | self.keys


def of_file(path: Path, **keys: object) -> Case:
    return Case(path.stem, path, keys)


def each(cases: Callable[[Path], Iterable[Case]], measure: Callable[[Case], dict]) -> Callable[[Path], Iterator[dict]]:
    """A suite that measures its cases one after another."""
    return lambda data: map(measure, cases(data))


def measure(case: Case) -> dict:
    return solved(case)[1]


def solved(case: Case) -> tuple[Result, dict]:
    """The result, and its row."""
    keys = case.all_keys
    result = fk.solve(case.instance, **keys)
    row = {"instance": case.name, "budget": keys.get("budget", "auto"), "time_limit": keys["time_limit"]}
    return result, row | {figure: getattr(result, figure) for figure in FIGURES} | {
        "stops": sum(len(route.customers) for route in result.routes),
        "mean_workload": round(fmean(route.workload for route in result.routes), 2) if result.routes else None,
        "tours_proved": all(route.tsp_optimal for route in result.routes),
        "best_known": case.best_known,
    }
