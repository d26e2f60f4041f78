"""What every later release must keep: the public names, and what users have stored.

The files in tests/stored were written in format 1, those in release_0.1 and release_1ee13d7 by those releases.
They are never regenerated.
"""

import csv
import inspect
import json
import re
import shutil
from pathlib import Path

import pytest
from command import run

import fairvrp_kit as fk
from fairvrp_kit.config.compose import CONF, known_keys

STORED = Path(__file__).with_name("stored")
RELEASED = STORED / "release_0.1"


def test_the_public_names():
    protocols = {"Backend", "Branching", "Formulation", "Heuristic", "Pricing", "Reduction", "Separator"}
    assert set(fk.__all__) == {
        "InputError",
        "Instance",
        "Stop",
        "Vehicle",
        "frontier",
        "read",
        "register",
        "solve",
        "verify",
        *protocols,
    }
    assert all(callable(getattr(fk, name)) for name in fk.__all__)
    for function, arguments in (
        (fk.read, "source capacity matrix"),
        (fk.verify, "instance solution keys"),
        (fk.register, "family name"),
        (fk.Instance.from_matrix, "distances demands capacity name"),
        (fk.Instance.from_coordinates, "coordinates demands capacity name"),
    ):
        assert list(inspect.signature(function).parameters)[: len(arguments.split())] == arguments.split()


def test_every_stored_key_and_field_still_exists():
    (file, *_) = sorted(STORED.glob("sweep/A-n13*/result.json"))
    stored = json.loads(file.read_text())
    assert set(stored["config"]) - {"start", "finish"} <= known_keys()
    fresh = fk.solve("A-n13", budget=stored["config"]["budget"]).to_dict()
    assert set(stored) <= set(fresh)
    assert set(stored["routes"][0]) <= set(fresh["routes"][0])
    assert fresh["objective"] == stored["objective"]


def test_stored_plans_still_open():
    for file in (*STORED.glob("sweep/A-n13*/result.json"), *STORED.glob("sweep/A-n13*/solution.sol")):
        assert fk.verify("A-n13", file)


def test_a_released_result_still_opens_and_has_lost_no_field():
    keys = {"vehicles": 4, "capacity": 40, "balance": "duration", "speed": 0.5, "budget": "105%"}
    stored, fresh = json.loads((RELEASED / "result/result.json").read_text()), fk.solve("bakery", **keys).to_dict()
    for file in ("result.json", "solution.sol"):
        assert fk.verify("bakery", RELEASED / "result" / file, **keys).objective == stored["objective"]
    assert fresh["objective"] == stored["objective"]
    for field in ("stats", "versions", "shortest_plan"):
        assert set(stored[field]) <= set(fresh[field])


def test_a_released_frontier_is_still_the_frontier():
    points = json.loads((RELEASED / "frontier/frontier.json").read_text())["points"]
    assert all(fk.verify("A-n13", [route["customers"] for route in point["routes"]]) for point in points)
    fresh = [(point.total_distance, point.objective) for point in fk.frontier("A-n13", budget="110%")]
    assert fresh == [(point["total_distance"], point["objective"]) for point in points]


def runs(sweep):
    return list(csv.DictReader((sweep / "runs.csv").read_text().splitlines()))


@pytest.mark.parametrize(("sweep", "count"), [(STORED / "sweep", 2), (RELEASED / "study", 4)])
def test_a_stored_sweep_still_opens_whole(sweep, count, tmp_path):
    shutil.copytree(sweep, tmp_path / "sweep")
    run("task=summarize", "output_dir=sweep", cwd=tmp_path)
    then, now = runs(sweep), runs(tmp_path / "sweep")
    assert len(then) == count
    assert all(old.items() <= new.items() for old, new in zip(then, now, strict=True))


@pytest.mark.slow
def test_resuming_a_released_sweep_doubles_no_row_and_loses_no_file(tmp_path):
    study = shutil.copytree(RELEASED / "study", tmp_path / "study")
    words = ["-m", "instance=A-n13", "algorithm=window", "balance=distance,stops", "output_dir=study"]
    shown = run(*words, cwd=tmp_path).stdout
    assert shown.count("made by an earlier version") == 2
    assert "2 versions of the code" in shown

    def figures(sweep):
        return sorted((row["algorithm"], row["settings"], row["objective"]) for row in runs(sweep))

    assert figures(study) == figures(RELEASED / "study")
    for file in RELEASED.glob("study/*/*"):
        home = study / "superseded" if "window" in file.parent.name else study
        assert (home / file.parent.name / file.name).read_bytes() == file.read_bytes()
    assert run(*words, cwd=tmp_path).stdout.count("Skipped: ") == 2


@pytest.mark.slow
def test_a_released_run_is_recognised_when_a_default_is_spelt_out(tmp_path):
    sweep = shutil.copytree(STORED / "sweep", tmp_path / "sweep")
    run("-m", "instance=A-n13,missing.vrp", "seed=1,0", "output_dir=sweep", cwd=tmp_path, status=2)
    assert sorted(row["seed"] for row in runs(sweep) if row["instance"] == "A-n13") == ["0", "1"]


@pytest.mark.parametrize(
    ("override", "settings"), [("finish.recombine.max_routes=9", {"max_routes": 9}), ("~finish.recombine", None)]
)
def test_overrides_of_a_part_that_left_the_defaults_still_work(override, settings, tmp_path):
    run("instance=A-n13", override, "report=no", "output_dir=out", cwd=tmp_path)
    for config in (
        json.loads((tmp_path / "out/result.json").read_text())["config"],
        fk.solve("A-n13", overrides=[override]).config,
    ):
        assert config["finish"].get("recombine") == settings
    assert not (tmp_path / "out/report.html").exists()


def test_an_own_main_config_that_lacks_the_later_keys_still_runs(tmp_path):
    conf = shutil.copytree(CONF, tmp_path / "conf")
    released = json.loads((STORED / "release_1ee13d7/grocer/result.json").read_text())["config"]
    later = "|".join(known_keys() - released.keys() - {"experiment"})
    text = (conf / "config.yaml").read_text().replace("${default_budget:${enough}}", "105%")
    text = re.sub(rf"(?m)^(  - )?({later}):.*\n", "", text)
    assert "certify" not in text
    (conf / "config.yaml").write_text(text)
    run("--config-path", conf, "instance=A-n13", "output_dir=out", cwd=tmp_path)
