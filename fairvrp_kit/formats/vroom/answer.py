"""A result as VROOM would answer."""

import json
from collections.abc import Sequence
from enum import IntEnum

from fairvrp_kit.errors import InputError, RoutingError
from fairvrp_kit.formats.vroom.request import VroomRequest, request_of
from fairvrp_kit.formats.vroom.schema import SECONDS_PER_HOUR, Job, Van
from fairvrp_kit.formats.vroom.steps import Json, described, located, steps_of
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import Result, Route

ANSWER_FILE = "vroom.json"  # in a run's folder


class Code(IntEnum):
    SOLVED = 0
    FAILED = 1
    BAD_INPUT = 2
    NO_ROADS = 3
    TOO_LARGE = 4  # only over HTTP


def refusal(code: Code, message: str) -> Json:
    return {"code": code, "error": message}


def refusal_of(error: InputError) -> Json:
    return refusal(Code.NO_ROADS if isinstance(error, RoutingError) else Code.BAD_INPUT, str(error))


def answer_files(result: Result, instance: Instance) -> dict[str, str]:
    """Empty unless the instance was a request."""
    return {ANSWER_FILE: json.dumps(answer(result, instance), indent=1)} if request_of(instance) else {}


def answer(result: Result, instance: Instance) -> Json:
    request = request_of(instance)
    assert request is not None
    if not result.routes and len(result.unserved) < len(request.jobs):
        cause = "There is no plan." if result.status == "infeasible" else "No plan has been found."
        return refusal(Code.FAILED, " ".join([cause, *(note for note in result.notes if note not in instance.notes)]))
    vans = {str(van.id): van for van in request.vans}
    routes = [_route(route, vans[route.vehicle], instance, request) for route in result.routes]
    served = {customer for route in result.routes for customer in route.customers}
    left = [job for customer, job in enumerate(request.jobs, start=1) if customer not in served]
    totals = ["setup", "service", "duration", "waiting_time", "priority", *["distance"] * request.has_distances]
    summary = {
        "cost": sum(route["cost"] for route in routes),
        "routes": len(routes),
        "unassigned": len(left),
        **_goods([request.jobs[customer - 1] for customer in served], request.dimensions),
        **{key: sum(route[key] for route in routes) for key in totals},
        "violations": [],
    }
    unassigned = [{"id": job.id, "type": "job", **described(job), **located(job.place)} for job in left]
    return {"code": Code.SOLVED, "summary": summary, "unassigned": unassigned, "routes": routes}


def _route(route: Route, van: Van, instance: Instance, request: VroomRequest) -> Json:
    jobs = [request.jobs[customer - 1] for customer in route.customers]
    steps = steps_of(route, van, request)
    return {
        "vehicle": van.id,
        **described(van),
        "cost": _cost(route, van, steps[-1], request, instance),
        **_goods(jobs, request.dimensions),
        "setup": 0,
        "service": sum(step["service"] for step in steps),
        "waiting_time": sum(step["waiting_time"] for step in steps),
        "priority": sum(job.priority for job in jobs),
        **{key: steps[-1][key] for key in ("duration", "distance") if key in steps[-1]},
        "steps": steps,
        "violations": [],
    }


def _cost(route: Route, van: Van, end: Json, request: VroomRequest, instance: Instance) -> int:
    """As VROOM counts it. `end` is the route's last step."""
    costs = van.costs
    if request.leg_costs is None:
        travel = costs.per_hour * end["duration"] / SECONDS_PER_HOUR + costs.per_km * end.get("distance", 0) / 1000
    else:
        path = instance.path(route)[0 if van.start_place else 1 :]
        travel = request.leg_costs[path[:-1], path[1:]].sum()
    service = sum(request.jobs[customer - 1].service for customer in route.customers)
    return int(costs.fixed + round(travel + costs.per_task_hour * service / SECONDS_PER_HOUR))


def _goods(jobs: Sequence[Job], dimensions: int) -> Json:
    if not dimensions:
        return {}
    delivery = [sum(job.delivery[dimension] for job in jobs) for dimension in range(dimensions)]
    pickup = [sum(job.pickup[dimension] for job in jobs) for dimension in range(dimensions)]
    return {"delivery": delivery, "pickup": pickup}
