"""The checker names each kind of fault, and stands between the solver and the user."""

from dataclasses import replace

import pytest
from brute_force import GEOMETRIES, Case, random_case
from engine_parts import problem_of, search_of

from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.problem import checker
from fairvrp_kit.problem.scaling.units import Units


def faults(problem, plan):
    return checker.faults(problem, plan, Units())


ROW = Case([[10 * abs(a - b) for b in range(6)] for a in range(6)], [0, 1, 1, 1, 1, 1], 4, 2, None)


@pytest.mark.parametrize(
    ("routes", "fault"),
    [
        ([[1, 2], [3, 4]], "customer 5 is missing"),
        ([[1, 2, 3], [3, 4, 5]], "customer 3 is visited 2 times"),
        ([[1], [2], [3, 4, 5]], "there are 3 routes for 2 vehicles"),
        ([[1, 2, 3, 4, 5], []], "route 1 carries 5, above the capacity 4"),
        ([[1, 2, 3, 4, 5], []], "route 2 is empty"),
        ([[1], [3, 2, 5, 4]], "route 2 is 120 long, but its customers can be served in 100"),
        ([[1, 4], [2, 3, 5]], "the total distance 180 is above the budget 170"),
        ([[1, 0, 2], [3, 4, 5]], "stop 0 is not a customer"),
    ],
)
def test_each_fault_is_named(routes, fault):
    problem = problem_of(ROW, budget=170)
    assert fault in faults(problem, problem.plan(routes, [True] * len(routes)))


def test_a_false_length_or_workload_is_named():
    problem = problem_of(ROW)
    plan = problem.plan([[1, 2], [3, 4, 5]], [True, True])
    assert faults(problem, plan) == []
    assert faults(problem, replace(plan, lengths=(41, 100))) == ["route 1 is 40 long, not 41"]
    assert faults(problem, replace(plan, workloads=(40, 9))) == ["route 2 has the workload 100, not 9"]


@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_a_long_route_passes_only_in_a_good_order(geometry):
    search = search_of(random_case(0, 20, 1, geometry))
    problem, given = search.problem, list(range(1, 21))
    assert faults(problem, problem.plan([search.tours.shortest(given).order], [True])) == []
    assert "can be served in" in faults(problem, problem.plan([given], [True]))[0]


def test_a_faulty_plan_never_reaches_the_user(monkeypatch):
    def careless(search, routes):
        search.incumbent = search.best = search.problem.plan([[1, 2], [3, 4]], [True, True])
        search.cutoff = 0

    monkeypatch.setattr(SearchState, "offer", careless)
    with pytest.raises(RuntimeError, match="customer 5 is missing"):
        ROW.solve("cuts_lifting")
