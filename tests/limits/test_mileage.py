"""`max_distance` and `max_driving`, against brute force and as users write them."""

from itertools import islice

import numpy as np
import pytest
from small_rounds import FEATURES, LATER_FEATURES
from small_shifts import MILEAGE_FEATURES, SHIFT_FEATURES, RandomShifts

import fairvrp_kit as fk
from limits.test_shifts import check, check_plan
from limits.test_windows_and_fleets import NO_LISTS, ONLY_BRANCHING, by_heuristic

STOPS = [{"name": name, "x (km)": x, "y (km)": y} for name, x, y in [("Depot", 0, 0), ("Inn", 30, 0), ("Mill", 0, 40)]]


def without_mileage(case):
    twin = RandomShifts(*case)
    for vehicle in twin.fleet:
        vehicle |= dict.fromkeys(MILEAGE_FEATURES)
    return twin


@pytest.mark.slow
@pytest.mark.parametrize("feature", MILEAGE_FEATURES)
def test_each_limit_gives_what_brute_force_gives(feature):
    """With driving times of their own, the order of least travel may be too long in the other measure."""
    seeds = [(seed, [feature, *["durations"] * (seed % 3 > 0), *["balance_shift"] * (seed % 2)]) for seed in range(24)]
    cases = [RandomShifts(*each) for each in seeds]
    for number, case in enumerate(cases):
        check(case, algorithm=("auto", "window")[number % 2])
    free = ((case, without_mileage(each)) for case, each in zip(cases, seeds, strict=True) if case.plans)
    assert len(list(islice((case for case, other in free if case.plans != other.plans), 6))) == 6


def mixed(seed):
    rng = np.random.default_rng([seed, 6])
    others = rng.choice([*FEATURES, *LATER_FEATURES, *SHIFT_FEATURES], rng.integers(1, 5), False)
    return RandomShifts(seed, [*MILEAGE_FEATURES, "durations", *others])


@pytest.mark.slow
def test_mixed_with_other_limits_they_give_what_brute_force_gives():
    cases = list(map(mixed, range(100, 136)))
    assert 8 < sum(bool(case.plans) for case in cases) < 36
    for number, case in enumerate(cases):
        check(case, algorithm="window", overrides=([], NO_LISTS, ONLY_BRANCHING)[number % 3])
    for case in [case for case in cases if case.plans][:6]:
        check_plan(case, by_heuristic(case))


@pytest.mark.parametrize(
    ("fleet", "keys", "fits"),
    [
        ({"max_distance": 120}, {}, True),
        ({"max_distance": 119.9}, {}, False),
        ({"Max distance (mi)": 75}, {}, True),
        ({"max_distance": "74 mi"}, {}, False),
        ({}, {"max_distance": "119999m"}, False),
        ({"max_distance": 120}, {"max_distance": 90}, True),
        ({"max_driving": "2:00"}, {"speed": "60km/h"}, True),
        ({"Max driving (h)": 1.9}, {"speed": "60km/h"}, False),
        ({}, {"max_driving": "119min", "speed": "60km/h"}, False),
    ],
)
def test_a_limit_holds_in_its_own_unit_and_the_key_is_for_vehicles_without_one(fleet, keys, fits):
    result = fk.solve([stop | {"service": 50} for stop in STOPS], fleet=[{"name": "Ada"} | fleet], **keys)
    assert result.status == ("optimal" if fits else "infeasible")


def test_the_limit_that_leaves_no_plan_is_named():
    assert "No vehicle can keep max_distance and serve 'Mill'" in fk.solve(STOPS, vehicles=2, max_distance=70).notes[-1]
    assert "a plan without max_driving" in fk.solve(STOPS, vehicles=1, max_driving=100).notes[-1]
    assert "max_distance" in fk.solve(STOPS, vehicles=1, max_distance=100, unserved="allow").unserved[0].reason


def test_the_checker_names_each():
    faults = fk.verify(STOPS, [[1, 2]], max_distance=100, max_driving=110).faults
    assert faults == [
        "route 1 is 120.0 long, above its max_distance of 100.0",
        "route 1 drives for 120, above its max_driving of 110",
    ]


def test_a_length_that_is_none_is_refused():
    with pytest.raises(fk.InputError, match=r"max_distance is 'far'\. Give a distance such as"):
        fk.solve(STOPS, max_distance="far")


def test_a_request_limits_driving_without_service_and_distance_in_metres():
    def served(**limits):
        vehicle = {"id": 1, "start_index": 0, "end_index": 0} | limits
        matrices = {"car": {"durations": [[0, 60], [60, 0]], "distances": [[0, 900], [900, 0]]}}
        jobs = [{"id": 1, "location_index": 1, "service": 600}]
        return not fk.solve({"vehicles": [vehicle], "jobs": jobs, "matrices": matrices}).unserved

    assert served(max_travel_time=120, max_distance=1800)
    assert not served(max_travel_time=119)
    assert not served(max_distance=1799)
