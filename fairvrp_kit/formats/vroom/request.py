"""A request in VROOM's own terms, with the checks that span several values."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from msgspec.structs import asdict, replace

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.vroom.fields import wrong
from fairvrp_kit.formats.vroom.options import Options
from fairvrp_kit.formats.vroom.schema import MAX_VALUE, TASK_TYPES, Job, Period, Place, RequestBody, Shipment, Van
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.times import merged


class Task(Job):
    """A job, or one end of a shipment."""

    type: str = "job"
    path: str = ""  # in the request
    pair: str = ""

    @property
    def label(self) -> str:
        return task_label(self.type, self.id)


class Matrices(NamedTuple):
    durations: Floats
    distances: Floats | None = None
    costs: Floats | None = None


class VroomRequest(NamedTuple):
    """Task `n` of the list, counted from 1, is customer `n`."""

    tasks: list[Task]
    vans: list[Van]
    options: Options
    origin: int = 0  # the request's time that is 0 in the instance
    matrices: Mapping[str, Matrices] = {}  # by profile and stop; empty until there are roads, if it has none

    @property
    def dimensions(self) -> int:
        return len(self.vans[0].capacity)

    @property
    def profiles(self) -> list[str]:
        return list(dict.fromkeys(van.profile for van in self.vans))

    @property
    def has_distances(self) -> bool:
        """Else durations stand in for them."""
        return all(matrices.distances is not None for matrices in self.matrices.values())


def request_of(instance: Instance) -> VroomRequest | None:
    return instance.request if isinstance(instance.request, VroomRequest) else None


def given_steps(instance: Instance) -> object:
    """A request's `steps` in the form of an answer. None unless they have a task."""
    vans = request.vans if (request := request_of(instance)) else []
    if not any(step.type in TASK_TYPES for van in vans for step in van.steps):
        return None
    return {"routes": [{"vehicle": van.id, "steps": list(map(asdict, van.steps))} for van in vans]}


def looks_like_request(content: object) -> bool:
    return isinstance(content, Mapping) and not content.keys().isdisjoint(("jobs", "vehicles", "shipments"))


def task_label(kind: str, number: object) -> str:
    """Its id as a stop. A job, a pickup and a delivery may all have the same number."""
    return str(number) if kind == "job" else f"{kind} {number}"


def read_request(body: RequestBody) -> VroomRequest:
    if not body.vehicles:
        raise InputError("The request has no vehicles. Give at least one.")
    if not body.jobs and not body.shipments:
        raise InputError("The request has no jobs and no shipments. Give at least one, as in VROOM's format.")
    dimensions = len(body.vehicles[0].capacity)
    tasks = [_of_job(job, f"jobs[{number}]", dimensions) for number, job in enumerate(body.jobs)]
    for number, shipment in enumerate(body.shipments):
        tasks += _of_shipment(shipment, f"shipments[{number}]", dimensions)
    for task in tasks:
        _complete_task(task, dimensions)
    for number, van in enumerate(body.vehicles):
        _complete_van(van, f"vehicles[{number}]", dimensions)
    _check_distinct([(str(van.id), f"vehicles[{number}]", van.id) for number, van in enumerate(body.vehicles)])
    _check_distinct([(task.label, task.path, task.id) for task in tasks])
    _check_steps(body.vehicles, {task.label for task in tasks})
    return VroomRequest(tasks, body.vehicles, body.options)


def places_of(request: VroomRequest) -> Iterator[tuple[str, Place]]:
    """Each with the path of the key for its position."""
    for task in request.tasks:
        yield f"{task.path}.location", task.place
    for number, van in enumerate(request.vans):
        for key, place in (("start", van.start_place), ("end", van.end_place)):
            if place:
                yield f"vehicles[{number}].{key}", place


def _of_job(job: Job, path: str, dimensions: int) -> Task:
    """As in VROOM, the older `amount` counts only where it stands alone."""
    for key in ("amount", "delivery", "pickup"):
        _check_length(getattr(job, key), f"{path}.{key}", dimensions)
    task = Task(**asdict(job), path=path)
    return task if job.delivery or job.pickup else replace(task, delivery=job.amount)


def _of_shipment(shipment: Shipment, path: str, dimensions: int) -> Iterator[Task]:
    _check_length(shipment.amount, f"{path}.amount", dimensions)
    for kind, visit in (("pickup", shipment.pickup), ("delivery", shipment.delivery)):
        task = Task(**asdict(visit), skills=shipment.skills, priority=shipment.priority)
        yield replace(task, type=kind, path=f"{path}.{kind}", pair=path, **{kind: shipment.amount})


def _complete_task(task: Task, dimensions: int) -> None:
    if task.location is None and task.location_index is None:
        raise InputError(f"{task.path} is nowhere. Give its location or its location_index.")
    task.delivery = task.delivery or [0] * dimensions
    task.pickup = task.pickup or [0] * dimensions
    task.time_windows = _merged(task.time_windows, f"{task.path}.time_windows")


def _complete_van(van: Van, path: str, dimensions: int) -> None:
    if not van.start_place and not van.end_place:
        raise InputError(f"{path} has neither a start nor an end. Give one, or both.")
    if dimensions and not van.capacity:
        raise InputError(f"{path} has no capacity, but vehicles[0] has. Give one to each vehicle.")
    _check_length(van.capacity, f"{path}.capacity", dimensions)
    if van.time_window:
        _check_period(van.time_window, f"{path}.time_window")
    for number, rest in enumerate(van.breaks):
        _check_length(rest.max_load, f"{path}.breaks[{number}].max_load", dimensions)
        rest.time_windows = _merged(rest.time_windows, f"{path}.breaks[{number}].time_windows")
    van.breaks = sorted(van.breaks, key=lambda rest: rest.time_windows[:1] or [Period(0, MAX_VALUE)])  # as VROOM does


def _check_distinct(items: Sequence[tuple[str, str, int]]) -> None:
    """Each has a label, a path and an id."""
    paths: dict[str, str] = {}
    for label, path, number in items:
        if (first := paths.setdefault(label, path)) != path:
            raise InputError(f"{first} and {path} both have the id {number}. Give each its own.")


def _check_steps(vans: Sequence[Van], free: set[str]) -> None:
    for number, van in enumerate(vans):
        for position, step in enumerate(van.steps):
            if step.type not in TASK_TYPES:
                continue
            if (label := task_label(step.type, step.id)) not in free:
                cure = f"Give the id of a {step.type} of the request that is in no other step."
                raise wrong(f"vehicles[{number}].steps[{position}].id", step.id, cure)
            free.remove(label)


def _check_length(amounts: Sequence[int], path: str, dimensions: int) -> None:
    if amounts and len(amounts) != dimensions:
        raise InputError(
            f"{path} has a length of {len(amounts)}, and vehicles[0].capacity of {dimensions}. "
            "Give each capacity, delivery and pickup the same length."
        )


def _check_period(period: Period, path: str) -> None:
    if max(period) > MAX_VALUE:
        raise wrong(path, list(period), f"Give seconds up to {MAX_VALUE}, and not milliseconds.")
    if period.opens > period.closes:
        raise wrong(path, list(period), "Give a start that is not after the end.")


def _merged(periods: Sequence[Period], path: str) -> list[Period]:
    for number, period in enumerate(periods):
        _check_period(period, f"{path}[{number}]")
    return [Period(*ends) for ends in merged(periods)]
