"""A result as VROOM would answer."""

import json
from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import Any

from fairvrp_kit.errors import InputError, RoutingError
from fairvrp_kit.formats.vroom.request import Task, VroomRequest, request_of
from fairvrp_kit.formats.vroom.schema import SECONDS_PER_HOUR, Break, Place, Van, Visit
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import Result, Route, Step
from fairvrp_kit.notes import Note

ANSWER_FILE = "vroom.json"  # in a run's folder

Json = dict[str, Any]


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
    if not result.routes and len(result.unserved) < len(request.tasks):
        cause = "There is no plan." if result.status == "infeasible" else "No plan has been found."
        return refusal(Code.FAILED, " ".join([cause, *(note for note in result.notes if note not in instance.notes)]))
    vans = {str(van.id): van for van in request.vans}
    routes = [_route(route, vans[route.vehicle], instance, request) for route in result.routes]
    served = {customer for route in result.routes for customer in route.customers}
    left = [task for customer, task in enumerate(request.tasks, start=1) if customer not in served]
    totals = ["setup", "service", "duration", "waiting_time", "priority", *["distance"] * request.has_distances]
    summary = {
        "cost": sum(route["cost"] for route in routes),
        "routes": len(routes),
        "unassigned": len(left),
        **_goods([request.tasks[customer - 1] for customer in served], request.dimensions),
        **{key: sum(route[key] for route in routes) for key in totals},
        "violations": [],
        "computing_times": {"loading": 0, "solving": round(1000 * result.seconds), "routing": 0},  # milliseconds
    }
    unassigned = [{"id": task.id, "type": task.type, **_described(task), **_located(task.place)} for task in left]
    content = {"code": Code.SOLVED, "summary": summary, "unassigned": unassigned, "routes": routes}
    notes = list(map(str, _notes(result, request)))
    return content | {"notes": notes} if notes else content


def _notes(result: Result, request: VroomRequest) -> Iterator[str]:
    """Those that the answer's own fields do not tell."""
    for note in result.notes:
        if not (isinstance(note, Note) and (note.is_routine or note.section == "told")):
            yield note
    if request.options.g and not all(route.geometry for route in result.routes):
        yield "There is no geometry. It needs locations, one profile, and roads from a map file or an OSRM server."


def _route(route: Route, van: Van, instance: Instance, request: VroomRequest) -> Json:
    tasks = [request.tasks[customer - 1] for customer in route.customers]
    steps = _steps_of(route, van, request)
    return {
        "vehicle": van.id,
        **_described(van),
        "cost": _cost(route, van, steps, request, instance),
        **_goods(tasks, request.dimensions),
        **{key: sum(step[key] for step in steps) for key in ("setup", "service", "waiting_time")},
        "priority": sum(task.priority for task in tasks),
        **{key: steps[-1][key] for key in ("duration", "distance") if key in steps[-1]},
        "steps": steps,
        "violations": [],
        **({"geometry": route.geometry} if route.geometry else {}),
    }


def _cost(route: Route, van: Van, steps: Sequence[Json], request: VroomRequest, instance: Instance) -> int:
    """As VROOM counts it."""
    costs, leg_costs = van.costs, request.matrices[van.profile].costs
    if leg_costs is None:
        travel = costs.per_hour * steps[-1]["duration"] / SECONDS_PER_HOUR + costs.per_km * route.distance / 1000
    else:
        path = instance.path(route)[0 if van.start_place else 1 :]
        travel = leg_costs[path[:-1], path[1:]].sum()
    work = sum(step["setup"] + step["service"] for step in steps)  # with the breaks
    return int(costs.fixed + round(travel + costs.per_task_hour * work / SECONDS_PER_HOUR))


def _goods(tasks: Sequence[Task], dimensions: int) -> Json:
    if not dimensions:
        return {}
    delivery = [sum(task.delivery[dimension] for task in tasks) for dimension in range(dimensions)]
    pickup = [sum(task.pickup[dimension] for task in tasks) for dimension in range(dimensions)]
    return {"delivery": delivery, "pickup": pickup}


def _described(item: Visit | Van | Break) -> Json:
    return {"description": item.description} if item.description else {}


def _located(place: Place) -> Json:
    given = {"location": place.location, "location_index": place.location_index}
    return {key: value for key, value in given.items() if value is not None}


def _steps_of(route: Route, van: Van, request: VroomRequest) -> list[Json]:
    """VROOM sums the driving and the distance from the start."""
    steps: list[Json] = []
    driving = distance = 0
    breaks = iter(van.breaks)
    for step in route.steps:
        driving += round(step.driving)
        distance += round(step.distance)
        figures: Json = {
            "arrival": request.origin + round(step.arrival),
            "waiting_time": round(step.start - step.arrival),
            "setup": round(step.setup),
            "service": round(step.end - step.start - step.setup),
            "duration": driving,
        }
        if request.has_distances:
            figures["distance"] = distance
        if request.dimensions:
            figures["load"] = [round(load) for load in (step.load, *step.further_loads.values())]
        steps.append(_heading(step, route, van, request, breaks) | figures | {"violations": []})
    return steps


def _heading(step: Step, route: Route, van: Van, request: VroomRequest, breaks: Iterator[Break]) -> Json:
    """As in VROOM, a route with no start or no end has that step at its first or last task."""
    if step.customer is not None:
        task = request.tasks[step.customer - 1]
        return {"type": task.type, "id": task.id, "job": task.id, **_described(task), **_located(task.place)}
    if step.type == "break":
        rest = next(breaks)
        return {"type": "break", "id": rest.id, **_described(rest)}
    if step.type == "departure":
        return {"type": "start", **_located(van.start_place or request.tasks[route.customers[0] - 1].place)}
    return {"type": "end", **_located(van.end_place or request.tasks[route.customers[-1] - 1].place)}
