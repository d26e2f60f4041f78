"""Small real rounds as a planner's tables, and their answers by trying everything. It uses nothing of the package."""

import math
import statistics
from fractions import Fraction
from functools import cached_property
from itertools import combinations, pairwise, product

import numpy as np
from brute_force import random_distances

FEATURES = (
    *("windows", "shifts", "depot_hours", "depart", "durations", "capacities", "dimensions", "skills", "ties"),
    *("depots", "ends", "open", "max_duration", "share", "carried", "closed_legs"),
)
LATER_FEATURES = ("several_windows", "pickups", "max_stops")
BALANCES = ("distance", "duration", "load", "stops")


def mad(workloads):
    return sum(abs(workload - statistics.mean(workloads)) for workload in workloads) / len(workloads)


def gini(workloads):
    return sum(abs(one - other) for one, other in combinations(workloads, 2)) / len(workloads) / (sum(workloads) or 1)


MEASURES = {"range": lambda w: max(w) - min(w), "max": max, "std": statistics.pstdev, "mad": mad, "gini": gini}


class RandomRounds:
    def __init__(self, seed, features=None, customers=7):
        rng = np.random.default_rng(seed)
        self.features = has = set(features or rng.choice(FEATURES, rng.integers(2, 9), replace=False))
        self.balance, self.objective = BALANCES[seed % 4], ("range", "max")[seed // 4 % 2]
        self.percent, count = [100, 105, 115, 140, None][rng.integers(5)], int(rng.choice([1, 2, 2, 3, 3, 3, 4]))
        depots = ["Depot", *["North", "South"] * bool(has & {"depots", "ends"})]

        def sometimes(feature, value, share=0.6):
            return value if feature in has and rng.random() < share else None

        def number(low, high):
            return int(rng.integers(low, high))

        self.day = day = 90 * customers // count + 150
        self.fleet = [
            {
                "name": f"Van {'ABCD'[index]}",
                "capacity": sometimes("capacities", number(24, 70) // count + 6, 0.9),
                "capacity volume": sometimes("dimensions", number(12, 36) // count + 3, 0.9),
                "start": sometimes("depots", str(rng.choice(depots)), 0.8),
                "end": sometimes("open", "none") or sometimes("ends", str(rng.choice(depots))),
                "earliest": sometimes("shifts", number(0, day // 3)),
                "latest": sometimes("shifts", number(day * 2 // 3, day * 4 // 3)),
                "max_duration": sometimes("max_duration", number(day // 2, day)),
                "share": sometimes("share", float(rng.choice([0.5, 0.75, 0.33, 1.2]))),
                "carried": sometimes("carried", number(0, 200) / (1 + 19 * (self.balance in ("load", "stops")))),
                "skills": " ".join(filter(None, (sometimes("skills", skill) for skill in ("lift", "cold")))),
            }
            for index in range(count)
        ]
        if count > 2 and rng.random() < 0.5:
            self.fleet[2] = self.fleet[0] | {"name": "Van C"}
        used = {vehicle["start"] or "Depot" for vehicle in self.fleet} | {vehicle["end"] for vehicle in self.fleet}
        self.stops = [
            {"name": name, "earliest": sometimes("depot_hours", number(0, 60)), "latest": sometimes("depot_hours", day)}
            for name in depots
            if name in used
        ]
        for index in range(customers):
            opens = number(0, day * 2 // 3)
            stop = {
                "name": f"Shop {index}",
                "demand": number(0, 10),
                "demand volume": number(0, 5),
                "service": number(0, 20),
                "earliest": sometimes("windows", opens),
                "latest": sometimes("windows", opens + number(40, day // 2)),
                "skills": sometimes("skills", str(rng.choice(["lift", "cold"])), 0.25),
                "vehicle": sometimes("ties", self.fleet[number(0, count)]["name"], 0.25),
            }
            self.stops.insert(number(0, len(self.stops) + 1), stop)
        self.customers = [row for row, stop in enumerate(self.stops) if "demand" in stop]
        geometry = ("euclidean", "asymmetric", "non_metric")[seed % 3]
        self.distances = random_distances(rng, len(self.stops), geometry).tolist()
        self.durations = random_distances(rng, len(self.stops), "asymmetric").tolist() if "durations" in has else None
        for _ in range(8 * ("closed_legs" in has)):
            start, end = rng.choice(self.customers, 2, replace=False)
            self.distances[start][end] = math.inf
        self.depart, self.speed = sometimes("depart", number(1, 80), 1), [1, 2, Fraction(4, 5)][rng.integers(3)]
        self.windows = {row: [(stop["earliest"] or 0, limit(stop["latest"]))] for row, stop in enumerate(self.stops)}
        for row, stop in ((row, self.stops[row]) for row in self.customers):
            if "several_windows" in has and rng.random() < 0.7:
                edges = np.cumsum([number(0, day // 4), *rng.integers(5, day // 4, 2 * number(1, 3) + 1)]).tolist()
                self.windows[row] = list(zip(edges[::2], edges[1::2], strict=True))
                stop |= {
                    "earliest": None,
                    "latest": None,
                    "window": "; ".join(f"{a}-{b}" for a, b in self.windows[row]),
                }
            if "pickups" in has:
                stop["pickup"] = number(0, 13) * (rng.random() < 0.7)
                stop["pickup volume"] = number(0, 6) * ("dimensions" in has)
        for vehicle in self.fleet:
            if "pickups" in has:
                vehicle["capacity"] = vehicle["capacity"] or 5 * customers // count + 8
            vehicle["max_stops"] = sometimes("max_stops", number(customers // count, customers // count + 3), 0.8)

    @property
    def keys(self):
        names = [stop["name"] for stop in self.stops]

        def table(rows):
            return [
                dict(zip(["stop", *names], [name, *row], strict=True)) for name, row in zip(names, rows, strict=True)
            ]

        keys = {"fleet": self.fleet, "matrix": table(self.distances), "depart": self.depart}
        keys |= {"durations": table(self.durations)} if self.durations else {"speed": float(self.speed)}
        budget = "none" if self.percent is None else f"{self.percent}%"
        return keys | {"balance": self.balance, "objective": self.objective, "budget": budget}

    def ends(self, vehicle):
        rows = {stop["name"]: row for row, stop in enumerate(self.stops)}
        start = rows[vehicle["start"] or "Depot"]
        return start, rows.get(vehicle["end"]) if vehicle["end"] else start

    def leaves(self, vehicle):
        own = (self.depart or 0) if vehicle["earliest"] is None else vehicle["earliest"]
        return max(own, self.stops[self.ends(vehicle)[0]]["earliest"] or 0)

    def time(self, start, end):
        return self.durations[start][end] if self.durations else self.distances[start][end] / self.speed

    def begins(self, row, arrival):
        return min((max(arrival, a) for a, b in self.windows[row] if arrival <= b), default=math.inf)

    def peaks(self, order):
        """The most that is on board on any leg, in each dimension."""
        served = [self.stops[row] for row in order]
        return {
            kind: max(
                sum(stop[f"demand{kind}"] for stop in served[leg:])
                + sum(stop.get(f"pickup{kind}", 0) for stop in served[:leg])
                for leg in range(len(order) + 1 if "pickups" in self.features else 1)
            )
            for kind in ("", " volume")
        }

    def drive(self, vehicle, order, departure=None):
        """The travel, the work, the starts of service and the finish. None if the vehicle cannot drive that order."""
        (start, end), served = self.ends(vehicle), [self.stops[row] for row in order]
        legs = list(pairwise([start, *order, *[end] * (end is not None)]))
        distance = sum(self.distances[a][b] for a, b in legs)
        clock, starts = self.leaves(vehicle) if departure is None else departure, []
        if distance == math.inf or clock > limit(self.stops[start]["latest"]):
            return None
        for before, row in legs[: len(order)]:
            starts.append(self.begins(row, clock + self.time(before, row)))
            clock = starts[-1] + self.stops[row]["service"]
        clock += 0 if end is None else self.time(*legs[-1])
        driving = sum(self.time(*leg) for leg in legs)
        duration = driving + sum(stop["service"] for stop in served)
        fits = (
            math.inf not in starts
            and all(peak <= limit(vehicle[f"capacity{kind}"]) for kind, peak in self.peaks(order).items())
            and clock <= min(limit(vehicle["latest"]), math.inf if end is None else limit(self.stops[end]["latest"]))
            and duration <= limit(vehicle["max_duration"])
        )
        load = sum(stop["demand"] + stop.get("pickup", 0) for stop in served)
        work = {"distance": distance, "duration": duration, "load": load, "stops": len(order)}[self.balance]
        travel = driving if self.durations and self.balance == "duration" else distance
        return (travel, work, starts, clock) if fits else None

    def may_serve(self, vehicle, rows):
        served = [self.stops[row] for row in rows]
        return (
            len(served) <= limit(vehicle["max_stops"])
            and all(stop["skills"] in (None, *vehicle["skills"].split()) for stop in served)
            and all(stop["vehicle"] in (None, vehicle["name"]) for stop in served)
        )

    def may_hold(self, vehicle, rows):
        return self.may_serve(vehicle, rows) and all(
            sum(self.stops[row][f"demand{kind}"] for row in rows) <= limit(vehicle[f"capacity{kind}"])
            for kind in ("", " volume")
        )

    def honest_routes(self, vehicle):
        """The travel and the work of each set that the vehicle can drive."""
        paths, (start, _) = {frozenset(): [((), 0, self.leaves(vehicle), 0)]}, self.ends(vehicle)
        by_time, routes = self.durations and self.balance == "duration", {}
        for _ in self.customers:
            longer = {}
            for (rows, ways), row in product(paths.items(), self.customers):
                if row not in rows and self.may_hold(vehicle, rows | {row}):
                    grown = []
                    for order, travel, clock, driving in ways:
                        last, stop = order[-1] if order else start, self.stops[row]
                        begun = self.begins(row, clock + self.time(last, row))
                        if self.distances[last][row] < math.inf and begun < math.inf:
                            leg = self.time(last, row) if by_time else self.distances[last][row]
                            grown.append(
                                ((*order, row), travel + leg, begun + stop["service"], driving + self.time(last, row))
                            )
                    longer.setdefault(rows | {row}, []).extend(
                        grown if "pickups" in self.features else _undominated(grown)
                    )
            paths = longer
            for rows, ways in paths.items():
                if driven := [found[:2] for order, *_ in ways if (found := self.drive(vehicle, order))]:
                    routes[rows] = min(driven)
        return routes

    def workload(self, vehicle, work):
        share = Fraction(str(vehicle["share"] or 1)) / max(Fraction(str(each["share"] or 1)) for each in self.fleet)
        return (Fraction(str(vehicle["carried"] or 0)) + Fraction(work)) / share

    @cached_property
    def routes(self):
        """For each vehicle, the travel and the workload of each set. Those with the same limits share the search."""
        tied, known, routes = {stop.get("vehicle") for stop in self.stops}, {}, []
        for vehicle in self.fleet:
            unread = dict.fromkeys(("share", "carried", "optional"))
            limits = repr(vehicle | unread | {"name": tied & {vehicle["name"]}})
            if limits not in known:
                known[limits] = self.honest_routes(vehicle).items()
            routes.append({rows: (travel, self.workload(vehicle, work)) for rows, (travel, work) in known[limits]})
        return routes

    @cached_property
    def plans(self):
        """The total travel and the objective of every plan."""
        plans = [(frozenset(), 0, ())]
        for routes in self.routes[:-1]:
            plans = [
                (served | rows, total + travel, (*workloads, workload))
                for (served, total, workloads), (rows, (travel, workload)) in product(plans, routes.items())
                if served.isdisjoint(rows)
            ]
        lasts = ((plan, self.routes[-1].get(frozenset(self.customers) - plan[0])) for plan in plans)
        return [(total + last[0], self.value([*workloads, last[1]])) for (_, total, workloads), last in lasts if last]

    def value(self, workloads):
        return max(workloads) - (min(workloads) if self.objective == "range" else 0)

    @cached_property
    def budget(self):
        return math.inf if self.percent is None else min(self.plans)[0] * Fraction(self.percent, 100)

    @cached_property
    def optimum(self):
        return min(value for travel, value in self.plans if travel <= self.budget)


def limit(cell):
    return math.inf if cell is None else cell


def _undominated(ways):
    kept = []
    for way in sorted(ways, key=lambda way: way[1:]):
        if not any(other[2] <= way[2] and other[3] <= way[3] for other in kept):
            kept.append(way)
    return kept
