"""Units, rounding, and the notes on settings that may not do what the user hopes."""

import subprocess
import sys
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

import fairvrp_kit as fk
from fairvrp_kit.api.request import make_request
from fairvrp_kit.config.compose import compose
from tests.instances import with_field

STOPS = [{"x (km)": x, "y (km)": 0, "service (s)": 90} for x in (0, 6, 15)]


def request(source, **keys):
    return make_request(source, compose([], keys, None))


def notes(source, kind, **keys):
    return " ".join(note for note in request(source, **keys).notes if note.kind == kind)


def six(demand=0.0, service=0.0):
    instance = fk.Instance.from_matrix(np.zeros((7, 7)), [demand] * 6)
    return with_field(instance, "service", [0, *[service] * 6])


@pytest.mark.parametrize(
    ("amount", "limit", "fits"),
    [
        (1 / 6, 1, True),
        (0.166666666666667, 1, True),  # as a spreadsheet saves it
        (0.1666667, 1, False),
        (1 / 7, 6 / 7, True),
        (0.1 + 0.2, 1.8, True),
        (4e-7, 8e-7, False),
        (4e-7, 2.4e-6, True),
        (1.0000001, 6, False),
    ],
)
def test_rounding_does_not_change_what_fits(amount, limit, fits):
    assert bool(fk.verify(six(demand=amount), [range(1, 7)], capacity=limit)) == fits
    assert bool(fk.verify(six(service=amount), [range(1, 7)], max_duration=limit)) == fits


def test_rounding_that_cannot_be_avoided_is_announced():
    assert "Demands are rounded up" in notes(six(demand=np.pi), "rounded", capacity=10)
    assert "Service times are rounded up" in notes(six(service=np.pi), "rounded", max_duration=10)
    assert "max_duration" in notes(fk.Instance.from_matrix(np.full((3, 3), 1 / 6)), "rounded", max_duration=1)


def test_tiny_distances_keep_their_digits():
    points = np.array([[0, 0], [3, 4], [1, 7], [-2, 5]])
    plain, tiny = (fk.solve(fk.Instance.from_coordinates(points * scale), vehicles=2) for scale in (1, 1e-7))
    assert tiny.objective == pytest.approx(plain.objective * 1e-7, rel=1e-3)
    assert "Raise decimals" in notes(fk.Instance.from_coordinates(points / 10), "coarse_distances", decimals=0)


@pytest.mark.parametrize(("rounding", "length"), [("down", 28), ("nearest", 28), ("up", 30)])
def test_the_rounding_key(rounding, length):
    instance = fk.Instance.from_coordinates([[0, 0], [1, 1]])
    assert request(instance, decimals=1, rounding=rounding).problem.length([1]) == length


@pytest.mark.parametrize(
    ("speed", "duration", "unit"),
    [
        ("30km/h", 63, "min"),
        ("30 kph", 63, "min"),
        ("500 m/min", 63, "min"),
        ("20mph", 3 + 90 / 1.609344, "min"),
        (0.01, 3180, "s"),
    ],
)
def test_a_speed_with_a_unit_makes_times_minutes(speed, duration, unit):
    result = fk.solve(STOPS, speed=speed, balance="duration")
    assert result.routes[0].workload == pytest.approx(duration)
    assert result.units == {"distance": "km", "time": unit, "workload": unit}


@pytest.mark.parametrize("limit", ["1:03", "1h03", "1.05h", "63min", "3780 s", 63, timedelta(minutes=63)])
def test_every_way_to_write_max_duration(limit):
    assert fk.verify(STOPS, [[1, 2]], speed="30km/h", max_duration=limit)
    assert not fk.verify(STOPS, [[1, 2]], speed="29.99km/h", max_duration=limit)


@pytest.mark.parametrize(
    ("source", "keys", "kind", "text"),
    [
        (six(), {"capacity": 5}, "no_demands", "capacity limits nothing"),
        (six(), {"balance": "load"}, "no_demands", "balance=load"),
        (six(demand=1), {}, "no_capacity", "do not limit"),
        (six(), {}, "zero_distances", "Every distance is 0"),
        (six(), {}, "vehicles", "nothing to share"),
        ("A-n13", {"balance": "duration"}, "no_services", "driving time alone"),
        ("A-n13", {"speed": "30km/h", "max_duration": "8h"}, "time_unit", "taken to be in km"),
        ("bakery", {"speed": 30, "balance": "duration"}, "implausible_speed", "write speed=30km/h"),
        ("A-n13", {"budget": "5%"}, "low_budget", "write budget=105%"),
        ("A-n13", {"budget": 1.1}, "low_budget", "budget=110%"),
        ("A-n13", {"budget": 110}, "bare_budget", "write budget=110%"),
    ],
)
def test_a_doubtful_setting_gets_a_note(source, keys, kind, text):
    assert text in notes(source, kind, **keys)


@pytest.mark.parametrize(
    ("keys", "cure"),
    [({"speed": 30, "depart": "8:00"}, "write speed=30km/h"), ({"solution": "mon"}, "task=verify.*baseline")],
)
def test_a_setting_that_would_solve_another_problem_is_refused(keys, cure):
    with pytest.raises(fk.InputError, match=cure):
        fk.solve("bakery", **keys)


def test_verify_tells_of_a_setting_that_checks_nothing():
    assert "capacity limits nothing" in " ".join(fk.verify(six(), [range(1, 7)], capacity=5).notes)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"speed": "0,5"}, "speed=0.5"),
        ({"speed": "30 knots"}, "such as 30km/h"),
        ({"speed": "0km/h"}, "speed is"),
        ({"capacity": "1,200"}, "capacity=1200 for thousands"),
        ({"budget": "102,5%"}, "budget=102.5%"),
        ({"max_duration": "8 days"}, "such as 8:00"),
        ({"max_duration": "0:00"}, "above 0"),
        ({"rounding": "floor"}, "down, nearest, up"),
    ],
)
def test_a_bad_setting_is_refused_with_its_cure(keys, message):
    with pytest.raises(fk.InputError, match=message):
        request("A-n13", **keys)


def test_the_k_of_an_x_instance_is_only_a_least_fleet():
    routes = [[1, 2], [3, 4], [5, 6]]
    assert fk.verify(replace(six(), name="X-n7-k2"), routes)
    assert not fk.verify(replace(six(), name="A-n7-k2"), routes)


def test_input_is_checked_without_loading_a_solver():
    code = (
        "import sys, fairvrp_kit.api.request; print(sorted({'numba', 'mip', 'pyvrp', 'openpyxl'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.parametrize("keys", [{"max_duration": "8h"}, {"max_driving": "8h"}, {"speed": "60km/h"}])
def test_a_setup_in_seconds_stays_so_beside_a_key_with_a_unit(keys):
    stops = [stop | {"setup (s)": 30 * bool(stop["x (km)"])} for stop in STOPS]
    (route,) = fk.solve(stops, vehicles=1, **keys).routes
    assert route.duration == 30 + 2 * (1.5 + 0.5)
