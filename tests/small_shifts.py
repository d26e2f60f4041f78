"""Small rounds with shifts and breaks. Their answers come from trying every order, reload, departure and break.

An *order* has the rows of a route's customers, and between its trips that of the place where it reloads.
"""

import math
from fractions import Fraction
from functools import cached_property
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from small_rounds import RandomRounds, limit

SHIFT_FEATURES = ("balance_shift", "breaks", "max_shift", "margin")
MILEAGE_FEATURES = ("max_distance", "max_driving")


class Visit(NamedTuple):
    row: int
    driving: float
    setup: float
    reloading: float
    service: float
    release: float  # of the trip that leaves from here


class Rest(NamedTuple):
    """All that the breaks so far matter for. A dict `clocks` has for each the soonest time, by departure."""

    stretch: float
    in_hours: bool


def longest_stretch(vehicle):
    return (vehicle["break after"] or 360) if vehicle.get("break") else math.inf


class RandomShifts(RandomRounds):
    def __init__(self, seed, features, customers=5):
        super().__init__(seed, features, customers)
        rng, has, day = np.random.default_rng([seed, 2]), self.features, self.day
        self.balance = "shift" if "balance_shift" in has else self.balance
        self.margin = int(rng.integers(1, 40)) * ("margin" in has)
        for vehicle in self.fleet:
            if "max_shift" in has and rng.random() < 0.8:
                vehicle["max_shift"] = int(rng.integers(day // 3, day))
            if "breaks" in has and rng.random() < 0.8:
                opens = int(rng.integers(20, day // 2))
                hours = {"break earliest": opens, "break latest": opens + int(rng.choice([0, 10, 40, 90]))}
                vehicle |= hours | {"break": int(rng.integers(5, 45))}
        rng = np.random.default_rng([seed, 4])
        for vehicle in (vehicle for vehicle in self.fleet if vehicle.get("break")):
            vehicle["break after"] = int(rng.integers(day // 5, day // 2)) if rng.random() < 0.6 else None
            if rng.random() < 0.25:
                vehicle |= {"break earliest": None, "break latest": None}
        rng = np.random.default_rng([seed, 5])
        legs = np.array(self.distances), np.array(self.durations or np.divide(self.distances, float(self.speed)))
        for vehicle, (name, table) in product(self.fleet, zip(MILEAGE_FEATURES, legs, strict=True)):
            if name in has and rng.random() < 0.8:
                usual = table[np.isfinite(table)].mean() * (customers / len(self.fleet) + 1)
                vehicle[name] = int(usual * rng.uniform(0.7, 1.4))
        if len(self.fleet) > 2 and seed % 2:
            self.fleet[2] |= {key: self.fleet[0].get(key) for key in (*self.fleet[0], *self.fleet[2]) if "break" in key}
        columns = dict.fromkeys(key for vehicle in self.fleet for key in vehicle)
        self.fleet = [columns | vehicle for vehicle in self.fleet]

    @property
    def keys(self):
        return super().keys | {"margin": self.margin}

    @cached_property
    def departures(self):
        """Every time that can matter. Quarters are exact in floating point."""
        step = 1 if self.durations else 1 / Fraction(1, self.speed).denominator
        return np.arange(0, max(opens for each in self.windows.values() for opens, _ in each) + self.day, step)

    def sooner(self, opens, closes):
        return min(max(closes - self.margin, opens), closes)

    def begin(self, row, arrivals):
        starts = np.full_like(arrivals, math.inf, dtype=float)
        for opens, closes in reversed(self.windows[row]):
            starts = np.where(arrivals <= self.sooner(opens, closes), np.maximum(arrivals, opens), starts)
        return starts

    @cached_property
    def tips(self):
        return [row for row, stop in enumerate(self.stops) if stop.get("type") == "reload"]

    @cached_property
    def pickup_of(self):
        """By the row of a drop-off."""
        ends = [(row, stop["pair"], stop["type"]) for row, stop in enumerate(self.stops) if stop.get("pair")]
        pickups = {pair: row for row, pair, kind in ends if kind == "pickup"}
        return {row: pickups[pair] for row, pair, kind in ends if kind != "pickup"}

    def most_trips(self, vehicle):
        trips = vehicle.get("max_trips") or ("any" if self.tips else 1)
        return math.inf if trips == "any" else trips

    def reload_places(self, vehicle):
        return self.tips or [self.ends(vehicle)[0]]

    def reloading(self, vehicle, row):
        return (vehicle.get("reload") or 0) + (self.stops[row].get("service") or 0)

    @cached_property
    def travels_in_time(self):
        reloaders = (vehicle for vehicle in self.fleet if self.most_trips(vehicle) > 1)
        reloads = any(self.reloading(vehicle, row) for vehicle in reloaders for row in self.reload_places(vehicle))
        return bool(self.durations) or reloads or any(stop.get("setup") for stop in self.stops)

    @cached_property
    def times(self):
        rows = range(len(self.stops))
        return [[float(self.time(start, end)) for end in rows] for start in rows]

    def trips(self, order):
        trips = [[]]
        for row in order:
            if row in self.customers:
                trips[-1].append(row)
            else:
                trips.append([])
        return trips

    def loads(self, trip, kind=""):
        """On each of its legs."""
        load = sum(self.stops[row][f"demand{kind}"] for row in trip if row not in self.pickup_of)
        yield load
        for row in trip:
            load += (self.stops[row].get(f"pickup{kind}") or 0) - self.stops[row][f"demand{kind}"]
            yield load

    def may_carry(self, vehicle, trip):
        """A drop-off may still be to come."""
        fits = all(max(self.loads(trip, kind)) <= limit(vehicle[f"capacity{kind}"]) for kind in ("", " volume"))
        return fits and all(self.pickup_of[row] in trip[:at] for at, row in enumerate(trip) if row in self.pickup_of)

    def drops_all(self, trip):
        return all(dropoff in trip for dropoff, pickup in self.pickup_of.items() if pickup in trip)

    def visits(self, vehicle, order):
        """The start, and then one for each row of the order."""
        start, _ = self.ends(vehicle)
        releases = (max(self.stops[row].get("release") or 0 for row in trip) for trip in self.trips(order))
        visits = [Visit(start, 0, 0, 0, 0, next(releases))]
        for before, row in pairwise([start, *order]):
            stop, driving = self.stops[row], self.times[before][row]
            if row in self.customers:
                is_there = driving == 0 == self.distances[before][row]
                visits.append(Visit(row, driving, 0 if is_there else stop.get("setup") or 0, 0, stop["service"], 0))
            else:
                visits.append(Visit(row, driving, 0, self.reloading(vehicle, row), 0, next(releases)))
        return tuple(visits)

    def after_work(self, vehicle, clocks, work):
        most = longest_stretch(vehicle)
        later = {rest._replace(stretch=rest.stretch + work): times + work for rest, times in clocks.items()}
        return {rest: times for rest, times in later.items() if rest.stretch <= most and times.min() < math.inf}

    def rests(self, vehicle, clocks):
        """As they are, and with a break that starts here as soon as it may."""
        if not vehicle.get("break"):
            return clocks
        rested = dict(clocks)
        for rest, times in clocks.items():
            starts = {rest.in_hours: times}
            if not rest.in_hours and vehicle["break latest"] is not None:
                soonest = np.maximum(times, vehicle["break earliest"])
                starts[True] = np.where(soonest <= vehicle["break latest"], soonest, math.inf)
            for in_hours, start in starts.items():
                fresh = Rest(0, in_hours)
                rested[fresh] = np.minimum(rested.get(fresh, math.inf), start + vehicle["break"])
        return rested

    def last_departure(self, vehicle):
        return self.sooner(*self.windows[self.ends(vehicle)[0]][0])

    def last_finish(self, vehicle):
        _, end = self.ends(vehicle)
        earliest = (self.depart or 0) if vehicle["earliest"] is None else vehicle["earliest"]
        closes = self.sooner(earliest, limit(vehicle["latest"]))
        return closes if end is None else min(closes, self.sooner(*self.windows[end][0]))

    def clocks_after(self, vehicle, visits, known):
        """When it leaves the last of the visits. `known` has the answers so far."""
        if visits in known:
            return known[visits]
        visit = visits[-1]
        if len(visits) == 1:
            first = max(self.leaves(vehicle), visit.release)
            allowed = (self.departures >= first) & (self.departures <= self.last_departure(vehicle))
            return {Rest(0, False): np.where(allowed, self.departures, math.inf)}
        clocks = self.after_work(vehicle, self.clocks_after(vehicle, visits[:-1], known), visit.driving)
        clocks = {rest: self.begin(visit.row, times) for rest, times in self.rests(vehicle, clocks).items()}
        clocks = self.rests(vehicle, self.after_work(vehicle, clocks, visit.setup + visit.reloading + visit.service))
        known[visits] = {rest: np.maximum(times, visit.release) for rest, times in clocks.items()}
        return known[visits]

    def is_clear_of_hours(self, vehicle, departure, finish):
        leaves_late = departure >= (vehicle["break earliest"] or 0) + vehicle["break"]
        return leaves_late | (finish <= limit(vehicle["break latest"]))

    def least_shift(self, vehicle, clocks):
        least = math.inf
        for rest, finishes in clocks.items():
            allowed = finishes <= self.last_finish(vehicle)
            if vehicle.get("break") and not rest.in_hours:
                allowed &= self.is_clear_of_hours(vehicle, self.departures, finishes)
            least = min(least, np.where(allowed, finishes - self.departures, math.inf).min())
        return least

    def day_of(self, vehicle, order, known=None):
        """The travel, the work and the shift. None if the vehicle cannot drive that order."""
        (start, end), visits, trips = self.ends(vehicle), self.visits(vehicle, order), self.trips(order)
        if not all(self.may_carry(vehicle, trip) and self.drops_all(trip) for trip in trips):
            return None
        way_home = 0 if end is None else self.times[order[-1]][end]
        clocks = self.clocks_after(vehicle, visits, {} if known is None else known)
        shift = self.least_shift(vehicle, self.after_work(vehicle, clocks, way_home))
        distance = sum(self.distances[a][b] for a, b in pairwise([start, *order, *[end] * (end is not None)]))
        driving, service = sum(visit.driving for visit in visits) + way_home, sum(visit.service for visit in visits)
        duration = driving + service + sum(visit.setup + visit.reloading for visit in visits)
        fits = (
            max(shift, distance) < math.inf
            and shift <= limit(vehicle.get("max_shift"))
            and distance <= limit(vehicle.get("max_distance"))
            and driving <= limit(vehicle.get("max_driving"))
            and duration <= limit(vehicle["max_duration"])
        )
        if not fits:
            return None
        served = [self.stops[row] for trip in trips for row in trip]
        travel, work = {
            "distance": (distance, distance),
            "duration": (duration - service if self.travels_in_time else distance, duration),
            "shift": (shift - service, shift),
            "load": (distance, sum(stop["demand"] + (stop.get("pickup") or 0) for stop in served)),
            "stops": (distance, len(served)),
        }[self.balance]
        return Fraction(travel), Fraction(work), Fraction(shift)

    def least_travel(self, vehicle, customers):
        """Over all ways to cut them into trips, in their order. None if there is none."""
        days = []
        for places in product([None, *self.reload_places(vehicle)], repeat=len(customers) - 1):
            order = [row for pair in zip((None, *places), customers, strict=True) for row in pair if row is not None]
            if len(self.trips(order)) <= self.most_trips(vehicle):
                days.append(self.day_of(vehicle, order))
        return min((day[0] for day in days if day), default=None) if self.may_serve(vehicle, customers) else None

    def honest_routes(self, vehicle):
        routes, known = {}, {}

        def go_on(order, served, trip, trips):
            if len(served) < len(self.customers) and trip and trips < self.most_trips(vehicle) and self.drops_all(trip):
                for place in self.reload_places(vehicle):
                    go_on((*order, place), served, (), trips + 1)
            for row in set(self.customers) - served:
                longer, rows = (*order, row), served | {row}
                if not (self.may_serve(vehicle, rows) and self.may_carry(vehicle, (*trip, row))):
                    continue
                if not self.clocks_after(vehicle, self.visits(vehicle, longer), known):
                    continue
                if found := self.day_of(vehicle, longer, known):
                    routes[rows] = min(routes.get(rows, found), found)
                go_on(longer, rows, (*trip, row), trips)

        go_on((), frozenset(), (), 1)
        return {rows: (travel, work) for rows, (travel, work, _) in routes.items()}
