"""A problem as the vehicles of one type see it: from their own depots, and with windows in their own work."""

import math
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.kernels.sets.completion import Ladder
from fairvrp_kit.kit import Bools, Box, Ints, Node, Problem, Rounds, Routes, Search, Shared
from fairvrp_kit.problem.reach import first_starts, seen_by, there_and_back

VIEWS = Shared[list["VehicleView"]]("the problem as each type of vehicle sees it")
MOST_EXTRA_LEVELS = 3  # times those asked for, where a leg would else take no step of time


class TimeSteps(NamedTuple):
    ladder: Ladder
    levels: int
    step: int


class VehicleHours(NamedTuple):
    """What the clock allows one type of vehicle, by stop. Stop 0 is its start in a table's rows, and else its end."""

    times: Ints
    earliest: Ints
    latest: Ints  # these leave time to get home, and are below 0 for a customer whom it cannot serve
    home_times: Ints
    opens: int
    closes: int

    @property
    def too_late(self) -> Bools:
        """The legs that are never in time."""
        too_late = self.earliest[:, None] + self.times > np.append(self.closes, self.latest[1:])
        too_late[self.earliest > self.latest] = True
        return too_late

    @property
    def backwards(self) -> "VehicleHours":
        """For routes that are built from their end. Times are negated, so that they still rise."""
        return VehicleHours(self.times.T, -self.latest, -self.earliest, self.home_times, -self.closes, -self.opens)

    def in_steps(self, levels: int) -> TimeSteps | None:
        """The time left, in whole steps. Rounding legs down only relaxes, but each must still take one."""
        times, opens, day = self.times, self.opens, self.closes - self.opens
        between = ~self.too_late & ~np.eye(len(times), dtype=bool)
        quickest_leg = int(times[1:, 1:].min(where=between[1:, 1:], initial=UNLIMITED))
        step = min(max(math.ceil(day / levels), 1), quickest_leg)
        if day >= UNLIMITED // 2 or step == 0 or (top := day // step) > MOST_EXTRA_LEVELS * levels:
            return None
        first, last = (top - (moments - opens) // step for moments in (self.latest, self.earliest))
        sizes = np.ascontiguousarray(np.maximum(times // step, np.arange(len(times)) > 0))
        return TimeSteps(Ladder(sizes, first, last), max(top, 0) + 1, step)


def views_of(search: Search) -> list["VehicleView"]:
    problem = search.problem
    return search.shared(VIEWS) or search.share(
        VIEWS, [VehicleView(problem, kind) for kind in sorted(set(problem.types))]
    )


class VehicleView:
    """`problem` is a plain one. It has the type's legs and first capacity, and no other limit of its."""

    def __init__(self, whole: Problem, vehicle_type: int) -> None:
        self.type, self._whole, self.problem = vehicle_type, whole, whole
        self.kind = kind = whole.fleet.types[vehicle_type]
        if whole.features:
            distances, capacity = seen_by(whole.fleet, kind, whole.fleet.travel), max(whole.fleet.haul_of(kind), 1)
            own = Rounds.plain(distances, whole.demands, capacity, whole.vehicles)
            self.problem = Problem.of(own, whole.workload, fairness=whole.fairness, impassable=whole.impassable)

    def node(self, node: Node) -> Node:
        kind, (low, high) = self.kind, node.box.window
        low, high = max(-((kind.carried - low) // kind.rate), 0), (high - kind.carried) // kind.rate
        return replace(node, box=Box(low, high, low, high))

    def routes(self, stops: Ints) -> Routes:
        """Of the whole problem. Their lengths are those of their legs alone."""
        lengths = Routes.along(self.problem, stops).lengths
        types = np.full(len(stops) if self._whole.features else 0, self.type)
        return Routes(self._whole, stops, lengths, types).trimmed()

    @cached_property
    def closed_legs(self) -> Bools:
        """Those that none of its routes can have."""
        closed = (self.problem.distances >= self.problem.impassable) | np.eye(self.problem.customers + 1, dtype=bool)
        return closed | self.hours.too_late | (self.hours.latest < 0) if self._whole.features else closed

    @cached_property
    def hours(self) -> VehicleHours:
        rounds, kind = self._whole.fleet, self.kind
        stops = rounds.stops
        times, (_, home) = seen_by(rounds, kind, rounds.times), there_and_back(rounds, kind, "times")
        earliest = first_starts(rounds, kind)
        # A vehicle is done soon after the last window, and once it waits no more it has only its duration left.
        after_windows = int((np.maximum(rounds.latest[1:stops], kind.break_earliest) + times[1:, 0]).max())
        after_waits = rounds.last_wait(kind) + min(kind.max_duration, kind.max_shift)
        closes = min(kind.closes, after_windows + kind.break_length, after_waits + rounds.most_rest(kind))
        latest = np.where(rounds.serves[self.type], np.minimum(rounds.latest[:stops], closes - home), -1)
        latest[0] = UNLIMITED
        return VehicleHours(times, earliest, latest, home, kind.opens, closes)
