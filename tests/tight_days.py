"""Days of 20 to 80 stops that are built round a plan, with every limit as tight as that plan allows, or tighter.

`python tests/tight_days.py FIRST LAST` solves those seeds. With NUMBA_BOUNDSCHECK=1, a kernel that reads or writes past
an array ends it with an error.
"""

import math
import sys

import numpy as np

import fairvrp_kit as fk

LIMITS = (
    "capacity",
    "pickups",
    "max_stops",
    "skills",
    "ties",
    "hours",
    "max_duration",
    "max_shift",
    "windows",
    "breaks",
    "max_distance",
    "max_driving",
)
BALANCES = ("distance", "duration", "shift", "load", "stops")
BREAK = 20


class TightDay:
    def __init__(self, seed):
        self._rng = rng = np.random.default_rng([seed, 7])
        customers = int(rng.integers(20, 81))
        vehicles = int(rng.choice([2, 2, 3, 4, 6, 9, customers * 4 // 5]))
        self._limits = set(rng.choice(LIMITS, rng.integers(1, 6), replace=False))
        self.is_overbooked = seed % 3 == 2
        self._room = 0.8 if self.is_overbooked else 1
        self.stops = [{"name": "Depot", "x": 50, "y": 50}]
        self.stops += [self._stop(number) for number in range(customers)]

        # Sectors of unlike size round the depot.
        by_angle = sorted(self.stops[1:], key=lambda stop: math.atan2(stop["y"] - 50, stop["x"] - 50))
        cuts = np.sort(rng.choice(range(1, customers), vehicles - 1, replace=False))
        if seed % 2:
            cuts = np.arange(1, vehicles) * customers // vehicles
        routes = [route.tolist() for route in np.split(np.array(by_angle), cuts)]
        fleet = [self._vehicle_for(f"Van {number}", route) for number, route in enumerate(routes)]
        self.stops = with_all_columns(self.stops)
        self.keys = {"fleet": with_all_columns(fleet), "speed": 1, "balance": BALANCES[seed % 5], "seed": seed}
        self.keys |= [{"budget": "110%"}, {"enough": 5}, {"budget": "none", "objective": "max"}][rng.integers(3)]
        if rng.random() < 0.25:
            self.keys["unserved"] = "allow"
        if rng.random() < 0.15:
            earlier = [
                {"vehicle": van["name"], "name": stop["name"]}
                for van, route in zip(fleet, routes, strict=True)
                for stop in route
            ]
            self.keys |= {"baseline": earlier, "max_moves": int(rng.integers(6))}

    def _stop(self, number):
        x, y, demand, service, pickup = self._rng.integers([0, 0, 1, 0, 0], [100, 100, 10, 15, 10]).tolist()
        stop = {"name": f"Shop {number}", "x": x, "y": y, "demand": demand, "service": service}
        return stop | {"pickup": pickup} if "pickups" in self._limits else stop

    def _vehicle_for(self, name, route):
        """It can just drive the route. The route's stops get windows, skills and ties to suit."""
        has, rng, skill = self._limits, self._rng, name.replace(" ", "_")
        clock, place, rest = 0, self.stops[0], None
        for position, stop in enumerate(route):
            clock += leg(place, stop)
            if "windows" in has and rng.random() < 0.7:
                stop |= {
                    "earliest": max(clock - int(rng.integers(30)), 0),
                    "latest": math.ceil(self._room * clock) + 30,
                }
                stop["earliest"] = min(stop["earliest"], stop["latest"])
            if "skills" in has and rng.random() < 0.3:
                stop["skills"] = skill
            if "ties" in has and rng.random() < 0.2:
                stop["vehicle"] = name
            clock, place = clock + stop["service"], stop
            if "breaks" in has and position == len(route) // 2:
                rest, clock = clock, clock + BREAK
        clock += leg(place, self.stops[0])
        loads = np.cumsum([sum(stop["demand"] for stop in route), *(s.get("pickup", 0) - s["demand"] for s in route)])
        needs = {"capacity": loads.max(), "max_stops": len(route), "latest": clock, "max_shift": clock}
        needs["max_duration"] = clock - (BREAK if "breaks" in has else 0)
        needs["max_distance"] = needs["max_driving"] = needs["max_duration"] - sum(stop["service"] for stop in route)
        given = has | {"latest" if "hours" in has else None, "capacity" if "pickups" in has else None}
        vehicle = {"name": name} | {key: max(int(self._room * need), 1) for key, need in needs.items() if key in given}
        if "skills" in has:
            vehicle["skills"] = skill
        if "breaks" in has:
            vehicle |= {"break": BREAK, "break earliest": max(rest - 40, 0), "break latest": rest}
        return vehicle

    def solve(self, seconds):
        result = fk.solve(self.stops, time_limit=seconds, **self.keys)
        assert self.is_overbooked or result.status != "infeasible"
        return result


def leg(one, other):
    return math.ceil(math.dist((one["x"], one["y"]), (other["x"], other["y"])) + 0.001)


def with_all_columns(rows):
    columns = dict.fromkeys(key for row in rows for key in row)
    return [columns | row for row in rows]


if __name__ == "__main__":
    for seed in range(*map(int, sys.argv[1:3])):
        print(seed, end=" ", flush=True)
        print(TightDay(seed).solve(seconds=0.6).status)
