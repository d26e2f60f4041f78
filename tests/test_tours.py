"""The exact tour solvers."""

import numpy as np
import pytest
from brute_force import GEOMETRIES, random_case
from engine_parts import search_of

from fairvrp_kit.engine import tours
from fairvrp_kit.kernels.tours.held_karp import held_karp_tour
from fairvrp_kit.kernels.tours.moves import shorten


@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_held_karp_equals_trying_every_order(geometry):
    for customers in range(1, 8):
        case = random_case(customers, customers, 1, geometry)
        tour = search_of(case).tours.shortest(range(1, customers + 1))
        assert tour.length == case.length(tour.order) == case.shortest(range(1, customers + 1))


@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_branch_and_bound_equals_held_karp(geometry, monkeypatch):
    monkeypatch.setattr(tours, "HELD_KARP_STOPS", 2)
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
