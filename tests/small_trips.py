"""Small rounds with trips, pairs, setup and several breaks, for the brute force of `small_shifts`."""

from itertools import product

import numpy as np
from small_rounds import FEATURES, LATER_FEATURES, limit
from small_shifts import MILEAGE_FEATURES, SHIFT_FEATURES, RandomShifts

TRIP_FEATURES = ("trips", "tips", "release", "pairs", "setup", "several_breaks")
OTHER_FEATURES = (*FEATURES, *LATER_FEATURES, *SHIFT_FEATURES, *MILEAGE_FEATURES)


class RandomTrips(RandomShifts):
    def __init__(self, seed, features, customers=5):
        self._rng = rng = np.random.default_rng([seed, 8])
        tips = int(rng.choice([1, 1, 2])) * ("tips" in features)
        super().__init__(seed, features, customers + tips)
        for number in range(tips):
            self._turn_into_tip(self.customers.pop(rng.integers(len(self.customers))), f"Tip {number}")
        if self.features & {"trips", "tips"}:
            self._need_trips()
        if "pairs" in features:
            self._pair_up()
        if "setup" in features:
            self._share_addresses()
        for row in self.customers if "release" in features else ():
            self.stops[row]["release"] = self._number(1, self.day // 2) if rng.random() < 0.4 else None
        for vehicle in self.fleet if "several_breaks" in features else ():
            vehicle |= {"break": self._number(5, 30), "break after": self._long_leg() + self._number(-5, 35)}
            vehicle |= {hour: vehicle.get(hour) for hour in ("break earliest", "break latest")}
        if len(self.fleet) > 1 and seed % 3 == 0 and not self.features & {"depots", "ends"}:
            self.fleet[1] = self.fleet[0] | {"name": self.fleet[1]["name"]}

    def _number(self, low, high):
        return int(self._rng.integers(low, high))

    def _long_leg(self):
        return max(int(np.quantile([time for row in self.times for time in row if time < np.inf], 0.8)), 30)

    def _turn_into_tip(self, row, name):
        stop = self.stops[row]
        self.stops[row] = {"name": name, "type": "reload"} | {
            key: stop[key] for key in ("service", "earliest", "latest")
        }
        self.windows[row] = [(stop["earliest"] or 0, limit(stop["latest"]))]

    def _need_trips(self):
        for row in self.customers:
            self.stops[row]["demand"] += 3
        for vehicle in self.fleet:
            trips = [1, 2, 2, 3, "any", None][self._number(0, 6)]
            reload = self._number(2, 25) if self._rng.random() < 0.7 else None
            vehicle |= {"capacity": self._number(12, 22), "max_trips": trips, "reload": reload}
        self.fleet[0]["max_trips"] = [2, 3, "any"][self._number(0, 3)] if "trips" in self.features else None

    def _pair_up(self):
        """Every vehicle can still have a route."""
        rows = self._rng.permutation(self.customers).tolist()
        most = min(len(rows) // 2, len(rows) - len(self.fleet))
        for number in range(min(self._number(1, 4), most)):
            first, second = (self.stops[rows.pop()] for _ in range(2))
            first |= {"pair": f"Booking {number}", "type": "pickup"}
            second |= {"pair": first["pair"], "type": "delivery", "vehicle": None}
            for kind in ("", " volume"):
                first |= {f"pickup{kind}": second[f"demand{kind}"], f"demand{kind}": 0}
                second[f"pickup{kind}"] = 0
        for vehicle in self.fleet:
            vehicle["capacity"] = vehicle["capacity"] or self._number(10, 26)

    def _share_addresses(self):
        """Some stops move to where another is. With driving times, a leg of no length may still take time."""
        for row in self.customers:
            self.stops[row]["setup"] = self._number(1, 25) * (self._rng.random() < 0.8)
        for row in self._rng.choice(self.customers, 2, replace=False):
            host = self._number(0, len(self.stops))
            tables = [self.distances, *[self.durations] * (bool(self.durations) and self._rng.random() < 0.7)]
            for table, other in product(tables, range(len(self.stops))):
                table[row][other], table[other][row] = table[host][other], table[other][host]
            for table in tables:
                table[row][row] = table[row][host] = table[host][row] = 0


def mixed(seed, customers=5):
    rng = np.random.default_rng([seed, 9])
    own = rng.choice(TRIP_FEATURES, rng.integers(1, 5), replace=False)
    others = rng.choice(OTHER_FEATURES, rng.integers(1, 5), replace=False)
    timed = [feature for feature in ("windows", "balance_shift", "breaks") if rng.random() < 0.3]
    return RandomTrips(seed, [*own, *others, *timed], customers)
