"""A route's steps as a driver reads them: each with its place and its label."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from fairvrp_kit.model.result import Route, Step

Activity = Literal["driving", "service", "waiting", "break"]
BreakPlace = Literal["after the service", "before leaving", "on the way", "before the service", "on arrival"]


class ItineraryRow(NamedTuple):
    step: Step
    stop: int  # for a break, the stop that it is at or on the way to
    label: int | str  # a customer's position, or "start", "break" or "end"
    distance: float = 0  # from the stop before
    waiting: float = 0  # a stop's includes that for its break
    break_place: BreakPlace | None = None


def itinerary(route: Route, path: Sequence[int]) -> list[ItineraryRow]:
    """`path` has the route's start, and its end unless it is open."""
    rows = [ItineraryRow(route.steps[0], path[0], "start")]
    position, distance, waiting = 1, 0.0, 0.0
    for number, step in enumerate(route.steps[1:], start=1):
        distance += step.distance
        waiting += step.start - step.arrival
        if step.type == "break":
            place = _break_place(*route.steps[number - 1 : number + 2])
            if place == "after the service":
                rows[-1] = rows[-1]._replace(waiting=rows[-1].waiting + waiting)
                waiting = 0
            is_at_next = place not in ("after the service", "before leaving") and position < len(path)
            stop = path[position] if is_at_next else rows[-1].stop
            rows.append(ItineraryRow(step, stop, "break", break_place=place))
        elif position < len(path):
            rows.append(ItineraryRow(step, path[position], position if step.customer else "end", distance, waiting))
            position, distance, waiting = position + 1, 0, 0
    return rows


def _break_place(before: Step, rest: Step, after: Step) -> BreakPlace:
    """Only a request in VROOM's format allows a break before leaving, or on the way."""
    if before.type == "stop" and not rest.driving and not rest.distance:
        return "after the service"
    if after.driving:
        return "on the way" if rest.driving else "before leaving"
    return "before the service" if after.type == "stop" else "on arrival"


def activities(before: Step, step: Step) -> Iterator[tuple[Activity, float, float]]:
    """What fills the time from the end of one step to that of the next, each with its start and end."""
    spans: dict[Activity, tuple[float, float]] = {
        "driving": (before.end, step.arrival),
        "waiting": (step.arrival, step.start),
        "break" if step.type == "break" else "service": (step.start, step.end),
    }
    return ((activity, start, end) for activity, (start, end) in spans.items() if start < end)
