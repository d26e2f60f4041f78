"""The means of some runs, in the columns of the paper's Table 1."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from statistics import fmean, geometric_mean, stdev
from typing import NamedTuple

from fairvrp_kit.sweeps.runs import Row, is_finished

SHIFT = 1  # second, which keeps the quickest runs from ruling a geometric mean


class Mean(NamedTuple):
    value: float
    runs: int  # those that have the figure
    is_cut_short: bool  # a limit ended one of them


def means(runs: Sequence[Row]) -> Row:
    finished = list(filter(is_finished, runs))
    by_seed = defaultdict(list)
    for run in finished:
        if run["seconds"] is not None:
            by_seed[run["seed"]].append(run["seconds"])
    seconds = [each for own in by_seed.values() for each in own]
    return {
        "lower_bound": _mean(finished, "lower_bound"),
        "upper_bound": _mean(finished, "objective"),
        "gap_percent": _mean(finished, "gap", lambda gaps: 100 * fmean(gaps)),
        **{column: _mean(finished, column) for column in ("seconds", "nodes", "cuts", "cpu_seconds")},
        "optimal": sum(run["status"] == "optimal" for run in runs),
        "runs": len(runs),
        "failed": sum(run["status"] == "error" for run in runs),
        "shifted_seconds": _mean(finished, "seconds", _shifted_geometric_mean),
        "seconds_sd": _deviation(seconds),
        "seconds_sd_of_seeds": _deviation(list(map(fmean, by_seed.values()))),
        "seeds": len(by_seed),
        "unfinished": sum(run["status"] == "unfinished" for run in runs),
        "no_plan": sum(run["status"] in ("infeasible", "unknown") for run in runs),
        "cut_short": sum(run["cut_short"] for run in runs),
    }


def _mean(runs: Sequence[Row], column: str, average: Callable[[list[float]], float] = fmean) -> Mean | None:
    known = [run for run in runs if run[column] is not None]
    if not known:
        return None
    return Mean(round(average([run[column] for run in known]), 6), len(known), any(run["cut_short"] for run in known))


def _shifted_geometric_mean(seconds: list[float]) -> float:
    return geometric_mean(each + SHIFT for each in seconds) - SHIFT


def _deviation(values: list[float]) -> float | None:
    return round(stdev(values), 6) if len(values) > 1 else None
