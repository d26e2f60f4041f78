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

from fairvrp_kit.cli.progress import Progress
from fairvrp_kit.formats.bundled import bundled
from fairvrp_kit.formats.results.exports import format_vrplib
from fairvrp_kit.formats.results.writing import write_files
from fairvrp_kit.model.generator import generate
from fairvrp_kit.sweeps.records import RunRecord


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
def test_a_sweep_writes_its_tables_and_plots(cases, tmp_path):
    run("-m", f"instance={cases}", "+algorithm=window,cuts_lifting", "output_dir=out", cwd=tmp_path)
    out = tmp_path / "out"
    runs, summary = table(out / "runs.csv"), table(out / "summary.csv")
    mean = sum(float(row["objective"]) for row in runs) / 4
    assert [(float(row["upper_bound"]), row["optimal"]) for row in summary] == [(mean, "2")] * 2
    assert [(row["against"], row["pairs"]) for row in summary] == [("", "0"), ("cuts_lifting", "2")]
    assert all(float(row["cpu_seconds"]) > 0 for row in summary)
    words = {
        "summary.tex": r"cuts\_lifting",
        "solved.svg": "cases proved",
        "profile.svg": "quickest proof",
        "bounds.svg": "window: bound",
    }
    assert all(text in (out / name).read_text() for name, text in words.items())


@pytest.mark.slow
@pytest.mark.parametrize("launcher", ["basic", "joblib", "submitit_local"])
def test_a_broken_file_becomes_a_row_and_the_others_go_on(launcher, cases, tmp_path):
    (cases / "n10_0.vrp").write_text("DIMENSION : 3\n")
    words = [] if launcher == "basic" else [f"hydra/launcher={launcher}"]
    done = run("-m", *words, f"instance={cases}/n10_*", "algorithm=window", "output_dir=out", cwd=tmp_path, status=2)
    assert "Runs: 1 done, 1 failed, 0 left" in done.stdout
    broken, sound = table(tmp_path / "out/runs.csv")
    assert (broken["status"], sound["status"]) == ("error", "optimal")
    assert "cut short" in broken["error"]
    assert stored(tmp_path / "out" / sound["folder"])["config"]["threads"] == (None if launcher == "basic" else 1)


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
    words = ["-m", f"instance={cases}", "algorithm=heuristic", "time_limit=0.5", "seed=0,1,2", "output_dir=out"]
    out = tmp_path / "out"

    def finished():
        return {file.parent.name for file in out.glob("*/run.json") if json.loads(file.read_text())["state"] == "done"}

    with start(*words, cwd=tmp_path) as process:
        while process.poll() is None and not (len(finished()) >= 2 and len(results(out)) > len(finished())):
            time.sleep(0.01)
        process.kill()
    kept = {name: written for name, written in results(out).items() if name in finished()}
    assert 2 <= len(kept) < 6
    run("task=summarize", "output_dir=out", cwd=tmp_path)
    assert sum(row["status"] != "unfinished" for row in table(out / "runs.csv")) == len(kept)

    run(*words, cwd=tmp_path)
    assert kept.items() <= results(out).items()
    runs = table(out / "runs.csv")
    assert len({(row["instance"], row["seed"]) for row in runs}) == len(runs) == len(finished()) == 6


@pytest.mark.slow
def test_a_run_is_repeated_for_new_content_or_new_settings(cases, tmp_path):
    words, out = ["-m", f"instance={cases}", "output_dir=out"], tmp_path / "out"
    run(*words, cwd=tmp_path)
    before = results(out)
    shutil.copy(bundled("instances") / "A-n13.vrp", cases / "n10_0.vrp")
    shown = run(*words, cwd=tmp_path).stdout
    assert re.search(r"^Rerun: n10_0-.*its input has changed", shown, flags=re.MULTILINE)
    assert re.search(r"^Skipped: n10_1-.*Of those done, 1 skipped", shown, flags=re.MULTILINE | re.DOTALL)
    assert [before[name] == written for name, written in sorted(results(out).items())] == [False, True]
    run(*words, "balance=stops", cwd=tmp_path)
    assert sorted(row["settings"] for row in table(out / "runs.csv")) == ["", "", "balance=stops", "balance=stops"]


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
    words = ["-m", "instance=A-n13", "output_dir=out"]
    run(*words, cwd=tmp_path)
    (before,), result = table(out / "runs.csv"), next(out.glob("*/result.json")).read_bytes()
    assert "Skipped: " in run(*words, "stats=true", cwd=tmp_path).stdout

    (site / "mine/helper.py").write_text("LIMIT = 2\n")
    assert "it was made by other code" in run(*words, cwd=tmp_path).stdout
    (after,) = table(out / "runs.csv")
    assert after["code"] != before["code"]
    assert (out / "superseded" / before["folder"] / "result.json").read_bytes() == result


@pytest.mark.slow
def test_runs_from_before_and_after_an_edit_of_a_yaml_file_are_kept_apart(cases, tmp_path):
    file = tmp_path / "conf/algorithm/mine.yaml"
    file.parent.mkdir(parents=True)
    for rounds in (1, 2):
        file.write_text(f"# @package _global_\ndefaults: [window]\ncut_rounds: {rounds}\n")
        run("-m", "--config-dir", "conf", f"instance={cases}", "algorithm=mine", "output_dir=out", cwd=tmp_path)
    rows = [(row["settings"], row["runs"]) for row in table(tmp_path / "out/summary.csv")]
    assert rows == [("cut_rounds=1", "2"), ("cut_rounds=2", "2")]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "runs"),
    [("table1", 12), ("lifting", 15), ("few_vehicles", 4), ("paper_ablations", 11)],
)
def test_an_experiment_runs_on_generated_instances(name, runs, tmp_path):
    small = ["experiment.generated_count=1", "experiment.generated_customers=[8]"]
    done = run(f"+experiment={name}", *small, "output_dir=out", cwd=tmp_path)
    assert f"Runs: {runs} done, 0 failed, 0 left" in done.stdout


def test_an_experiment_picks_its_files_from_a_folder(cases, tmp_path):
    (cases / "n10_0.vrp").rename(cases / "n25_0.vrp")
    run("+experiment=window_ablations", f"instance={cases}", "algorithm=window", "output_dir=out", cwd=tmp_path)
    assert [(row["instance"], row["budget"]) for row in table(tmp_path / "out/runs.csv")] == [("n25_0", "110%")]


def test_summarize_needs_a_sweep(tmp_path):
    assert "holds no runs" in run("task=summarize", "output_dir=.", cwd=tmp_path, status=2).stderr
