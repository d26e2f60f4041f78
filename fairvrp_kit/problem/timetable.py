"""When a route leaves, serves and waits."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fairvrp_kit.kernels.resources.timetable import moments_along
from fairvrp_kit.problem.rounds import Rounds


class Timetable(NamedTuple):
    departure: int
    arrivals: list[int]  # when each service starts
    duration: int  # of driving and service
    waiting: int
    finish: int
    break_start: int | None


def timetable(rounds: Rounds, route: Sequence[int], vehicle_type: int) -> Timetable:
    places = np.array(rounds.places(route, vehicle_type))
    resources = rounds.resources
    departure, *arrivals, finish = moments_along(resources.timing, resources.vehicles, vehicle_type, places).tolist()
    driving = rounds.pace * int(rounds.along(rounds.driving, route, vehicle_type).sum())
    duration = driving + int(rounds.services[places].sum())
    return Timetable(departure, arrivals, duration, finish - departure - duration, finish, None)
