"""How fair a plan is, in a word and a sentence. It does not depend on what is proved."""

from statistics import fmean
from typing import Literal, NamedTuple

from fairvrp_kit.model.result import Result
from fairvrp_kit.report.quantities import objective, work_of
from fairvrp_kit.report.wording import is_fair_enough, measure_name, workloads_name

EVEN, VERY_UNEVEN = 0.05, 0.25  # a range, as a share of a day's mean workload


class Evenness(NamedTuple):
    grade: Literal["fair", "uneven", "very-uneven"]
    word: str
    reason: str


def evenness(result: Result) -> Evenness:
    """By `enough` where there is one, and otherwise by the range."""
    aim = f"a {measure_name(result)} of at most {objective(result, result.enough)}"
    if is_fair_enough(result):
        return Evenness("fair", "Fair enough", f"The {workloads_name(result)} meet the aim, {aim}.")
    apart = _relative_range(result)
    reason = f"The {workloads_name(result)} differ by {apart:.0%} of a mean day."
    if result.enough is None and apart <= EVEN:
        return Evenness("fair", "Even", reason)
    if result.enough is not None:
        reason += f" They miss the aim, {aim}."
    if apart > VERY_UNEVEN:
        return Evenness("very-uneven", "Very uneven", reason)
    return Evenness("uneven", "Uneven" if result.enough is None else "Not fair enough", reason)


def _relative_range(result: Result) -> float:
    workloads = [route.workload for route in result.routes]
    day = fmean(work_of(route, result.balance) / route.share for route in result.routes)
    return (max(workloads) - min(workloads)) / (day or 1)
