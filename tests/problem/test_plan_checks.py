"""The checker names each kind of fault, and stands between the solver and the user."""

from dataclasses import replace

import pytest
from brute_force import GEOMETRIES, Case, random_case
from engine_parts import problem_of, search_of

from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.engine.knowledge import Candidate
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.model.names import Names
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.checks import plan as checker
from fairvrp_kit.problem.checks.stops import Stops
from fairvrp_kit.problem.checks.timetable import Printed, timetable_faults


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
        search.known.add(Candidate(search.problem.plan([[1, 2], [3, 4]], [True, True]), 0, misplaced=0, settled=True))

    monkeypatch.setattr(SearchState, "offer", careless)
    with pytest.raises(RuntimeError, match="customer 5 is missing"):
        ROW.solve("cuts_lifting")


def round_faults(route, depot=(), stop=(), van=()):
    """Of one van, on a line of three shops. `stop` changes the middle one. The last closes, so the order matters."""
    stops = [
        {"name": "Depot", "x": 0, "y": 0, **dict(depot)},
        {"name": "Inn", "x": 10, "y": 0, "demand": 1},
        {"name": "Mill", "x": 20, "y": 0, "demand": 1, **dict(stop)},
        {"name": "Quay", "x": 30, "y": 0, "demand": 1, "latest": 500},
    ]
    request = request_from_keys("verify", stops, fleet=[{"name": "Van", "capacity": 4, **dict(van)}], decimals=0)
    return faults(request.problem, request.problem.plan([route], [True]))


@pytest.mark.parametrize(
    ("route", "changes", "fault"),
    [
        ([1, 2, 3], {}, None),
        ([2, 1, 3], {}, "is 80 long, but its customers can be served in 60"),
        ([1, 2, 3], {"stop": {"latest": 19}}, "reaches customer 2 at 20, later than 19"),
        ([1, 2, 3], {"van": {"latest": 59}}, "ends at 60, later than 59"),
        ([1, 2, 3], {"depot": {"latest": 59}}, "ends at 60, later than 59"),
        ([1, 2, 3], {"van": {"max_duration": 59}}, "takes longer than max_duration"),
        ([1, 2, 3], {"van": {"capacity": 2}}, "carries 3, above the capacity 2"),
        ([1, 2, 3], {"stop": {"skills": "lift"}}, "serves customer 2, who needs another skill or vehicle"),
        ([1, 2, 3], {"van": {"max_stops": 2}}, "has 3 stops, above its max_stops of 2"),
        ([1, 2, 3], {"stop": {"pickup": 4}}, "carries 5 after customer 2, above the capacity 4"),
        ([1, 3, 2], {"stop": {"pickup": 4}}, None),
        ([1, 2, 3], {"stop": {"window": "0-10; 12-19"}}, "reaches customer 2 at 20, later than 19"),
        ([1, 2, 3], {"stop": {"window": "0-19; 495-600"}}, "reaches customer 3 at 505, later than 500"),
        ([1, 2, 3], {"stop": {"window": "0-20; 495-600"}}, None),
        (
            [1, 2, 3],
            {"depot": {"latest": 5}, "van": {"earliest": 6, "end": "none"}},
            "cannot leave before its depot closes",
        ),
    ],
)
def test_each_fault_of_real_rounds_is_named(route, changes, fault):
    assert round_faults(route, **changes) == [f"route 1 {fault}"] * bool(fault)


def test_a_detour_on_a_long_route_with_windows_is_named():
    stops = [{"name": f"Stop {x}", "x": 10 * x, "y": 0, "latest": 1000} for x in range(13)]
    problem = request_from_keys("verify", stops, vehicles=1, decimals=0).problem
    assert faults(problem, problem.plan([range(1, 13)], [True])) == []
    swapped = problem.plan([[1, 3, 2, *range(4, 13)]], [True])
    assert faults(problem, swapped) == ["route 1 is 260 long, but its customers can be served in 240"]


@pytest.mark.parametrize(
    ("printed", "fault"),
    [
        (Printed(10, [20], 30), None),
        (Printed(5, [20], 30), "may not leave at 5"),
        (Printed(10, [19], 30), "cannot be at 'inn' by 19"),
        (Printed(40, [61], 71), "serves 'inn' at 61, outside its window"),
        (Printed(50, [60], 81), "ends at 81, later than 80"),
        (Printed(10, [50], 60), "is away for longer than max_shift"),
    ],
)
def test_each_fault_of_a_printed_timetable_is_named(printed, fault):
    stops = [{"name": "depot", "x": 0, "y": 0}, {"name": "inn", "x": 10, "y": 0, "latest": 60}]
    fleet = [{"name": "Ada", "earliest": 10, "latest": 80, "max_shift": 40}]
    request = request_from_keys("verify", stops, fleet=fleet, decimals=0, balance="distance")
    route = Stops(request.problem.fleet, request.problem.fleet.types[0], [1])
    found = timetable_faults(route, printed, request.units, Names(request.instance))
    assert list(found) == [fault] * bool(fault)
