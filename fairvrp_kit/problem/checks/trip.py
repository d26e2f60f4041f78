"""The checker's part for real rounds. It drives each route stop by stop, with none of the solver's code."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from fairvrp_kit.problem.model.names import Names
from fairvrp_kit.problem.rounds import Rounds, VehicleType
from fairvrp_kit.problem.scaling.units import Units

# Up to the first size an order is proved best again. Up to the second, it is searched for a shortcut.
REPROVED_STOPS, SEARCHED_STOPS = 8, 60


class Trip:
    """One vehicle's customers, with their tables as plain lists. Position 0 is its start, and the last its end."""

    def __init__(self, rounds: Rounds, kind: VehicleType, route: Sequence[int]) -> None:
        self._rounds, self._kind, self._route = rounds, kind, route
        self._places = [kind.start, *route, kind.end]
        self._earliest, self._services = rounds.earliest[self._places].tolist(), rounds.services[self._places].tolist()
        self._latest = [*rounds.latest[self._places[:-1]].tolist(), kind.closes]

    @property
    def legs(self) -> list[int]:
        return [self._travel(*leg) for leg in pairwise(range(len(self._places)))]

    def faults(self, units: Units, names: Names) -> Iterator[str]:
        kind, route = self._kind, self._route
        for dimension, (demands, capacity) in enumerate(zip(self._rounds.demands, kind.capacities, strict=True)):
            if (load := sum(int(demands[stop]) for stop in route)) > capacity:
                yield f"carries {units.amount(load, dimension)}, above the capacity {units.amount(capacity, dimension)}"
        for stop in sorted(kind.barred.intersection(route)):
            yield f"serves {names.stop(stop)}, who needs another skill or vehicle"
        if kind.opens > kind.last_departure:
            yield "cannot leave before its depot closes"
        clock, busy = kind.opens, 0
        for before, after in pairwise(range(len(self._places))):
            clock, busy = self._drive(before, after, clock, busy)
            if clock > self._latest[after]:
                event = f"reaches {names.stop(route[before])}" if before < len(route) else "ends"
                yield f"{event} at {units.moment(clock)}, later than {units.moment(self._latest[after])}"
        if busy > kind.max_duration:
            yield "takes longer than max_duration"

    def shorter_length(self) -> int | None:
        """That of another order which can be driven, if one is found."""
        length, count = sum(self.legs), len(self._route)
        if count <= REPROVED_STOPS:
            return self._completed(0, set(range(1, count + 1)), self._kind.opens, 0, 0, length)
        for stop in range(1, count + 1 if count <= SEARCHED_STOPS else 0):
            rest = [other for other in range(count + 2) if other != stop]
            without = length - self._detour(stop - 1, stop, stop + 1)
            for gap, (before, after) in enumerate(pairwise(rest), start=1):
                moved = without + self._detour(before, stop, after)
                if moved < length and self._is_in_time([*rest[:gap], stop, *rest[gap:]]):
                    return moved
        return None

    def _completed(self, here: int, left: set[int], clock: int, busy: int, length: int, below: int) -> int | None:
        """Depth-first search for a way on from here whose whole length is below the given one."""
        for stop in left or [len(self._places) - 1]:
            arrival, work = self._drive(here, stop, clock, busy)
            driven = length + self._travel(here, stop)
            if driven < below and arrival <= self._latest[stop] and work <= self._kind.max_duration:
                found = self._completed(stop, left - {stop}, arrival, work, driven, below) if left else driven
                if found is not None:
                    return found
        return None

    def _is_in_time(self, order: list[int]) -> bool:
        clock, busy = self._kind.opens, 0
        for before, after in pairwise(order):
            clock, busy = self._drive(before, after, clock, busy)
            if clock > self._latest[after]:
                return False
        return busy <= self._kind.max_duration

    def _drive(self, before: int, after: int, clock: int, busy: int) -> tuple[int, int]:
        driving = self._rounds.pace * self._rounds.driving.item(self._places[before], self._places[after])
        spent = self._services[before] + driving
        return max(clock + spent, self._earliest[after]), busy + spent

    def _travel(self, before: int, after: int) -> int:
        return self._rounds.travel.item(self._places[before], self._places[after])

    def _detour(self, before: int, stop: int, after: int) -> int:
        return self._travel(before, stop) + self._travel(stop, after) - self._travel(before, after)
