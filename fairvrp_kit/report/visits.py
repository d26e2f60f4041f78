"""A route's timetable, stop by stop, in the user's units."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from fairvrp_kit.problem.result import Route
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.units import Units

Activity = Literal["driving", "service", "waiting", "break"]


class Stretch(NamedTuple):
    activity: Activity
    start: float
    end: float


class Visit(NamedTuple):
    stop: int
    distance: float  # from the stop before
    starts: float  # the service
    stretches: list[Stretch]  # from leaving the stop before to leaving this one

    @property
    def rest(self) -> Stretch | None:
        return next((stretch for stretch in self.stretches if stretch.activity == "break"), None)

    @property
    def rests_first(self) -> bool:
        return self.rest is not None and self.rest.start < self.starts

    @property
    def waiting(self) -> float:
        return sum(end - start for activity, start, end in self.stretches if activity == "waiting")

    @property
    def ready(self) -> float:
        """When the service could start, were the stop open."""
        busy = (end for activity, _, end in self.stretches if activity in ("driving", "break") and end <= self.starts)
        return max(busy, default=self.starts)


def visits(route: Route, path: list[int], rounds: Rounds, units: Units) -> Iterator[Visit]:
    """For each stop of `path`, which has the route's start, and its end unless it is open."""

    def whole(time: float) -> int:  # so that sums of times compare exactly
        return round(time * units.per_time)

    clock = whole(route.departure)
    rest = None if route.break_start is None else whole(route.break_start)
    rest_length = whole(route.shift) - whole(route.duration) - whole(route.waiting)
    starts = list(map(whole, route.arrivals))
    legs = [rounds.pace * rounds.driving.item(*leg) for leg in pairwise(path)]

    def until(activity: Activity, end: int) -> list[Stretch]:
        nonlocal clock
        start, clock = clock, max(clock, end)
        return [Stretch(activity, units.time(start), units.time(end))] if start < end else []

    def resting(start: int) -> list[Stretch]:
        return until("waiting", start) + until("break", start + rest_length)

    yield Visit(path[0], 0, route.departure, [])
    for index, (before, stop) in enumerate(pairwise(path)):
        stretches = until("driving", clock + legs[index])
        start = starts[index] if index < len(starts) else clock
        if rest is not None and clock <= rest < start:
            stretches += resting(rest)
        stretches += until("waiting", start) + until("service", start + rounds.services.item(stop))
        is_last = index + 1 >= len(starts)
        if rest is not None and clock <= rest and (is_last or rest < clock + legs[index + 1]):
            stretches += resting(rest)
        yield Visit(stop, units.distance(rounds.distances.item(before, stop)), units.time(start), stretches)
