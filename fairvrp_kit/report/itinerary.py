"""A route's steps as a driver reads them: each with its place and its label."""

from collections.abc import Iterator, Sequence
from itertools import count, pairwise
from math import isclose
from typing import Literal, NamedTuple

from fairvrp_kit.model.result import Route, Step, StepType

Activity = Literal["driving", "setup", "service", "reloading", "waiting", "break"]
BreakPlace = Literal[
    "after the service",
    "after reloading",
    "before leaving",
    "on the way",
    "before the service",
    "before reloading",
    "on arrival",
]
_AFTER: dict[StepType, BreakPlace] = {"stop": "after the service", "reload": "after reloading"}
_BEFORE: dict[StepType, BreakPlace] = {"stop": "before the service", "reload": "before reloading"}
_WORK: dict[StepType, Activity] = {"break": "break", "reload": "reloading"}


class ItineraryRow(NamedTuple):
    step: Step
    stop: int  # for a break, the stop that it is at or on the way to
    label: int | str  # a customer's position, or "start", "break", "reload" or "end"
    distance: float = 0  # from the stop before
    waiting: float = 0  # a stop's includes that for its break
    break_place: BreakPlace | None = None
    trip: int = 1  # a reload is the start of its trip


def itinerary(route: Route, path: Sequence[int]) -> list[ItineraryRow]:
    """`path` has the route's start, and its end unless it is open."""
    rows = [ItineraryRow(route.steps[0], path[0], "start")]
    places, positions = list(path[1:]), count(1)
    distance, waiting = 0.0, 0.0
    for number, step in enumerate(route.steps[1:], start=1):
        distance += step.distance
        waiting += step.start - step.arrival
        if step.type == "break":
            place = _break_place(*route.steps[number - 1 : number + 2])
            if place in _AFTER.values():
                rows[-1] = rows[-1]._replace(waiting=rows[-1].waiting + waiting)
                waiting = 0
            is_at_next = places and place not in (*_AFTER.values(), "before leaving")
            stop = places[0] if is_at_next else rows[-1].stop
            rows.append(ItineraryRow(step, stop, "break", break_place=place, trip=rows[-1].trip))
        elif places:
            reloads = step.type == "reload"
            label = next(positions) if step.customer else "reload" if reloads else "end"
            rows.append(ItineraryRow(step, places.pop(0), label, distance, waiting, trip=rows[-1].trip + reloads))
            distance, waiting = 0, 0
    return rows


def _break_place(before: Step, rest: Step, after: Step) -> BreakPlace:
    """Only a request in VROOM's format allows a break before leaving, or on the way."""
    if before.type in _AFTER and not rest.driving and not rest.distance:
        return _AFTER[before.type]
    if after.driving:
        return "on the way" if rest.driving else "before leaving"
    return _BEFORE.get(after.type, "on arrival")


def activities(before: Step, step: Step) -> Iterator[tuple[Activity, float, float]]:
    """What fills the time from the end of one step to that of the next, each with its start and end."""
    leaves = step.arrival - step.driving
    leaves = before.end if isclose(leaves, before.end, abs_tol=1e-6) else leaves  # later only for a release
    in_turn: list[Activity] = ["waiting", "driving", "waiting", "setup", _WORK.get(step.type, "service")]
    spans = pairwise([before.end, leaves, step.arrival, step.start, step.start + step.setup, step.end])
    return ((activity, start, end) for activity, (start, end) in zip(in_turn, spans, strict=True) if start < end)
