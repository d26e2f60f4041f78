"""Steering a tree, and seeing inside a run."""

import csv
import math
import re
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import mip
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
from fairvrp_kit.sweeps.figures import bounds_over_time, performance_profile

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


def table(path):
    return list(csv.DictReader(path.read_text().splitlines()))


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


@pytest.mark.parametrize("algorithm", ["window_no_cover", "cuts_lifting"])
def test_the_tree_and_an_lp_are_written_on_request_and_no_longer(algorithm, tmp_path):
    keys = {"algorithm": algorithm, "budget": "110%", "output_dir": tmp_path, "report": False}
    result = fk.solve("R-n16", tree_file=True, node_lp=0, **keys)
    rows = {row["id"]: row for row in table(tmp_path / "tree.csv") if row["search"] == "fairness"}
    assert len(rows) >= fairness(result)["nodes"] > 1
    for row in list(rows.values())[1:]:
        assert (rows[row["parent"]]["fate"], int(rows[row["parent"]]["depth"])) == ("split", int(row["depth"]) - 1)

    model = mip.Model(solver_name=mip.CBC)
    model.verbose = 0
    model.read(str(tmp_path / "node.lp"))
    model.optimize()
    assert model.objective_value == pytest.approx(float(rows["0"]["lp_value"]), rel=1e-5, abs=1e-3)
    assert {"customer_15", "vehicles"} <= {row.name for row in model.constrs}

    assert any("no LP at node 9999" in note for note in fk.solve("R-n16", node_lp=9999, **keys).notes)
    assert not {"tree.csv", "node.lp"} & {file.name for file in tmp_path.iterdir()}
    (tmp_path / "tree.csv").write_text("the user's own")
    fk.solve("A-n13", **keys)
    assert (tmp_path / "tree.csv").exists()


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


@pytest.mark.slow
def test_a_sweep_pools_its_seeds_and_checks_each_kind_of_run_once(tmp_path):
    words = "-m", "instance=A-n13,R-n16", "algorithm=window,auto", "seed=0,1", "output_dir=out"
    run(*words, cwd=tmp_path)
    runs, summary = table(tmp_path / "out/runs.csv"), table(tmp_path / "out/summary.csv")
    assert sorted(row["seed"] for row in runs) == ["0"] * 4 + ["1"] * 4
    assert [(row["settings"], row["runs"], row["seeds"]) for row in summary] == [("", "2", "2")] * 4
    for row in summary:
        own = [each for each in runs if (each["customers"], each["algorithm"]) == (row["customers"], row["algorithm"])]
        one, other = (float(each["seconds"]) for each in own)
        assert float(row["shifted_seconds"]) == pytest.approx(math.sqrt((one + 1) * (other + 1)) - 1, abs=1e-5)
        assert float(row["seconds_sd"]) == pytest.approx(abs(one - other) / math.sqrt(2), abs=1e-5)
        assert float(row["cpu_seconds"]) > 0
    assert "quickest proof" in (tmp_path / "out/profile.svg").read_text()
    assert "window: bound" in (tmp_path / "out/bounds.svg").read_text()
    assert "nowhere" in run(*words[:-1], "backend=highs,nowhere", "output_dir=bad", cwd=tmp_path, status=2).stderr
    assert not list(tmp_path.glob("bad/*/run.json"))


def test_the_figures_of_a_sweep():
    def row(algorithm, path, seconds, status="optimal"):
        usual = {"settings": "", "budget": "105%", "seed": 0}
        return usual | {"algorithm": algorithm, "path": path, "seconds": seconds, "status": status}

    runs = [row("a", "x", 1), row("b", "x", 4), row("a", "y", 9, "feasible"), row("b", "y", 2)]
    lines = performance_profile(runs)
    assert (lines["a"][0][1:-1], lines["a"][1]) == ([1], [0, 0.5, 0.5])
    assert (lines["b"][0][1:-1], lines["b"][1]) == ([1, 4], [0, 0.5, 1, 1])
    moments = [{"seconds": 0.5, "objective": 20, "lower_bound": 5}, {"seconds": 1, "objective": 10, "lower_bound": 10}]
    lines = bounds_over_time(runs[:1], [moments])
    assert list(dict.fromkeys(lines["a: bound"][1])) == [0, 0.5, 1]
    assert {share for share in lines["a: plan"][1] if not math.isnan(share)} == {2, 1}
