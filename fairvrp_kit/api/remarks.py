"""What a finished run tells the user about its status."""

from fairvrp_kit.api.request import Request
from fairvrp_kit.engine.run import Standing
from fairvrp_kit.problem.fleet import least_vehicles, pack
from fairvrp_kit.problem.result import Status


def remarks(request: Request, standing: Standing, status: Status, interrupted: bool) -> list[str]:
    notes = ["The run was interrupted."] if interrupted else []
    if status == "infeasible":
        return [*notes, _why_impossible(request, standing)]
    if status == "unknown":
        cure = "Raise budget" if standing.shortest else "Add a vehicle"
        notes.append(f"No plan was found, and none is ruled out. {cure}, or raise time_limit.")
    if standing.shortest and not standing.min_distance_proved:
        relative = request.budget.share is not None
        consequence = ", so the budget and the status refer to the shortest plan found" * relative
        notes.append(f"The minimum distance is not proved{consequence}.")
    if standing.plan and None in standing.plan.tsp_optimal:
        count = standing.plan.tsp_optimal.count(None)
        notes.append(f"{count} of the routes could not be proved to be shortest tours in the time given.")
    return notes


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
    if problem.duration_limit and pack(problem.demands, problem.capacity, problem.vehicles):
        return f"A fleet of {problem.vehicles} cannot keep max_duration. Raise it, or add vehicles."
    needed = max(least_vehicles(problem.demands, problem.capacity), problem.vehicles + 1)
    in_time = " within max_duration" if problem.duration_limit else ""
    return (
        f"The demands, {units.load(problem.demands.sum())} in all, do not fit a fleet of "
        f"{problem.vehicles} with capacity {units.load(problem.capacity)}{in_time}. "
        f"Give vehicles={needed} or more, or raise capacity."
    )
