"""Trouble never turns into a proof."""

import itertools

import numpy as np
import pytest
from brute_force import GEOMETRIES, random_case

from fairvrp_kit.components.backends.highs import Highs
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.tours import free_orders
from fairvrp_kit.kit.protocols import LpSolution, SolverError

ALGORITHMS = ["cuts_lifting", "window_no_cover", "window_labelling"]
BARE = ["heuristics@min_distance.start=[packing]"]


def assert_honest(case, result):
    if result.min_distance_proved:
        assert result.min_distance == case.min_distance()
        assert result.lower_bound <= case.best_range() <= result.objective
        assert result.status == ("optimal" if result.lower_bound == result.objective else "feasible")
    else:
        assert result.status != "infeasible"


@pytest.mark.parametrize("error", [SolverError("it broke"), MemoryError()])
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_failing_backend_leaves_the_search_open(algorithm, error, monkeypatch):
    case, solve, statuses = random_case(1, 7, 3, percent=130), Highs.solve, set()
    for healthy_calls in (0, 3, 6, 9, 12, 20):
        calls = itertools.count()

        def failing(self, calls=calls, healthy_calls=healthy_calls):
            if next(calls) >= healthy_calls:
                raise error
            return solve(self)

        monkeypatch.setattr(Highs, "solve", failing)
        result = case.solve(algorithm, overrides=BARE)
        assert_honest(case, result)
        statuses.add((result.status, any("left open" in note for note in result.notes)))
    assert ("feasible", True) in statuses


@pytest.mark.parametrize("geometry", GEOMETRIES)
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_bounds_hold_for_whatever_duals_the_backend_returns(algorithm, geometry, monkeypatch):
    solve, rng = Highs.solve, np.random.default_rng(0)

    def sloppy(self):
        values, duals = solve(self)
        return LpSolution(values, duals * rng.normal(1, 0.05, len(duals)) + rng.normal(0, 0.02, len(duals)))

    monkeypatch.setattr(Highs, "solve", sloppy)
    case = random_case(2, 5, 2, geometry, percent=130)
    result = case.solve(algorithm, overrides=BARE)
    assert (result.status, result.objective) == ("optimal", case.best_range())


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_time_may_end_at_any_moment(algorithm, monkeypatch):
    case, statuses = random_case(1, 7, 3, percent=130), set()
    for looks in range(0, 400, 7):
        left = itertools.count(looks, -1)
        monkeypatch.setattr(Clock, "remaining", property(lambda _, left=left: 60.0 * (next(left) > 0)))
        result = case.solve(algorithm, overrides=BARE)
        assert_honest(case, result)
        statuses.add(result.status)
    assert "feasible" in statuses


def test_without_a_complete_branching_rule_nothing_is_claimed():
    case = random_case(1, 7, 3, percent=130)
    result = case.solve("no_rmh", overrides=["branching=[]", "separators=[]"])
    assert_honest(case, result)
    assert result.status == "feasible"


@pytest.mark.parametrize("algorithm", ["auto", "window", "cuts_lifting"])
def test_tours_without_a_proof_are_marked_and_never_optimal(algorithm, monkeypatch):
    monkeypatch.setattr("fairvrp_kit.schedule.HELD_KARP_STOPS", 2)
    monkeypatch.setattr(free_orders, "ONE_TREE_WORK", 0)
    monkeypatch.setattr(free_orders, "MOST_LPS", 0)
    result = random_case(1, 7, 1).solve(algorithm, time_limit=0.5)
    assert (result.status, result.routes[0].tsp_optimal) == ("feasible", None)
    assert any("could not be proved" in note for note in result.notes)
