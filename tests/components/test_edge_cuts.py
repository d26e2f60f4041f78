"""The minimum distance by branch-and-cut on edges."""

import json

import numpy as np
import pytest
from brute_force import GEOMETRIES, cases, random_case
from engine_parts import component, search_of
from hypothesis import given
from reference import DATA, needs_data

import fairvrp_kit as fk
from fairvrp_kit.kit import LpSolution, SolverError


def started(case):
    """A search for the minimum distance, with a poor plan if there is any."""
    search = search_of(case, objective=None)
    component("heuristics", "packing").improve(search, None)
    return search


def cut(search):
    component("heuristics", "edge_cuts", min_room=0, max_loads=99).improve(search, None)


@given(case=cases())
def test_it_proves_the_minimum_of_brute_force(case):
    search = started(case)
    cut(search)
    if search.incumbent:
        assert search.incumbent.distance == search.lower_bound == case.min_distance()
    else:
        assert search.lower_bound <= (case.min_distance() or np.inf)


@pytest.mark.parametrize("geometry", GEOMETRIES)
@pytest.mark.parametrize("spare", [1.2, 1.6, 9])
def test_it_equals_set_partitioning_where_combs_and_branches_are_needed(geometry, spare):
    for seed in range(6):
        case = random_case(seed, 16, 2 + seed % 3, geometry, spare=spare)
        search = started(case)
        cut(search)
        instance = fk.Instance.from_matrix(case.distances, case.demands, case.capacity)
        keys = {"vehicles": case.vehicles, "budget": "100%", "node_limit": 0}
        by_sets = fk.solve(instance, **keys, overrides=["~min_distance.start.edge_cuts"])
        assert by_sets.min_distance_proved
        assert search.incumbent.distance == search.lower_bound == by_sets.min_distance


@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_its_bound_holds_for_whatever_duals_the_backend_returns(geometry, monkeypatch):
    case, rng = random_case(1, 7, 3, geometry), np.random.default_rng(0)
    search = started(case)
    solve = search.backend.solve

    def sloppy():
        values, duals = solve()
        return LpSolution(values, duals * rng.normal(1, 0.1, len(duals)) + rng.normal(0, 0.05, len(duals)))

    monkeypatch.setattr(search.backend, "solve", sloppy)
    cut(search)
    assert search.incumbent.distance == search.lower_bound == case.min_distance()


def test_a_failing_backend_proves_nothing(monkeypatch):
    def failing():
        raise SolverError("it broke")

    search = started(random_case(1, 9, 3))
    monkeypatch.setattr(search.backend, "solve", failing)
    cut(search)
    assert not search.proved


def test_a_limit_that_it_does_not_know_is_still_kept():
    stops = [{"x": 0, "y": 0}] + [{"x": 10 + number % 4, "y": number // 4, "service": 10} for number in range(14)]
    keys = {"vehicles": 2, "max_duration": 125, "balance": "distance", "budget": "100%"}
    result = fk.solve(stops, **keys)
    assert result.min_distance_proved
    assert max(len(route.customers) for route in result.routes) < 13
    assert result.min_distance == fk.solve(stops, **keys, overrides=["~min_distance.start.edge_cuts"]).min_distance


@needs_data
def test_the_least_travel_of_days_with_long_routes_is_proved():
    for day in json.loads((DATA / "days" / "cases.json").read_text()):
        if "least_travel" in day:
            result = fk.solve(DATA / "days" / day["instance"], overrides=[*day["keys"][:-1], "enough=10000"])
            assert (result.min_travel, result.min_distance_proved) == (day["least_travel"], True)
