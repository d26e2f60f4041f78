"""A route's timetable as a list of steps. Of its timetables with the least shift, it has the first."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from fairvrp_kit.model.result import Step, StepType
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.rounds import Rounds


def timetable(rounds: Rounds, route: Sequence[int], vehicle_type: int, units: Units) -> list[Step]:
    """The route must be one that the vehicle can drive."""
    from fairvrp_kit.kernels.resources.timetable import fill_moments  # here, so that the checker can do without numba

    places, resources = rounds.places(route, vehicle_type), rounds.resources
    moments = np.zeros(len(places), dtype=np.int64)
    own = resources._replace(timing=resources.timing._replace(minds_shift=True), vehicles=resources.vehicles.copy())
    rest = fill_moments(own, vehicle_type, np.array(places), moments)

    departure, *starts = moments.tolist()
    log = _Log(units, departure, rounds.demands[:, list(route)].sum(axis=1).tolist())
    log.add("departure", departure)
    for leg, (tail, head) in enumerate(pairwise(places)):
        driving, distance = rounds.pace * rounds.driving.item(tail, head), rounds.distances.item(tail, head)
        if leg == rest.leg:
            covered = distance if rest.driven == driving else distance * rest.driven // driving
            log.add("break", rest.start, rounds.types[vehicle_type].break_length, rest.driven, covered)
            driving, distance = driving - rest.driven, distance - covered
        if leg < len(route):
            log.load = (log.load + rounds.pickups[:, head] - rounds.demands[:, head]).tolist()
            log.add("stop", starts[leg], rounds.services.item(head), driving, distance, customer=head)
        else:
            log.add("finish", starts[leg], 0, driving, distance)
    return log.steps


class _Log:
    """It counts in whole numbers, and writes steps in the user's units."""

    def __init__(self, units: Units, clock: int, load: list[int]) -> None:
        self._units, self._clock, self.load = units, clock, load
        self.steps: list[Step] = []

    def add(
        self,
        kind: StepType,
        start: int,
        length: int = 0,
        driving: int = 0,
        distance: int = 0,
        customer: int | None = None,
    ) -> None:
        units = self._units
        step = Step(
            type=kind,
            customer=customer,
            driving=units.time(driving),
            distance=units.distance(distance),
            arrival=units.time(self._clock + driving),
            start=units.time(start),
            end=units.time(start + length),
            load=units.load(self.load[0]),
            further_loads=units.further(self.load[1:]),
        )
        self.steps.append(step)
        self._clock = start + length
