"""When a break is due, and where it lies. `test_shifts` compares whole plans with brute force."""

import json
from itertools import pairwise, permutations

import numpy as np
import pytest
from reference import DATA, needs_data

import fairvrp_kit as fk

LUNCH = {"break": 30, "break earliest": "12:00", "break latest": "13:30"}
HOUR = 3600


def day_of(hours, **vehicle):
    """One van, and a stop at the depot for each hour of work."""
    stops = [{"name": "Depot", "x": 0, "y": 0}]
    stops += [{"name": f"Job {number}", "x": 0, "y": 0, "service": "60 min"} for number in range(hours)]
    return fk.solve(stops, fleet=[{"name": "Ada", "earliest": "8:00"} | vehicle], speed="30km/h")


@pytest.mark.parametrize(
    ("hours", "vehicle", "departure", "rest"),
    [
        (5, LUNCH, 8, None),
        (6, LUNCH | {"latest": "17:00"}, 8, 13),
        (6, LUNCH, 12.5, None),
        (8, LUNCH, 8, 13),
        (8, LUNCH | {"earliest": "14:00"}, 14, 18),
        (8, LUNCH | {"earliest": "4:00"}, 4, 8),
        (6, {"break": 30}, 8, None),
        (8, {"break": 30}, 8, 12),
        (6, {"break": 30, "break after": "5h"}, 8, 11),
    ],
)
def test_a_break_is_taken_where_a_rule_asks_for_it(hours, vehicle, departure, rest):
    (route,) = day_of(hours, **vehicle).routes
    assert (route.departure, route.break_start) == (60 * departure, rest and 60 * rest)


def test_a_long_day_has_as_many_breaks_as_it_needs():
    (route,) = day_of(7, **{"break": 30, "break after": "3h"}).routes
    assert (len(route.breaks), route.shift) == (2, 8 * 60)


def test_a_service_that_is_longer_than_a_stretch_has_no_plan():
    result = day_of(2, **{"break": 30, "break after": "50 min"})
    assert result.status == "infeasible"
    assert "break" in result.notes[-1]


def test_a_stated_timetable_with_too_long_a_stretch_fails():
    stops = [{"name": "Depot", "x": 0, "y": 0}, *({"x": 0, "y": 0, "service": 100} for _ in range(4))]
    fleet = [{"name": "Ada", "break": 30, "break after": 250}]
    plan = fk.solve(stops, fleet=fleet).to_dict()
    plan["routes"][0] |= {"break_start": 100, "arrivals": [0, 130, 230, 330]}
    assert "works 300 without a break, above 250" in fk.verify(stops, plan, fleet=fleet).faults[0]


def request(durations, jobs, hours, rest):
    vehicle = {"id": 1, "start_index": 0, "end_index": 0, "time_window": hours, "breaks": [{"id": 9} | rest]}
    jobs = [{"id": place, "location_index": place} | job for place, job in enumerate(jobs, start=1)]
    return {"vehicles": [vehicle], "jobs": jobs, "matrices": {"car": {"durations": durations}}}


def answered(content, folder):
    fk.solve(content, output_dir=folder, report=False)
    (route,) = json.loads((folder / "vroom.json").read_text())["routes"]
    return route["steps"]


def test_vrooms_break_is_taken_on_a_short_day_in_the_middle_of_the_work(tmp_path):
    durations = [[0, 600, 600], [600, 0, 1000], [600, 1000, 0]]
    lunch = {"service": 1800, "time_windows": [[12 * HOUR, 13 * HOUR]]}
    steps = answered(request(durations, [{"service": 300}] * 2, [8 * HOUR, 18 * HOUR], lunch), tmp_path)
    assert [(step["type"], step["duration"]) for step in steps] == [
        ("start", 0),
        ("job", 600),
        ("break", 1100),
        ("job", 1600),
        ("end", 2200),
    ]
    assert steps[2]["arrival"] == 12 * HOUR
    assert not any(step["waiting_time"] for step in steps)


@pytest.mark.parametrize(("window", "place"), [([9 * HOUR, 9 * HOUR], 2), ([14 * HOUR, 15 * HOUR], 1)])
@pytest.mark.parametrize("length", [0, 1800])
def test_vrooms_break_may_come_before_the_first_job_or_after_the_last(window, place, length, tmp_path):
    lunch = {"service": length, "time_windows": [[12 * HOUR, 13 * HOUR]]}
    steps = answered(request([[0, 600], [600, 0]], [{"time_windows": [window]}], [0, 18 * HOUR], lunch), tmp_path)
    assert [step["type"] for step in steps].index("break") == place


def can_drive(content, order):
    """By trying each whole time at which the break could start."""
    (vehicle,), durations = content["vehicles"], content["matrices"]["car"]["durations"]
    (rest,) = vehicle["breaks"]
    ((opens, closes),) = rest["time_windows"]
    for start in range(max(opens, vehicle["time_window"][0]), closes + 1):
        clock, end = vehicle["time_window"][0], start + rest["service"]
        for tail, head in pairwise([0, *order, 0]):
            clock += durations[tail][head] + rest["service"] * (clock <= start < clock + durations[tail][head])
            if head:
                job = content["jobs"][head - 1]
                clock = max(clock, job["time_windows"][0][0])
                clock = end if start - job["service"] < clock < end else clock
                if clock > job["time_windows"][0][1]:
                    break
                clock += job["service"]
        else:
            if max(clock, end) <= vehicle["time_window"][1]:
                return True
    return False


def test_vrooms_rule_gives_what_brute_force_gives():
    driven = 0
    for rng in map(np.random.default_rng, range(40)):
        durations = (rng.integers(1, 25, (5, 5)) * (1 - np.eye(5, dtype=int))).tolist()
        opening, services = rng.integers(1, 80, 5).tolist(), rng.integers(1, 15, 4).tolist()
        jobs = [
            {"service": service, "time_windows": [[opens, opens + 45]]}
            for service, opens in zip(services, opening, strict=False)
        ]
        lunch = {
            "service": int(rng.integers(1, 25)),
            "time_windows": [[opening[4], opening[4] + int(rng.integers(12))]],
        }
        content = request(durations, jobs, [1, 140], lunch)
        orders = [order for order in permutations(range(1, 5)) if can_drive(content, order)]
        least = min((sum(durations[a][b] for a, b in pairwise([0, *order, 0])) for order in orders), default=None)
        assert fk.solve(content, unserved="never").total_travel == least
        driven += least is not None
    assert 10 < driven < 40


@needs_data
@pytest.mark.parametrize("fleet", ["long-day-fleet.csv", "long-day-early-fleet.csv"])
def test_nobody_works_nine_hours_without_a_break(fleet):
    folder = DATA / "faults"
    (route,) = fk.solve(folder / "long-day.csv", fleet=folder / fleet, speed="25km/h").routes
    assert max(route.break_start - route.departure, route.finish - route.break_start - 30) <= 360


def test_a_long_tour_is_proved_shortest_where_any_order_needs_the_break():
    points = np.random.default_rng(0).integers(0, 20, (41, 2)).tolist()
    stops = [{"x": x, "y": y, "service": 10} for x, y in points]
    result = fk.solve(stops, fleet=[{"name": "Ada", "break": 30}])
    assert (result.status, result.routes[0].tsp_optimal) == ("optimal", True)
    assert result.total_travel == pytest.approx(fk.solve(stops, vehicles=1).total_travel + 30)
