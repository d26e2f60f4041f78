"""Small rounds with shifts, breaks and margins. Their answers come from trying every departure and every break."""

import math
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
from small_rounds import RandomRounds, limit

SHIFT_FEATURES = ("balance_shift", "breaks", "max_shift", "margin")
MILEAGE_FEATURES = ("max_distance", "max_driving")


class Day(NamedTuple):
    """One place for the break, as far as some point of a route."""

    clocks: np.ndarray  # for each departure
    stretch: float
    break_taken: str | None

    def after(self, work):
        return Day(self.clocks + work, self.stretch + work, self.break_taken)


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

    def rests(self, vehicle, days):
        """The days as they are, and with a break that starts here as soon as it may."""
        if not vehicle.get("break"):
            return days
        opens, closes = vehicle["break earliest"] or 0, limit(vehicle["break latest"])
        (tired,) = (day for day in days if day.break_taken is None)
        starts = np.maximum(tired.clocks, opens)
        in_hours = Day(np.where(starts <= closes, starts + vehicle["break"], math.inf), 0, "in hours")
        any_time = Day(tired.clocks + vehicle["break"], 0, "any time")
        return [*days, in_hours, any_time] if tired.stretch <= longest_stretch(vehicle) else days

    def set_off(self, vehicle):
        start, _ = self.ends(vehicle)
        allowed = (self.departures >= self.leaves(vehicle)) & (self.departures <= self.sooner(*self.windows[start][0]))
        return [Day(np.where(allowed, self.departures, math.inf), 0, None)]

    def serve(self, vehicle, days, before, row):
        driving, service = float(self.time(before, row)), self.stops[row]["service"]
        days = self.rests(vehicle, [day.after(driving) for day in days])
        return self.rests(vehicle, [day._replace(clocks=self.begin(row, day.clocks)).after(service) for day in days])

    def least_shift(self, vehicle, days, last):
        _, end = self.ends(vehicle)
        earliest = (self.depart or 0) if vehicle["earliest"] is None else vehicle["earliest"]
        closes = self.sooner(earliest, limit(vehicle["latest"]))
        closes = closes if end is None else min(closes, self.sooner(*self.windows[end][0]))
        least = math.inf
        for finishes, stretch, taken in (day.after(0 if end is None else float(self.time(last, end))) for day in days):
            allowed = (finishes <= closes) & (stretch <= longest_stretch(vehicle))
            if vehicle.get("break") and taken != "in hours":
                leaves_late = self.departures >= (vehicle["break earliest"] or 0) + vehicle["break"]
                allowed &= (finishes <= limit(vehicle["break latest"])) | leaves_late
            least = min(least, np.where(allowed, finishes - self.departures, math.inf).min())
        return least

    def day_of(self, vehicle, order, days=None):
        """The travel, the work and the shift. None if the vehicle cannot drive that order."""
        start, end = self.ends(vehicle)
        legs = list(zip([start, *order], [*order, *[end] * (end is not None)], strict=False))
        if days is None:
            days = self.set_off(vehicle)
            for leg in legs[: len(order)]:
                days = self.serve(vehicle, days, *leg)
        shift, served = self.least_shift(vehicle, days, order[-1]), [self.stops[row] for row in order]
        distance, driving = sum(self.distances[a][b] for a, b in legs), sum(self.time(*leg) for leg in legs)
        service = sum(stop["service"] for stop in served)
        fits = (
            max(shift, distance) < math.inf
            and shift <= limit(vehicle.get("max_shift"))
            and distance <= limit(vehicle.get("max_distance"))
            and driving <= limit(vehicle.get("max_driving"))
            and driving + service <= limit(vehicle["max_duration"])
            and all(peak <= limit(vehicle[f"capacity{kind}"]) for kind, peak in self.peaks(order).items())
        )
        if not fits:
            return None
        shift, load = Fraction(shift), sum(stop["demand"] + stop.get("pickup", 0) for stop in served)
        travel, work = {
            "distance": (distance, distance),
            "duration": (driving if self.durations else distance, driving + service),
            "shift": (shift - service, shift),
            "load": (distance, load),
            "stops": (distance, len(order)),
        }[self.balance]
        return travel, work, shift

    def honest_routes(self, vehicle):
        routes, (start, _) = {}, self.ends(vehicle)

        def go_on(order, days):
            for row in self.customers:
                longer, rows = (*order, row), frozenset((*order, row))
                if row in order or not self.may_hold(vehicle, rows):
                    continue
                later = self.serve(vehicle, days, order[-1] if order else start, row)
                if found := self.day_of(vehicle, longer, later):
                    own = found[0], self.workload(vehicle, found[1])
                    routes[rows] = min(routes.get(rows, own), own)
                if any(day.clocks.min() < math.inf for day in later):
                    go_on(longer, later)

        go_on((), self.set_off(vehicle))
        return routes
