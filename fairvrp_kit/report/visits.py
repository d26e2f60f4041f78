"""A route's steps, grouped by the stop that they lead to."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from fairvrp_kit.model.result import Route, Step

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
    def rests_on_the_way(self) -> bool:
        """As only a request in VROOM's format allows."""
        rest = self.rest
        return rest is not None and any(
            each.activity == "driving" and each.start >= rest.end for each in self.stretches
        )

    @property
    def rests_before_leaving(self) -> bool:
        """The stop before. This too is VROOM's."""
        busy = [stretch.activity for stretch in self.stretches if stretch.activity != "waiting"]
        return busy[:2] == ["break", "driving"]

    @property
    def waiting(self) -> float:
        return sum(end - start for activity, start, end in self.stretches if activity == "waiting")

    @property
    def ready(self) -> float:
        """When the service could start, were the stop open."""
        busy = (end for activity, _, end in self.stretches if activity in ("driving", "break") and end <= self.starts)
        return max(busy, default=self.starts)


def visits(route: Route, path: Sequence[int]) -> list[Visit]:
    """For each stop of `path`, which has the route's start, and its end unless it is open."""
    found = [Visit(path[0], 0, route.departure, [])]
    distance, on_the_way = 0.0, list[Stretch]()
    for before, step in pairwise(route.steps):
        stretches = list(_stretches(before, step))
        if step.type == "break" and before.type == "stop" and not step.driving and not step.distance:
            found[-1].stretches.extend(stretches)
            continue
        distance += step.distance
        on_the_way += stretches
        if step.type != "break" and len(found) < len(path):
            found.append(Visit(path[len(found)], distance, step.start, on_the_way))
            distance, on_the_way = 0, []
    return found


def _stretches(before: Step, step: Step) -> Iterator[Stretch]:
    all_three = (
        Stretch("driving", before.end, step.arrival),
        Stretch("waiting", step.arrival, step.start),
        Stretch("break" if step.type == "break" else "service", step.start, step.end),
    )
    return (stretch for stretch in all_three if stretch.start < stretch.end)
