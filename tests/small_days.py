"""Small days with choices and a baseline, and their answers by trying everything. It uses nothing of the package."""

import math
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
from small_rounds import FEATURES, LATER_FEATURES, RandomRounds
from small_shifts import SHIFT_FEATURES, RandomShifts

CHOICES = ("unserved", "optional", "max_moves")


class Way(NamedTuple):
    """A set of rows for each vehicle."""

    sets: tuple
    travel: Fraction
    workloads: tuple
    served: frozenset

    @property
    def driving(self):
        return tuple(map(bool, self.sets))


class RandomDay:
    def __init__(self, seed, choices, mixed, rounds=None):
        rng = np.random.default_rng([seed, 3])
        features = ["capacities"]
        if mixed:
            features += [
                *rng.choice(FEATURES, 3),
                *rng.choice(LATER_FEATURES, 1),
                *rng.choice(SHIFT_FEATURES, seed % 3),
            ]
        has_shifts = set(features) & set(SHIFT_FEATURES)
        rounds = rounds or (RandomShifts(seed, features) if has_shifts else RandomRounds(seed, features, 6))
        self.rounds = rounds
        self.allows = "unserved" in choices
        for row in rounds.customers:
            rounds.stops[row]["priority"] = [0, 0, 1, 2, 5, 5, 9, "must"][rng.integers(8)]
        for vehicle in rounds.fleet:
            vehicle["optional"] = "optional" in choices and bool(rng.random() < 0.7)
            if self.allows and vehicle["capacity"]:
                vehicle["capacity"] = vehicle["capacity"] * 2 // 3
        self.has_choice = self.allows or any(vehicle["optional"] for vehicle in rounds.fleet)

        self.max_moves = int(rng.integers(4)) if "max_moves" in choices else None
        drivers = [vehicle["name"] for vehicle in rounds.fleet] + ["Someone else"]
        self.drivers = {row: str(rng.choice(drivers)) for row in rounds.customers if rng.random() < 0.85}
        self.drivers[rounds.customers[0]] = drivers[0]

    @property
    def keys(self):
        keys = self.rounds.keys | {"unserved": "allow" if self.allows else "never"}
        keys["columns"] = {"priority": "priority"}
        rows = [{"vehicle": driver, "name": self.rounds.stops[row]["name"]} for row, driver in self.drivers.items()]
        gone = {"vehicle": self.rounds.fleet[0]["name"], "name": "Closed shop"}
        return keys if self.max_moves is None else keys | {"baseline": [*rows, gone], "max_moves": self.max_moves}

    def moves(self, sets):
        held = {vehicle["name"]: rows for vehicle, rows in zip(self.rounds.fleet, sets, strict=True)}
        return sum(driver in held and row not in held[driver] for row, driver in self.drivers.items())

    @cached_property
    def ways(self):
        rounds, ways = self.rounds, [Way((), 0, (), frozenset())]
        for vehicle, routes in zip(rounds.fleet, rounds.routes, strict=True):
            idle = [way._replace(sets=(*way.sets, frozenset())) for way in ways if vehicle["optional"]]
            ways = idle + [
                Way((*way.sets, rows), way.travel + travel, (*way.workloads, workload), way.served | rows)
                for way in ways
                for rows, (travel, workload) in routes.items()
                if way.served.isdisjoint(rows)
            ]
        required = {row for row in rounds.customers if not self.allows or rounds.stops[row]["priority"] == "must"}
        most = math.inf if self.max_moves is None else self.max_moves
        return [way for way in ways if required <= way.served and self.moves(way.sets) <= most]

    def rank(self, way):
        priorities = (self.rounds.stops[row]["priority"] for row in way.served)
        optional = sum(bool(rows) and each["optional"] for each, rows in zip(self.rounds.fleet, way.sets, strict=True))
        return -sum(priority for priority in priorities if priority != "must"), -len(way.served), optional, way.travel

    def way_of(self, result):
        rows = {stop["name"]: row for row, stop in enumerate(self.rounds.stops)}
        held = {route.vehicle: frozenset(rows[name] for name in route.names) for route in result.routes}
        sets = tuple(held.get(vehicle["name"], frozenset()) for vehicle in self.rounds.fleet)
        (way,) = (way for way in self.ways if way.sets == sets)
        return way

    def like(self, chosen):
        """The plans of the same stops and vehicles."""
        return [way for way in self.ways if (way.served, way.driving) == (chosen.served, chosen.driving)]

    def fairest(self, ways):
        percent = self.rounds.percent
        budget = math.inf if percent is None else min(way.travel for way in ways) * Fraction(percent, 100)
        return min(self.rounds.value(way.workloads) for way in ways if way.travel <= budget)
