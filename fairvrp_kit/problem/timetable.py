"""When a route leaves, serves, waits and rests. Of its timetables with the least shift, it has the first."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fairvrp_kit.problem.rounds import Rounds


class Timetable(NamedTuple):
    departure: int
    arrivals: list[int]  # when each service starts
    duration: int  # of driving and service
    waiting: int
    finish: int
    break_start: int | None


def timetable(rounds: Rounds, route: Sequence[int], vehicle_type: int) -> Timetable:
    """The route must be one that the vehicle can drive."""
    from fairvrp_kit.kernels.resources.order import day_of  # here, so that the checker can do without numba
    from fairvrp_kit.kernels.resources.timetable import fill_moments

    places = np.array(rounds.places(route, vehicle_type))
    timing = rounds.resources.timing._replace(minds_shift=True)
    resources = rounds.resources._replace(timing=timing)
    moments = np.full(len(places), day_of(resources, vehicle_type, places[1:-1]).departure)
    break_start = fill_moments(timing, resources.vehicles, vehicle_type, places, moments)
    departure, *arrivals, finish = moments.tolist()
    driving = rounds.pace * int(rounds.along(rounds.driving, route, vehicle_type).sum())
    duration = driving + int(rounds.services[places].sum())
    rest = rounds.types[vehicle_type].break_length if break_start >= 0 else 0
    waiting = finish - departure - duration - rest
    return Timetable(departure, arrivals, duration, waiting, finish, break_start if rest else None)
