"""One algorithm against another, case by case, so that a few long runs do not decide the matter."""

import math
from collections.abc import Sequence
from statistics import geometric_mean

from fairvrp_kit.sweeps.means import Mean
from fairvrp_kit.sweeps.runs import SHORTEST, Row, case_of, is_finished, is_proved

CLEARLY_QUICKER = 0.9  # of the other's time: a smaller difference may be noise


def comparison(runs: Sequence[Row], reference: Sequence[Row]) -> Row:
    """Over the cases that both have finished."""
    theirs = {case_of(run): run for run in filter(is_finished, reference)}
    pairs = [(run, theirs[case_of(run)]) for run in filter(is_finished, runs) if case_of(run) in theirs]
    return {
        "against": reference[0]["algorithm"] if reference else None,
        "pairs": len(pairs),
        "time_ratio": _ratio(pairs, "seconds", least=SHORTEST),
        "node_ratio": _ratio(pairs, "nodes", least=1),
        "wins": sum(_beats(own, other) for own, other in pairs),
        "losses": sum(_beats(other, own) for own, other in pairs),
    }


def _ratio(pairs: Sequence[tuple[Row, Row]], column: str, least: float) -> Mean | None:
    known = [(own, other) for own, other in pairs if None not in (own[column], other[column])]
    if not known:
        return None
    ratio = geometric_mean(max(own[column], least) / max(other[column], least) for own, other in known)
    return Mean(round(ratio, 6), len(known), any(run["cut_short"] for pair in known for run in pair))


def _beats(run: Row, other: Row) -> bool:
    if is_proved(run) and is_proved(other):
        return bool(run["seconds"] < CLEARLY_QUICKER * other["seconds"])
    if is_proved(run) or is_proved(other):
        return is_proved(run)
    return _rank_of_plan(run) < _rank_of_plan(other)


def _rank_of_plan(run: Row) -> tuple[float, float]:
    """Plans that are fair enough differ only in their travel."""
    if run["objective"] is None:
        return math.inf, 0
    if run["enough"] is not None and run["objective"] <= run["enough"]:
        return -math.inf, run["total_travel"]
    return run["objective"], 0
