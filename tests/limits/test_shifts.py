"""Shifts, breaks, `max_shift` and `margin` against brute force, and timetables against the checker."""

import math
import re
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from small_rounds import FEATURES, LATER_FEATURES, MEASURES
from small_shifts import SHIFT_FEATURES, RandomShifts
from timetables import follow

import fairvrp_kit as fk
from fairvrp_kit.api import routes
from fairvrp_kit.model.result import Route
from limits import test_windows_and_fleets
from limits.test_windows_and_fleets import NO_LISTS, ONLY_BRANCHING, STARVED, by_heuristic

IN_SLOTS = ["balance_shift", "windows", "breaks"]


def check_plan(case, result):
    for vehicle, honest, route in zip(case.fleet, case.routes, result.routes, strict=True):
        order = [case.customers[customer - 1] for customer in route.customers]
        travel, _, shift = case.day_of(vehicle, order)
        assert (travel, pytest.approx(route.workload)) == honest[frozenset(order)]
        assert route.shift == pytest.approx(shift)
        follow(case, vehicle, order, route)
    assert result.total_travel <= case.budget


check = partial(test_windows_and_fleets.check, check_plan=check_plan)


def mixed(seed):
    rng = np.random.default_rng([seed, 3])
    own = rng.choice(SHIFT_FEATURES, rng.integers(1, 5), False)
    others = rng.choice([*FEATURES, *LATER_FEATURES], rng.integers(1, 5), False)
    slots = rng.choice(["windows", "windows", "several_windows", "shifts"])
    return RandomShifts(seed, [*own, *others, slots], customers=5 + (seed % 5 == 0))


@pytest.mark.slow
@pytest.mark.parametrize("feature", SHIFT_FEATURES)
def test_each_feature_alone_gives_what_brute_force_gives(feature):
    cases = [RandomShifts(seed, [feature, *["windows"] * (seed % 5 > 0)]) for seed in range(9000, 9015)]
    assert sum(bool(case.plans) for case in cases) > 6
    for number, case in enumerate(cases):
        check(case, algorithm=("auto", "window")[number % 2])


@pytest.mark.slow
@pytest.mark.parametrize("first", range(5), ids=["usual", "labels", "tree", "starved", "auto"])
def test_mixed_features_give_what_brute_force_gives(first):
    cases = [mixed(seed) for seed in range(9100 + 40 * first, 9120 + 40 * first)]
    assert 6 < sum(bool(case.plans) for case in cases) < 20
    for case in cases:
        overrides = ([], NO_LISTS, ONLY_BRANCHING, STARVED, [])[first]
        check(case, algorithm="auto" if first == 4 else "window", overrides=overrides)


@pytest.mark.slow
def test_the_heuristic_alone_finds_the_optimum():
    cases = [case for case in map(mixed, range(9400, 9424)) if case.plans]
    found = list(map(by_heuristic, cases))
    for case, result in zip(cases, found, strict=True):
        check_plan(case, result)
    assert sum(each.objective != pytest.approx(case.optimum) for case, each in zip(cases, found, strict=True)) <= 1


@pytest.mark.slow
@pytest.mark.parametrize("objective", MEASURES)
def test_every_measure_and_enough_work_on_shifts(objective):
    cases = [RandomShifts(seed, [*IN_SLOTS, "share", "carried"]) for seed in range(9500, 9505)]
    for case in cases:
        case.objective, case.value, case.percent = objective, MEASURES[objective], None
        check(case)
        if case.plans:
            enough = math.ceil(1000 * sorted(value for _, value in case.plans)[len(case.plans) // 10] + 0.01) / 1000
            result = fk.solve(case.stops, enough=enough, **case.keys)
            assert result.total_travel == min(travel for travel, value in case.plans if value <= enough)
    assert any(len(case.plans) > 10 for case in cases)


def test_the_frontier_of_shifts_has_every_plan_that_no_other_beats():
    longest = 0
    for case in (RandomShifts(seed, IN_SLOTS, customers=6) for seed in range(9600, 9605)):
        wanted = []
        for travel, value in sorted(case.plans):
            wanted += [(travel, value)] * (not wanted or value < wanted[-1][1])
        points = fk.frontier(case.stops, **case.keys | {"budget": "none"})
        assert [(point.total_travel, pytest.approx(point.objective)) for point in points if point.routes] == wanted
        longest = max(longest, len(wanted))
    assert longest > 2


# Ada reaches the bakery at 10 or later, and must wait for the school. Her break fits into that wait.
STOPS = [
    {"name": "Depot", "x": 0, "y": 0},
    {"name": "Bakery", "x": 10, "y": 0, "service": 5, "earliest": 0, "latest": 20},
    {"name": "School", "x": 20, "y": 0, "service": 5, "earliest": 100, "latest": 200},
]
KEYS = {"fleet": [{"name": "Ada", "break": 30, "break earliest": 50, "break latest": 80}], "balance": "shift"}


def test_a_break_uses_a_wait():
    (route,) = fk.solve(STOPS, **KEYS).routes
    assert (route.departure, route.arrivals, route.break_start, route.finish) == (10, [20, 100], 50, 125)
    assert (route.shift, route.workload, route.duration, route.waiting) == (115, 115, 50, 35)


def test_a_deadline_between_two_steps_of_distance_costs_no_waiting():
    stops = [STOPS[0], STOPS[1] | {"latest": 20.5}, STOPS[2]]
    assert fk.solve(stops, decimals=0, **KEYS).routes[0].shift == 114.5


@pytest.mark.parametrize(
    ("moved", "fault"),
    [
        ({"break_start": 45}, "starts its break at 45, outside its hours"),
        ({"break_start": 75}, "has no time for a break at 75"),
        ({"break_start": None}, "takes no break"),
        ({"departure": 11}, "cannot be at .*Bakery.* by 20"),
        ({"departure": 11, "arrivals": [21, 100]}, "serves .*Bakery.* at 21, outside its window"),
        ({"finish": 124}, "cannot be at .* by 124"),
        ({"departure": 0}, "is away for 125, though 115 will do"),
    ],
)
def test_a_moved_break_or_departure_is_caught(moved, fault, monkeypatch):
    result = fk.solve(STOPS, **KEYS)
    verdict = fk.verify(STOPS, replace(result, routes=[replace(result.routes[0], **moved)]), **KEYS)
    assert re.search(fault, " ".join(verdict.faults))

    def wrong_route(**fields):
        route = Route(**fields | moved)
        steps = (replace(step, start=route.break_start) if step.type == "break" else step for step in route.steps)
        return replace(route, steps=[step for step in steps if step.start is not None])

    monkeypatch.setattr(routes, "Route", wrong_route)
    with pytest.raises(RuntimeError, match=fault):
        fk.solve(STOPS, decimals=0, **KEYS)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"max_shift": 40}, "No vehicle can keep max_shift and serve .*School"),
        ({"max_shift": 100}, "There would be a plan .*without max_shift"),
        ({"fleet": [{"name": "Ada", "break": 300, "break earliest": 15, "break latest": 20}]}, "without the breaks"),
    ],
)
def test_without_a_plan_the_limit_is_named(keys, cause):
    result = fk.solve(STOPS, **KEYS | keys)
    assert result.status == "infeasible"
    assert re.search(cause, " ".join(result.notes))
