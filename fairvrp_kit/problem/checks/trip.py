"""One route against all its limits, and against the other orders of its customers."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from fairvrp_kit.model.names import Names
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.checks.customers import CustomerCheck
from fairvrp_kit.problem.checks.loads import LoadCheck
from fairvrp_kit.problem.checks.mileage import MileageCheck
from fairvrp_kit.problem.checks.stops import Check, Stops
from fairvrp_kit.problem.checks.times import TimeCheck
from fairvrp_kit.problem.rounds import Rounds, VehicleType

# Up to the first size an order is proved best again. Up to the second, it is searched for a shortcut.
REPROVED_STOPS, SEARCHED_STOPS = 8, 60

States = list[Any]  # one for each check


class BestOrder(NamedTuple):
    length: int
    order: tuple[int, ...]


class Trip:
    def __init__(self, fleet: Rounds, vehicle: VehicleType, customers: Sequence[int]) -> None:
        stops = Stops(fleet, vehicle, customers)
        self._travel, self._places = fleet.travel, stops.places
        self._end = len(customers) + 1
        self._counts_waiting, self._time = fleet.counts_waiting, TimeCheck(stops)
        self._checks: list[Check] = [LoadCheck(stops), CustomerCheck(stops), MileageCheck(stops), self._time]

    @property
    def legs(self) -> list[int]:
        return [self._leg(before, before + 1) for before in range(self._end)]

    @property
    def length(self) -> int:
        """Its travel. An order that cannot be driven has only that of its legs."""
        return sum(self.legs) + (self._time.least_idle() or 0 if self._counts_waiting else 0)

    def faults(self, units: Units, names: Names) -> Iterator[str]:
        for check in self._checks:
            yield from check.faults(units, names)

    def shorter_length(self) -> int | None:
        """That of another order which can be driven, if one is found."""
        length, driving, count = self.length, sum(self.legs), self._end - 1
        if count <= REPROVED_STOPS:
            best = self.best_order(below=length)
            return best.length if best else None
        for stop in range(1, self._end if count <= SEARCHED_STOPS else 0):
            rest = [other for other in range(self._end + 1) if other != stop]
            without = driving - self._detour(stop - 1, stop, stop + 1)
            for gap, (before, after) in enumerate(pairwise(rest), start=1):
                moved = without + self._detour(before, stop, after)
                if moved < driving and (states := self._follow([*rest[:gap], stop, *rest[gap:]])):
                    moved += self._idle(states)
                    if moved < length:
                        return moved
        return None

    def best_order(self, below: int) -> BestOrder | None:
        """The shortest order that can be driven, if its length is below the given one. It tries them all."""
        best, customers = BestOrder(below, ()), range(1, self._end)
        legs = self._travel[np.ix_(self._places, self._places)].tolist()
        # Each stop that is still to come adds at least its shortest leg in.
        entries = [min(legs[tail][head] for tail in range(self._end) if tail != head) for head in customers]
        entries = [0, *entries, min((legs[tail][self._end] for tail in customers), default=0)]

        def go_on(path: tuple[int, ...], states: States, length: int, to_come: int) -> None:
            nonlocal best
            for stop in [stop for stop in customers if stop not in path] or [self._end]:
                driven, rest = length + legs[path[-1]][stop], to_come - entries[stop]
                further = self._visit(states, path[-1], stop) if driven + rest < best.length else None
                if not further or driven + rest + self._idle(further) >= best.length:
                    continue
                if stop == self._end:
                    best = BestOrder(driven + self._idle(further), tuple(self._places[each] for each in path[1:]))
                else:
                    go_on((*path, stop), further, driven, rest)

        if states := self._start():
            go_on((0,), states, 0, sum(entries))
        return best if best.order else None

    def _follow(self, positions: list[int]) -> States | None:
        states = self._start()
        for before, after in pairwise(positions):
            states = states and self._visit(states, before, after)
        return states

    def _idle(self, states: States) -> int:
        return self._time.idle(states[-1]) if self._counts_waiting else 0

    def _start(self) -> States | None:
        states = [check.start() for check in self._checks]
        return None if None in states else states

    def _visit(self, states: States, before: int, after: int) -> States | None:
        further = [check.visit(state, before, after) for check, state in zip(self._checks, states, strict=True)]
        return None if None in further else further

    def _leg(self, before: int, after: int) -> int:
        return self._travel.item(self._places[before], self._places[after])

    def _detour(self, before: int, stop: int, after: int) -> int:
        return self._leg(before, stop) + self._leg(stop, after) - self._leg(before, after)
