"""The tables and plots of a sweep, from runs whose figures are given."""

import csv
import json
import math

import pytest

import fairvrp_kit as fk
from fairvrp_kit.model.generator import generate
from fairvrp_kit.sweeps import summary
from fairvrp_kit.sweeps.figures import bounds_over_time, performance_profile
from fairvrp_kit.sweeps.labels import settings_labels
from fairvrp_kit.sweeps.records import RunRecord


class Sweep:
    def __init__(self, folder):
        self.folder = folder

    def add(self, algorithm, instance, seconds=1, status="optimal", state="done", customers=9, seed=0, **figures):
        place = self.folder / f"{algorithm}-{instance}-{seed}"
        RunRecord(instance, algorithm, "105%", {"seed": str(seed)}, "", "", state, customers).save(place)
        result = {"status": status, "seconds": seconds, "objective": 10, "config": {"seed": seed}} | figures
        (place / "result.json").write_text(json.dumps(result))

    def table(self, name="summary.csv"):
        self.text = summary.summarize(self.folder)
        return list(csv.DictReader((self.folder / name).read_text().splitlines()))


@pytest.fixture
def sweep(tmp_path, monkeypatch):
    monkeypatch.setattr(summary, "plots", lambda *_: {})  # drawing is most of the time
    return Sweep(tmp_path)


def test_one_long_run_decides_the_mean_but_not_the_ratio_or_the_wins(sweep):
    for instance, first, second in ("w", 4, 1), ("x", 8, 2), ("y", 100, 200), ("z", 1, 1):
        sweep.add("a", instance, first, stats={"nodes": 30})
        sweep.add("b", instance, second, stats={"nodes": 10})
    a, b = sweep.table()
    assert float(b["seconds"]) > float(a["seconds"])
    assert (a["against"], b["against"], b["pairs"], b["wins"], b["losses"]) == ("", "a", "4", "2", "1")
    assert (float(b["time_ratio"]), float(b["node_ratio"])) == pytest.approx((8**-0.25, 1 / 3), abs=1e-6)
    assert "| 9 | 105% | b | a | 4/4 | 0.59 | 0.33 | 2 | 1 |" in sweep.text
    assert "*" not in sweep.text
    assert r"b & a & 4/4 & 0.59 & 0.33 & 2 & 1 \\" in (sweep.folder / "comparison.tex").read_text()


@pytest.mark.parametrize(
    ("own", "other", "outcome"),
    [
        ({"seconds": 0.95}, {}, "00"),
        ({"seconds": 0}, {"status": "infeasible"}, "10"),
        ({"seconds": 50}, {"status": "feasible"}, "10"),
        ({"status": "feasible", "objective": 11}, {"status": "feasible", "seconds": 50}, "01"),
        ({"status": "feasible"}, {"status": "unknown", "objective": None}, "10"),
        (
            {"status": "feasible", "objective": 14, "enough": 15, "total_travel": 80},
            {"status": "feasible", "objective": 2, "enough": 15, "total_travel": 90},
            "10",
        ),
    ],
)
def test_who_wins_a_case(own, other, outcome, sweep):
    sweep.add("a", "x", **other)
    sweep.add("b", "x", **own)
    row = sweep.table()[1]
    assert row["wins"] + row["losses"] == outcome


def test_a_mean_says_what_it_lacks_and_what_a_limit_has_cut_short(sweep):
    for instance in "vwxyz":
        sweep.add("a", instance, 2)
    sweep.add("b", "v", 2)
    sweep.add("b", "w", 60, "unknown", objective=None)
    sweep.add("b", "x", state="failed", customers=None)
    sweep.add("b", "y", state="unfinished")
    _, b = sweep.table()
    assert [b[count] for count in ("runs", "failed", "unfinished", "no_plan", "cut_short", "pairs")] == [*"411112"]
    assert "| b | - | 10.00 (1) | - | 31.00 (2)* |" in sweep.text
    assert "| 1/4 | 1 | 1 |" in sweep.text
    assert "| b | a | 2/4 | 5.48 (2)* |" in sweep.text
    assert "% A mean with * includes runs that a limit cut short" in (sweep.folder / "summary.tex").read_text()


@pytest.mark.parametrize(("keys", "is_cut_short"), [({}, "0"), ({"node_limit": 1}, "1"), ({"time_limit": 0.2}, "1")])
def test_postprocessing_is_cut_short_only_by_a_limit(keys, is_cut_short, sweep):
    instance = "A-n33" if "time_limit" in keys else generate("paper", 9, seed=0, vehicles=3)
    result = fk.solve(instance, algorithm="postprocessing", budget="120%", **keys)
    assert result.status in ("feasible", "unknown")
    sweep.add("a", "x", result.seconds, result.status, config=result.config)
    assert sweep.table()[0]["cut_short"] == is_cut_short


def test_seeds_are_pooled_and_paired(sweep):
    for seed, seconds in enumerate((1, 7)):
        sweep.add("a", "x", seconds, seed=seed)
    sweep.add("b", "x", 14, seed=1)
    a, b = sweep.table()
    assert (a["settings"], a["runs"], a["seeds"], float(a["shifted_seconds"])) == ("", "2", "2", 3)
    assert float(a["seconds_sd"]) == float(a["seconds_sd_of_seeds"]) == pytest.approx(6 / math.sqrt(2))
    assert (b["pairs"], float(b["time_ratio"])) == ("1", 2)


def test_a_summary_takes_only_the_counts_from_the_statistics(sweep):
    sweep.add("a", "x", stats={"nodes": 7, "searches": [{"name": "fairness", "components": []}]})
    assert [row["nodes"] for row in sweep.table("runs.csv")] == ["7"]
    assert not (sweep.folder / "comparison.tex").exists()


def test_a_setting_that_only_newer_code_has_is_not_taken_for_an_edit():
    records = [RunRecord("A-n13", "auto", "105%", {}, "", "", code=code) for code in (None, "new")]
    configs = [{"cut_rounds": 1}, {"cut_rounds": 2, "rounding": None}]
    assert settings_labels(records, configs) == ["cut_rounds=1", "cut_rounds=2"]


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
    assert "a (1 of 2 runs): bound" in bounds_over_time(runs[::2], [moments, []])
