"""What a finished run has to add in words: what is not proved, and why there is no plan."""

import math
from collections.abc import Iterator

from fairvrp_kit.engine.even_budget import is_very_uneven
from fairvrp_kit.engine.shortest_run import ShortestRun, Standing
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.explain.no_plan import on_moves, on_unserved, why_impossible
from fairvrp_kit.model.result import Status
from fairvrp_kit.model.units import TRAVEL_NAMES
from fairvrp_kit.notes import Note
from fairvrp_kit.planning.preparation import Prepared
from fairvrp_kit.planning.request import Request
from fairvrp_kit.problem.plan import Plan
from fairvrp_kit.problem.problem import Problem
from fairvrp_kit.report.quantities import objective_unit

# With fewer moves for each customer, annealing leaves a large plan several per cent from what it can reach.
DECENT_MOVES, LARGE_ROUND = 200, 100
CUSTOMERS_PER_SECOND = 80


def closing_notes(prepared: Prepared, standing: Standing, status: Status, run: ShortestRun) -> Iterator[Note]:
    request, workspace = prepared.request, run.workspace
    cures = "" if standing.shortest else on_moves(request, prepared.fewest_moves) + on_unserved(request)
    if workspace.clock.interrupted:
        yield Note("interrupted", "The run was interrupted.")
    if status == "infeasible":
        cause = "No stop can be served." if prepared.unserved and not standing.shortest else None
        yield Note("infeasible", (cause or why_impossible(request, standing)) + cures, "why")
        return
    if status == "unknown":
        cure = "Raise budget" if standing.shortest else "Add a vehicle"
        yield Note("no_plan", f"No plan was found, and none is ruled out. {cure}, or raise time_limit.{cures}", "why")
    if standing.plan:
        yield from _on_enough(request, standing, standing.plan, status)
        if run.advises and is_very_uneven(request.problem.changed(budget=standing.budget), standing.plan):
            yield from _on_budget(request, standing, run.even_plan)
    if status == "feasible":
        yield from _on_short_time(request.problem, workspace)
    relative = request.budget.share is not None
    if standing.shortest and not standing.min_distance_proved and (relative or request.instance.origin == "benchmark"):
        consequence = ", so the budget and the status refer to the shortest plan found" * relative
        travel = TRAVEL_NAMES[request.units.travel]
        yield Note("min_distance_unproved", f"The minimum {travel} is not proved{consequence}.", "search")
    if standing.plan and (count := standing.plan.tsp_optimal.count(None)):
        yield Note(
            "tours_unproved",
            f"{count} of the routes could not be proved to be shortest tours in the time given.",
            "search",
        )


def _on_enough(request: Request, standing: Standing, plan: Plan, status: Status) -> Iterator[Note]:
    problem = request.problem
    if standing.enough is None or problem.fairness is None:
        return
    setting = f"enough={request.settings.enough}"
    shortest = "shortest" if status == "optimal" else "shortest that was found"
    if problem.value(plan.workloads, plan.distance) <= standing.enough:
        yield Note("enough", f"Of the plans that meet {setting}, this is the {shortest}.", "told")
        return
    if request.settings.task == "frontier":  # whose budgets are its own
        return
    within = " within the budget" * (standing.budget is not None)
    outcome = "meets" if status == "optimal" else "was found that meets"
    instead = f"{shortest} within a tenth of the fairest" if problem.enough_share is not None else "fairest"
    yield Note("not_enough", f"No plan{within} {outcome} {setting}, so this is the {instead}.", "told")


def _on_budget(request: Request, standing: Standing, even: Plan | None) -> Iterator[Note]:
    if standing.least_fair_travel is not None or standing.shortest is None or standing.budget is None:
        return
    if even is None or even.distance <= standing.budget:
        yield Note("uneven", "The plan is still very uneven. To see what evenness would cost, give a value for enough.")
        return
    percent = math.ceil(100 * even.distance / max(standing.shortest.distance, 1))
    figure = request.objective_of(even)
    step = 10 ** (math.floor(math.log10(figure or 1)) - 1)
    unit = objective_unit(request.problem.objective, request.unit_names) or ""
    wanted = f"{math.ceil(figure / step) * step:.12g}{unit}"
    yield Note(
        "tight_budget",
        f"The budget keeps this plan uneven. About budget={percent}% would bring its {request.problem.objective} down "
        f"to {wanted}. To ask for just that, and drive no more than it takes, give enough={wanted} in place of budget.",
    )


def _on_short_time(problem: Problem, workspace: Workspace) -> Iterator[Note]:
    customers, clock = problem.customers, workspace.clock
    is_large = customers >= LARGE_ROUND and problem.vehicles > 1
    has_used_its_time = clock.elapsed > clock.time_limit / 2 and not clock.interrupted
    if is_large and has_used_its_time and workspace.stats["moves"] < DECENT_MOVES * customers:
        enough = math.ceil(max(3 * clock.time_limit, customers / CUSTOMERS_PER_SECOND))
        yield Note(
            "short_time",
            f"The time was too short for {customers} stops: a much fairer or shorter plan is likely. "
            f"Give time_limit={enough} or more.",
        )
