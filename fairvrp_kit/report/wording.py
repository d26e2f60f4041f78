"""What the terminal, the page and a notebook all say about a result."""

import math
from collections.abc import Sequence

from fairvrp_kit.model.result import Result
from fairvrp_kit.report.quantities import (
    counted,
    has_clock,
    has_totals,
    objective,
    objective_name,
    objective_unit,
    rounded,
    span,
    travel,
    travel_name,
    work_of,
    workload,
)

WIDE_GAP = 0.5  # a bound that is further off tells a planner nothing
_WORK = {"duration": "driving and service times", "shift": "shifts", "load": "loads"}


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
    workloads = [workload(result, value) for value in sorted(route.workload for route in result.routes)]
    return f"{workloads_name(result)} {_extent(workloads)}"


def workloads_name(result: Result) -> str:
    name = "running totals" if has_totals(result) else _WORK.get(result.balance, "routes")
    name += " by share" * any(route.share != 1 for route in result.routes)
    return name + f" of the {counted(len(result.routes), 'driver')} out today" * bool(result.off_duty)


def measure_name(result: Result) -> str:
    """For where the workloads have been named already."""
    measure = result.measure
    return "maximum" if measure in ("max", "leximax") else measure


def the_day(result: Result) -> list[str]:
    """Today's own figures, which the workloads may hide."""
    balance, routes, sentences = result.balance, result.routes, []
    if has_totals(result):
        today = [workload(result, work) for work in sorted(work_of(route, balance) for route in routes)]
        sentences.append(f"Today's {_WORK.get(balance, 'routes')} {_extent(today)}.")
    if totals := [f"{each.vehicle} ({each.reason}) {workload(result, each.carried)}" for each in result.off_duty]:
        sentences.append(f"Totals of those at home: {', '.join(totals)}.")
    if has_clock(result):
        are_told = balance == "shift" and (has_totals(result) or all(route.share == 1 for route in routes))
        shifts = [span(result, shift) for shift in sorted(route.shift for route in routes)]
        waiting = sum(route.waiting for route in routes)
        sentences += [] if are_told else [f"The shifts {_extent(shifts)}."]
        sentences.append(f"Waiting comes to {span(result, waiting)} in all." if waiting else "Nobody waits.")
    return [" ".join(sentences)] if sentences else []


def over_the_shortest(result: Result) -> str | None:
    """The extra travel, as in +3.4%."""
    if not result.min_travel or result.total_travel is None:
        return None
    return f"{result.total_travel / result.min_travel - 1:+.1%}"


def is_fair_enough(result: Result) -> bool:
    return result.enough is not None and result.objective is not None and result.objective <= result.enough


def proof(result: Result) -> str:
    rivals, is_proved = _rivals(result), result.status == "optimal"
    if is_fair_enough(result):
        if is_proved:
            return f"Proved: {_rivals(result, by_travel=False)} that is fair enough is shorter."
        return _how_near_the_shortest(result)
    if is_proved and result.enough is not None and result.lower_bound != result.objective:
        fairest = f"{measure_name(result)} of {objective(result, result.lower_bound)}"
        return f"Proved: {rivals} is fair enough. This is the shortest within a tenth of the fairest, a {fairest}."
    # Above 0, a bound that is met may leave ties to be broken, as it does for leximax.
    if is_proved or result.lower_bound == result.objective == 0:
        return f"Proved: {rivals} is fairer."
    if not result.lower_bound:
        return "The plan keeps every limit. A fairer one is not ruled out."
    return f"The plan keeps every limit, and {rivals} has its {objective_name(result)} below {bound(result)}."


def _how_near_the_shortest(result: Result) -> str:
    if result.gap is None or result.gap >= WIDE_GAP:
        return "The plan keeps every limit. A shorter one that is fair enough is not ruled out."
    extra = math.ceil(1000 * result.gap / (1 - result.gap)) / 10
    rival = f"{_rivals(result, by_travel=False).replace('no plan', 'any plan')} that is fair enough"
    return f"The plan keeps every limit, with at most {extra:g}% more {travel_name(result)} than {rival}."


def bound(result: Result) -> str:
    return rounded(result.lower_bound, objective_unit(result.measure, result.units), math.floor)


def progress_line(result: Result, time_limit: float) -> str:
    figures = f"bound {bound(result)}  best {objective(result, result.objective)}"
    left = f"  {math.ceil(max(time_limit - result.seconds, 0))} s left" if time_limit < math.inf else ""
    return f"{result.seconds:7.1f} s  nodes {result.stats.get('nodes', 0)}  {figures}{left}"


def _rivals(result: Result, by_travel: bool = True) -> str:
    """The plans of which a proof speaks."""
    budget = f"this {travel_name(result)}" if result.is_of_frontier else "the budget"
    limits = {budget: result.budget if by_travel else None, "max_moves": result.max_moves}
    within = " and ".join(name for name, limit in limits.items() if limit is not None)
    chosen = " for these stops and drivers" * bool(result.unserved or result.idle)
    return f"no plan{chosen} within {within}" if within else f"no plan{chosen}"


def _verdict(result: Result) -> str:
    achieved = f"{result.status}: the {spread(result)}, a {measure_name(result)} of "
    achieved += objective(result, result.objective)
    if result.shortest_plan is None:
        return f"{achieved}."
    extra = over_the_shortest(result)
    if extra is None or result.total_travel == result.min_travel:
        return f"{achieved}, at no extra {travel_name(result)}."
    rival = objective(result, result.shortest_plan.objective)
    return f"{achieved} against {rival} in the shortest plan, for {extra.lstrip('+')} more {travel_name(result)}."


def _total(result: Result) -> str:
    budget = "no budget" if result.budget is None else f"budget {travel(result, result.budget)}"
    limit = "" if result.is_of_frontier else f" ({budget})"
    return f"Total {travel_name(result)} {travel(result, result.total_travel)}{limit}, in {result.seconds:.1f} s."


def _against_the_baseline(result: Result) -> str | None:
    baseline = result.baseline
    if baseline is None:
        return None
    figures = [f"total {travel_name(result)} {travel(result, baseline.total_travel)}"]
    figures += [] if baseline.objective is None else [f"{measure_name(result)} {objective(result, baseline.objective)}"]
    figures += [counted(len(baseline.faults), "fault")] if baseline.faults else []
    return f"The baseline, driven today: {', '.join(figures)}."


def _extent(rising: Sequence[str]) -> str:
    return f"all come to {rising[0]}" if rising[0] == rising[-1] else f"run from {rising[0]} to {rising[-1]}"
