"""Long routes and large rounds: the moves keep their books, the bound is true, and plans are even and honest."""

from dataclasses import replace

import numpy as np
import pytest
from brute_force import GEOMETRIES, cases, random_case
from engine_parts import component, problem_of, search_of
from hypothesis import given

import fairvrp_kit as fk
from fairvrp_kit.components.heuristics.annealing import chains
from fairvrp_kit.components.heuristics.annealing.chain import Chain
from fairvrp_kit.components.heuristics.annealing.chains import Chains
from fairvrp_kit.components.heuristics.annealing.driver import Cooling
from fairvrp_kit.components.heuristics.annealing.levelling import Levelling, polished_plan
from fairvrp_kit.components.heuristics.annealing.pressure import pressures_for
from fairvrp_kit.components.heuristics.first_plans.split import split_evenly
from fairvrp_kit.components.heuristics.neighbours import nearest_customers
from fairvrp_kit.kit import Measure
from fairvrp_kit.problem.linked import Linked


def town(stops, seed=0):
    return np.vstack(([500, 500], np.random.default_rng(seed).integers(0, 1000, (stops, 2))))


def dealt(problem):
    return [list(range(first, problem.customers + 1, problem.vehicles)) for first in range(1, problem.vehicles + 1)]


@pytest.mark.parametrize("objective", ["range", "max", None])
@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_a_chains_running_totals_are_those_of_its_plan_and_keep_every_limit(geometry, objective):
    case = random_case(0, 90, 4, geometry, spare=1.3)
    problem = problem_of(case, objective)
    duration = Measure(3, problem.demands * 7)
    longest = max(duration.of(route, problem.length(route)) for route in dealt(problem))
    problem = replace(problem, workload=duration, duration_limit=(duration, longest))
    linked = Linked(problem, nearest_customers(search_of(case, ["split", "savings"])), [0])
    linked.move_to(dealt(problem))
    chain, before = Chain(problem, linked, pressures_for(problem)[-1], batch=400), linked.distance
    for heat in (20, 5, 0.5, 0.05):
        chain.step(0.6, heat)
        plan = problem.plan(linked.sequences(), [None] * 4)
        assert problem.is_split(plan.routes)
        assert tuple(linked.routes["length"]) == plan.lengths
        assert tuple(linked.routes["workload"]) == plan.workloads
        assert max(plan.workloads) <= longest
    assert problem.is_split(chain.best_routes())
    assert linked.distance < before / 2


@pytest.mark.parametrize("seed", range(10))
def test_a_split_has_the_least_longest_route_of_any_cuts_of_its_tour(seed):
    case = random_case(seed, 12, 3, spare=1.4)
    case.distances = np.abs(town(12, seed)[:, None] - town(12, seed)).sum(axis=2)  # a metric, even in whole numbers
    problem, tour = problem_of(case), list(range(1, 13))
    splits = [(tour[:one], tour[one:two], tour[two:]) for two in range(2, 12) for one in range(1, two)]
    best = min(max(map(problem.length, routes)) for routes in splits if problem.is_split(routes))
    assert max(split_evenly(problem, problem.plan([tour], [None])).lengths) == best


@given(case=cases())
def test_the_forest_bound_is_never_above_the_minimum_distance(case):
    search = search_of(replace(case, capacity=max(case.capacity, 1)), objective=None)
    component("heuristics", "forest_bound", min_customers=0).improve(search, None)
    assert case.min_distance() is None or search.lower_bound <= case.min_distance()


def test_the_bound_on_the_longest_route_rests_on_the_total_distance():
    result = fk.solve(fk.Instance.from_coordinates(town(150)), vehicles=3, objective="max", budget="none", time_limit=4)
    assert 0.85 * result.objective < result.lower_bound <= result.min_distance / 3 + 1


def test_levelling_evens_routes_out_by_their_customers_alone():
    case = random_case(0, 150, 3, spare=9)
    case.distances = np.rint(np.linalg.norm(town(150)[:, None] - town(150), axis=2)).astype(int)
    search = search_of(case, ["long_routes"])
    by_angle = (np.argsort(np.arctan2(*(town(150)[1:] - 500).T)) + 1).tolist()
    start = polished_plan(search, [by_angle[:42], by_angle[42:92], by_angle[92:]])
    Levelling(search, start).run(seconds=60, steps=np.inf)
    search.prove_tours()
    assert all(search.incumbent.tsp_optimal)
    assert search.incumbent.range < start.range / 10


def given_time(instance, first_limit, **keys):
    """Results at growing time limits. How soon a plan is good is for the benchmarks, since machines differ."""
    return (fk.solve(instance, time_limit=factor * first_limit, **keys) for factor in (1, 2, 6))


@pytest.mark.slow
@pytest.mark.parametrize("one_way", [False, True])
def test_a_round_without_a_capacity_is_shared_evenly_among_proved_tours(one_way):
    distances = np.linalg.norm(town(200)[:, None] - town(200), axis=2)
    distances *= np.random.default_rng(0).uniform(1, 1 + 0.1 * one_way, distances.shape)
    assert any(
        result.objective < 0.03 * result.total_distance / 4 < result.shortest_plan.objective
        and all(route.tsp_optimal for route in result.routes)
        for result in given_time(fk.Instance.from_matrix(distances), 5, vehicles=4, budget="125%")
    )


@pytest.mark.slow
@pytest.mark.parametrize("balance", ["distance", "stops"])
def test_a_budget_too_tight_for_even_routes_is_still_spent_on_fairness(balance):
    results = given_time(fk.Instance.from_coordinates(town(200)), 4, vehicles=6, budget="104%", balance=balance)
    assert any(result.objective < 0.75 * result.shortest_plan.objective for result in results)


@pytest.mark.slow
def test_legs_closed_one_way_do_not_hold_a_large_round_up():
    rng, distances = np.random.default_rng(0), np.linalg.norm(town(300)[:, None] - town(300), axis=2)
    distances = np.where(rng.random(distances.shape) < 0.2, np.inf, distances * rng.uniform(1, 1.3, distances.shape))
    result = fk.solve(fk.Instance.from_matrix(distances), vehicles=5, budget="120%", time_limit=6)
    assert result.objective < 0.2 * result.shortest_plan.objective


@pytest.mark.slow
def test_a_plan_whose_tours_stay_unproved_may_be_the_answer_and_hides_no_detour(monkeypatch):
    instance = fk.Instance.from_coordinates(town(200))
    with monkeypatch.context() as patch:
        patch.setattr("fairvrp_kit.schedule.TOUR_PROOF_STOPS", 30)
        result = fk.solve(instance, vehicles=3, budget="120%", time_limit=4)
    assert [route.tsp_optimal for route in result.routes] == [None] * 3
    assert result.objective < 0.05 * result.total_distance / 3
    for route in result.routes:
        alone = fk.Instance.from_coordinates(town(200)[[0, *route.customers]])
        assert route.distance <= 1.005 * fk.solve(alone, vehicles=1).total_distance


@pytest.mark.slow
def test_a_rule_binds_long_routes_too():
    instance, rules = fk.Instance.from_coordinates(town(120)), {"max_stops": {"stops": 42}}
    result = fk.solve(instance, vehicles=3, budget="120%", rules=rules, time_limit=5)
    assert max(len(route.customers) for route in result.routes) <= 42
    assert result.objective < 0.05 * result.total_distance / 3


def test_too_short_a_time_is_said():
    result = fk.solve(fk.Instance.from_coordinates(town(2000)), vehicles=20, time_limit=1)
    assert any(note.kind == "short_time" and "time_limit=25" in note for note in result.notes)


def test_linked_routes_repair_their_way_to_a_first_plan():
    search = search_of(random_case(0, 70, 5, "euclidean", spare=1.03), start=["long_routes"], objective=None)
    Chains.of(search).cycle(Cooling(moves=10**4, seconds=np.inf, hot=1, cold=0.1), threads=1)
    assert search.problem.is_split(search.incumbent.routes)


@pytest.mark.parametrize(("stops_of_longest", "anneals"), [(200, True), (399, False)])
def test_ruin_recreate_leaves_routes_of_hundreds_of_stops_alone(stops_of_longest, anneals):
    case = replace(random_case(0, 400, 2, "euclidean"), capacity=10**6)
    search, customers = search_of(case, ["ruin_recreate"], objective=None), list(range(1, 401))
    search.offer([customers[:stops_of_longest], customers[stops_of_longest:]])
    assert component("heuristics", "ruin_recreate", max_moves=1).improve(search, None) is anneals
    assert bool(search.workspace.stats["moves"]) is anneals


def test_a_last_cycle_leaves_the_time_that_polishing_took_before(monkeypatch):
    search = search_of(random_case(0, 70, 5, "euclidean", spare=2), start=["long_routes"], objective=None)
    search.offer([range(first, 71, 5) for first in range(1, 6)])
    now, given = [0.0], []

    def cool(search, annealers, cooling):
        given.append(cooling.seconds)
        return annealers[0].step(1.0, cooling.cold)

    def polish_for_ten_seconds(search, routes):
        now[0] += 10
        return polished_plan(search, routes)

    monkeypatch.setattr(type(search.clock), "elapsed", property(lambda _: now[0]))
    monkeypatch.setattr(chains, "cool", cool)
    monkeypatch.setattr(chains, "polished_plan", polish_for_ten_seconds)
    with search.clock.within(100):
        for _ in range(2):
            Chains(search).cycle(Cooling(np.inf, search.clock.remaining, hot=1, cold=0.1), threads=1)
    assert given == [100, 75]
