"""One case of a benchmark, and its measurement."""

import re
from pathlib import Path
from typing import NamedTuple

import fairvrp_kit as fk

KEY = ("budget", "algorithm", "backend", "threads", "time_limit")
FIGURES = ("status", "objective", "lower_bound", "min_distance", "min_distance_proved", "seconds")


class Case(NamedTuple):
    path: Path
    budget: str
    algorithm: str
    threads: int
    time_limit: int | str
    backend: str = "highs"
    instance: Path | fk.Instance | None = None  # where `path` only gives the case its name
    keys: dict | None = None
    best_known: float | None = None  # the least total distance


def paper_files(data: Path, customers: int, count: int = 20) -> list[Path]:
    return [data / "paper" / "instances" / f"n{customers}_k5_{number}.txt" for number in range(count)]


def public_file(data: Path, name: str) -> Path:
    return data / "public" / name.partition("-")[0] / f"{name}.vrp"


def at_best_known(path: Path, algorithm: str, seconds: int) -> Case:
    """The fleet of the best known plan, and 105% of its distance."""
    solution = path.with_suffix(".sol").read_text()
    (cost,) = re.findall(r"Cost\s+(\d+)", solution, flags=re.IGNORECASE)
    keys = {"vehicles": solution.count("Route")}
    return Case(path, str(int(cost) * 105 // 100), algorithm, threads=2, time_limit=seconds, keys=keys)


def measure(case: Case, **changes: object) -> dict:
    return solved(case, **changes)[1]


def solved(case: Case, **changes: object) -> tuple:
    """The result, and its row."""
    Path("/proc/self/clear_refs").write_text("5")  # forget the peak memory of earlier cases
    result = fk.solve(
        case.instance or case.path, **{key: getattr(case, key) for key in KEY} | (case.keys or {}) | changes
    )
    peak = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return result, {figure: getattr(result, figure) for figure in FIGURES} | {
        "tours_proved": all(route.tsp_optimal for route in result.routes),
        "nodes": result.stats["nodes"],
        "cuts": result.stats["cuts"],
        "megabytes": int(peak[1]) * 1024 // 10**6,
        "shortest_plan_range": result.shortest_plan and result.shortest_plan.objective,
    }
