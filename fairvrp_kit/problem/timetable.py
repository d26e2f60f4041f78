"""When a route leaves, serves and waits."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from fairvrp_kit.problem.rounds import Rounds


class Timetable(NamedTuple):
    departure: int
    arrivals: list[int]  # when each service starts
    duration: int  # of driving and service
    waiting: int


def timetable(rounds: Rounds, route: Sequence[int], vehicle_type: int) -> Timetable:
    """It finishes as early as it can, and leaves as late as that allows."""
    kind, places = rounds.types[vehicle_type], rounds.places(route, vehicle_type)
    legs = [int(rounds.services[a]) + rounds.pace * int(rounds.driving[a, b]) for a, b in pairwise(places)]

    def starts(departure: int) -> list[int]:
        times = [departure]
        for leg, place in zip(legs, places[1:], strict=True):
            times.append(max(times[-1] + leg, int(rounds.earliest[place])))
        return times[1:]

    deadline = finish = starts(kind.opens)[-1]
    for leg, place in zip(reversed(legs), reversed(places[:-1]), strict=True):
        deadline = min(deadline - leg, int(rounds.latest[place]))
    departure = max(min(deadline, kind.last_departure), kind.opens)
    return Timetable(departure, starts(departure)[:-1], sum(legs), finish - departure - sum(legs))
