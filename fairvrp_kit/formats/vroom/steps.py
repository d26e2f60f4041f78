"""A route's steps as those of VROOM's answer."""

from collections.abc import Iterator
from typing import Any

from fairvrp_kit.formats.vroom.request import VroomRequest
from fairvrp_kit.formats.vroom.schema import Break, Place, Van, Visit
from fairvrp_kit.model.result import Route, Step

Json = dict[str, Any]


def described(item: Visit | Van | Break) -> Json:
    return {"description": item.description} if item.description else {}


def located(place: Place) -> Json:
    given = {"location": place.location, "location_index": place.location_index}
    return {key: value for key, value in given.items() if value is not None}


def steps_of(route: Route, van: Van, request: VroomRequest) -> list[Json]:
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
        return {"type": task.type, "id": task.id, "job": task.id, **described(task), **located(task.place)}
    if step.type == "break":
        rest = next(breaks)
        return {"type": "break", "id": rest.id, **described(rest)}
    if step.type == "departure":
        return {"type": "start", **located(van.start_place or request.tasks[route.customers[0] - 1].place)}
    return {"type": "end", **located(van.end_place or request.tasks[route.customers[-1] - 1].place)}
