"""One route against all its limits, and against the other orders of its customers."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.model.names import Names
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.checks.customers import CustomerCheck
from fairvrp_kit.problem.checks.loads import LoadCheck
from fairvrp_kit.problem.checks.mileage import MileageCheck
from fairvrp_kit.problem.checks.stops import Check, Leg, Stops
from fairvrp_kit.problem.checks.times import TimeCheck
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.vehicle_type import VehicleType

# Up to the first size an order is proved best again. Up to the second, it is searched for a shortcut.
REPROVED_STOPS, SEARCHED_STOPS = 8, 60
SEARCHED_LABELS = 15_000  # either ends there, since trips and breaks multiply the ways to drive an order


class Label(NamedTuple):
    """One way to drive some legs."""

    travel: int  # without the waiting and the breaks
    states: Sequence[Any]  # one for each check
    order: tuple[int, ...] = ()


class BestOrder(NamedTuple):
    length: int
    order: tuple[int, ...]


class CheckedRoute:
    def __init__(self, fleet: Rounds, vehicle: VehicleType, customers: Sequence[int]) -> None:
        self._stops = stops = Stops(fleet, vehicle, customers)
        self._fleet, self._vehicle, self._places = fleet, vehicle, stops.places
        self._travel, self._end = fleet.legs_of(vehicle).travel, len(customers) + 1
        self._load, self._time = LoadCheck(stops), TimeCheck(stops)
        self._checks: list[Check] = [CustomerCheck(stops), MileageCheck(stops), self._load, self._time]
        self._labels_made = 0

    @property
    def legs(self) -> list[int]:
        """The travel of each, by its shortest way."""
        return [self._leg(before, before + 1) for before in range(self._end)]

    @cached_property
    def least_travel(self) -> int | None:
        """Of the order as given. None if it cannot be driven."""
        return self._length(self._follow(range(self._end + 1)))

    @property
    def length(self) -> int:
        """An order that cannot be driven has only the travel of its legs."""
        return sum(self.legs) if self.least_travel is None else self.least_travel

    def travel_on(self, leg: Leg) -> int:
        reloading = leg.reload.length if leg.reload and self._fleet.travel_is_time else 0
        return sum(map(self._travel.item, leg.drives)) + reloading

    def faults_along(self, legs: Sequence[Leg], units: Units, names: Names) -> Iterator[str]:
        for check in self._checks:
            yield from check.faults(legs, units, names)

    def faults(self, units: Units, names: Names) -> Iterator[str]:
        if self.least_travel is not None:
            return
        vehicle, legs = self._vehicle, self._stops.direct_legs
        if vehicle.reloads:  # these are faults wherever it reloads
            roomy = vehicle._replace(capacities=vehicle.hauls)
            fleet = replace(self._fleet, release_times=np.zeros_like(self._fleet.release_times))
            found = list(CheckedRoute(fleet, roomy, self._stops.customers).faults_along(legs, units, names))
        else:
            found = list(self.faults_along(legs, units, names))
        yield from found or [self._last_cause()]

    def _last_cause(self) -> str:
        vehicle, customers = self._vehicle, self._stops.customers
        unlimited = vehicle._replace(max_shift=UNLIMITED)
        if CheckedRoute(self._fleet, unlimited, customers).least_travel is not None:
            return "is away for longer than max_shift"
        restless = unlimited._replace(break_length=0, break_latest=UNLIMITED, fixed_breaks=())
        if CheckedRoute(self._fleet, restless, customers).least_travel is not None:
            return "has no time for its break"
        return "cannot be divided into trips that keep its capacity, its times and its max_trips"

    def shorter_length(self) -> int | None:
        """That of another order which can be driven, if one is found."""
        length, driving, count = self.length, sum(self.legs), self._end - 1
        most_labels = self._labels_made + SEARCHED_LABELS
        if count <= REPROVED_STOPS:
            best = self.best_order(length, most_labels)
            return best.length if best else None
        for stop in range(1, self._end if count <= SEARCHED_STOPS else 0):
            rest = [other for other in range(self._end + 1) if other != stop]
            without = driving - self._detour(stop - 1, stop, stop + 1)
            for gap, (before, after) in enumerate(pairwise(rest), start=1):
                if without + self._detour(before, stop, after) < driving and self._labels_made < most_labels:
                    moved = self._length(self._follow([*rest[:gap], stop, *rest[gap:]]))
                    if moved is not None and moved < length:
                        return moved
        return None

    def best_order(self, below: int, most_labels: float = math.inf) -> BestOrder | None:
        """The shortest order that can be driven, if its length is below the given one. It goes through all subsets."""
        customers = frozenset(range(1, self._end))
        legs = self._fleet.travel[np.ix_(self._places, self._places)].tolist()
        paths = {(customers, 0): self._start()}  # by the customers who are left, and the last stop
        for _ in range(self._end):
            longer: dict[tuple[frozenset[int], int], list[Label]] = defaultdict(list)
            for (left, last), labels in paths.items():
                if self._labels_made > most_labels:
                    return None
                for stop in left or [self._end]:
                    rest = left - {stop}
                    # Each stop that is still to come adds at least its shortest leg in.
                    room = below - sum(min(legs[tail][head] for tail in left - {head}) for head in rest)
                    room -= min((legs[tail][self._end] for tail in rest or left), default=0)
                    hopeful = [label for label in labels if self._travel_of(label) + legs[last][stop] < room]
                    longer[rest, stop] += self._extended(hopeful, last, stop)
            paths = {state: self._undominated(labels) for state, labels in longer.items() if labels}
        orders = (BestOrder(self._travel_of(label), label.order[:-1]) for labels in paths.values() for label in labels)
        return min((order for order in orders if order.length < below), default=None)

    def _follow(self, positions: Sequence[int]) -> list[Label]:
        labels = self._start()
        for before, after in pairwise(positions):
            labels = labels and self._undominated(self._extended(labels, before, after))
        return labels

    def _length(self, labels: list[Label]) -> int | None:
        return min(map(self._travel_of, labels), default=None)

    def _travel_of(self, label: Label) -> int:
        time = label.states[-1]
        return int(label.travel + self._fleet.counts_waiting * (time.elapsed - time.work))

    def _start(self) -> list[Label]:
        states = [check.start() for check in self._checks]
        return [] if None in states else [Label(0, states)]

    def _extended(self, labels: list[Label], before: int, after: int) -> list[Label]:
        reloads = self._vehicle.reloads if before > 0 and after < self._end else ()
        legs = [Leg(self._places[before], self._places[after], reload) for reload in (None, *reloads)]
        made = [new for leg in legs for label in labels for new in self._labels_on(label, leg)]
        self._labels_made += len(made)
        return made

    def _undominated(self, made: list[Label]) -> list[Label]:
        kept: list[Label] = []
        for label in sorted(made, key=lambda label: (label.travel, label.states[-1])):
            if not any(self._is_no_worse(other, label) for other in kept):
                kept.append(label)
        return kept

    def _labels_on(self, label: Label, leg: Leg) -> Iterator[Label]:
        travel, (*others, cargo, time) = label.travel + self.travel_on(leg), label.states
        further = [check.visit(state, leg) for check, state in zip(self._checks, others, strict=False)]
        for states in product(*further):
            cargoes = self._load.visit(cargo, leg)
            for later in self._time.visit(time, leg) if cargoes else ():
                rested = cargo
                for fixed in self._vehicle.fixed_breaks[time.timely_breaks : later.timely_breaks]:
                    rested = self._load.resting(rested, fixed.max_loads)
                for loaded in cargoes if rested is cargo else filter(self._load.fits, self._load.visit(rested, leg)):
                    yield Label(travel, (*states, loaded, later), (*label.order, leg.head))

    def _is_no_worse(self, label: Label, other: Label) -> bool:
        """Of one that has no more travel."""
        for check, state, other_state in zip(self._checks[::-1], label.states[::-1], other.states[::-1], strict=True):
            if not check.is_no_worse(state, other_state):
                return False
        return True

    def _leg(self, before: int, after: int) -> int:
        return self._fleet.travel.item(self._places[before], self._places[after])

    def _detour(self, before: int, stop: int, after: int) -> int:
        return self._leg(before, stop) + self._leg(stop, after) - self._leg(before, after)
