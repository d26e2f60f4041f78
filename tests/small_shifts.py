"""Small rounds with shifts, breaks and margins. Their answers come from trying every departure and every break."""

import math
from fractions import Fraction
from functools import cached_property

import numpy as np
from small_rounds import RandomRounds, limit

SHIFT_FEATURES = ("balance_shift", "breaks", "max_shift", "margin")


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

    def rest(self, vehicle, clocks):
        """When a break ends that starts as soon as it may."""
        if not vehicle.get("break"):
            return clocks + math.inf
        starts = np.maximum(clocks, vehicle["break earliest"])
        return np.where(starts <= vehicle["break latest"], starts + vehicle["break"], math.inf)

    def set_off(self, vehicle):
        """For each departure, the clock of a driver who has not rested, and of one who has."""
        start, _ = self.ends(vehicle)
        allowed = (self.departures >= self.leaves(vehicle)) & (self.departures <= self.sooner(*self.windows[start][0]))
        return np.where(allowed, self.departures, math.inf), self.departures + math.inf

    def serve(self, vehicle, clocks, before, row):
        driving, service = float(self.time(before, row)), self.stops[row]["service"]
        tired, rested = (clock + driving for clock in clocks)
        rested = self.begin(row, np.minimum(rested, self.rest(vehicle, tired))) + service
        tired = self.begin(row, tired) + service
        return tired, np.minimum(rested, self.rest(vehicle, tired))

    def least_shift(self, vehicle, clocks, last):
        _, end = self.ends(vehicle)
        tired, rested = (clock + (0 if end is None else float(self.time(last, end))) for clock in clocks)
        if vehicle.get("break"):
            is_excused = (tired <= vehicle["break latest"]) | (self.departures >= vehicle["break earliest"])
            tired = np.where(is_excused, tired, math.inf)
        earliest = (self.depart or 0) if vehicle["earliest"] is None else vehicle["earliest"]
        closes = self.sooner(earliest, limit(vehicle["latest"]))
        closes = closes if end is None else min(closes, self.sooner(*self.windows[end][0]))
        finishes = np.minimum(tired, rested)
        return np.where(finishes <= closes, finishes - self.departures, math.inf).min()

    def day_of(self, vehicle, order, clocks=None):
        """The travel, the work and the shift. None if the vehicle cannot drive that order."""
        start, end = self.ends(vehicle)
        legs = list(zip([start, *order], [*order, *[end] * (end is not None)], strict=False))
        if clocks is None:
            clocks = self.set_off(vehicle)
            for leg in legs[: len(order)]:
                clocks = self.serve(vehicle, clocks, *leg)
        shift, served = self.least_shift(vehicle, clocks, order[-1]), [self.stops[row] for row in order]
        distance, driving = sum(self.distances[a][b] for a, b in legs), sum(self.time(*leg) for leg in legs)
        service = sum(stop["service"] for stop in served)
        fits = (
            max(shift, distance) < math.inf
            and shift <= limit(vehicle.get("max_shift"))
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

        def go_on(order, clocks):
            for row in self.customers:
                longer, rows = (*order, row), frozenset((*order, row))
                if row in order or not self.may_hold(vehicle, rows):
                    continue
                later = self.serve(vehicle, clocks, order[-1] if order else start, row)
                if found := self.day_of(vehicle, longer, later):
                    own = found[0], self.workload(vehicle, found[1])
                    routes[rows] = min(routes.get(rows, own), own)
                if np.minimum(*later).min() < math.inf:
                    go_on(longer, later)

        go_on((), self.set_off(vehicle))
        return routes
