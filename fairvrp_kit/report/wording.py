"""What the terminal, the page and a notebook all say about a result."""

import math
from collections.abc import Callable, Sequence
from statistics import fmean
from typing import Literal, NamedTuple

from fairvrp_kit.model.result import Result
from fairvrp_kit.notes import Note, Section
from fairvrp_kit.report.quantities import Quantities, counted

EVEN, VERY_UNEVEN = 0.05, 0.25  # a range, as a share of a day's mean workload
WIDE_GAP = 0.5  # a bound that is further off tells a planner nothing
_WORK = {"duration": "driving and service times", "shift": "shifts", "load": "loads"}


class Evenness(NamedTuple):
    grade: Literal["fair", "uneven", "very-uneven"]
    word: str
    reason: str


def conclusion(result: Result) -> list[str]:
    """The closing lines. The last is the verdict, which starts with the status."""
    if not result.routes:
        return [f"{result.status}: no plan, after {result.seconds:.1f} s"]
    verdict = _verdict(result) + f" Left over: {counted(len(result.unserved), 'stop')}." * bool(result.unserved)
    lines = [*the_day(result), _against_the_baseline(result), f"{_total(result)} {proof(result)}", verdict]
    return list(filter(None, lines))


def coverage(result: Result) -> str:
    served = sum(len(route.customers) for route in result.routes)
    stops = f"{served} of {served + len(result.unserved)} stops" if result.unserved else counted(served, "stop")
    every = "All " * (served > 1 and not result.unserved)
    return f"{every}{stops} planned, with {counted(len(result.routes), 'driver')}"


def spread(result: Result) -> str:
    """Of what is balanced, as in "shifts run from 5 h 13 to 5 h 16"."""
    workloads = [route.workload for route in result.routes]
    return f"{workloads_name(result)} {_extent(workloads, Quantities(result).workload)}"


def workloads_name(result: Result) -> str:
    show = Quantities(result)
    name = "running totals" if show.has_totals else _WORK.get(result.balance, "routes")
    name += " by share" * show.has_shares
    return name + f" of the {counted(len(result.routes), 'driver')} out today" * bool(result.off_duty)


def measure_name(result: Result) -> str:
    """For where the workloads have been named already."""
    return "maximum" if result.measure in ("max", "leximax") else result.measure


def the_day(result: Result) -> list[str]:
    """Today's own figures, which the workloads may hide."""
    show, balance, routes, sentences = Quantities(result), result.balance, result.routes, []
    if show.has_totals:
        today = _extent(list(map(show.work_of, routes)), show.workload)
        sentences.append(f"Today's {_WORK.get(balance, 'routes')} {today}.")
    if totals := [f"{each.vehicle} ({each.reason}) {show.workload(each.carried)}" for each in result.off_duty]:
        sentences.append(f"Totals of those at home: {', '.join(totals)}.")
    if show.has_clock:
        are_told = balance == "shift" and (show.has_totals or not show.has_shares)
        shifts = _extent([route.shift for route in routes], show.span)
        waiting = sum(route.waiting for route in routes)
        sentences += [] if are_told else [f"The shifts {shifts}."]
        sentences.append(f"Waiting comes to {show.span(waiting)} in all." if waiting else "Nobody waits.")
    return [" ".join(sentences)] if sentences else []


def over_the_shortest(result: Result) -> str | None:
    """The extra travel, as in +3.4%."""
    if not result.min_travel or result.total_travel is None:
        return None
    return f"{result.total_travel / result.min_travel - 1:+.1%}"


def is_fair_enough(result: Result) -> bool:
    return result.enough is not None and result.objective is not None and result.objective <= result.enough


def evenness(result: Result) -> Evenness:
    """How fair the plan is, whatever is proved: by `enough` where there is one, and otherwise by the range."""
    show = Quantities(result)
    aim = f"a {measure_name(result)} of at most {show.objective(result.enough)}"
    if is_fair_enough(result):
        return Evenness("fair", "Fair enough", f"The {workloads_name(result)} meet the aim, {aim}.")
    workloads = [route.workload for route in result.routes]
    day = fmean(show.work_of(route) / route.share for route in result.routes)
    apart = (max(workloads) - min(workloads)) / (day or 1)
    reason = f"The {workloads_name(result)} differ by {apart:.0%} of a mean day."
    if result.enough is None and apart <= EVEN:
        return Evenness("fair", "Even", reason)
    if result.enough is not None:
        reason += f" They miss the aim, {aim}."
    if apart > VERY_UNEVEN:
        return Evenness("very-uneven", "Very uneven", reason)
    return Evenness("uneven", "Uneven" if result.enough is None else "Not fair enough", reason)


def proof(result: Result) -> str:
    show, rivals, is_proved = Quantities(result), _rivals(result), result.status == "optimal"
    if is_fair_enough(result):
        if is_proved:
            return f"Proved: {_rivals(result, by_travel=False)} that is fair enough is shorter."
        return _how_near_the_shortest(result)
    if is_proved and result.enough is not None and result.lower_bound != result.objective:
        fairest = f"{measure_name(result)} of {show.objective(result.lower_bound)}"
        return f"Proved: {rivals} is fair enough. This is the shortest within a tenth of the fairest, a {fairest}."
    # Above 0, a bound that is met may leave ties to be broken, as it does for leximax.
    if is_proved or result.lower_bound == result.objective == 0:
        return f"Proved: {rivals} is fairer."
    if not result.lower_bound:
        return "The plan keeps every limit. A fairer one is not ruled out."
    return f"The plan keeps every limit, and {rivals} has its {show.objective_name} below {show.bound()}."


def _how_near_the_shortest(result: Result) -> str:
    if result.gap is None or result.gap >= WIDE_GAP:
        return "The plan keeps every limit. A shorter one that is fair enough is not ruled out."
    extra = math.ceil(1000 * result.gap / (1 - result.gap)) / 10
    rival = f"{_rivals(result, by_travel=False).replace('no plan', 'any plan')} that is fair enough"
    return f"The plan keeps every limit, with at most {extra:g}% more {Quantities(result).travel_name} than {rival}."


def notes_under(section: Section, result: Result) -> list[str]:
    return [note for note in result.notes if (note.section if isinstance(note, Note) else "attention") == section]


def progress_line(result: Result, time_limit: float) -> str:
    show = Quantities(result)
    figures = f"bound {show.bound()}  best {show.objective(result.objective)}"
    left = f"  {math.ceil(max(time_limit - result.seconds, 0))} s left" if time_limit < math.inf else ""
    return f"{result.seconds:7.1f} s  nodes {result.stats.get('nodes', 0)}  {figures}{left}"


def _rivals(result: Result, by_travel: bool = True) -> str:
    """The plans of which a proof speaks."""
    budget = f"this {Quantities(result).travel_name}" if result.is_of_frontier else "the budget"
    limits = {budget: result.budget if by_travel else None, "max_moves": result.max_moves}
    within = " and ".join(name for name, limit in limits.items() if limit is not None)
    chosen = " for these stops and drivers" * bool(result.unserved or result.idle)
    return f"no plan{chosen} within {within}" if within else f"no plan{chosen}"


def _verdict(result: Result) -> str:
    show = Quantities(result)
    achieved = f"{result.status}: the {spread(result)}, a {measure_name(result)} of "
    achieved += show.objective(result.objective)
    if result.shortest_plan is None:
        return f"{achieved}."
    extra = over_the_shortest(result)
    if extra is None or result.total_travel == result.min_travel:
        return f"{achieved}, at no extra {show.travel_name}."
    rival = show.objective(result.shortest_plan.objective)
    return f"{achieved} against {rival} in the shortest plan, for {extra.lstrip('+')} more {show.travel_name}."


def _total(result: Result) -> str:
    show = Quantities(result)
    budget = "no budget" if result.budget is None else f"budget {show.travel(result.budget)}"
    limit = "" if result.is_of_frontier else f" ({budget})"
    return f"Total {show.travel_name} {show.travel(result.total_travel)}{limit}, in {result.seconds:.1f} s."


def _against_the_baseline(result: Result) -> str | None:
    show, baseline = Quantities(result), result.baseline
    if baseline is None:
        return None
    figures = [f"total {show.travel_name} {show.travel(baseline.total_travel)}"]
    figures += [] if baseline.objective is None else [f"{measure_name(result)} {show.objective(baseline.objective)}"]
    figures += [counted(len(baseline.faults), "fault")] if baseline.faults else []
    return f"The baseline, driven today: {', '.join(figures)}."


def _extent(values: Sequence[float], text: Callable[[float], str]) -> str:
    least, most = text(min(values)), text(max(values))
    return f"all come to {least}" if least == most else f"run from {least} to {most}"
