"""From a request to an instance, whose times stay in whole seconds so that the answer's are exact."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.vroom.fields import parsed
from fairvrp_kit.formats.vroom.legs import between, read_matrices, with_legs
from fairvrp_kit.formats.vroom.request import Task, VroomRequest, looks_like_request, read_request
from fairvrp_kit.formats.vroom.schema import SECONDS_PER_HOUR, Costs, Place, RequestBody, Van
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.model import RoutingModel
from fairvrp_kit.model.stop import Stop
from fairvrp_kit.model.vehicle import ANYWHERE, OPEN_END, Vehicle
from fairvrp_kit.notes import Note, Routine

DAY = 24 * SECONDS_PER_HOUR
FIRST_TIME_STAMP = 10**8  # in 1973; any earlier time is a relative one
HEAD_START = 7 * DAY  # for the driving of a vehicle that may leave at any time


def read_vroom(content: object, name: str = "request") -> Instance:
    if not looks_like_request(content):
        raise InputError(
            f"{name} is JSON, but no request in VROOM's format. Give an object with vehicles and jobs, "
            "or save the stops as a table, in CSV or xlsx."
        )
    body, own_keys = parsed(content, RequestBody)
    request = read_request(body)
    request = request._replace(origin=_origin(request))
    matrices = read_matrices(body, request)
    model, places = _model(request, by_index=bool(matrices))
    request = request._replace(matrices={profile: between(places, own) for profile, own in matrices.items()})
    instance = with_legs(name, model, places, request)
    reading = replace(instance.reading, used_cells={"id": tuple(stop.id for stop in model.stops)})
    instance = replace(instance, vehicles=len(model.fleet), origin="request", reading=reading)
    return instance.noting(*_on_meanings(request, own_keys))


def _origin(request: VroomRequest) -> int:
    """A midnight before all its time stamps. Decades of idle time would leave the heuristics no digits for the day."""
    hours = [van.time_window for van in request.vans if van.time_window]
    rests = [window for van in request.vans for rest in van.breaks for window in rest.time_windows]
    windows = [*hours, *rests, *(window for task in request.tasks for window in task.time_windows)]
    first = min((window.opens or window.closes for window in windows), default=0)
    if first < FIRST_TIME_STAMP or not any(window.opens for window in windows):
        return 0
    if not all(van.time_window and van.time_window.opens for van in request.vans):
        types = {van.type for van in request.vans}
        work = max(sum(sum(task.times_for(kind)) for task in request.tasks) for kind in types)
        first = max(first - HEAD_START - work, 0)
    return first - first % DAY


def _model(request: VroomRequest, by_index: bool) -> tuple[RoutingModel, list[Place]]:
    """Also gives the place of each row. The rows are in the solver's order."""
    depots: dict[str, Place] = {}

    def depot_at(place: Place) -> str:
        label = f"location {place.location_index if by_index else place.location}"
        depots.setdefault(label, place)
        return label

    fleet = []
    for van in request.vans:
        start = depot_at(van.start_place) if van.start_place else ANYWHERE
        end = depot_at(van.end_place) if van.end_place else OPEN_END
        fleet.append(_vehicle(van, start, end, request.origin))
    first, *others = depots
    if any(vehicle.start == ANYWHERE for vehicle in fleet):
        depots[ANYWHERE] = depots[first]  # so that it has a position on maps
        others.append(ANYWHERE)
    rows = {first: 0} | {label: row for row, label in enumerate(others, start=1 + len(request.tasks))}
    stops = [Stop(first), *(_stop(task, request) for task in request.tasks), *map(Stop, others)]
    places = [depots[first], *(task.place for task in request.tasks), *(depots[label] for label in others)]
    return RoutingModel(stops, list(rows.values()), fleet, rows), places


def _stop(task: Task, request: VroomRequest) -> Stop:
    service, setup = task.times_for(request.vans[0].type)
    return Stop(
        task.description or f"{task.type} {task.id}",
        id=task.label,
        type=task.type if task.pair else None,
        pair=task.pair,
        demand=_first(task.delivery),
        pickup=_first(task.pickup),
        further_demands=_further(task.delivery),
        further_pickups=_further(task.pickup),
        service=service,
        setup=setup,
        window=[window.since(request.origin) for window in task.time_windows],
        skills=map(str, task.skills),
        priority=task.priority,
    )


def _vehicle(van: Van, start: str, end: str, origin: int) -> Vehicle:
    earliest, latest = van.time_window.since(origin) if van.time_window else (None, None)
    return Vehicle(
        van.id,
        start=start,
        end=end,
        capacity=_first(van.capacity),
        further_capacities=_further(van.capacity),
        earliest=earliest,
        latest=latest,
        max_driving=van.max_travel_time,
        max_distance=van.max_distance,
        max_stops=van.max_tasks,
        skills=map(str, van.skills),
        aliases=van.description or None,
    )


def _first(amounts: Sequence[int]) -> int | None:
    return amounts[0] if amounts else None


def _further(amounts: Sequence[int]) -> dict[str, float]:
    return {f"amount[{dimension}]": float(amount) for dimension, amount in enumerate(amounts[1:], start=1)}


def _on_meanings(request: VroomRequest, own_keys: Sequence[str]) -> Iterator[Note]:
    """Where they may differ from the caller's."""
    yield Routine("time_unit", "The request is in VROOM's format, so times are in seconds.")
    if request.origin:
        yield Routine("time_origin", f"Except in the answer, times count from {request.origin}, a midnight in UTC.")
    if own_keys:
        yield Note("own_keys", f"Keys that do not bear on the plan: {listed(map(repr, own_keys))}.", "reading")
    if doubled := [task.path for task in request.tasks if task.amount not in ([], task.delivery)]:
        yield Note("amount", f"Beside a delivery or a pickup, amount is passed over, for {listed(doubled)}.")
    has_leg_costs = any(matrices.costs is not None for matrices in request.matrices.values())
    if has_leg_costs or any(van.costs != Costs() for van in request.vans):
        yield Note("costs", "The request's costs are added up in the answer, but do not steer the plan.", "reading")
