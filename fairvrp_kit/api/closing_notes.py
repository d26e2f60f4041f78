"""What a finished run has to add in words: what is not proved, and why there is no plan."""

import math
from collections.abc import Iterator

from fairvrp_kit.api.request import Request
from fairvrp_kit.engine.shortest_run import Standing
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.problem.fleet import least_vehicles, pack
from fairvrp_kit.problem.notes import Note
from fairvrp_kit.problem.problem import UNLIMITED, Problem
from fairvrp_kit.problem.result import Status

# With fewer moves for each customer, annealing leaves a large plan several per cent from what it can reach.
DECENT_MOVES, LARGE_ROUND = 200, 100
CUSTOMERS_PER_SECOND = 80


def closing_notes(request: Request, standing: Standing, status: Status, workspace: Workspace) -> Iterator[Note]:
    if workspace.clock.interrupted:
        yield Note("interrupted", "The run was interrupted.")
    if status == "infeasible":
        yield Note("infeasible", _why_impossible(request, standing))
        return
    if status == "unknown":
        cure = "Raise budget" if standing.shortest else "Add a vehicle"
        yield Note("no_plan", f"No plan was found, and none is ruled out. {cure}, or raise time_limit.")
    customers = request.problem.customers
    if (
        status == "feasible"
        and customers >= LARGE_ROUND
        and request.problem.vehicles > 1
        and not workspace.clock.interrupted
    ):
        yield from _short_time(customers, workspace.stats["moves"], request.time_limit)
    if standing.shortest and not standing.min_distance_proved:
        relative = request.budget.share is not None
        consequence = ", so the budget and the status refer to the shortest plan found" * relative
        yield Note("min_distance_unproved", f"The minimum distance is not proved{consequence}.")
    if standing.plan and (count := standing.plan.tsp_optimal.count(None)):
        yield Note(
            "tours_unproved", f"{count} of the routes could not be proved to be shortest tours in the time given."
        )


def _short_time(customers: int, moves: int, time_limit: float) -> Iterator[Note]:
    if moves < DECENT_MOVES * customers:
        enough = math.ceil(max(3 * time_limit, customers / CUSTOMERS_PER_SECOND))
        yield Note(
            "short_time",
            f"The time was too short for {customers} stops: a much fairer or shorter plan is likely. "
            f"Give time_limit={enough} or more.",
        )


def _why_impossible(request: Request, standing: Standing) -> str:
    problem, units = request.problem, request.units
    if problem.vehicles > problem.customers:
        return (
            f"The fleet is too large: {problem.vehicles} vehicles cannot each serve one of "
            f"{problem.customers} customers. Give at most vehicles={problem.customers}."
        )
    if standing.shortest and standing.budget is not None:
        return (
            f"No plan is within the budget of {units.distance(standing.budget)}: the shortest found "
            f"drives {units.distance(standing.shortest.distance)}. Raise budget."
        )
    limits = " and ".join(_route_limits(problem))
    if limits and pack(problem.demands, problem.capacity, problem.vehicles):
        return f"A fleet of {problem.vehicles} cannot {limits}. Relax that, or change vehicles."
    needed = max(least_vehicles(problem.demands, problem.capacity), problem.vehicles + 1)
    return (
        f"The demands, {units.load(int(problem.demands.sum()))} in all, do not fit a fleet of "
        f"{problem.vehicles} with capacity {units.load(problem.capacity)}{f' that must {limits}' * bool(limits)}. "
        f"Give vehicles={needed} or more, or raise capacity."
    )


def _route_limits(problem: Problem) -> Iterator[str]:
    if problem.duration_limit:
        yield "keep max_duration"
    yield from (f"obey the rule {name}" for name in problem.rules)
    if problem.impassable < UNLIMITED:
        yield "avoid the legs that cannot be driven"
