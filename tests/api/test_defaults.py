"""What a run does with no optional key."""

import math
from fractions import Fraction
from functools import cache
from statistics import fmean

import numpy as np
import pytest
from reference import DATA, needs_data

import fairvrp_kit as fk
from fairvrp_kit.api.functions import request_from_keys

PLACES = [(0, 0), (10, 0), (0, 12), (-9, 3), (4, -11)]
FAULTS = DATA / "faults"


def table(**columns):
    return [
        {"name": f"Shop {row}" if row else "Depot", "x": x, "y": y} | (columns if row else dict.fromkeys(columns))
        for row, (x, y) in enumerate(PLACES)
    ]


def town(**columns):
    return [{"lat": 52 + stop.pop("y") / 100, "lon": 5 + stop.pop("x") / 100} | stop for stop in table(**columns)]


def settings(instance, **keys):
    config = request_from_keys("solve", instance, **keys if "fleet" in keys else {"vehicles": 2} | keys).config
    return config["balance"], config["budget"], config["enough"]


@pytest.mark.parametrize(
    ("stops", "keys", "balance"),
    [
        (table(), {}, "distance"),
        (town(), {}, "distance"),
        (table(service=5), {}, "duration"),
        (table(), {"speed": 2}, "duration"),
        (table(latest=500), {}, "shift"),
        (table(), {"fleet": [{"name": "Ada", "earliest": "8:00"}]}, "shift"),
        (table(), {"fleet": [{"name": "Ada", "break": 30}]}, "shift"),
        (table(latest=500), {"balance": "distance"}, "distance"),
        ([fk.Stop("Depot", x=0, y=0), fk.Stop(x=1, y=1, service=4), fk.Stop(x=2, y=1)], {}, "duration"),
        (fk.read(table(service=5)), {}, "duration"),
    ],
)
def test_the_balance_follows_the_table(stops, keys, balance):
    assert settings(stops, **keys) == (balance, "none", "5%")


@pytest.mark.parametrize(
    ("instance", "keys", "budget", "enough"),
    [
        ("A-n13", {}, "105%", None),
        (fk.Instance.from_coordinates(PLACES), {}, "105%", None),
        ("A-n13", {"enough": "5%"}, "none", "5%"),
        (table(), {"budget": "105%"}, "105%", None),
        (table(), {"enough": 3}, "none", 3),
        (table(), {"enough": "none"}, "105%", "none"),
        (table(), {"algorithm": "cuts"}, "105%", None),
        (table(), {"certify": True}, "105%", None),
        (table(), {"objective": "gini"}, "none", "1%"),
        (table(), {"objective": "leximax"}, "none", None),
    ],
)
def test_a_table_is_fair_enough_and_a_benchmark_has_the_papers_budget(instance, keys, budget, enough):
    assert settings(instance, **keys) == ("distance", budget, enough)


class RandomDay:
    """A few vans with no capacity, and every plan of theirs."""

    def __init__(self, seed):
        rng = np.random.default_rng([seed, 39])
        self.customers, self.vehicles = 9 + seed % 5, 2 + seed % 2
        self.points = rng.integers(0, 60, (self.customers + 1, 2)).tolist()
        self.services = [0, *rng.integers(1, 25, self.customers).tolist()]
        self.stops = [
            {"x": x, "y": y, "service": each} for (x, y), each in zip(self.points, self.services, strict=True)
        ]

    def tours(self):
        legs = [[round(1000 * math.dist(one, other)) for other in self.points] for one in self.points]

        @cache
        def way_home(here, left):
            onward = (legs[here][stop] + way_home(stop, left - {stop}) for stop in left)
            return min(onward, default=legs[here][0])

        stops = range(1, self.customers + 1)
        sets = (frozenset(stop for stop in stops if mask >> stop - 1 & 1) for mask in range(1 << self.customers))
        return np.array([(way_home(0, each), 1000 * sum(self.services[stop] for stop in each)) for each in sets]).T

    def plans(self):
        """The travel and the range of each, in thousandths."""
        travel, service = self.tours()
        choices = np.indices((self.vehicles,) * self.customers, dtype=np.int8).reshape(self.customers, -1)
        masks = np.array([(1 << np.arange(self.customers)) @ (choices == van) for van in range(self.vehicles)])
        masks = masks[:, masks.all(axis=0)]
        return travel[masks].sum(axis=0), np.ptp((travel + service)[masks], axis=0)


@pytest.mark.parametrize("seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed > 3)) for seed in range(24)])
def test_the_default_is_the_shortest_plan_that_is_fair_enough_or_nearly_the_fairest(seed):
    day = RandomDay(seed)
    travels, ranges = day.plans()
    enough = Fraction(int(travels.min()) + 1000 * sum(day.services), 20 * day.vehicles)
    allowed = enough if ranges.min() <= enough else Fraction(11, 10) * int(ranges.min())
    result = fk.solve(day.stops, vehicles=day.vehicles)
    assert (result.status, result.enough) == ("optimal", pytest.approx(enough / 1000))
    assert round(1000 * result.total_travel) == travels[ranges <= math.floor(allowed)].min()


def test_nobody_drives_far_for_a_few_seconds_of_range():
    # The far farm sets the longest day. The others could be made a little longer only by swapping sides of the town.
    stops = [{"name": "Depot", "x": 0, "y": 0}, {"name": "Farm", "x": 0, "y": 900}]
    stops += [{"name": f"Shop {x} {y}", "x": x, "y": y} for x in (-20, 20) for y in (-1, 0, 1)]
    usual, fairest = (fk.solve(stops, vehicles=3, **keys) for keys in ({}, {"budget": "none"}))
    assert usual.status == "optimal"
    assert fairest.objective < usual.objective <= 1.1 * fairest.objective
    assert usual.total_distance < fairest.total_distance - 50
    assert "No plan meets enough=5%" in " ".join(usual.notes)


@pytest.mark.parametrize("objective", ["std", "mad", "max", "gini", "leximax"])
def test_every_measure_gives_a_fair_day(objective):
    day = RandomDay(4)
    workloads = [route.workload for route in fk.solve(day.stops, vehicles=day.vehicles, objective=objective).routes]
    assert np.ptp(workloads) <= 0.125 * fmean(workloads)


def test_a_frontier_runs_from_the_shortest_plan_to_the_first_that_is_fair_enough():
    day = RandomDay(4)
    *others, last = fk.frontier(day.stops, vehicles=day.vehicles)
    assert others[0].total_travel == last.min_travel
    assert last.objective <= last.enough < others[-1].objective


def test_between_real_places_the_speed_is_30_km_h_and_says_so():
    assumed, given = (fk.solve(town(service=5), vehicles=2, **keys) for keys in ({}, {"speed": "30km/h"}))
    assert assumed.routes == given.routes
    assert (assumed.speed_assumed, given.speed_assumed) == (True, False)
    assert "assumed 30 km/h" in " ".join(assumed.notes)


@pytest.mark.parametrize(
    ("stops", "keys", "limit"),
    [
        (town(latest="12:00"), {"vehicles": 2}, "the time windows"),
        (town(), {"vehicles": 2, "max_duration": "3h"}, "max_duration"),
        (town(), {"fleet": [{"name": "Ada", "break": 30}]}, "the breaks"),
        (town(), {"vehicles": 2, "balance": "shift", "budget": "9h"}, "budget"),
    ],
)
def test_a_limit_that_depends_on_the_speed_asks_for_it(stops, keys, limit):
    with pytest.raises(fk.InputError, match=f"keeps {limit} depends on how fast.*speed=30km/h"):
        fk.solve(stops, **keys)


def test_shares_are_relative():
    def solved(*shares):
        fleet = [{"name": f"Van {number}", "share": share} for number, share in enumerate(shares)]
        return fk.solve(RandomDay(1).stops, fleet=fleet)

    hours, parts = solved(37.5, 37.5, 18.75), solved(1, 1, 0.5)
    assert (hours.routes, hours.objective, hours.enough) == (parts.routes, parts.objective, parts.enough)
    assert hours.routes[0].workload == hours.routes[0].duration


def test_a_plan_is_verified_by_what_its_run_balanced(tmp_path):
    stops = RandomDay(0).stops
    result = fk.solve(stops, vehicles=2, balance="distance", output_dir=tmp_path, report=False)
    assert fk.verify(stops, result).objective == fk.verify(stops, tmp_path).objective == result.objective


@needs_data
@pytest.mark.slow
def test_six_vans_get_a_fair_day_of_parcels():
    workloads = [route.workload for route in fk.solve(FAULTS / "parcels.csv", vehicles=6, time_limit=6).routes]
    assert np.ptp(workloads) <= 0.055 * fmean(workloads)
