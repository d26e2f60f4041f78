"""A request in VROOM's own terms, with the checks that span several values."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.vroom.fields import unsupported, wrong
from fairvrp_kit.formats.vroom.options import Options
from fairvrp_kit.formats.vroom.schema import DEFAULT_PROFILE, MAX_VALUE, Break, Job, Period, Place, RequestBody, Van
from fairvrp_kit.model.instance import Instance


class VroomRequest(NamedTuple):
    """Job `n` of the list, counted from 1, is customer `n`."""

    jobs: list[Job]
    vans: list[Van]
    profile: str
    speed_factor: float
    options: Options
    origin: int = 0  # the request's time that is 0 in the instance
    has_distances: bool = True  # else the durations stand in for them
    leg_costs: Floats | None = None  # by stop

    @property
    def dimensions(self) -> int:
        return len(self.vans[0].capacity)


def request_of(instance: Instance) -> VroomRequest | None:
    return instance.request if isinstance(instance.request, VroomRequest) else None


def looks_like_request(content: object) -> bool:
    return isinstance(content, Mapping) and not content.keys().isdisjoint(("jobs", "vehicles", "shipments"))


def read_request(body: RequestBody) -> VroomRequest:
    _check_ids("vehicles", body.vehicles)
    _check_ids("jobs", body.jobs)
    first = body.vehicles[0]
    for number, job in enumerate(body.jobs):
        _complete_job(job, f"jobs[{number}]", len(first.capacity))
    for number, van in enumerate(body.vehicles):
        _check_van(van, f"vehicles[{number}]", first)
    return VroomRequest(body.jobs, body.vehicles, first.profile or DEFAULT_PROFILE, first.speed_factor, body.options)


def places_of(request: VroomRequest) -> Iterator[tuple[str, Place]]:
    """Each with the path of the key for its position."""
    for number, job in enumerate(request.jobs):
        yield f"jobs[{number}].location", job.place
    for number, van in enumerate(request.vans):
        for key, place in (("start", van.start_place), ("end", van.end_place)):
            if place:
                yield f"vehicles[{number}].{key}", place


def _check_ids(key: str, items: Sequence[Job | Van]) -> None:
    if not items:
        raise InputError(f"The request has no {key}. Give at least one.")
    numbers: dict[int, int] = {}
    for number, item in enumerate(items):
        if (first := numbers.setdefault(item.id, number)) != number:
            raise InputError(f"{key}[{first}] and {key}[{number}] both have the id {item.id}. Give each its own.")


def _complete_job(job: Job, path: str, dimensions: int) -> None:
    if job.amount and (job.delivery or job.pickup):
        raise InputError(f"{path}.amount is the old word for delivery. Give only delivery and pickup.")
    if job.location is None and job.location_index is None:
        raise InputError(f"{path} is nowhere. Give its location or its location_index.")
    for key in ("amount", "delivery", "pickup"):
        _check_length(getattr(job, key), f"{path}.{key}", dimensions)
    job.delivery = job.delivery or job.amount or [0] * dimensions
    job.pickup = job.pickup or [0] * dimensions
    job.time_windows = _merged(job.time_windows, f"{path}.time_windows")


def _check_van(van: Van, path: str, first: Van) -> None:
    if not van.start_place and not van.end_place:
        raise InputError(f"{path} has neither a start nor an end. Give one, or both.")
    if first.capacity and not van.capacity:
        raise InputError(f"{path} has no capacity, but vehicles[0] has. Give one to each vehicle.")
    _check_length(van.capacity, f"{path}.capacity", len(first.capacity))
    if van.time_window:
        _check_period(van.time_window, f"{path}.time_window")
    if len(van.breaks) > 1:
        raise unsupported(f"{path}.breaks[1]", "Give a vehicle at most one break.")
    if van.break_:
        _complete_break(van.break_, f"{path}.breaks[0]")
    for key in ("profile", "speed_factor"):
        if getattr(van, key) != getattr(first, key):
            raise InputError(
                f"{path}.{key} differs from that of vehicles[0], but all vehicles share one table "
                f"of driving times. Give them one {key}."
            )


def _complete_break(rest: Break, path: str) -> None:
    if rest.max_load is not None:
        raise unsupported(f"{path}.max_load", "Leave it out, if the break may be taken with any load.")
    rest.time_windows = _merged(rest.time_windows, f"{path}.time_windows")
    if len(rest.time_windows) != 1:
        raise InputError(f"{path}.time_windows has {len(rest.time_windows)} windows. Give a break exactly one.")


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
    """By rising time, with those that overlap as one."""
    for number, period in enumerate(periods):
        _check_period(period, f"{path}[{number}]")
    merged: list[Period] = []
    for period in sorted(periods):
        if merged and period.opens <= merged[-1].closes:
            merged[-1] = Period(merged[-1].opens, max(merged[-1].closes, period.closes))
        else:
            merged.append(period)
    return merged
