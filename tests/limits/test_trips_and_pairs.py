"""Trips, pairs, setup and several breaks against brute force.

CI runs a sample. With SAMPLES=10 in the environment, each test takes ten times the seeds.
"""

import os
from functools import partial
from itertools import islice, permutations

import pytest
from planning.test_selection import assert_is_best, solved
from small_days import CHOICES, RandomDay
from small_rounds import MEASURES
from small_trips import TRIP_FEATURES, RandomTrips, mixed
from timetables import follow

import fairvrp_kit as fk
from limits import test_windows_and_fleets
from limits.test_windows_and_fleets import NO_LISTS, ONLY_BRANCHING, STARVED, by_heuristic

pytestmark = pytest.mark.slow


def seeds(first, count):
    for seed in range(first, first + count * int(os.environ.get("SAMPLES", "1"))):
        print(f"seed {seed}")
        yield seed


def check_routes(case, result):
    names = fk.read(case.stops, fleet=case.fleet, matrix=case.keys["matrix"]).names
    rows = {stop["name"]: row for row, stop in enumerate(case.stops)}
    drivers = {vehicle["name"]: (vehicle, honest) for vehicle, honest in zip(case.fleet, case.routes, strict=True)}
    for route in result.routes:
        vehicle, honest = drivers[route.vehicle]
        visited = (step.customer or step.place for step in route.steps if step.type in ("stop", "reload"))
        order = [rows[names[stop]] for stop in visited]
        trips = case.trips(order)
        served = [row for trip in trips for row in trip]
        assert served == [rows[name] for name in route.names]
        assert set(order) - set(served) <= set(case.reload_places(vehicle))
        assert all(trips)
        assert len(trips) <= case.most_trips(vehicle)
        travel, _, shift = case.day_of(vehicle, order)
        assert (travel, pytest.approx(route.workload)) == honest[frozenset(served)]
        assert route.shift == pytest.approx(shift)
        follow(case, vehicle, order, route)


def check_plan(case, result):
    check_routes(case, result)
    assert result.total_travel <= case.budget


check = partial(test_windows_and_fleets.check, check_plan=check_plan)


@pytest.mark.parametrize("features", [["trips"], ["tips"], ["trips", "release"], *([f] for f in TRIP_FEATURES[2:])])
def test_each_feature_alone_gives_what_brute_force_gives(features):
    for seed in seeds(0, 5):
        timed = ["balance_shift"] * (seed % 5 == 4)
        check(RandomTrips(seed, features + timed), algorithm=("auto", "window")[seed % 2])


@pytest.mark.parametrize("way", range(5), ids=["usual", "labels", "tree", "starved", "auto"])
def test_mixed_features_give_what_brute_force_gives(way):
    overrides, plans = ([], NO_LISTS, ONLY_BRANCHING, STARVED, [])[way], []
    for case in map(mixed, seeds(1000 * (way + 1), 8)):
        check(case, algorithm="auto" if way == 4 else "window", overrides=overrides)
        plans.append(bool(case.plans))
    assert sum(plans) > len(plans) / 3


def test_the_heuristic_alone_finds_the_optimum():
    found = []
    for case in (case for case in map(mixed, seeds(6000, 8)) if case.plans):
        result = by_heuristic(case)
        check_plan(case, result)
        found.append(result.objective == pytest.approx(case.optimum))
    assert sum(found) >= 0.8 * len(found) > 0


def test_every_measure_gives_what_brute_force_gives():
    for seed in seeds(7000, len(MEASURES)):
        case = mixed(seed)
        case.objective, case.value = list(MEASURES.items())[seed % len(MEASURES)]
        case.percent = None
        check(case)


def test_the_frontier_has_every_plan_that_no_other_beats():
    longest = 0
    for case in map(mixed, seeds(8000, 6)):
        wanted = []
        for travel, value in sorted(case.plans):
            wanted += [(travel, value)] * (not wanted or value < wanted[-1][1])
        points = [point for point in fk.frontier(case.stops, **case.keys | {"budget": "none"}) if point.routes]
        assert [(point.total_travel, pytest.approx(point.objective)) for point in points] == wanted
        for point in points:
            check_routes(case, point)
        longest = max(longest, len(wanted))
    assert longest > 1


def test_left_over_stops_optional_vehicles_and_a_baseline_give_what_brute_force_gives():
    for seed in seeds(9000, 12):
        day = RandomDay(seed, [*([choice] for choice in CHOICES), CHOICES][seed % 4], True, mixed(seed))
        assert_is_best(day, result := solved(day))
        check_routes(day.rounds, result)


def test_verify_passes_an_order_just_if_some_trips_make_it_honest():
    for seed in seeds(10_000, 4):
        case = RandomTrips(seed, [*mixed(seed).features - {"depots", "ends", "ties", "skills"}], customers=4)
        vehicle, *_ = case.fleet
        case.fleet, case.percent = [vehicle], None
        least, _ = case.routes[0].get(frozenset(case.customers), (None, None))
        orders = {order: case.least_travel(vehicle, order) for order in permutations(case.customers)}
        for order in islice(sorted(orders, key=lambda order: (orders[order] is None, orders[order])), 0, None, 4):
            plan = [[case.customers.index(row) + 1 for row in order]]
            assert bool(fk.verify(case.stops, plan, **case.keys)) == (orders[order] == least is not None)


@pytest.mark.parametrize(
    ("feature", "words"),
    [("trips", "trips"), ("release", "release"), ("pairs", "pairs"), ("setup", "setup"), ("several_breaks", "breaks")],
)
def test_the_papers_algorithms_refuse_a_feature_by_name(feature, words):
    case = RandomTrips(0, [feature])
    with pytest.raises(fk.InputError, match=f"cannot honour .*{words}"):
        fk.solve(case.stops, **case.keys | {"algorithm": "cuts_lifting", "objective": "range"})
