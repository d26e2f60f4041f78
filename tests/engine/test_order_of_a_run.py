"""A fair plan comes before any proof, and whatever is shown is true to its own budget."""

from dataclasses import replace
from types import SimpleNamespace

import pytest
from brute_force import random_case
from engine_parts import component, search_of

import fairvrp_kit as fk
from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.api.result import ResultMaker
from fairvrp_kit.engine import phases
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.registry import backend_maker
from fairvrp_kit.engine.run import Run
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.stalling import giving_way_if_stalled
from fairvrp_kit.engine.timekeeper import supervise
from fairvrp_kit.engine.tours.cache import TourCache
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.model.generator import generate
from fairvrp_kit.planning.preparation import prepare
from tests.instances import with_field


class FirstProof(Exception):
    pass


def test_a_fair_plan_is_shown_before_the_slow_steps_and_follows_the_budget(monkeypatch):
    few_moves = ["min_distance.preview.short_anneal.max_moves=1", "min_distance.start.ruin_recreate.doubling=99"]
    request = request_from_keys("solve", generate("paper", 60, seed=1), overrides=few_moves)
    clock = Clock(600)
    tours = TourCache(request.problem, clock, backend_maker(request.config))
    run = Run(request.problem, request.budget, request.config, Workspace(tours, clock, 0, 1, 10**9))
    shown, start = [], phases.start

    def look():
        shown.extend(ResultMaker(prepare(request, clock, None), run).results(final=False))

    def stop(_search):
        look()
        raise FirstProof

    monkeypatch.setattr(phases, "start", lambda search: (look(), start(search)))
    monkeypatch.setattr(phases, "prove", stop)
    with pytest.raises(FirstProof):
        run.execute()
    before_pyvrp, before_proof = shown
    assert before_proof.min_distance < before_pyvrp.min_distance
    for result in shown:
        assert result.total_distance <= result.budget == result.min_distance * 105 // 100
        assert result.objective < result.shortest_plan.objective


def search_with_a_plan(customers, has_windows=True, **keys):
    instance = generate("paper", customers, seed=1)
    if has_windows:
        windows = [[(0, 5000 if stop == 1 else 10**6)] for stop in range(customers + 1)]
        instance = with_field(instance, "window", windows)
    request = request_from_keys("solve", instance, **keys)
    clock = Clock(600)
    tours = TourCache(request.problem, clock, backend_maker(request.config))
    search = SearchState("fairness", request.problem, request.config, Workspace(tours, clock, 0, 2, 10**9))
    component("heuristics", "packing").improve(search, None)
    return search


def test_a_tree_whose_bound_stays_at_zero_leaves_its_time_to_the_heuristics(monkeypatch):
    monkeypatch.setattr("fairvrp_kit.schedule.STALLED_TREE_OF_REST", 0)
    search = search_with_a_plan(50, overrides=["bound.max_stops=50"])
    supervise(lambda: phases.prove(search), search.clock)
    assert [note.kind for note in search.workspace.notes] == ["proof_given_up"]
    assert not search.proved
    assert search.clock.remaining
    assert not search.clock.flag[0]


@pytest.mark.parametrize(
    ("customers", "has_windows", "algorithm", "patience", "bound", "gives_way"),
    [
        (50, True, "auto", 0, 0, True),
        (50, True, "auto", 0, 1, False),
        (50, True, "auto", 0.5, 0, False),
        (50, True, "window", 0, 0, False),
        (30, True, "auto", 0, 0, False),
        (50, False, "auto", 0, 0, False),
    ],
)
def test_a_tree_gives_way_only_if_it_has_stalled_and_heuristics_need_the_time(
    monkeypatch, customers, has_windows, algorithm, patience, bound, gives_way
):
    monkeypatch.setattr("fairvrp_kit.schedule.STALLED_TREE_OF_REST", patience)
    search = search_with_a_plan(customers, has_windows, algorithm=algorithm)
    other_thread = search.clock.follower()
    assert search.lower_bound == 0
    search.raise_bound(bound)
    with giving_way_if_stalled(search):
        search.clock.tick()
        assert search.clock.flag[0] == other_thread.flag[0] == gives_way


@pytest.mark.parametrize("algorithm", ["cuts", "cuts_lifting", "postprocessing", "window", "auto", "heuristic"])
def test_a_budget_just_under_the_proved_minimum_needs_no_search(algorithm):
    instance = generate("paper", 13, seed=0, vehicles=4)
    result = fk.solve(instance, algorithm=algorithm, budget=fk.solve(instance).min_distance - 1, time_limit=20)
    assert result.status == "infeasible"
    assert sum(search["nodes"] for search in result.stats["searches"] if search["name"] == "fairness") == 0


@pytest.mark.parametrize("geometry", ["euclidean", "asymmetric"])
@pytest.mark.parametrize("vehicles", [20, 150])
def test_savings_gives_a_shorter_first_plan_than_packing(geometry, vehicles):
    case, distances = random_case(0, 300, vehicles, geometry), []
    for name in ("savings", "packing"):
        search = search_of(case, [name], objective=None)
        component("heuristics", name).improve(search, None)
        distances.append(search.incumbent.distance)
    assert distances[0] < distances[1]


@pytest.mark.parametrize(("before", "after", "is_taken"), [(True, True, True), (True, None, False), (None, None, True)])
def test_the_tie_break_never_trades_proved_tours_for_unproved_ones(monkeypatch, before, after, is_taken):
    request, clock = request_from_keys("solve", generate("paper", 10, seed=1), vehicles=2), Clock(600)
    problem, taken = request.problem, []
    tours = TourCache(problem, clock, backend_maker(request.config))
    run = Run(problem, request.budget, request.config, Workspace(tours, clock, 0, 1, 10**9))
    plan = problem.plan([range(1, 6), range(6, 11)], [True, before])
    shorter = replace(plan, tsp_optimal=(True, after))
    monkeypatch.setattr(run, "_as_fair", lambda *_: SimpleNamespace(incumbent=shorter))
    monkeypatch.setattr(phases, "complete", lambda _: None)
    run._shorten_as_fair(SimpleNamespace(incumbent=plan, problem=problem, adopt=taken.append))
    assert taken == [shorter] * is_taken
