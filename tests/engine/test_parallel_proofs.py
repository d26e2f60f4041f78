"""The bounds for real rounds and for measures against brute force, on one thread and on several."""

import threading

import numpy as np
import pytest
from components.test_padded_bound import FORCED, STARVED, WITHOUT_HEURISTICS, bound_count
from engine_parts import component
from hypothesis import given, settings
from hypothesis import strategies as st
from limits import test_shifts, test_windows_and_fleets
from small_rounds import FEATURES, LATER_FEATURES, MEASURES, RandomRounds

import fairvrp_kit as fk
from fairvrp_kit import testing
from fairvrp_kit.kit import Profile
from fairvrp_kit.model.generator import generate
from fairvrp_kit.problem.fairness import Fairness

THREADS = 1, 2, 8
ONLY_THE_TREE = [*WITHOUT_HEURISTICS, "~finish", "~min_distance.finish"]
SMALL_COVERS = ["reductions.exact_cover.max_sets=1", "tie_break.reductions.exact_cover.max_sets=1"]


def solve_and_check(case, threads, overrides):
    result = fk.solve(case.stops, threads=threads, overrides=overrides, **case.keys)
    assert result.status == ("optimal" if case.plans else "infeasible")
    if case.plans:
        assert (result.min_distance_proved, result.min_travel) == (True, pytest.approx(min(case.plans)[0]))
        assert result.objective == pytest.approx(case.optimum)
    return result


@pytest.mark.slow
@pytest.mark.parametrize("threads", THREADS)
@pytest.mark.parametrize("starved", [[], [*STARVED, *test_windows_and_fleets.STARVED]], ids=["usual", "starved"])
def test_the_forced_bound_on_real_rounds_gives_what_brute_force_gives(starved, threads):
    rng, closed = np.random.default_rng([threads, len(starved)]), 0
    for seed in rng.integers(10**6, size=12).tolist():
        features = [*rng.choice([*FEATURES, *LATER_FEATURES], rng.integers(1, 5), False), *["windows"] * (seed % 2)]
        case = test_shifts.mixed(seed) if seed % 5 == 0 else RandomRounds(seed, features)
        result = solve_and_check(case, threads, [*FORCED, *starved, *ONLY_THE_TREE])
        closed += bool(case.plans) and bound_count(result)
    assert closed > 2


@pytest.mark.slow
@pytest.mark.parametrize("feature", ["windows", "depots", "capacities", "share", "carried"])
def test_no_step_of_the_bound_loses_a_plan_of_real_rounds(feature):
    closed = 0
    for seed in range(300, 306):
        case = RandomRounds(seed, [feature, "depot_hours"])
        keys = {key: value for key, value in case.keys.items() if key != "budget"}
        report = testing.check([case.stops], overrides=[*FORCED, *ONLY_THE_TREE], budget="110%", **keys)
        closed += report.yields["bound.formulation.padded"]
    assert closed


@pytest.mark.parametrize("name", ["std", "mad", "gini"])
@settings(max_examples=200)
@given(workloads=st.lists(st.integers(0, 60), min_size=1, max_size=6), data=st.data())
def test_route_costs_sum_to_no_more_than_the_value_and_to_all_of_it_once_all_is_known(name, workloads, data):
    fairness, ordered = Fairness(name, component("objective", name)), np.sort(workloads)
    slacks = st.lists(st.integers(0, 20), min_size=len(ordered), max_size=len(ordered))
    total = int(ordered.sum())
    totals = max(total - data.draw(st.integers(0, 30)), 0), total + data.draw(st.integers(0, 30))
    lows, highs = np.maximum(ordered - data.draw(slacks), 0), ordered + data.draw(slacks)
    profile = Profile(totals, tuple(lows.tolist()), tuple(highs.tolist())).tightened()
    assert profile.holds(ordered)
    assert fairness.route_costs(ordered, profile).sum() <= fairness.value(workloads) + 1e-9
    known = Profile((total, total), tuple(ordered.tolist()), tuple(ordered.tolist()))
    assert fairness.route_costs(ordered, known).sum() == pytest.approx(float(fairness.value(workloads)), abs=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "threads"), [("mad", 1), ("gini", 2), ("std", 8)])
def test_no_profile_loses_a_plan(name, threads):
    cases = [generate("paper", 9, seed=10 * threads + number, vehicles=3 + number % 2) for number in range(3)]
    report = testing.check(cases, objective=name, threads=threads, overrides=SMALL_COVERS, time_limit=600)
    assert report.proved == report.cases
    assert report.yields["branching.profile"] > 3


@pytest.mark.slow
@pytest.mark.parametrize("name", ["std", "mad", "gini"])
def test_profiles_of_real_rounds_give_what_brute_force_gives(name):
    for seed in range(500, 506):
        case = RandomRounds(seed, [["share", "carried"], ["windows", "depots"]][seed % 2])
        case.objective, case.value = name, MEASURES[name]
        result = solve_and_check(case, THREADS[seed % 3], SMALL_COVERS)
        as_fair = (travel for travel, value in case.plans if value == pytest.approx(case.optimum, rel=1e-12))
        assert not case.plans or result.total_travel == min(as_fair)


@pytest.mark.slow
@pytest.mark.parametrize(
    "keys",
    [
        {"overrides": FORCED},
        {"algorithm": "window_no_cover"},
        {"objective": "mad"},
        {"balance": "stops"},
        {"algorithm": "cuts_lifting"},
    ],
    ids=str,
)
def test_a_proof_takes_the_same_course_on_any_number_of_threads(keys):
    instance = generate("paper", 18, seed=3, vehicles=4)
    one, *others = (fk.solve(instance, threads=threads, budget="110%", **keys) for threads in THREADS)
    assert one.status == "optimal"
    for other in others:
        assert (other.routes, other.stats["nodes"]) == (one.routes, one.stats["nodes"])


@pytest.mark.slow
@pytest.mark.parametrize("threads", THREADS)
def test_no_step_loses_a_plan_where_the_lp_prefers_short_plans(threads):
    """So much thrift leaves a weak bound, and the trees are cut short."""
    keys = {"algorithm": "cuts_lifting", "overrides": ["formulation.last_customer.thrift=0.5"], "node_limit": 60}
    assert testing.check(4, seed=threads, threads=threads, **keys).yields["formulation.last_customer"] > 10


@pytest.mark.slow
@pytest.mark.parametrize("threads", THREADS)
def test_no_step_on_edges_loses_a_plan(threads):
    always = ["min_distance.start.edge_cuts.min_room=0", "min_distance.start.edge_cuts.max_loads=99"]
    report = testing.check(4, seed=threads, threads=threads, time_limit=600, overrides=always)
    assert report.proved == report.cases


@pytest.mark.slow
@pytest.mark.parametrize(("enough", "threads"), [(None, 1), ("20%", 2), (None, 8)])
def test_a_minimum_that_is_proved_last_gives_the_same_answer(enough, threads):
    """Without heuristics, the first shortest plan is a poor one, and what is fair enough changes with it."""
    poor = [f"~min_distance.{slot}" for slot in ("preview", "finish", "start.ruin_recreate")]
    for seed in range(3):
        instance = generate("paper", 14, seed=10 * threads + seed, vehicles=3)
        first = fk.solve(instance, budget="110%")
        keys = {"enough": enough} if enough else {"budget": first.budget}
        usual = fk.solve(instance, **keys)
        last = fk.solve(instance, threads=threads, overrides=[*FORCED, *poor], **keys)
        assert (last.status, last.min_distance_proved, last.min_distance) == ("optimal", True, first.min_distance)
        assert (last.enough, last.total_distance) == (usual.enough, usual.total_distance)


@pytest.mark.parametrize("threads", [2, 8])
def test_all_threads_stop_at_the_memory_limit(threads, monkeypatch):
    class Growing:
        calls = 0

        def __get__(self, *_):
            self.calls += 1
            return self.calls / 40

    monkeypatch.setattr("fairvrp_kit.engine.workspace.Workspace.memory_share", Growing())
    before = threading.active_count()
    result = fk.solve(generate("paper", 22, seed=3), algorithm="window_no_cover", threads=threads, objective="leximax")
    assert result.status == "feasible"
    assert any("memory_limit" in note for note in result.notes)
    assert threading.active_count() <= before
