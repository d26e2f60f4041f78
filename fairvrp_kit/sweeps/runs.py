"""The rows of runs.csv, from which a sweep's tables and plots are made."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fairvrp_kit.sweeps.records import RunRecord

Row = dict[str, Any]

SHORTEST = 1e-3  # seconds, where their logarithm is taken
_FIGURES = ("objective", "lower_bound", "gap", "seconds", "total_distance", "min_distance", "min_distance_proved")


def run_row(folder: Path, record: RunRecord, result: Mapping[str, Any], settings: str) -> Row:
    status = {"failed": "error", "unfinished": "unfinished"}.get(record.state) or result.get("status", "done")
    searches = result.get("stats", {}).get("searches", [])
    cpu_seconds = [search["cpu_seconds"] for search in searches if "cpu_seconds" in search]
    return {
        "instance": Path(record.instance).stem,
        "algorithm": record.algorithm,
        "budget": record.budget,
        "status": status,
        **{figure: result.get(figure) for figure in _FIGURES},
        **{count: result.get("stats", {}).get(count) for count in ("nodes", "cuts", "columns")},
        "customers": record.customers,
        "settings": settings,
        "error": record.error,
        "path": record.instance,
        "folder": folder.name,
        "code": record.code,
        "root_bound": next((search.get("root_bound") for search in searches if search["name"] == "fairness"), None),
        "seed": result.get("config", {}).get("seed", record.settings.get("seed")),
        "cpu_seconds": round(sum(cpu_seconds), 4) if cpu_seconds else None,
        "cut_short": status in ("feasible", "unknown") and _met_a_limit(result),
        "enough": result.get("enough"),
        "total_travel": result.get("total_travel"),
    }


def _met_a_limit(unproved: Mapping[str, Any]) -> bool:
    """Only postprocessing ends by itself without a proof."""
    config = unproved.get("config", {})
    if config.get("detours") != "in_search":
        return True
    is_out_of_time = isinstance(config["time_limit"], int | float) and unproved["seconds"] >= config["time_limit"]
    return is_out_of_time or any(config.get(key) is not None for key in ("node_limit", "gap_limit"))


def case_of(run: Row) -> object:
    return run["path"], run["budget"], run["seed"]


def is_finished(run: Row) -> bool:
    return run["status"] not in ("error", "unfinished")


def is_proved(run: Row) -> bool:
    return run["status"] in ("optimal", "infeasible")
