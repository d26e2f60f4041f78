"""Checking anyone's plan."""

from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from fairvrp_kit.api.request import Request
from fairvrp_kit.api.watching import shortest_tours, watch
from fairvrp_kit.formats.solutions import Solution, from_result, read_solution
from fairvrp_kit.problem.checker import faults
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.result import Result


@dataclass(frozen=True)
class Verdict:
    """True if the plan has no fault. `notes` says what could not be checked."""

    faults: list[str]
    notes: list[str]
    objective: float | None
    total_distance: float | None

    def __bool__(self) -> bool:
        return not self.faults


def check_solution(request: Request, source: object, budget_given: bool) -> Verdict:
    solution = _solution(source)
    problem, units, routes = request.problem, request.units, solution.routes
    strangers = sorted({stop for route in routes for stop in route if not 1 <= stop <= problem.customers})
    if strangers or not routes:
        return Verdict(
            [f"stop {stop} is not a customer" for stop in strangers] or ["there is no route"], [], None, None
        )

    notes: list[str] = []
    problem = replace(problem, budget=_budget(request, budget_given, notes))
    if request.fleet_guessed:
        problem = replace(problem, vehicles=len(routes))
    plan = problem.plan(routes, [None] * len(routes))
    found = faults(problem, plan, units)
    distinct = [route if len(set(route)) == len(route) else [] for route in routes]
    for number, (tour, route, length) in enumerate(
        zip(shortest_tours(request, distinct), distinct, plan.lengths, strict=True), 1
    ):
        if route and tour.length < length:
            order = " ".join(map(str, tour.order))
            found.append(
                f"route {number} is not TSP-optimal: it is {units.distance(length)} long, "
                f"and the order {order} is {units.distance(tour.length)}"
            )
        elif not tour.proved:
            notes.append(f"No shorter order was found for route {number}, but none is ruled out.")

    # Where decimals are kept, the stated figure may have been summed before rounding.
    slack = (problem.customers + len(routes)) * 10.0**-units.decimals / 2 if units.decimals else 0.0
    claims = [
        (f"route {number} is", *pair) for number, pair in enumerate(zip(plan.lengths, solution.lengths, strict=True), 1)
    ]
    for subject, ticks, stated in [*claims, ("the routes are in all", plan.distance, solution.total)]:
        if stated is not None and not abs(units.distance(ticks) - stated) <= slack + 0.005 * (stated % 1 > 0):
            found.append(f"{subject} {units.distance(ticks)} long, not the stated {stated:.15g}")
    return Verdict(found, notes, units.workload(problem.value(plan)), units.distance(plan.distance))


def _solution(source: object) -> Solution:
    if source is None:
        raise InputError("There is no plan to verify. Give solution=PATH.")
    if isinstance(source, str | PathLike):
        return read_solution(Path(source).expanduser())
    return from_result(source.to_dict() if isinstance(source, Result) else source)


def _budget(request: Request, given: bool, notes: list[str]) -> int | None:
    """A percentage needs the minimum distance, which is worth a search only if the user asked for it."""
    if request.budget.share is None or not given:
        return request.budget.ticks(None)
    only_shortest = {"formulation": None, "start": None, "finish": None, "tie_break": None}
    (result,) = watch(replace(request, config=request.config | only_shortest), None)
    if not result.min_distance_proved:
        notes.append("The minimum distance is not proved, so the true budget may be lower.")
    return None if result.budget is None else round(result.budget * 10**request.units.decimals)
