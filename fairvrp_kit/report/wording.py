"""What the terminal, the page and a notebook all say about a result."""

import math
from collections.abc import Sequence

from fairvrp_kit.problem.result import Result
from fairvrp_kit.report.quantities import (
    has_totals,
    objective,
    objective_name,
    objective_unit,
    quantity,
    span,
    travel,
    travel_name,
    work_of,
)

_WORK = {"duration": "driving and service times", "shift": "shifts", "load": "loads"}


def conclusion(result: Result) -> list[str]:
    """The closing lines. A plan without a proof is told by what it achieves, and only then by its bound."""
    seconds = f"{result.seconds:.2f} s"
    if not result.routes:
        return [f"{result.status}: no plan, after {seconds}"]
    budget = "no budget" if result.budget is None else f"budget {travel(result, result.budget)}"
    driving = f"{travel_name(result)} {travel(result, result.total_travel)} ({budget}), in {seconds}"
    if result.status == "optimal":
        fairness = f"{objective_name(result)} {objective(result, result.objective)}"
        return [f"optimal: {fairness} (proved), total {driving}", *_price_of_fairness(result)]
    return [f"{result.status}: {_spread(result)}. Total {driving}", *_price_of_fairness(result), _proved(result)]


def the_day(result: Result) -> list[str]:
    """Today's own figures, which the workloads may hide."""
    if not result.routes:
        return []
    balance, lines = result.config["balance"], []
    if has_totals(result):
        today = _extent([work_of(route, balance) for route in result.routes], _unit(result))
        totals = _extent([route.workload for route in result.routes], _unit(result))
        lines.append(f"Today's {_WORK.get(balance, 'routes')} {today}. The {_workloads(result)} {totals}.")
    if "time_of_day" in result.units:
        shifts = _extent([route.shift for route in result.routes], result.units.get("time"))
        waiting = sum(route.waiting for route in result.routes)
        waits = f"Waiting comes to {span(result, waiting)} in all." if waiting else "Nobody waits."
        lines.append(waits if lines and balance == "shift" else f"The shifts {shifts}. {waits}")
    return lines


def all_measures(result: Result) -> list[str]:
    def figure(name: str, value: float) -> str:
        rounded = float(f"{value:.4g}") if value < 100 else round(value, 1)
        return f"{name} {quantity(rounded, objective_unit({'objective': name}, result.units))}"

    shown = [figure(*measure) for measure in result.measures.items() if measure[0] != "leximax"]  # that is the max
    return [f"By each measure: {', '.join(shown)}."] if len(result.routes) > 1 and shown else []


def progress_line(result: Result, time_limit: float) -> str:
    bound, best = objective(result, result.lower_bound), objective(result, result.objective)
    left = f"  {math.ceil(max(time_limit - result.seconds, 0))} s left" if time_limit < math.inf else ""
    return f"{result.seconds:7.1f} s  nodes {result.stats.get('nodes', 0)}  bound {bound}  best {best}{left}"


def _spread(result: Result) -> str:
    unit, workloads = _unit(result), [route.workload for route in result.routes]
    shortest = result.shortest_plan.workloads if result.shortest_plan else []
    before = max(shortest, default=0) - min(shortest, default=0)
    difference = quantity(round(before, _places(workloads, before)), unit)
    compared = f"; the shortest plan's differ by {difference}" if len(shortest) > 1 else ""
    return f"the {_workloads(result)} {_extent(workloads, unit, before)}{compared}"


def _workloads(result: Result) -> str:
    name = "running totals" if has_totals(result) else _WORK.get(result.config["balance"], "routes")
    return name + ", divided by the shares," * any(route.share != 1 for route in result.routes)


def _unit(result: Result) -> str | None:
    return result.units.get("workload") or ("stops" if result.config["balance"] == "stops" else None)


def _extent(values: Sequence[float], unit: str | None, rival: float = 0) -> str:
    low, high, places = min(values), max(values), _places(values, rival)
    if low == high:
        return f"all come to {quantity(round(high, places), unit)}"
    return f"run from {quantity(round(low, places), None)} to {quantity(round(high, places), unit)}"


def _places(values: Sequence[float], rival: float) -> int:
    """Two figures of the smallest difference are all that the eye needs. The table has the rest."""
    smallest = min(filter(None, (max(values) - min(values), rival, max(values))), default=1)
    return max(0, 1 - math.floor(math.log10(smallest)))


def _price_of_fairness(result: Result) -> list[str]:
    shortest = result.shortest_plan
    if shortest is None or result.total_travel is None:
        return []
    extra = f" ({result.total_travel / result.min_travel - 1:+.1%})" if result.min_travel else ""
    return [
        f"Fairness against the shortest plan: {objective_name(result)} {objective(result, result.objective)} "
        f"instead of {objective(result, shortest.objective)}, total {travel_name(result)} "
        f"{travel(result, result.total_travel)} instead of {travel(result, result.min_travel)}{extra}"
    ]


def _proved(result: Result) -> str:
    bound, kept = result.lower_bound, "Proved: the plan keeps every limit"
    rivals = "no plan" if result.budget is None else "no plan within the budget"
    # Above 0, a bound that is met may leave ties to be broken, as it does for leximax.
    if bound == result.objective == 0:
        return f"{kept}, and {rivals} is fairer."
    if not bound:
        return f"{kept}. A fairer one is not ruled out."
    return f"{kept}, and {rivals} has its {objective_name(result)} below {objective(result, bound)}."
