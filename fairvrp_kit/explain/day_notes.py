"""What drivers would say of a plan: that it leaves no time in hand."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from fairvrp_kit.errors import listed
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import Result, Route
from fairvrp_kit.notes import Note
from fairvrp_kit.planning.request import Request
from fairvrp_kit.report.itinerary import itinerary
from fairvrp_kit.report.quantities import Quantities

FEW_MINUTES = 5
SMALL_SHARE = 0.01  # of a shift, where times have another unit


class Slack(NamedTuple):
    time: float
    stop: int | None  # None for the end of the driver's hours


def day_notes(request: Request, result: Result) -> Iterator[Note]:
    if not request.problem.fleet.has_windows:
        return
    in_minutes = result.units.get("time") == "min"

    def is_tight(route: Route, slack: Slack) -> bool:
        little = FEW_MINUTES if in_minutes else SMALL_SHARE * route.shift
        return slack.time < min(little, request.units.margin or math.inf) - 1e-9

    slacks = ((route, time_in_hand(request, route)) for route in result.routes)
    tight = [(route, slack) for route, slack in slacks if is_tight(route, slack)]
    if not tight:
        return
    route, slack = min(tight, key=lambda pair: pair[1].time)
    spare = Quantities(result).span(math.floor(slack.time))
    delay = f"A delay of over {spare}" if slack.time >= 1 else "The least delay"
    place = "at the end of the day" if slack.stop is None else f"at {request.instance.label_of(slack.stop)}"
    cure = f"To keep time in hand, give a margin{', such as margin=10min' * in_minutes}."
    yield Note(
        "no_time_in_hand",
        f"There is almost no time in hand for {listed(_driver(each) for each, _ in tight)}. "
        f"{delay} makes {_driver(route)} late {place}. "
        + ("That window is shorter than the margin." if request.units.margin else cure),
    )


def time_in_hand(request: Request, route: Route) -> Slack:
    """The longest delay, wherever it comes, that breaks no true window and not the driver's hours."""
    instance = request.instance
    path = instance.path(route)
    reached = [row for row in itinerary(route, path) if not row.break_place]
    slacks = [Slack(_closing(instance, row.stop, row.step.start) - row.step.arrival, row.stop) for row in reached]
    latest = next((vehicle.latest for vehicle in instance.fleet if vehicle.name == route.vehicle), None)
    slacks += [] if latest is None else [Slack(latest - route.finish, None)]
    return min(slacks, key=lambda slack: slack.time)


def _closing(instance: Instance, stop: int, moment: float) -> float:
    """The end of the window that is open then."""
    ends = [closes for opens, closes in instance.windows_of(stop) if (opens or 0) <= moment + 1e-9]
    return math.inf if not ends or ends[-1] is None else ends[-1]


def _driver(route: Route) -> str:
    return f"route {route.vehicle}" if route.vehicle.isdecimal() else route.vehicle
