"""No plan in an output folder is lost, or mixed up with another."""

import subprocess
import sys

import pytest
from command import stored

import fairvrp_kit as fk
from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.api.run import watch
from fairvrp_kit.formats.results.lock import LOCK_FILE
from fairvrp_kit.sweeps.records import Record, records

POINTS = (0, 0), (2, 9), (7, 4), (-5, 6), (-8, -1), (1, -7), (6, -3)
STOPS = [{"x": x, "y": y} for x, y in POINTS]
KEYS = {"fleet": [{"name": "Ada"}, {"name": "Bram"}], "budget": "130%", "report": False}
IMPOSSIBLE = KEYS | {"budget": 1}


def contents(folder):
    files = (file for file in folder.rglob("*") if file.is_file() and file.name != LOCK_FILE)
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def test_a_plan_is_set_aside_until_a_rerun_finds_another(tmp_path):
    fk.solve(STOPS, output_dir=tmp_path, **KEYS | {"report": True})
    good, shelter = contents(tmp_path), tmp_path / "set-aside" / "plan"
    assert "drivers/1-ada.html" in good
    for _ in range(2):
        result = fk.solve(STOPS, output_dir=tmp_path, **IMPOSSIBLE)
        assert result.notes[-1] == stored(tmp_path)["notes"][-1] == f"The plan of an earlier run is kept in {shelter}."
        assert contents(shelter) == good
        assert [name for name in contents(tmp_path) if not name.startswith("set-aside")] == ["result.json"]
    with pytest.raises(fk.InputError, match=r"holds no plan\. To use the one that was set aside"):
        fk.verify(STOPS, tmp_path, **KEYS)
    assert fk.verify(STOPS, shelter, **KEYS)
    assert "earlier run" not in " ".join(fk.solve(STOPS, output_dir=tmp_path, **KEYS).notes)
    assert not shelter.parent.exists()


def test_a_run_that_dies_before_it_has_a_plan_leaves_the_earlier_one(tmp_path, monkeypatch):
    fk.solve(STOPS, output_dir=tmp_path, **KEYS)
    good = contents(tmp_path)

    def die_after_saving(work, clock, report):
        report(False)
        raise SystemExit

    monkeypatch.setattr("fairvrp_kit.api.run.supervise", die_after_saving)
    with pytest.raises(SystemExit):
        watch(request_from_keys("solve", STOPS, **KEYS), tmp_path)
    assert contents(tmp_path / "set-aside" / "plan") == good
    assert stored(tmp_path)["routes"] == []
    assert "is kept in" in stored(tmp_path)["notes"][-1]


def test_a_plan_that_cannot_be_set_aside_gives_way_only_to_another(tmp_path):
    fk.solve(STOPS, output_dir=tmp_path, **KEYS)
    (tmp_path / "set-aside").write_text("a file, not a folder")
    good = contents(tmp_path)
    with pytest.warns(UserWarning, match="could not be written"):
        fk.solve(STOPS, output_dir=tmp_path, **IMPOSSIBLE)
    assert contents(tmp_path) == good
    fk.solve(STOPS, output_dir=tmp_path, seed=7, **KEYS)
    assert stored(tmp_path)["config"]["seed"] == 7


def test_a_solve_and_a_frontier_set_each_other_aside(tmp_path):
    def in_use():
        return {name.partition("/")[0] for name in contents(tmp_path)} - {"set-aside", "mine.txt"}

    fk.solve(STOPS, output_dir=tmp_path, **KEYS | {"report": True})
    plan = contents(tmp_path)
    (tmp_path / "mine.txt").touch()
    points = fk.frontier(STOPS, output_dir=tmp_path, **KEYS)
    assert in_use() == {"frontier.json", *(f"plan-{number + 1}" for number in range(len(points)))}
    assert contents(tmp_path / "set-aside" / "plan") == plan
    assert "The plan of an earlier run is kept" in points[-1].notes[-1]

    frontier = {name: content for name, content in contents(tmp_path).items() if name.startswith(("plan", "front"))}
    result = fk.solve(STOPS, output_dir=tmp_path, **KEYS)
    assert in_use() == {"result.json", "solution.sol", "routes.csv", "routes.xlsx"}
    assert contents(tmp_path / "set-aside") == {f"frontier/{name}": content for name, content in frontier.items()}
    assert "The frontier of an earlier run is kept" in result.notes[-1]
    assert (tmp_path / "mine.txt").exists()


def test_a_plan_that_is_set_aside_is_no_day_of_history_and_no_run_of_a_sweep(tmp_path):
    monday, tuesday, shelter = tmp_path / "mon", tmp_path / "tue", tmp_path / "tue" / "set-aside" / "plan"
    first = fk.solve(STOPS, output_dir=monday, **KEYS)
    fk.solve(STOPS, output_dir=tuesday, **KEYS)
    Record("stops", "auto", "130%", {}, "", "").save(tuesday)
    fk.solve(STOPS, output_dir=tuesday, **IMPOSSIBLE)
    assert [folder for folder, _ in records(tmp_path)] == [tuesday]

    def days(history, **keys):
        return fk.verify(STOPS, first, history=history, **KEYS | keys).workloads["Ada"] / first.routes[0].workload - 1

    assert days(tmp_path, output_dir=tuesday) == pytest.approx(1)
    assert days([monday, shelter]) == pytest.approx(2)
    for history in (tmp_path, tuesday, tmp_path / "*"):
        with pytest.raises(fk.InputError, match=r"tue, whose last run left no plan\. To use the one that was set"):
            days(history)
    for pattern in ("tue/s*", "*/*/*/result.json"):
        with pytest.raises(fk.InputError, match="history names"):
            days(tmp_path / pattern)
    with pytest.raises(fk.InputError, match="would remove its own history"):
        days(shelter, output_dir=tuesday)


HOLDER = """
import pathlib, sys
from fairvrp_kit.formats.results.lock import sole_use_of
with sole_use_of(pathlib.Path(sys.argv[1])):
    print("held", flush=True)
    input()
"""


def test_a_folder_in_use_is_refused_until_its_run_ends_or_is_killed(tmp_path):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", HOLDER, tmp_path], **pipes) as other:
        assert other.stdout.readline() == "held\n"
        with pytest.raises(fk.InputError, match="Another run is writing to"):
            fk.solve(STOPS, output_dir=tmp_path, **KEYS)
        assert contents(tmp_path) == {}
        other.kill()
    fk.solve(STOPS, output_dir=tmp_path, **KEYS)
    assert stored(tmp_path)["status"] == "optimal"
