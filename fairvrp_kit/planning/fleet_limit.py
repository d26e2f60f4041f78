"""Where a fleet is only an upper limit, the vehicles of the shortest plan are those that drive."""

from collections.abc import Sequence
from dataclasses import replace

from fairvrp_kit import schedule
from fairvrp_kit.components.heuristics.first_plans.pyvrp_adapter import Effort, short_routes
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.notes import Routine
from fairvrp_kit.planning.request import Request
from fairvrp_kit.problem.obstacles import obstacles

ITERATIONS_PER_CUSTOMER = 50


def with_fleet_chosen(request: Request, clock: Clock) -> tuple[Request, Sequence[Sequence[int]]]:
    """Also returns the plan that chose them. Without one, all of the fleet drives."""
    problem, rounds = request.problem, request.problem.fleet
    seconds = schedule.FLEET_SIZE_OF_LIMIT * clock.time_limit
    effort = Effort(ITERATIONS_PER_CUSTOMER * problem.customers, seconds, request.settings.seed)
    hopeless = any(obstacle.kind == "customer" for obstacle in obstacles(rounds))
    routes = [] if hopeless else short_routes(problem, effort, clock, whole_fleet=False) or []
    used = [vehicle for vehicle, route in enumerate(routes) if route]
    if used and all(rounds.can_drive(routes[vehicle], rounds.type_of[vehicle]) for vehicle in used):
        limit = f", of the {problem.vehicles} allowed" if request.instance.vehicles or request.instance.fleet else ""
        text = f"Vehicles: {len(used)}, as many as the shortest plan found uses{limit}."
    else:
        used, routes = list(range(problem.vehicles)), []
        text = f"Vehicles: {len(used)}, the most allowed, since no plan with fewer was found."
    request = replace(request.with_vehicles(used), notes=(*request.notes, Routine("vehicles", text)))
    return request, [route for route in routes if route]
