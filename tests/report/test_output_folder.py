"""No plan in an output folder is lost, or mixed up with another."""

import csv
import errno
import json
import shutil
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest
from command import stored

import fairvrp_kit as fk
from fairvrp_kit.formats.results.in_force import plan_file
from fairvrp_kit.formats.results.lock import LOCK_FILE
from fairvrp_kit.formats.results.manifest import MANIFEST, digest
from fairvrp_kit.formats.results.sheet_files import sheet_file
from fairvrp_kit.formats.results.swap import JOURNAL
from fairvrp_kit.sweeps.records import RunRecord
from fairvrp_kit.sweeps.resuming import begin

POINTS = (0, 0), (2, 9), (7, 4), (-5, 6), (-8, -1), (1, -7), (6, -3)
STOPS = [{"x": x, "y": y} for x, y in POINTS]
KEYS = {"fleet": [{"name": "Ada"}, {"name": "Bram"}], "budget": "130%", "report": False}
IMPOSSIBLE = KEYS | {"budget": 1}


def contents(folder):
    files = (file for file in folder.rglob("*") if file.is_file() and file.name != LOCK_FILE)
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def in_force(folder):
    return {name: content for name, content in contents(folder).items() if not name.startswith("set-aside/")}


def drivers(result):
    return {stop: route.vehicle for route in result.routes for stop in route.customers}


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    fk.solve(STOPS, output_dir=folder, **KEYS | {"report": True})
    return folder


@pytest.fixture
def today(first_run, tmp_path):
    return shutil.copytree(first_run, tmp_path / "today")


class Killed(BaseException):
    pass


def end_with(monkeypatch, ending):
    """The run finds its plan, saves it once, and then meets this end."""

    def supervise(work, clock, report):
        work()
        report(False)
        ending(clock)

    monkeypatch.setattr("fairvrp_kit.api.run.supervise", supervise)


def kill(clock):
    raise Killed


def break_the_disk(monkeypatch, fault, first):
    """From its change number `first` on. Returns a list of the changes that were refused."""
    numbers, refused = count(), []

    def breaking(change):
        def changed(path, *arguments, **keys):
            number = next(numbers)
            lasts = fault == "kill" or (fault == "full" and change.__name__ == "write_bytes")
            if number == first or (number > first and lasts):
                refused.append(path)
                raise Killed if fault == "kill" else OSError(errno.ENOSPC, "No space left on device")
            return change(path, *arguments, **keys)

        return changed

    for name in ("write_bytes",) if fault == "full" else ("write_bytes", "replace", "unlink"):
        monkeypatch.setattr(Path, name, breaking(getattr(Path, name)))
    return refused


@pytest.mark.parametrize("fault", ["once", "full", "kill"])
def test_whichever_write_of_a_rerun_fails_the_folder_holds_one_whole_plan(fault, first_run, tmp_path, monkeypatch):
    keys = KEYS | {"fleet": [{"name": "Ada"}, {"name": "Chen"}], "report": True, "algorithm": "window"}
    old, outcomes = contents(first_run), set()
    end_with(monkeypatch, lambda clock: None)
    for first in count():
        folder = shutil.copytree(first_run, tmp_path / str(first))
        with monkeypatch.context() as disk:
            refused = break_the_disk(disk, fault, first)
            try:
                fk.solve(STOPS, output_dir=folder, **keys)
                outcome = "saved"
            except fk.InputError:
                outcome = "failed"
            except Killed:
                outcome = "killed"
        assert not {sheet_file("Bram"), sheet_file("Chen")} <= in_force(folder).keys()
        assert stored(folder)["routes"]
        plan_file(folder)  # as the next command does
        found = {name: content for name, content in in_force(folder).items() if not name.endswith(".tmp")}
        if found == old:
            assert outcome != "saved"
        else:
            assert outcome != "failed"
            assert found.keys() == {name.replace(sheet_file("Bram"), sheet_file("Chen")) for name in old}
            assert json.loads(found.pop(MANIFEST)) == {name: digest(content) for name, content in found.items()}
        outcomes.add(outcome)
        if not refused:
            break
    assert outcomes == {"saved", "killed" if fault == "kill" else "failed"}


def test_a_full_disk_fails_the_run_and_the_plan_is_still_returned(today, monkeypatch):
    printed = contents(today)
    break_the_disk(monkeypatch, "full", 0)
    with pytest.raises(fk.InputError, match=r"could not be written to .*No space left") as failure:
        fk.solve(STOPS, output_dir=today, **KEYS)
    assert failure.value.results[-1].routes
    assert contents(today) == printed


@pytest.mark.parametrize(("ending", "error"), [(kill, Killed), (lambda clock: clock.interrupt(), KeyboardInterrupt)])
def test_a_run_that_is_cut_short_keeps_its_plan_beside_the_printed_one(ending, error, today, tmp_path, monkeypatch):
    printed, others = contents(today), KEYS | {"fleet": [{"name": "Chen"}, {"name": "Dina"}]}
    end_with(monkeypatch, ending)
    for folder in (today, tmp_path / "new"):
        with pytest.raises(error):
            fk.solve(STOPS, output_dir=folder, **others)
    monkeypatch.undo()
    assert in_force(today) == printed
    assert fk.verify(STOPS, today / "set-aside/attempt-1", **others)
    assert fk.verify(STOPS, tmp_path / "new/result.json", **others)


def test_a_run_without_a_plan_does_not_break_the_next(today):
    printed = contents(today)
    failed = fk.solve(STOPS, output_dir=today, baseline=today, **IMPOSSIBLE)
    assert failed.notes[-1].endswith(f"stays in force. This run's files are in {today / 'set-aside/attempt-1'}.")
    assert in_force(today) == printed
    assert stored(today / "set-aside/attempt-1")["status"] == "infeasible"
    assert fk.solve(STOPS, output_dir=today, baseline=today, max_moves=0, **KEYS).moves == 0


def test_a_rerun_leaves_only_its_own_files_and_the_users(today):
    for name in ("changes.csv", "drivers/9-notes.html"):
        (today / name).write_text("mine")
    fk.solve(STOPS, output_dir=today, **KEYS)
    ours = {"result.json", "solution.sol", "routes.csv", "routes.xlsx", MANIFEST}
    assert contents(today).keys() == ours | {"changes.csv", "drivers/9-notes.html"}
    assert not (today / "set-aside").exists()


@pytest.mark.parametrize("name", ["routes.csv", "changes.csv", "report.html", "result.json"])
def test_a_file_of_the_users_is_not_overwritten(name, first_run, tmp_path):
    (tmp_path / name).write_text("mine")
    with pytest.raises(fk.InputError, match=f"overwrite .*{name}, which no run wrote"):
        fk.solve(STOPS, output_dir=tmp_path, baseline=first_run, **KEYS | {"report": True})
    assert contents(tmp_path) == {name: b"mine"}


@pytest.mark.parametrize("name", ["routes.xlsx", sheet_file("Ada"), sheet_file("Chen")])
def test_a_file_that_was_changed_or_is_in_the_way_is_kept(name, today):
    (today / name).write_text("mine")
    before = contents(today)
    result = fk.solve(STOPS, output_dir=today, **KEYS | {"fleet": [{"name": "Ada"}, {"name": "Chen"}], "report": True})
    assert result.notes[-1].endswith(f"are kept in {today / 'set-aside/earlier-1'}.")
    assert contents(today / "set-aside/earlier-1") == before


@pytest.mark.parametrize("name", [".", "result.json", "routes.csv", "solution.sol"])
def test_a_run_keeps_its_baseline(name, today):
    printed = contents(today)
    for baseline in (today, today / "set-aside/earlier-1"):
        fk.solve(STOPS, output_dir=today, baseline=baseline / name, **KEYS)
        assert contents(today / "set-aside/earlier-1") == printed


@pytest.mark.parametrize("has_manifest", [True, False])
def test_a_stop_that_was_moved_in_routes_csv_stays_moved(has_manifest, today):
    def save(rows):
        with (today / "routes.csv").open("w", newline="") as file:
            csv.writer(file, delimiter=";").writerows(rows)

    if not has_manifest:
        (today / MANIFEST).unlink()
    header, moved, *others = csv.reader((today / "routes.csv").read_text("utf-8-sig").splitlines())
    save([header, moved, *others])
    assert plan_file(today) == today / "result.json"
    moved[header.index("vehicle")] = "Bram"
    save([header, moved, *others])
    before = contents(today)
    result = fk.solve(STOPS, output_dir=today, baseline=today, max_moves=0, **KEYS | {"budget": "300%"})
    assert drivers(result)[int(moved[header.index("customer")])] == "Bram"
    assert any("routes.csv has been edited" in note for note in result.notes)
    assert contents(today / "set-aside/earlier-1") == before


def test_a_folder_without_a_manifest_loses_nothing(today):
    (today / MANIFEST).unlink()
    before = contents(today)
    fk.solve(STOPS, output_dir=today, **KEYS)
    assert contents(today / "set-aside/earlier-1") == before
    assert not (today / "drivers").exists()


def test_a_folders_records_cannot_name_a_file_outside_it(today):
    outside = today.parent / "mine.txt"
    outside.write_text("mine")
    listed = json.loads((today / MANIFEST).read_text())
    (today / MANIFEST).write_text(json.dumps(listed | {"../mine.txt": digest("mine")}))
    fk.solve(STOPS, output_dir=today, **KEYS)
    (today / JOURNAL).write_text(json.dumps({"old": [], "outgoing": "a", "new": ["../mine.txt"], "incoming": "b"}))
    with pytest.raises(fk.InputError, match="is damaged"):
        fk.solve(STOPS, output_dir=today, **KEYS)
    assert outside.read_text() == "mine"


def test_a_solve_and_a_frontier_set_each_other_aside(today):
    plan = contents(today)
    points = fk.frontier(STOPS, output_dir=today, **KEYS)
    places = {name.partition("/")[0] for name in in_force(today)}
    assert places == {"frontier.json", MANIFEST, *(f"plan-{number + 1}" for number in range(len(points)))}
    frontier = in_force(today)
    fk.solve(STOPS, output_dir=today, **KEYS)
    assert not list(today.glob("plan-*"))
    assert [contents(today / f"set-aside/earlier-{number}") for number in (1, 2)] == [plan, frontier]


def test_only_the_plan_in_force_is_a_day_of_history(today):
    result = fk.solve(STOPS, output_dir=today, baseline=today, **KEYS)
    fk.solve(STOPS, output_dir=today, **IMPOSSIBLE)

    def days(history):
        return fk.verify(STOPS, result, history=history, **KEYS).workloads["Ada"] / result.routes[0].workload - 1

    assert days(today.parent) == pytest.approx(1)
    assert days([today, today / "set-aside/earlier-1"]) == pytest.approx(1)
    with pytest.raises(fk.InputError, match="history names"):
        days(today.parent / "*/*/*/result.json")


def test_a_plan_that_an_earlier_version_set_aside_is_pointed_to_and_kept(first_run, tmp_path):
    shelter = shutil.copytree(first_run, tmp_path / "set-aside/plan", ignore=shutil.ignore_patterns(".*"))
    (tmp_path / "result.json").write_text(json.dumps(stored(shelter) | {"routes": []}))
    before = contents(shelter)
    for key in ("baseline", "history"):
        with pytest.raises(fk.InputError, match="To use the one that was set aside"):
            fk.solve(STOPS, **KEYS | {key: tmp_path})
    fk.solve(STOPS, output_dir=tmp_path, baseline=shelter, **KEYS)
    assert contents(shelter) == before


def test_a_resumed_sweep_does_not_leave_the_plan_of_an_unfinished_run_in_force(today):
    record = RunRecord("stops", "auto", "130%", {}, "", "")
    record.save(today)
    before = contents(today)
    assert begin(today, record, {"task": "solve"}).rerun_because.startswith("it was not finished")
    assert not today.exists()
    assert contents(today.parent / "superseded/today") == before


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
