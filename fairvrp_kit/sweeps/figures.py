"""The plots of a sweep. Each has a line for each algorithm and its settings."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import Any

import numpy as np

from fairvrp_kit.report import figures
from fairvrp_kit.sweeps.runs import SHORTEST, Row, case_of, is_proved

MOMENTS = 200

Line = tuple[Sequence[float], Sequence[float]]
Progress = Sequence[Mapping[str, Any]]


def plots(runs: Sequence[Row], progress: Sequence[Progress]) -> dict[str, str]:
    times = {name: [run["seconds"] for run in own if is_proved(run)] for name, own in _by_line(runs, runs).items()}
    drawn = {
        "solved.svg": figures.steps(_counted(times, dict.fromkeys(times, 1)), "seconds", "cases proved"),
        "profile.svg": figures.steps(performance_profile(runs), "times the quickest proof", "share of the cases"),
        "bounds.svg": figures.steps(bounds_over_time(runs, progress), "seconds", "share of the best plan's value"),
    }
    return {name: figures.to_svg(figure) for name, figure in drawn.items()}


def performance_profile(runs: Sequence[Row]) -> dict[str, Line]:
    """Dolan and Moré's: the share of the cases that are proved within each factor of the quickest proof."""
    quickest: dict[object, float] = defaultdict(lambda: math.inf)
    for run in filter(is_proved, runs):
        quickest[case_of(run)] = min(quickest[case_of(run)], max(run["seconds"], SHORTEST))
    lines = _by_line(runs, runs)
    factors = {
        name: [max(run["seconds"], SHORTEST) / quickest[case_of(run)] for run in own if is_proved(run)]
        for name, own in lines.items()
    }
    return _counted(factors, {name: len(own) for name, own in lines.items()})


def bounds_over_time(runs: Sequence[Row], progress: Sequence[Progress]) -> dict[str, Line]:
    """The mean lower bound of each line's runs, as a share of each run's last objective, and the mean objective."""
    moments = np.geomspace(10 * SHORTEST, max((run["seconds"] or 0 for run in runs), default=0) + 0.1, MOMENTS).tolist()
    lines: dict[str, Line] = {}
    for name, own in _by_line(runs, progress).items():
        known = [each for each in own if each and each[-1]["objective"]]
        if not known:
            continue
        title = name if len(known) == len(own) else f"{name} ({len(known)} of {len(own)} runs)"
        for figure, label in ("lower_bound", "bound"), ("objective", "plan"):
            lines[f"{title}: {label}"] = moments, [fmean(_share(run, figure, at) for run in known) for at in moments]
    return lines


def _share(progress: Progress, figure: str, seconds: float) -> float:
    """Before its first figure a bound is 0, and an objective is not a number, which is not drawn."""
    count = bisect_right(progress, seconds, key=lambda moment: moment["seconds"])
    value = progress[count - 1][figure] if count else None
    if value is None:
        return math.nan if figure == "objective" else 0.0
    return float(value / progress[-1]["objective"])


def _counted(values: Mapping[str, Sequence[float]], totals: Mapping[str, int]) -> dict[str, Line]:
    """For each line, how many of its values are at most each amount, over its total."""
    every = [max(value, SHORTEST) for own in values.values() for value in own] or [1.0]
    first, last = min(every) / 1.5, max(every) * 1.5
    return {
        name: ([first, *sorted(own), last], [count / totals[name] for count in (*range(len(own) + 1), len(own))])
        for name, own in values.items()
    }


def _by_line(runs: Sequence[Row], items: Sequence[Any]) -> dict[str, list[Any]]:
    lines = defaultdict(list)
    for run, item in zip(runs, items, strict=True):
        lines[f"{run['algorithm']} {run['settings']}".strip()].append(item)
    return dict(sorted(lines.items()))
