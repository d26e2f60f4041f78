"""Days of 20 to 80 stops that are built round a plan, with every limit as tight as that plan allows, or tighter.

`python tests/tight_days.py FIRST LAST` solves those seeds. With NUMBA_BOUNDSCHECK=1, a kernel that reads or writes past
an array ends it with an error.
"""

import math
import sys

import numpy as np

import fairvrp_kit as fk
from fairvrp_kit.problem import kernel_data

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
LATER_LIMITS = ("trips", "tips", "release", "pairs", "setup", "several_breaks")
BALANCES = ("distance", "duration", "shift", "load", "stops")
BREAK, RELOAD, TRIP_STOPS = 20, 10, 4
LABEL_SLOTS = 32
TIP = {"name": "Tip", "type": "reload", "x": 30, "y": 60}


class TightDay:
    def __init__(self, seed):
        self._rng = rng = np.random.default_rng([seed, 7])
        customers = int(rng.integers(20, 81))
        vehicles = int(rng.choice([2, 2, 3, 4, 6, 9, customers * 4 // 5]))
        self._limits = set(rng.choice(LIMITS, rng.integers(1, 6), replace=False))
        self._limits |= {name for name in LATER_LIMITS if rng.random() < 0.2}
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
        self.stops = with_all_columns(self.stops + [TIP] * ("tips" in self._limits))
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
        if "setup" in self._limits:
            stop |= {"setup": pickup, "x": x // 20 * 20, "y": y // 20 * 20}  # so that some share an address
        return stop | {"pickup": pickup} if "pickups" in self._limits else stop

    def _vehicle_for(self, name, route):
        """It can just drive the route. The route's stops get windows, releases, pairs, skills and ties to suit."""
        has, depot = self._limits, self.stops[0]
        size = TRIP_STOPS if has & {"trips", "tips"} else len(route)
        trips = [route[first : first + size] for first in range(0, len(route), size)]
        clock, place, driving, rests, stretches = 0, depot, 0, [], [0]

        def drive_to(stop, work):
            """It gives the time of arrival."""
            nonlocal clock, place, driving
            way, place = leg(place, stop), stop
            clock, driving = clock + way + work, driving + way
            stretches[-1] += way + work
            return clock - work

        for trip in trips:
            if trip is not trips[0]:
                drive_to(TIP if "tips" in has else depot, RELOAD)
            if "pairs" in has and len(trip) > 1:
                pair_up(trip[0], trip[-1])
            if "release" in has:
                trip[-1]["release"] = clock
            for stop in trip:
                self._suit(stop, name, drive_to(stop, stop.get("setup", 0) + stop["service"]))
                is_due = "several_breaks" in has and stretches[-1] > 60
                if is_due or ("breaks" in has and stop is route[len(route) // 2]):
                    rests.append(clock)
                    stretches.append(0)
                    clock += BREAK
        drive_to(depot, 0)

        needs = {"capacity": max(map(peak, trips)), "max_stops": len(route), "latest": clock, "max_shift": clock}
        needs |= {"max_duration": sum(stretches), "max_distance": driving, "max_driving": driving}
        given = has | {"latest"} if "hours" in has else set(has)
        given |= {"capacity"} if has & {"pickups", "pairs", "trips", "tips"} else set()
        vehicle = {"name": name} | {key: max(int(self._room * need), 1) for key, need in needs.items() if key in given}
        if "skills" in has:
            vehicle["skills"] = skill_of(name)
        if has & {"trips", "tips"}:
            vehicle |= {"max_trips": len(trips), "reload": RELOAD}
        if has & {"breaks", "several_breaks"}:
            vehicle |= {"break": BREAK, "break after": max(stretches)}
        if "breaks" in has:
            vehicle |= {"break earliest": max(rests[0] - 40, 0), "break latest": rests[0]}
        return vehicle

    def _suit(self, stop, vehicle, arrival):
        has, rng = self._limits, self._rng
        if "windows" in has and rng.random() < 0.7:
            latest = math.ceil(self._room * arrival) + 30
            stop |= {"earliest": min(max(arrival - int(rng.integers(30)), 0), latest), "latest": latest}
        if "skills" in has and rng.random() < 0.3:
            stop["skills"] = skill_of(vehicle)
        if "ties" in has and rng.random() < 0.2:
            stop["vehicle"] = vehicle

    def solve(self, seconds):
        result = fk.solve(self.stops, time_limit=seconds, **self.keys)
        assert self.is_overbooked or result.status != "infeasible"
        return result


def skill_of(vehicle):
    return vehicle.replace(" ", "_")


def pair_up(first, second):
    first |= {"pair": first["name"], "type": "pickup", "demand": 0, "pickup": second["demand"]}
    second |= {"pair": first["name"], "pickup": 0}


def peak(trip):
    loaded = sum(stop["demand"] for stop in trip if "pair" not in stop)
    return np.cumsum([loaded, *(stop.get("pickup", 0) - stop["demand"] for stop in trip)]).max()


def leg(one, other):
    return math.ceil(math.dist((one["x"], one["y"]), (other["x"], other["y"])) + 0.001)


def with_all_columns(rows):
    columns = dict.fromkeys(key for row in rows for key in row)
    return [columns | row for row in rows]


def give_all_labels_one_size():
    """Each size is compiled for itself, which takes far longer than the days do."""
    sized = kernel_data._with_slots

    def padded(resources):
        own = sized(resources)
        return own._replace(slots=max(own.slots, LABEL_SLOTS))

    kernel_data._with_slots = padded


if __name__ == "__main__":
    give_all_labels_one_size()
    for seed in range(*map(int, sys.argv[1:3])):
        print(seed, end=" ", flush=True)
        print(TightDay(seed).solve(seconds=0.6).status)
