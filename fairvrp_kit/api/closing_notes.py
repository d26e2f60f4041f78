"""What a finished run has to add in words: what is not proved, and why there is no plan."""

import math
from collections.abc import Iterator

from fairvrp_kit.api.no_plan import why_impossible
from fairvrp_kit.api.request import Request
from fairvrp_kit.engine.shortest_run import Standing
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.problem.notes import Note
from fairvrp_kit.problem.result import Status

# With fewer moves for each customer, annealing leaves a large plan several per cent from what it can reach.
DECENT_MOVES, LARGE_ROUND = 200, 100
CUSTOMERS_PER_SECOND = 80


def closing_notes(request: Request, standing: Standing, status: Status, workspace: Workspace) -> Iterator[Note]:
    if workspace.clock.interrupted:
        yield Note("interrupted", "The run was interrupted.")
    if status == "infeasible":
        yield Note("infeasible", why_impossible(request, standing))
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
        yield Note("min_distance_unproved", f"The minimum {request.units.travel} is not proved{consequence}.")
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
