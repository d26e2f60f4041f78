"""A route's timetable as a list of steps. Of those with the least travel and then shift, it has the first."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from fairvrp_kit.model.result import Step, StepType
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.ways import Hop, Pause, Way, latest_starts, ways_of


def timetable(rounds: Rounds, route: Sequence[int], vehicle_type: int, units: Units) -> list[Step]:
    """The route must be one that the vehicle can drive."""
    ways, first_departure, last_departure = chosen_ways(rounds, route, vehicle_type)
    day = _Day(rounds, route, vehicle_type, ways, units)
    day.drive(first_departure)
    if day.overdue:  # by leaving later, it has done less by the time that a fixed break opens
        day.drive(min(first_departure + day.overdue, last_departure))
    return day.steps


def chosen_ways(rounds: Rounds, route: Sequence[int], vehicle_type: int) -> tuple[list[Way], int, int]:
    """For each leg. Also the first and the last departure with the least shift."""
    # These are imported here, so that the checker can do without numba.
    from fairvrp_kit.kernels.constrained_paths.labels import resource_label_type
    from fairvrp_kit.kernels.constrained_paths.timetable import choose_ways
    from fairvrp_kit.kernels.resources.order import day_of

    kind, places = rounds.types[vehicle_type], np.array(rounds.places(route, vehicle_type))
    resources = rounds.resources
    own = resources._replace(timing=resources.timing._replace(minds_shift=True), vehicles=resources.vehicles.copy())
    ways, departure = ways_of(kind), day_of(own, vehicle_type, places[1:-1]).departure
    if len(ways) == 1:
        return [ways[0]] * (len(route) + 1), departure, departure
    if not kind.fixed_breaks:  # else the departure gives way to where the breaks lie best
        own.vehicles["opens"] = own.vehicles["last_departure"] = departure
    numbers = np.zeros(len(route) + 1, dtype=np.int64)
    first, last = choose_ways(own, vehicle_type, places, np.zeros(1, resource_label_type(1, own)), numbers)
    return [ways[number] for number in numbers.tolist()], first, last


class _Day:
    """It counts in whole numbers, and writes steps in the user's units."""

    def __init__(self, rounds: Rounds, route: Sequence[int], vehicle_type: int, ways: list[Way], units: Units) -> None:
        self._rounds, self._kind, self._units = rounds, rounds.types[vehicle_type], units
        self._legs = rounds.legs_of(self._kind)
        self._course = list(zip(pairwise(rounds.places(route, vehicle_type)), ways, strict=True))
        firsts = [0, *(leg for leg, way in enumerate(ways) if way.reload), len(route)]
        self._trips = {first: list(route[first:end]) for first, end in pairwise(firsts)}  # by their first leg
        self._work = sum(self._driving(*leg) + self._handling(*leg) for leg, _ in self._course)

    def drive(self, departure: int) -> None:
        self.steps: list[Step] = []
        self.overdue = 0  # the most work by which a fixed break lies past its best place
        self._clock, self._worked = departure, 0
        self._driven = self._covered = 0  # since the last step
        self._load_trip(0)
        self._add("departure", departure)
        for leg, ((tail, head), way) in enumerate(self._course):
            self._pause(way.hops[0].before)
            if way.reload:
                self._hop(tail, way.reload.place, way.hops[0])
                self._reload(leg, way)
                tail = way.reload.place
            self._hop(tail, head, way.hops[-1])
            if leg < len(self._course) - 1:
                self._serve(tail, head)
        self._add("finish", self._arrival)

    @property
    def _arrival(self) -> int:
        return self._clock + self._driven

    def _driving(self, tail: int, head: int) -> int:
        return self._rounds.pace * self._legs.driving.item(tail, head)

    def _handling(self, tail: int, head: int) -> int:
        return self._legs.setup(tail, head) + self._legs.services.item(head)

    def _load_trip(self, first_leg: int) -> None:
        self._load = self._rounds.demands[:, self._trips[first_leg]].sum(axis=1)

    def _hop(self, tail: int, head: int, hop: Hop) -> None:
        driving, distance = self._driving(tail, head), self._legs.distances.item(tail, head)
        for pause, latest in zip(hop.on_the_way, latest_starts(hop.on_the_way), strict=True):
            best = self._work * ((pause.number or 0) + 1) // (len(self._kind.fixed_breaks) + 1) - self._worked
            best = min(max(best, 0), driving)
            start = min(max(self._clock + best, pause.opens), latest)
            self._driven = min(start - self._clock, driving)
            self._covered = distance if self._driven == driving else distance * self._driven // driving
            self.overdue = max(self.overdue, self._driven - best)
            driving, distance = driving - self._driven, distance - self._covered
            self._add("break", start, pause.length)
        self._driven, self._covered = driving, distance
        self._pause(hop.after)

    def _pause(self, pause: Pause | None, until: int = 0) -> None:
        if pause:
            start = max(self._arrival, pause.opens, min(until - pause.length, pause.closes))
            self._add("break", start, pause.length)

    def _reload(self, leg: int, way: Way) -> None:
        """Any wait for a release comes first, so that the vehicle leaves as it ends."""
        assert way.reload is not None
        place, opens, closes, length = way.reload
        release, pause = int(self._rounds.release_times[self._trips[leg]].max()), way.hops[1].before
        start = max(self._arrival, opens, 0 if pause else min(release - length, closes))
        self._load_trip(leg)
        self._add("reload", start, length, place=place)
        self._pause(pause, until=release)
        self._clock = max(self._clock, release)

    def _serve(self, tail: int, customer: int) -> None:
        rounds, arrival = self._rounds, self._arrival
        start = next(max(opens, arrival) for opens, closes in rounds.windows(customer) if max(opens, arrival) <= closes)
        self._load = self._load + rounds.load_changes[:, customer]
        setup = self._legs.setup(tail, customer)
        self._add("stop", start, self._handling(tail, customer), customer=customer, setup=setup)

    def _add(
        self,
        kind: StepType,
        start: int,
        length: int = 0,
        customer: int | None = None,
        setup: int = 0,
        place: int | None = None,
    ) -> None:
        units, load = self._units, self._load.tolist()
        step = Step(
            type=kind,
            customer=customer,
            driving=units.time(self._driven),
            distance=units.distance(self._covered),
            arrival=units.time(self._arrival),
            start=units.time(start),
            end=units.time(start + length),
            load=units.load(load[0]),
            further_loads=units.further(load[1:]),
            setup=units.time(setup),
            place=place,
        )
        self.steps.append(step)
        self._worked += self._driven + length * (kind != "break")
        self._clock, self._driven, self._covered = start + length, 0, 0
