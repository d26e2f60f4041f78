"""From a request to an instance, whose times stay in whole seconds so that the answer's are exact."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.vroom.fields import parsed
from fairvrp_kit.formats.vroom.legs import Matrices, as_driven, bare_legs, read_matrices
from fairvrp_kit.formats.vroom.request import VroomRequest, looks_like_request, read_request
from fairvrp_kit.formats.vroom.schema import SECONDS_PER_HOUR, Costs, Job, Period, Place, RequestBody, Van
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.model import RoutingModel
from fairvrp_kit.model.stop import Stop
from fairvrp_kit.model.vehicle import ANYWHERE, OPEN_END, Vehicle
from fairvrp_kit.notes import Note, Routine

DAY = 24 * SECONDS_PER_HOUR
HEAD_START = 7 * DAY  # before the first time stamp, for a vehicle that may leave at any time


def read_vroom(content: object, name: str = "request") -> Instance:
    if not looks_like_request(content):
        raise InputError(
            f"{name} is JSON, but no request in VROOM's format. Give an object with vehicles and jobs, "
            "or save the stops as a table, in CSV or xlsx."
        )
    body = parsed(content, RequestBody)
    request = read_request(body)
    request = request._replace(origin=_origin(request))
    matrices = read_matrices(body, request)
    model, places = _model(request, by_index=matrices is not None)
    if matrices:
        matrices = matrices.between(places)
        _check_against_matrices(request, matrices)
        request = request._replace(has_distances=matrices.distances is not None, leg_costs=matrices.costs)
    instance = bare_legs(name, model, places, matrices)
    ids = tuple(stop.id for stop in model.stops)
    reading = replace(instance.reading, used_cells={"id": ids})
    instance = replace(instance, vehicles=len(model.fleet), origin="request", request=request, reading=reading)
    return as_driven(instance, request).noting(*_on_meanings(request))


def _origin(request: VroomRequest) -> int:
    """A midnight before all its times. Decades of idle time would leave the heuristics no digits for the day."""
    hours = [van.time_window for van in request.vans if van.time_window]
    rests = [van.break_.time_windows[0] for van in request.vans if van.break_]
    windows = [*hours, *rests, *(window for job in request.jobs for window in job.time_windows)]
    first = min((window.opens or window.closes for window in windows), default=0)
    if not all(van.time_window and van.time_window.opens for van in request.vans):
        first = max(first - HEAD_START, 0)
    return first - first % DAY


def _since(origin: int, period: Period) -> Period:
    return Period(max(period.opens - origin, 0), period.closes - origin)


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
    rows = {first: 0} | {label: row for row, label in enumerate(others, start=1 + len(request.jobs))}
    stops = [Stop(first), *(_stop(job, request.origin) for job in request.jobs), *map(Stop, others)]
    places = [depots[first], *(job.place for job in request.jobs), *(depots[label] for label in others)]
    return RoutingModel(stops, list(rows.values()), fleet, rows), places


def _stop(job: Job, origin: int) -> Stop:
    return Stop(
        job.description or f"job {job.id}",
        id=job.id,
        demand=_first(job.delivery),
        pickup=_first(job.pickup),
        further_demands=_further(job.delivery),
        further_pickups=_further(job.pickup),
        service=job.service,
        window=[_since(origin, window) for window in job.time_windows],
        skills=map(str, job.skills),
        priority=job.priority,
    )


def _vehicle(van: Van, start: str, end: str, origin: int) -> Vehicle:
    earliest, latest = _since(origin, van.time_window) if van.time_window else (None, None)
    break_earliest, break_latest = _since(origin, van.break_.time_windows[0]) if van.break_ else (None, None)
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
        break_=van.break_.service if van.break_ else None,
        break_earliest=break_earliest,
        break_latest=break_latest,
        skills=map(str, van.skills),
        aliases=van.description or None,
    )


def _first(amounts: Sequence[int]) -> int | None:
    return amounts[0] if amounts else None


def _further(amounts: Sequence[int]) -> dict[str, float]:
    return {f"amount[{dimension}]": float(amount) for dimension, amount in enumerate(amounts[1:], start=1)}


def _check_against_matrices(request: VroomRequest, matrices: Matrices) -> None:
    for number, van in enumerate(request.vans):
        path = f"vehicles[{number}].costs"
        if matrices.costs is not None and (van.costs.per_km or van.costs.per_hour != Costs().per_hour):
            raise InputError(f"{path} has a per_hour or a per_km, beside a matrix of costs. Keep one of the two.")
        if van.max_distance is not None and matrices.distances is None:
            raise InputError(
                f"vehicles[{number}].max_distance needs distances. Give them in matrices, or leave it out."
            )
        if van.costs.per_km and matrices.distances is None:
            raise InputError(f"{path}.per_km needs distances. Give them in matrices, or leave it out.")


def _on_meanings(request: VroomRequest) -> Iterator[Note]:
    """Where they differ from VROOM's."""
    yield Routine("time_unit", "The request is in VROOM's format, so times are in seconds.")
    if request.origin:
        yield Note(
            "time_origin", f"Except in the answer, times count from {request.origin}, a midnight in UTC.", "reading"
        )
    if request.leg_costs is not None or any(van.costs != Costs() for van in request.vans):
        yield Note("costs", "The request's costs are added up in the answer, but do not steer the plan.", "reading")
