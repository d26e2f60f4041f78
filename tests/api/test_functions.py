"""The Python interface."""

import json
import textwrap
from dataclasses import replace

import hydra
import numpy as np
import pytest
from brute_force import random_case
from hydra.core.global_hydra import GlobalHydra

import fairvrp_kit as fk

FIGURE_1 = [(500, 80), (600, 400), (750, 600), (850, 350), (350, 250), (180, 370), (120, 570), (280, 710)]


def test_figure_1_of_the_paper():
    instance = fk.Instance.from_coordinates(FIGURE_1, [4, 4, 4, 3, 3, 3, 3], capacity=12)
    keys = {"vehicles": 2, "budget": 2960, "decimals": 0}
    honest, padded = (fk.solve(instance, algorithm=name, **keys) for name in ("cuts_lifting", "no_tsp"))
    assert [route.distance for route in honest.routes] == [1296, 1524]
    assert [(route.distance, route.tsp_optimal) for route in padded.routes] == [(1436, False), (1524, True)]
    assert (honest.objective, padded.objective) == (228, 88)


def test_tsp_optimality_changes_the_optimum_of_the_demo():
    honest, padded = fk.solve("A-n25"), fk.solve("A-n25", algorithm="no_tsp")
    assert honest.status == padded.status == "optimal"
    assert padded.objective < honest.objective


def test_solve_prints_and_writes_nothing_unless_asked(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    fk.solve("A-n13", backend="cbc")
    assert capfd.readouterr() == ("", "")
    assert list(tmp_path.iterdir()) == []
    result = fk.solve("A-n13", output_dir=tmp_path, vehicles=np.int64(3), time_limit=np.inf)
    assert json.loads((tmp_path / "result.json").read_text()) == result.to_dict()


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["cuts_lifting", "window", "window_labelling", "auto"])
def test_a_proof_gives_the_same_plan_on_any_number_of_threads(algorithm):
    name = "A-n13" if algorithm == "cuts_lifting" else "R-n26"
    first, *others = (fk.solve(name, algorithm=algorithm, budget="110%", threads=count) for count in (1, 2, 3))
    assert first.status == "optimal"
    for other in others:
        assert (other.routes, other.stats | {"searches": None}) == (first.routes, first.stats | {"searches": None})


def test_solve_works_inside_another_hydra_application(tmp_path):
    (tmp_path / "mine.yaml").write_text("answer: 42")
    with hydra.initialize_config_dir(str(tmp_path), version_base="1.3"):
        callers = GlobalHydra.instance().hydra
        assert fk.solve("A-n13", overrides=["seed=41"]).status == "optimal"
        assert GlobalHydra.instance().hydra is callers
        assert hydra.compose("mine").answer == 42


def test_a_branching_rule_from_outside_the_package(tmp_path):
    splits = []

    @fk.register("branching", "longest_first")
    class LongestFirst:
        def __init__(self, min_side):
            self.min_side = min_side

        def branch(self, search, node, relaxation):
            box = node.box
            if box.longest_max - box.longest_min < self.min_side:
                return None
            splits.append(box)
            middle = (box.longest_min + box.longest_max) // 2
            halves = box._replace(longest_max=middle), box._replace(longest_min=middle + 1)
            return [replace(node, box=half) for half in halves]

    (tmp_path / "branching").mkdir()
    (tmp_path / "branching" / "longest_first.yaml").write_text("longest_first:\n  min_side: 10\n")
    case = random_case(1, 7, 3, percent=130)
    result = case.solve("no_rmh", config_dir=tmp_path, overrides=["branching=[longest_first,arc]"])
    assert (result.status, result.objective) == ("optimal", case.best_range())
    assert splits


def test_an_own_algorithm_needs_an_own_name(tmp_path):
    (tmp_path / "algorithm").mkdir()
    text = textwrap.dedent("""\
        # @package _global_
        defaults: [window]
        budget: 110%
    """)
    (tmp_path / "algorithm" / "mine.yaml").write_text(text)
    assert fk.solve("A-n13", algorithm="mine", config_dir=tmp_path).budget == fk.solve("A-n13", budget="110%").budget
    (tmp_path / "algorithm" / "cuts.yaml").write_text(text)
    with pytest.raises(fk.InputError, match="name of a bundled config"):
        fk.solve("A-n13", algorithm="cuts", config_dir=tmp_path)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"vehicle": 3}, "Did you mean 'vehicles'"),
        ({"vehicles": 0}, "vehicles is 0"),
        ({"vehicles": 2.5}, "whole number"),
        ({"time_limit": -1}, "seconds above 0"),
        ({"budget": "-5%"}, "budget is"),
        ({"budget": float("nan")}, "budget is"),
        ({"overrides": None}, "Give a list of settings"),
        ({"overrides": [1]}, "Give a list of settings"),
        ({"config_dir": 1}, "Give the path of a folder"),
        ({"certify": "yes"}, "Give true or false"),
        ({"decimals": 12}, "decimals is 12"),
        ({"capacity": 5}, "above the capacity 5"),
        (
            {"algorithm": "window", "overrides": ["separators=[tsp_path]"]},
            "tsp_path needs pricing that supports",
        ),
        ({"algorithm": "cuts", "overrides": ["separators=[subset_row]"]}, "subset_row needs pricing"),
        ({"algorithm": "cuts", "overrides": ["~pricing.ng_exact"]}, "No pricing stage is exact"),
        ({"algorithm": "cuts", "detours": "in_plan"}, "tsp_path forbids detours"),
        ({"algorithm": "window", "overrides": ["formulation=min_distance"]}, "cannot honour objective=range"),
        ({"algorithm": "cuts", "overrides": ["separators.capacity.max_cuts=-1"]}, "max_cuts is -1. Give a whole"),
    ],
)
def test_bad_settings_are_refused_by_name(keys, message):
    with pytest.raises(fk.InputError, match=message):
        fk.solve("A-n13", **keys)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[0, 1], [1, 0], [2, 2]],), "square"),
        (([[0, 1], [1]],), "equal length"),
        (([[0]],), "no customers"),
        (([[0, np.nan], [1, 0]],), r"distances\[0, 1\] is nan"),
        (([[0, -1], [1, 0]],), "at least 0"),
        (([[0, 1], [1, 0]], [1, 2, 3]), "one for each of 1 customers"),
        (([[0, 1], [1, 0]], [1, 2]), "is the depot"),
        (([[0, 1], [1, 0]], [2], "big"), "capacity must be a number"),
    ],
)
def test_bad_arrays_are_refused(arguments, message):
    with pytest.raises(fk.InputError, match=message):
        fk.Instance.from_matrix(*arguments)


@pytest.mark.parametrize(
    ("demands", "keys", "reason"),
    [
        ([6, 6, 6], {"vehicles": 4}, "The fleet is too large"),
        ([6, 6, 6], {"vehicles": 2}, "do not fit a fleet of 2 with capacity 10"),
        ([4, 4, 4, 4, 4], {"vehicles": 2}, "do not fit a fleet of 2 with capacity 10"),
        ([6, 6, 6], {"vehicles": 3, "budget": 5}, "No plan is within the budget of 5"),
    ],
)
def test_an_impossible_problem_says_why(demands, keys, reason):
    result = fk.solve(fk.Instance.from_matrix(np.ones((len(demands) + 1,) * 2), demands, 10), **keys)
    assert (result.status, result.objective, result.lower_bound, result.routes) == (
        "infeasible",
        None,
        None,
        [],
    )
    assert reason in result.notes[-1]


@pytest.mark.parametrize(
    ("name", "demands", "vehicles", "source"),
    [
        ("x-n7-k4", [1] * 6, 4, "name"),
        ("week3", [4] * 5, 3, "fewest"),
        ("week3", [5, 4, 3, 3, 3, 2], 2, "fewest"),  # first fit would need three
    ],
)
def test_the_default_fleet_is_told(name, demands, vehicles, source):
    result = fk.solve(fk.Instance.from_matrix(np.ones((len(demands) + 1,) * 2), demands, 10, name=name))
    assert len(result.routes) == vehicles
    assert source in result.notes[0]


def test_one_vehicle_needs_only_its_tour_proved():
    result = fk.solve("A-n101", vehicles=1, capacity=10**6)
    assert (result.status, result.min_distance_proved, result.stats["nodes"]) == ("optimal", True, 0)


def test_results_are_in_the_users_units():
    instance = fk.Instance.from_matrix([[0, 1.25, 2.5], [1.25, 0, 9], [2.5, 9, 0]], [0.1, 0.2], 0.3)
    result = fk.solve(instance, vehicles=2, budget=7.5)
    assert (result.objective, result.total_distance, result.budget) == (2.5, 7.5, 7.5)
    assert fk.solve(instance).routes[0].load == 0.3
    assert fk.solve(instance, vehicles=2, decimals=0).objective == 4


@pytest.mark.parametrize("time_limit", ["none", 3600])
def test_a_run_that_ends_by_its_nodes_is_not_told_that_time_was_short(time_limit, monkeypatch):
    monkeypatch.setattr("fairvrp_kit.explain.closing_notes.LARGE_ROUND", 10)
    monkeypatch.setattr("fairvrp_kit.explain.closing_notes.DECENT_MOVES", 10**9)
    result = fk.solve("A-n13", algorithm="cuts_lifting", node_limit=1, time_limit=time_limit)
    assert result.status == "feasible"
    assert "short_time" not in {note.kind for note in result.notes}
