"""Linked routes under the limits of real rounds: their sums stay true, and a first plan is found where it is tight."""

import numpy as np
import pytest
from limits.test_shifts import mixed
from limits.test_windows_and_fleets import SOLOMON, solomon
from reference import needs_data

import fairvrp_kit as fk
from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.components.heuristics.annealing.chain import Chain
from fairvrp_kit.components.heuristics.annealing.pressure import pressures_for
from fairvrp_kit.components.heuristics.annealing.repair import Repair
from fairvrp_kit.components.heuristics.neighbours import nearest_in
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.checks.plan import faults
from fairvrp_kit.problem.linked import Linked


@pytest.mark.slow
def test_a_repair_finds_a_plan_and_a_chain_keeps_every_limit():
    # A closed leg is only dear to an annealer. It is the offer that refuses it.
    cases = [case for case in map(mixed, range(9700, 9760)) if "closed_legs" not in case.features and case.plans]
    repaired = 0
    for case in cases:
        problem = request_from_keys("solve", case.stops, **case.keys | {"budget": "none"}).problem
        customers = np.arange(1, problem.customers + 1)
        nearest = np.array([customers[1:], *(customers[customers != own] for own in customers)])
        linked = Linked(problem, nearest, [0])
        repair = Repair(problem, linked)
        repair.rivals = [repair]
        for _ in range(50):
            repair.step(0, 0.5)
        if not (repair.is_done and all(repair.routes(Clock(np.inf)))):
            continue
        repaired += 1
        linked = Linked(problem, nearest, [1])
        linked.move_to(repair.routes(Clock(np.inf)))
        chain = Chain(problem, linked, pressures_for(problem)[0], batch=50)
        for heat in (20, 5, 0.5, 0.05):
            chain.step(0.6, heat)
            plan = problem.plan(linked.sequences(), [None] * problem.vehicles)
            assert [fault for fault in faults(problem, plan, Units()) if "TSP-optimal" not in fault] == []
            assert (tuple(linked.routes["length"]), tuple(linked.routes["workload"])) == (plan.lengths, plan.workloads)
    assert repaired > 0.7 * len(cases)


def planted(stops, seed):
    """A route along a random walk, with a window round each of its arrivals."""
    rng = np.random.default_rng(seed)
    points = np.cumsum(rng.integers(-20, 21, (stops + 1, 2)), axis=0)
    arrivals = np.cumsum(np.ceil(np.hypot(*np.diff(points, axis=0).T)))
    windows = [{"earliest": max(arrival - 40, 0), "latest": arrival + 40} for arrival in arrivals.tolist()]
    return [{"x": x, "y": y} | window for (x, y), window in zip(points.tolist(), [{}, *windows], strict=True)]


@pytest.mark.slow
def test_a_route_of_a_hundred_stops_with_windows_is_proved_honest():
    (route,) = fk.solve(planted(100, 0), vehicles=1, decimals=0, time_limit=5).routes
    assert route.tsp_optimal


@needs_data
def test_a_first_plan_is_found_where_max_duration_binds_beside_windows():
    keys = SOLOMON | {"vehicles": 4, "max_duration": 270, "algorithm": "heuristic", "time_limit": 3}
    assert max(route.duration for route in fk.solve(solomon("R201", 25), **keys).routes) <= 270


def test_a_repair_begins_with_each_tied_stop_on_its_vehicle():
    stops = [fk.Stop("depot", x=0, y=0), *(fk.Stop(f"s{x}", x=x, y=1, latest=100 - x) for x in range(1, 5))]
    stops += [fk.Stop("hers", x=-9, y=0, vehicle="Ada"), fk.Stop("his", x=9, y=9, vehicle="Ben")]
    problem = request_from_keys("solve", stops, fleet=[fk.Vehicle("Ada"), fk.Vehicle("Ben")]).problem
    linked = Linked(problem, np.tile(np.arange(1, 7), (7, 1)), [0])
    Repair(problem, linked)
    assert linked.sequences() == [[5], [6]]


def test_a_repair_opens_the_trips_that_a_tight_day_needs():
    demands = [1, 1, 1, 2, 2, 2, 2, 4, 5, 6, 7, 7, 8, 9, 9]
    points = np.random.default_rng(0).uniform(-6, 6, (len(demands), 2)).round(2).tolist()
    stops = [fk.Stop(x=0, y=0), *(fk.Stop(x=x, y=y, demand=each) for (x, y), each in zip(points, demands, strict=True))]
    fleet = [fk.Vehicle(count=3, capacity=11, max_trips=3, reload=60)]
    problem = request_from_keys("solve", stops, fleet=fleet, speed=0.5).problem
    repair = Repair(problem, Linked(problem, nearest_in(problem, Clock(60)), [0]))
    for _ in range(20):
        repair.step(0, 0.3)
    assert repair.is_done
