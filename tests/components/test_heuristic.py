"""The heuristics give valid plans at any size, and good ones."""

import numpy as np
import pytest
from brute_force import Case, cases, random_case
from engine_parts import component, search_of
from hypothesis import given
from reference import needs_data, paper_cases, paper_file, public_file

import fairvrp_kit as fk
from fairvrp_kit.components.heuristics.annealing.annealers import Annealers
from fairvrp_kit.components.heuristics.first_plans.packing import with_whole_fleet
from fairvrp_kit.model.generator import generate


@given(case=cases())
def test_plans_and_bounds_are_valid(case):
    result = case.solve("heuristic", time_limit=0.2, overrides=["min_distance.tree_time_share=1"])
    expected = case.best_range()
    if result.routes:
        case.check_plan(result)
        assert result.lower_bound <= expected <= result.objective
    else:
        assert expected is None


@needs_data
@pytest.mark.parametrize("row", paper_cases(15, range(3)))
def test_ruin_and_recreate_reaches_small_optima_in_a_fixed_number_of_moves(row):
    settings = ["~finish", "+heuristics@start=[ruin_recreate]", "start.ruin_recreate.moves=60000"]
    budget = f"{row['budget_percent']}%"
    result = fk.solve(paper_file(row["instance"]), algorithm="heuristic", budget=budget, overrides=settings)
    assert result.objective == int(row["range"])


def test_recombination_finds_a_plan_that_annealing_never_held():
    case = random_case(3, 12, 4, spare=4)
    search = search_of(case, ["ruin_recreate"], objective=None)
    annealer = Annealers.of(search)
    lefts, rights = (
        ([[1, 2, 3], [4, 5, 6]], [[1, 4], [2, 3, 5, 6]]),
        ([[7, 8, 9], [10, 11, 12]], [[7], [8, 9, 10, 11, 12]]),
    )
    (good_left, poor_left), (good_right, poor_right) = (
        sorted(halves, key=lambda half: sum(map(case.shortest, half))) for halves in (lefts, rights)
    )
    for plan in (good_left + poor_right, poor_left + good_right):
        annealer.members[0]._move_to(plan)
        search.offer(plan)
    annealer.cycles, before = 1, search.incumbent.distance
    component("heuristics", "recombine").improve(search, None)
    assert search.incumbent.distance == sum(map(case.shortest, good_left + good_right)) < before


def test_a_start_with_too_few_routes_is_split_to_the_whole_fleet():
    problem = search_of(random_case(0, 7, 5, spare=9)).problem
    assert problem.is_split(with_whole_fleet(problem, [[1, 2, 3, 4, 5, 6], [7]]))


@pytest.mark.slow
def test_a_large_plan_is_fairer_than_the_shortest_and_has_proved_tours():
    instance = generate("paper", 260, seed=3, vehicles=15)
    shortest, fair = fk.solve(instance, algorithm="window", time_limit=3), fk.solve(instance, time_limit=3)
    assert all(route.tsp_optimal for route in fair.routes)
    assert fair.lower_bound <= fair.objective < shortest.objective
    assert "at most 63 customers, or 250 with up to 22 on the average route" in " ".join(fair.notes)


@needs_data
def test_a_fleet_that_barely_holds_the_demand_is_never_called_infeasible():
    result = fk.solve(public_file("X-n101-k25"), time_limit=3)
    assert result.vehicles == 25
    assert result.status == "feasible" or (result.status == "unknown" and "Add a vehicle" in result.notes[-1])


def test_savings_shares_out_a_route_that_has_no_vehicle():
    """The largest saving joins 1 and 2, and no two routes then fit one vehicle."""
    points = np.array([(0, 0), (100, 0), (100, 1), (0, 10), (-10, 0)])
    distances = np.abs(points[:, None] - points).sum(axis=2).tolist()
    search = search_of(Case(distances, [0, 2, 2, 7, 7], 9, 2, None), start=["savings"], objective=None)
    component("heuristics", "savings").improve(search, None)
    assert sorted(sorted(search.problem.demands[list(route)]) for route in search.incumbent.routes) == [[2, 7]] * 2
