"""Sweeps, as real processes."""

import csv
import json
import os
import re
import shutil
import time
from dataclasses import replace

import pytest
from command import run, start, stored
from omegaconf import OmegaConf

from fairvrp_kit.cli.arguments import parse
from fairvrp_kit.cli.experiments import plan_sweep
from fairvrp_kit.cli.progress import Progress
from fairvrp_kit.formats.bundled import bundled
from fairvrp_kit.formats.results.exports import format_vrplib
from fairvrp_kit.formats.results.writing import write_files
from fairvrp_kit.model.generator import generate
from fairvrp_kit.sweeps.records import RunRecord
from fairvrp_kit.sweeps.summary import summarize


@pytest.fixture
def cases(tmp_path):
    folder = tmp_path / "my cases [1], é"
    folder.mkdir()
    for seed in range(2):
        (folder / f"n10_{seed}.vrp").write_text(format_vrplib(generate("paper", 10, seed, 3), "a test"))
    return folder


def table(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def results(folder):
    return {file.parent.name: file.stat().st_mtime_ns for file in folder.glob("*/result.json")}


@pytest.mark.slow
def test_a_sweep_writes_its_tables_and_plots_despite_a_broken_file(cases, tmp_path):
    (cases / "n10_broken.vrp").write_text("DIMENSION : 3\n")
    words = f"instance={cases}/n10_*", "+algorithm=window,window_no_cuts", "output_dir=out"
    assert "Runs: 4 done, 2 failed, 0 left" in run("-m", *words, cwd=tmp_path, status=2).stdout
    out = tmp_path / "out"
    runs = [row for row in table(out / "runs.csv") if row["status"] != "error"]
    summary = [row for row in table(out / "summary.csv") if row["customers"]]
    assert stored(out / runs[0]["folder"])["config"]["threads"] is None
    mean = sum(float(row["objective"]) for row in runs) / 4
    assert [(float(row["upper_bound"]), row["optimal"]) for row in summary] == [(mean, "2")] * 2
    assert [(row["against"], row["pairs"]) for row in summary] == [("", "0"), ("window", "2")]
    assert all(float(row["cpu_seconds"]) > 0 for row in summary)
    words = {
        "summary.tex": r"window\_no\_cuts",
        "solved.svg": "cases proved",
        "profile.svg": "quickest proof",
        "bounds.svg": "window (2 of 3 runs): bound",
    }
    assert all(text in (out / name).read_text() for name, text in words.items())


@pytest.mark.slow
@pytest.mark.parametrize("launcher", ["joblib", "submitit_local"])
def test_a_broken_file_becomes_a_row_and_the_others_go_on(launcher, cases, tmp_path):
    (cases / "n10_0.vrp").write_text("DIMENSION : 3\n")
    words = f"hydra/launcher={launcher}", f"instance={cases}", "algorithm=window", "output_dir=out"
    done = run("-m", *words, cwd=tmp_path, status=2)
    assert "Runs: 1 done, 1 failed, 0 left" in done.stdout
    broken, sound = table(tmp_path / "out/runs.csv")
    assert (broken["status"], sound["status"]) == ("error", "optimal")
    assert "cut short" in broken["error"]
    assert stored(tmp_path / "out" / sound["folder"])["config"]["threads"] == 1


def test_a_bad_component_is_refused_before_the_first_run(tmp_path):
    done = run("-m", "instance=A-n13", "seed=0,1", "backend=highs,nowhere", "output_dir=out", cwd=tmp_path, status=2)
    assert "nowhere" in done.stderr
    assert not list(tmp_path.glob("out/*/run.json"))


def test_a_sweep_whose_runs_have_not_begun_says_what_it_waits_for(tmp_path):
    record = RunRecord("a.vrp", "auto", "105%", {}, "digest", launch="earlier", state="done")
    (tmp_path / "a").mkdir()
    record.save(tmp_path / "a")
    progress = Progress(tmp_path, "now", total=3)
    progress._update()
    assert progress._line().startswith("Runs: 3 to start. Hydra first checks")
    replace(record, launch="now").save(tmp_path / "a")
    progress._update()
    assert progress._line() == "Runs: 1 done, 0 failed, 2 left"


@pytest.mark.slow
def test_a_killed_sweep_is_resumed_with_each_run_done_once(cases, tmp_path):
    words = ["-m", f"instance={cases}", "algorithm=heuristic", "time_limit=0.5", "seed=0,1", "output_dir=out"]
    out = tmp_path / "out"

    def finished():
        return {file.parent.name for file in out.glob("*/run.json") if json.loads(file.read_text())["state"] == "done"}

    with start(*words, cwd=tmp_path) as process:
        while process.poll() is None and not 0 < len(finished()) < len(results(out)):
            time.sleep(0.01)
        process.kill()
    kept = {name: written for name, written in results(out).items() if name in finished()}
    assert 1 <= len(kept) < 4
    summarize(out)
    assert sum(row["status"] != "unfinished" for row in table(out / "runs.csv")) == len(kept)

    run(*words, cwd=tmp_path)
    assert kept.items() <= results(out).items()
    runs = table(out / "runs.csv")
    assert len({(row["instance"], row["seed"]) for row in runs}) == len(runs) == len(finished()) == 4


@pytest.mark.slow
def test_a_run_is_repeated_for_new_content(cases, tmp_path):
    words, out = ["-m", f"instance={cases}", "algorithm=window", "output_dir=out"], tmp_path / "out"
    run(*words, cwd=tmp_path)
    before = results(out)
    shutil.copy(bundled("instances") / "A-n13.vrp", cases / "n10_0.vrp")
    shown = run(*words, cwd=tmp_path).stdout
    assert re.search(r"^Rerun: n10_0-.*its input has changed", shown, flags=re.MULTILINE)
    assert re.search(r"^Skipped: n10_1-.*Of those done, 1 skipped", shown, flags=re.MULTILINE | re.DOTALL)
    assert [before[name] == written for name, written in sorted(results(out).items())] == [False, True]


@pytest.mark.slow
def test_a_run_is_repeated_after_an_edit_of_a_plugin(tmp_path, monkeypatch):
    site, out = tmp_path / "site", tmp_path / "out"
    files = {
        "mine-1.dist-info/METADATA": "Name: mine\nVersion: 1\n",
        "mine-1.dist-info/entry_points.txt": "[fairvrp_kit.components]\nmine = mine\n",
        "mine/__init__.py": "import fairvrp_kit as fk\n@fk.register('separators', 'mine')\nclass Mine: ...\n",
        "mine/helper.py": "LIMIT = 1\n",
    }
    write_files(site, files)
    monkeypatch.setenv("PYTHONPATH", str(site), prepend=os.pathsep)
    words = ["-m", "instance=A-n13", "algorithm=window", "output_dir=out"]
    run(*words, cwd=tmp_path)
    (before,), result = table(out / "runs.csv"), next(out.glob("*/result.json")).read_bytes()
    assert "Skipped: " in run(*words, "stats=true", cwd=tmp_path).stdout

    (site / "mine/helper.py").write_text("LIMIT = 2\n")
    assert "it was made by other code" in run(*words, cwd=tmp_path).stdout
    (after,) = table(out / "runs.csv")
    assert after["code"] != before["code"]
    assert (out / "superseded" / before["folder"] / "result.json").read_bytes() == result


@pytest.mark.slow
def test_runs_of_other_settings_or_of_an_edited_yaml_file_are_kept_apart(cases, tmp_path):
    file = tmp_path / "conf/algorithm/mine.yaml"
    file.parent.mkdir(parents=True)
    words = "-m", "--config-dir", "conf", f"instance={cases}/n10_0.vrp", "algorithm=mine", "output_dir=out"
    for rounds, more in (1, []), (2, []), (2, ["balance=stops"]):
        file.write_text(f"# @package _global_\ndefaults: [window]\ncut_rounds: {rounds}\n")
        run(*words, *more, cwd=tmp_path)
    settings = [row["settings"] for row in table(tmp_path / "out/summary.csv")]
    assert settings == ["balance=stops cut_rounds=2", "cut_rounds=1", "cut_rounds=2"]


def planned(*words, folder):
    return plan_sweep(parse([*words, f"output_dir={folder}"]))


@pytest.mark.parametrize(
    ("name", "runs"),
    [("table1", 12), ("lifting", 15), ("few_vehicles", 4), ("paper_ablations", 11), ("window_ablations", 5)],
)
def test_an_experiment_has_its_runs_and_names_algorithms_that_exist(name, runs, tmp_path):
    assert planned(f"+experiment={name}", "experiment.generated_count=1", folder=tmp_path).runs == runs
    swept = OmegaConf.load(bundled("conf") / f"experiment/{name}.yaml").hydra.sweeper.params
    assert all((bundled("conf") / f"algorithm/{each}.yaml").exists() for each in swept.algorithm.split(","))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "runs"), [("lifting", 3), ("few_vehicles", 2)])
def test_an_experiment_runs_on_generated_instances(name, runs, tmp_path):
    small = ["experiment.generated_count=1", "experiment.generated_customers=[8]", "algorithm=paper", "node_limit=2"]
    done = run(f"+experiment={name}", *small, "output_dir=out", cwd=tmp_path)
    assert f"Runs: {runs} done, 0 failed, 0 left" in done.stdout
    assert {row["budget"] for row in table(tmp_path / "out/runs.csv")} == {"110%"}


def test_an_experiment_picks_its_files_from_a_folder(cases, tmp_path):
    (cases / "n10_0.vrp").rename(cases / "n25_0.vrp")
    plan = planned("+experiment=window_ablations", f"instance={cases}", "algorithm=window", folder=tmp_path)
    assert plan.runs == 1
    assert "n25_0.vrp" in plan.overrides[0]


def test_summarize_needs_a_sweep(tmp_path):
    assert "holds no runs" in run("task=summarize", "output_dir=.", cwd=tmp_path, status=2).stderr
