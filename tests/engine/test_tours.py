"""The exact tour solvers."""

import numpy as np
import pytest
from brute_force import GEOMETRIES, random_case
from engine_parts import component, search_of
from reference import DATA, needs_data

import fairvrp_kit as fk
from fairvrp_kit.edges.branch_and_cut import BranchAndCut
from fairvrp_kit.engine.tours import free_orders
from fairvrp_kit.kernels.tours.held_karp import held_karp_tour
from fairvrp_kit.kernels.tours.moves import shorten
from fairvrp_kit.kernels.tours.three_opt import kicked_three_opt
from fairvrp_kit.kit import LpSolution, SolverError


@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_held_karp_equals_trying_every_order(geometry):
    for customers in range(1, 8):
        case = random_case(customers, customers, 1, geometry)
        tour = search_of(case).tours.shortest(range(1, customers + 1))
        assert tour.length == case.length(tour.order) == case.shortest(range(1, customers + 1))


@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_branch_and_bound_equals_held_karp(geometry, monkeypatch):
    monkeypatch.setattr("fairvrp_kit.schedule.HELD_KARP_STOPS", 2)
    for seed in range(60):
        customers = list(range(1, 4 + seed % 12))
        case = random_case(seed, len(customers), 1, geometry)
        expected = case.length(held_karp_tour(np.array(case.distances), np.array([0, *customers]))[1:])
        tour = search_of(case).tours.shortest(customers)
        assert (sorted(tour.order), tour.length, tour.proved) == (customers, expected, True)


@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_a_long_tour_has_one_length_from_any_start(geometry):
    case, rng = random_case(0, 40, 1, geometry), np.random.default_rng(0)
    found = [search_of(case).tours.shortest((rng.permutation(40) + 1).tolist()) for _ in range(3)]
    assert all(tour.proved for tour in found)
    assert len({tour.length for tour in found}) == 1


def length(table, tour):
    return table[tour, np.roll(tour, -1)].sum()


@pytest.mark.parametrize("backend", ["highs", "cbc"])
@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_branch_and_cut_equals_held_karp(geometry, backend):
    for seed in range(40 if backend == "highs" else 8):
        table = np.array(random_case(seed, 15 - seed % 13, 1, geometry).distances)
        search = BranchAndCut(component("backend", backend), table, np.arange(len(table)), lambda: True)
        assert search.prove()
        assert sorted(search.tour) == list(range(len(table)))
        assert length(table, search.tour) == length(table, held_karp_tour(table, np.arange(len(table))))


@pytest.mark.slow
@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_branch_and_cut_equals_the_one_tree_search_where_combs_and_branches_are_needed(geometry, monkeypatch):
    monkeypatch.setattr(free_orders, "ONE_TREE_WORK", 10**10)
    monkeypatch.setattr(free_orders, "MOST_LPS", 0)
    for seed in range(8):
        case = random_case(seed, 45, 1, geometry)
        expected, table = search_of(case).tours.shortest(range(1, 46)), np.array(case.distances)
        search = BranchAndCut(component("backend", "highs"), table, np.arange(len(table)), lambda: True)
        assert search.prove()
        assert (length(table, search.tour), True) == (expected.length, expected.proved)


@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_a_tours_proof_holds_for_whatever_duals_the_backend_returns(geometry, monkeypatch):
    backend, rng = component("backend", "highs"), np.random.default_rng(0)
    solve, table = backend.solve, np.array(random_case(1, 7, 1, geometry).distances)

    def sloppy():
        values, duals = solve()
        return LpSolution(values, duals * rng.normal(1, 0.1, len(duals)) + rng.normal(0, 0.05, len(duals)))

    monkeypatch.setattr(backend, "solve", sloppy)
    search = BranchAndCut(backend, table, np.arange(len(table)), lambda: True)
    assert search.prove()
    assert length(table, search.tour) == length(table, held_karp_tour(table, np.arange(8)))


def test_a_failing_backend_proves_no_tour(monkeypatch):
    def failing():
        raise SolverError("it broke")

    backend = component("backend", "highs")
    monkeypatch.setattr(backend, "solve", failing)
    assert not BranchAndCut(backend, np.array(random_case(1, 9, 1).distances), np.arange(10), lambda: True).prove()


@needs_data
@pytest.mark.parametrize(("name", "optimum"), [("eil76", 538), ("rat99", 1211)])
def test_tsplibs_optima_are_proved(name, optimum):
    result = fk.solve(DATA / "minmax" / f"{name}.tsp", vehicles=1)
    assert (result.status, result.total_distance, result.routes[0].tsp_optimal) == ("optimal", optimum, True)
    assert result.min_distance_proved


@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_kicked_local_search_finds_small_optima_and_never_lengthens_a_tour(geometry):
    found = 0
    for seed in range(24):
        table = np.array(random_case(seed, 7 + seed % 8, 1, geometry).distances)
        symmetric, stops, flag = np.array_equal(table, table.T), np.arange(len(table)), np.zeros(1, dtype=np.int64)
        tours = [stops, *(kicked_three_opt(table, symmetric, kicks, flag) for kicks in (0, 3, 300))]
        assert all(sorted(tour) == list(stops) and tour[0] == 0 for tour in tours)
        lengths = [length(table, tour) for tour in tours]
        assert lengths == sorted(lengths, reverse=True)
        found += lengths[-1] == length(table, held_karp_tour(table, stops))
    assert found >= 22


def test_a_tour_is_unproved_when_time_is_up():
    search = search_of(random_case(0, 40, 1))
    search.clock.interrupt()
    assert not search.tours.shortest(range(1, 41)).proved


@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_local_search_saves_what_it_says(geometry):
    case = random_case(0, 25, 1, geometry)
    tour = np.array([0, *range(1, 26), 0])
    saving = shorten(np.array(case.distances), tour, 25)
    assert sorted(tour[1:-1]) == list(range(1, 26))
    assert 0 < saving == case.length(range(1, 26)) - case.length(tour[1:-1])
