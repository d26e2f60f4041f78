"""A request in VROOM's own terms, checked. Each key is either taken here or refused by name."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.vroom.fields import MAX_ID, Fields, Period
from fairvrp_kit.model.instance import MAX_CUSTOMERS, MAX_VEHICLES, Instance

DEFAULT_PROFILE = "car"
SECONDS_PER_HOUR = 3600
MAX_PRIORITY = 100
MAX_SPEED_FACTOR = 5

_OF_REQUEST = ("jobs", "vehicles", "matrices", "matrix", "options")
_OF_JOB = (
    *("id", "description", "location", "location_index", "service", "time_windows"),
    *("delivery", "amount", "pickup", "skills", "priority"),
)
_OF_VEHICLE = (
    *("id", "description", "type", "profile", "start", "start_index", "end", "end_index", "capacity", "skills"),
    *("time_window", "breaks", "max_tasks", "max_travel_time", "max_distance", "speed_factor", "costs"),
)
_OF_BREAK = ("id", "description", "service", "time_windows", "max_load")

_NOT_OF_REQUEST = {
    "shipments": "Goods ride from a vehicle's start or to its end: give jobs with a delivery or a pickup."
}
_NOT_OF_JOB = {
    "setup": "Add it to the service.",
    "setup_per_type": "Add one time for all vehicles to the service.",
    "service_per_type": "Give one service for all vehicles.",
}
_NOT_OF_VEHICLE = {"steps": "To start from an earlier plan, give the key baseline."}
_NOT_OF_OPTIONS = {
    "g": "With roads, the streets are in the run's routes.geojson.",
    "c": "To check a plan, give task=verify.",
    "l": "Give the key time_limit.",
    "t": "Give the key threads.",
    "x": "Give the key time_limit.",
}


class Place(NamedTuple):
    path: str  # of the key for its position, as in "vehicles[0].start"
    location: list[float] | None
    location_index: int | None


class Job(NamedTuple):
    id: int
    description: str | None
    place: Place
    service: int
    delivery: list[int]
    pickup: list[int]
    skills: list[int]
    priority: int
    time_windows: list[Period]


class Break(NamedTuple):
    id: int
    description: str | None
    service: int
    time_window: Period


class Costs(NamedTuple):
    fixed: int = 0
    per_hour: int = SECONDS_PER_HOUR
    per_task_hour: int = 0
    per_km: int = 0


class Van(NamedTuple):
    """What VROOM calls a vehicle."""

    id: int
    description: str | None
    start: Place | None
    end: Place | None
    capacity: list[int]
    skills: list[int]
    time_window: Period | None
    break_: Break | None
    max_tasks: int | None
    max_travel_time: int | None
    max_distance: int | None
    costs: Costs


class VroomRequest(NamedTuple):
    """Job `n` of the list, counted from 1, is customer `n`."""

    jobs: list[Job]
    vans: list[Van]
    profile: str
    speed_factor: float
    origin: int = 0  # the request's time that is 0 in the instance
    has_distances: bool = True  # else the durations stand in for them
    leg_costs: Floats | None = None  # by stop

    @property
    def dimensions(self) -> int:
        return len(self.vans[0].capacity)


def request_of(instance: Instance) -> VroomRequest | None:
    source = instance.reading.source
    return source if isinstance(source, VroomRequest) else None


def looks_like_request(content: object) -> bool:
    return isinstance(content, Mapping) and not content.keys().isdisjoint(("jobs", "vehicles", "shipments"))


def read_request(fields: Fields) -> VroomRequest:
    fields.check_keys(_OF_REQUEST, _NOT_OF_REQUEST)
    fields.object("options").check_keys(_NOT_OF_OPTIONS, _NOT_OF_OPTIONS)
    vehicles = _listed(fields, "vehicles", MAX_VEHICLES)
    dimensions = len(vehicles[0].amounts("capacity"))
    jobs = [_job(each, dimensions) for each in _listed(fields, "jobs", MAX_CUSTOMERS)]
    vans = [_van(each, dimensions) for each in vehicles]
    profiles = [each.text("profile") or DEFAULT_PROFILE for each in vehicles]
    factors = [each.factor("speed_factor", MAX_SPEED_FACTOR) for each in vehicles]
    _check_shared(vehicles, "profile", profiles)
    _check_shared(vehicles, "speed_factor", factors)
    return VroomRequest(jobs, vans, profiles[0], factors[0])


def places_of(request: VroomRequest) -> Iterator[Place]:
    yield from (job.place for job in request.jobs)
    yield from (place for van in request.vans for place in (van.start, van.end) if place)


def _listed(fields: Fields, key: str, most: int) -> list[Fields]:
    """At least one, each with an id of its own."""
    items = fields.objects(key, most)
    if not items:
        raise InputError(f"The request has no {key}. Give at least one.")
    seen: dict[int, Fields] = {}
    for item in items:
        if (first := seen.setdefault(item.id(), item)) is not item:
            raise InputError(f"{first.path} and {item.path} both have the id {item.id()}. Give each its own.")
    return items


def _check_shared(vehicles: Sequence[Fields], key: str, values: Sequence[object]) -> None:
    for vehicle, value in zip(vehicles, values, strict=True):
        if value != values[0]:
            raise InputError(
                f"{vehicle.path_to(key)} differs from that of {vehicles[0].path}, but all vehicles share one table "
                f"of driving times. Give them one {key}."
            )


def _job(fields: Fields, dimensions: int) -> Job:
    fields.check_keys(_OF_JOB, _NOT_OF_JOB)
    if "amount" in fields and ("delivery" in fields or "pickup" in fields):
        raise InputError(f"{fields.path_to('amount')} is the old word for delivery. Give only delivery and pickup.")
    if not (place := _place(fields, "location")):
        raise InputError(f"{fields.path} is nowhere. Give its location or its location_index.")
    return Job(
        id=fields.id(),
        description=fields.text("description"),
        place=place,
        service=fields.whole("service") or 0,
        delivery=_amounts(fields, "amount" if "amount" in fields else "delivery", dimensions),
        pickup=_amounts(fields, "pickup", dimensions),
        skills=fields.skills(),
        priority=fields.whole("priority", MAX_PRIORITY) or 0,
        time_windows=fields.periods("time_windows"),
    )


def _van(fields: Fields, dimensions: int) -> Van:
    fields.check_keys(_OF_VEHICLE, _NOT_OF_VEHICLE)
    fields.text("type")  # it matters only to keys that are refused
    start, end = _place(fields, "start"), _place(fields, "end")
    if not start and not end:
        raise InputError(f"{fields.path} has neither a start nor an end. Give one, or both.")
    if dimensions and not fields.amounts("capacity"):
        raise InputError(f"{fields.path} has no capacity, but vehicles[0] has. Give one to each vehicle.")
    return Van(
        id=fields.id(),
        description=fields.text("description"),
        start=start,
        end=end,
        capacity=_amounts(fields, "capacity", dimensions),
        skills=fields.skills(),
        time_window=fields.period("time_window"),
        break_=_break(fields),
        max_tasks=fields.whole("max_tasks", MAX_ID),
        max_travel_time=fields.whole("max_travel_time"),
        max_distance=fields.whole("max_distance"),
        costs=_costs(fields.object("costs")),
    )


def _place(fields: Fields, key: str) -> Place | None:
    place = Place(fields.path_to(key), fields.position(key), fields.whole(f"{key}_index"))
    return None if place.location is None and place.location_index is None else place


def _amounts(fields: Fields, key: str, dimensions: int) -> list[int]:
    amounts = fields.amounts(key) or [0] * dimensions
    if len(amounts) != dimensions:
        raise InputError(
            f"{fields.path_to(key)} has a length of {len(amounts)}, and vehicles[0].capacity of {dimensions}. "
            "Give each capacity, delivery and pickup the same length."
        )
    return amounts


def _break(vehicle: Fields) -> Break | None:
    breaks = vehicle.objects("breaks")
    if not breaks:
        return None
    if len(breaks) > 1:
        raise vehicle.unsupported("breaks[1]", "Give a vehicle at most one break.")
    (fields,) = breaks
    fields.check_keys(_OF_BREAK, {})
    if "max_load" in fields:
        raise fields.unsupported("max_load", "Leave it out, if the break may be taken with any load.")
    windows = fields.periods("time_windows")
    if len(windows) != 1:
        raise InputError(f"{fields.path_to('time_windows')} has {len(windows)} windows. Give a break exactly one.")
    return Break(fields.id(), fields.text("description"), fields.whole("service") or 0, windows[0])


def _costs(fields: Fields) -> Costs:
    fields.check_keys(Costs._fields, {})
    return Costs(**{key: cost for key in Costs._fields if (cost := fields.whole(key)) is not None})
