"""Steering a tree, and seeing inside a run."""

import math
import re
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from brute_force import cases
from command import run, stored
from hypothesis import given

import fairvrp_kit as fk
from fairvrp_kit.components.branching.pair import PairBranching
from fairvrp_kit.components.separators.on_sets import SetCapacityCuts
from fairvrp_kit.config.compose import compose, known_keys
from fairvrp_kit.model.generator import generate

HARD = generate("paper", 18, seed=3, vehicles=4)
LONG_TREE = {"algorithm": "window_no_cover", "budget": "110%"}

PARTS = """
import fairvrp_kit as fk

@fk.register("node_selection", "oldest")
class Oldest:
    def priority(self, search, node):
        return node.id

@fk.register("branching", "passing")
class Passing:
    def branch(self, search, node, relaxation):
        return None
"""


def fairness(result):
    return next(search for search in result.stats["searches"] if search["name"] == "fairness")


@pytest.mark.parametrize("algorithm", ["window_no_cover", "cuts_lifting"])
@given(case=cases())
def test_depth_first_gives_what_brute_force_gives(algorithm, case):
    result = case.solve(algorithm, node_selection="depth_first")
    assert result.objective == result.lower_bound == case.best_range()


@pytest.mark.parametrize("order", ["best_bound", "depth_first"])
def test_a_node_limit_stops_at_the_same_place_on_any_threads_with_a_true_bound(order):
    optimum = fk.solve(HARD, budget="110%").objective
    one, two = (fk.solve(HARD, node_limit=3, node_selection=order, threads=n, **LONG_TREE) for n in (1, 2))
    assert (one.status, fairness(one)["nodes"]) == ("feasible", 3)
    assert one.lower_bound <= optimum <= one.objective
    assert (one.routes, one.lower_bound) == (two.routes, two.lower_bound)
    assert "The search for fairness stopped at node_limit=3." in one.notes


def test_a_limit_ends_the_heuristics_that_would_follow_too():
    result = fk.solve(HARD, budget="110%", node_limit=0, time_limit="none")
    assert (result.status, fairness(result)["nodes"]) == ("feasible", 0)


@pytest.mark.parametrize(("algorithm", "limit"), [("window_no_cover", 0.5), ("auto", "90%"), ("heuristic", 1)])
def test_a_gap_limit_stops_as_soon_as_it_is_met(algorithm, limit):
    result = fk.solve(HARD, algorithm=algorithm, budget="110%", gap_limit=limit, time_limit="none")
    assert result.status == "feasible"
    assert 0 < result.gap <= (0.9 if limit == "90%" else limit)


@pytest.mark.parametrize("keys", [{"gap_limit": 5}, {"gap_limit": "x"}, {"node_limit": -1}, {"node_selection": "dfs"}])
def test_a_bad_limit_or_order_is_refused(keys):
    with pytest.raises(fk.InputError, match=next(iter(keys))):
        fk.solve("A-n13", **keys)


def test_progress_runs_from_the_first_plan_to_the_result():
    result = fk.solve(HARD, **LONG_TREE)
    last = result.progress[-1]
    assert (last["objective"], last["lower_bound"]) == (result.objective, result.lower_bound)
    assert len(result.progress) > 3
    for before, after in pairwise(result.progress):
        assert before["seconds"] <= after["seconds"] <= result.seconds
        assert (before["objective"] or math.inf) >= (after["objective"] or math.inf)
        assert before["lower_bound"] <= after["lower_bound"]
        assert (before["objective"], before["lower_bound"]) != (after["objective"], after["lower_bound"])
    assert result.to_dict()["progress"] == result.progress


def test_evaluating_children_changes_nothing_and_foretells_them(monkeypatch):
    keys = LONG_TREE | {
        "overrides": ["branching=[pair]", "separators=[]", "node_limit=12"],
        "threads": 1,
    }
    plain, branch, seen = fk.solve("R-n16", **keys), PairBranching.branch, []

    def probing(self, search, node, relaxation):
        children = branch(self, search, node, relaxation)
        if search.problem.fairness:
            seen.extend((relaxation.estimate.value, search.evaluate(child).value) for child in children)
            assert search.evaluate(replace(node, together=((1, 2),), apart=((1, 2),), bound=math.inf)).bound == math.inf
        return children

    monkeypatch.setattr(PairBranching, "branch", probing)
    probed = fk.solve("R-n16", **keys)
    assert (probed.routes, probed.stats["nodes"]) == (plain.routes, plain.stats["nodes"])
    assert all(child > parent - 1e-3 for parent, child in seen)
    assert any(parent + 1 < child for parent, child in seen)


def test_a_separator_may_use_the_backend_but_not_evaluate(monkeypatch):
    plain, separate = fk.solve(HARD, **LONG_TREE), SetCapacityCuts.separate

    def with_own_lp(self, search, node, relaxation):
        search.backend.reset()
        search.backend.add_rows(np.ones(1), np.ones(1), np.empty((1, 0)))
        search.backend.add_columns(np.ones(1), np.zeros(1), np.full(1, 2.0), np.ones((1, 1)))
        assert search.backend.solve().values == pytest.approx([1])
        return separate(self, search, node, relaxation)

    monkeypatch.setattr(SetCapacityCuts, "separate", with_own_lp)
    assert fk.solve(HARD, **LONG_TREE).routes == plain.routes
    monkeypatch.setattr(SetCapacityCuts, "separate", lambda _, search, node, __: search.evaluate(node))
    with pytest.raises(fk.InputError, match="Call it from branch or reduce"):
        fk.solve(HARD, **LONG_TREE)


@pytest.mark.slow
@pytest.mark.parametrize("plugin", ["[my_parts]", "parts/my_parts.py"])
def test_a_plugin_needs_no_package_and_no_yaml(plugin, tmp_path):
    file = tmp_path / (plugin if plugin.endswith(".py") else "my_parts.py")
    file.parent.mkdir(exist_ok=True)
    file.write_text(PARTS)
    words = "instance=A-n13", "node_selection=oldest", "branching=[passing,box,pair]", "report=no", "output_dir=out"
    run(*words, f"plugins={plugin}", cwd=tmp_path)
    assert stored(tmp_path / "out")["status"] == "optimal"
    assert "oldest" in run("task=components", f"plugins={plugin}", cwd=tmp_path).stdout
    for word in words[1:3]:
        assert "plugins=[" in run(words[0], word, cwd=tmp_path, status=2).stderr


@pytest.mark.parametrize(
    ("source", "message"),
    [(None, "is not found"), ("import nowhere", "line 1 of .*'nowhere'"), ("def (", "SyntaxError"), ("1 / 0", "Zero")],
)
def test_a_plugin_that_fails_is_named(source, message, tmp_path):
    if source:
        (tmp_path / "broken_parts.py").write_text(source)
    with pytest.raises(fk.InputError, match=message):
        fk.solve("A-n13", plugins=[tmp_path / "broken_parts.py"])


def test_no_key_of_the_manual_is_said_not_to_exist():
    text = (Path(__file__).parents[2] / "docs" / "reference" / "keys.md").read_text().split("## What is balanced")[0]
    keys = {key for cell in re.findall(r"^\| (`[^|]*)", text, re.MULTILINE) for key in re.findall(r"`\+?(\w+)`", cell)}
    assert {"start", "beside_customers", "plugins"} <= keys
    messages = []
    for key in keys:
        for words, given_keys in [([], {key: None}), *[([f"{key}=null"], {})] * (key not in known_keys())]:
            try:
                compose(["algorithm=cuts", *words], given_keys, None)
            except fk.InputError as error:
                messages.append(str(error))
    assert not [message for message in messages if "no key" in message]
    with pytest.raises(fk.InputError, match=r"'heuristics@start=\[savings\]'"):
        compose(["algorithm=window", "start=[savings]"], {}, None)
