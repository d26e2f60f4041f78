"""Stops that are given to a driver by hand: tried with `evaluate`, and kept by `solve`."""

from dataclasses import replace
from itertools import pairwise, permutations
from math import dist

import pytest

import fairvrp_kit as fk

POINTS = {"Depot": (0, 0), "A": (1, 5), "B": (4, 6), "C": (5, 1), "D": (-3, 4), "E": (-5, 1), "F": (-2, -2)}
STOPS = [fk.Stop(name, x=x, y=y, demand=int(name != "Depot")) for name, (x, y) in POINTS.items()]
FLEET = [fk.Vehicle("Ada", capacity=4), fk.Vehicle("Bram", capacity=4), fk.Vehicle("Chen", capacity=4)]
PLAN = {"routes": [{"vehicle": "Ada", "customers": [1, 3, 2]}, {"vehicle": "Bram", "customers": [4, 5, 6]}]}


def length(order):
    return sum(dist(POINTS[start], POINTS[end]) for start, end in pairwise(["Depot", *order, "Depot"]))


def pins(**drivers):
    return [{"name": name, "vehicle": driver} for name, driver in drivers.items()]


def routes_of(result):
    return {route.vehicle: "".join(sorted(route.names)) for route in result.routes}


def test_only_the_routes_that_a_pin_changes_are_put_in_order():
    tried = fk.evaluate(STOPS, PLAN, fleet=FLEET, pins=pins(E="Chen"))
    assert routes_of(tried) == {"Ada": "ABC", "Bram": "DF", "Chen": "E"}
    assert tried.routes[0].distance == pytest.approx(length("ACB"), abs=0.01)
    tried = fk.evaluate(STOPS, PLAN, fleet=FLEET, pins=pins(D="Ada"))
    assert tried.routes[0].distance == pytest.approx(min(map(length, permutations("ABCD"))), abs=0.01)
    assert (tried.faults, tried.pins) == ({}, {4: "Ada"})


def test_a_route_that_cannot_be_driven_has_its_fault():
    tried = fk.evaluate(STOPS, PLAN, fleet=FLEET, pins=pins(D="Ada", E="Ada"))
    assert tried.faults == {"Ada": ["the route of Ada carries 5, above the capacity 4"]}
    assert [(len(route.customers), bool(route.steps)) for route in tried.routes] == [(5, False), (1, True)]


def test_a_pin_is_kept_and_is_no_move_that_max_moves_limits():
    kept = fk.solve(STOPS, fleet=FLEET[:2], baseline=PLAN, max_moves=0, pins=pins(D="Ada"))
    assert routes_of(kept) == {"Ada": "ABCD", "Bram": "EF"}
    assert [(each.name, each.old_vehicle) for each in kept.baseline.changes if each.change == "moved"] == [
        ("D", "Bram")
    ]
    free = routes_of(fk.solve(STOPS, fleet=FLEET[:2], pins=pins(A="Bram", B="Ada", Z="Ada")))
    assert "A" in free["Bram"]
    assert "B" in free["Ada"]


@pytest.mark.parametrize(
    ("keys", "fault"),
    [
        ({"fleet": FLEET, "pins": pins(A="Brom")}, "Did you mean 'Bram'"),
        ({"fleet": FLEET, "pins": {"A": "Ada"}}, "Give a vehicle, and an id or a name"),
        ({"pins": pins(A="Ada")}, "who is who"),
    ],
)
def test_a_bad_pin_is_refused(keys, fault):
    with pytest.raises(fk.InputError, match=fault):
        fk.solve(STOPS, **keys)


def test_a_pin_on_one_stop_of_a_pair_moves_both():
    loads = {"A": {"pair": "ride", "demand": 1}, "B": {"pair": "ride", "pickup": 1}}
    stops = [fk.Stop(name, x=x, y=y, **loads.get(name, {})) for name, (x, y) in POINTS.items()]
    tried = fk.evaluate(stops, PLAN, fleet=FLEET, pins=pins(A="Chen"))
    assert routes_of(tried) == {"Ada": "C", "Bram": "DEF", "Chen": "AB"}
    assert tried.routes[-1].names == ["B", "A"]


@pytest.mark.parametrize(
    ("stop", "vehicle", "fault"),
    [
        ({"skills": "lift"}, {}, "another skill"),
        ({}, {"max_stops": 3}, "max_stops"),
        ({"latest": 8}, {"earliest": 6}, "later than"),
    ],
)
def test_each_kind_of_limit_that_a_pin_breaks_is_named(stop, vehicle, fault):
    stops = [replace(each, **stop) if each.name == "D" else each for each in STOPS]
    fleet = [fk.Vehicle("Ada", **vehicle), fk.Vehicle("Bram", skills="lift")]
    assert not fk.evaluate(stops, PLAN, fleet=fleet).faults
    assert fault in fk.evaluate(stops, PLAN, fleet=fleet, pins=pins(D="Ada")).faults["Ada"][0]


def test_without_a_fleet_every_route_of_the_plan_is_timed():
    assert routes_of(fk.evaluate(STOPS, PLAN)) == {"Ada": "ABC", "Bram": "DEF"}
    assert routes_of(fk.evaluate(STOPS, PLAN, absent="Ada")) == {"Bram": "DEF"}
