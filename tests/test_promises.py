"""What every later release must keep: the public names, and what users have stored.

The files in tests/stored were written in format 1, those in a folder release_* by that release.
They are never regenerated.
"""

import csv
import inspect
import json
import shutil
from pathlib import Path

import pytest
from command import run

import fairvrp_kit as fk
from fairvrp_kit.config.compose import known_keys

STORED = Path(__file__).with_name("stored")
RELEASED, LATEST = STORED / "release_0.1", STORED / "release_d2c4550"
GROCER, DAY = STORED / "release_1ee13d7" / "grocer", LATEST / "day"
DAYS = [
    (GROCER, "grocer.csv", {"fleet": GROCER / "grocer_fleet.csv", "balance": "duration", "speed": "25km/h"}),
    (DAY, "stops.csv", {"fleet": DAY / "fleet.csv", "balance": "distance", "speed": "30km/h"}),
]


def test_the_public_names():
    protocols = {"Backend", "Branching", "Formulation", "Heuristic", "Pricing", "Reduction", "Separator"}
    assert set(fk.__all__) == {
        "QuestionError",
        "evaluate",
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


@pytest.mark.parametrize(("sweep", "count"), [(STORED / "sweep", 2), (RELEASED / "study", 4), (LATEST / "sweep", 2)])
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


@pytest.mark.parametrize("file", ["result.json", "solution.sol", "routes.csv"])
@pytest.mark.parametrize(("folder", "stops", "keys"), DAYS)
def test_a_released_day_still_verifies(folder, stops, keys, file):
    stored = json.loads((folder / "result.json").read_text())
    verdict = fk.verify(folder / stops, folder / file, **keys)
    assert (verdict.faults, verdict.objective) == ([], pytest.approx(stored["objective"]))
    assert verdict.workloads == pytest.approx({route["vehicle"]: route["workload"] for route in stored["routes"]})


@pytest.mark.parametrize(("folder", "stops", "keys"), DAYS)
def test_a_released_day_still_serves_as_history(folder, stops, keys):
    """The same day once more doubles each workload."""
    routes = json.loads((folder / "result.json").read_text())["routes"]
    verdict = fk.verify(folder / stops, folder / "routes.csv", history=folder, **keys)
    assert verdict.workloads == pytest.approx({route["vehicle"]: 2 * route["workload"] for route in routes})


@pytest.mark.slow
@pytest.mark.parametrize(("folder", "stops", "keys"), DAYS)
def test_a_fresh_solve_of_a_released_day_has_its_objective_and_has_lost_no_field(folder, stops, keys):
    stored = json.loads((folder / "result.json").read_text())
    fresh = fk.solve(folder / stops, budget="105%", **keys).to_dict()
    assert (fresh["status"], fresh["objective"]) == (stored["status"], pytest.approx(stored["objective"]))
    assert set(stored) <= set(fresh)
    assert set(stored["routes"][0]) <= set(fresh["routes"][0])
    assert set(stored["stats"]["searches"][0]) <= set(fresh["stats"]["searches"][0])
    for field in ("config", "measures", "shortest_plan", "stats", "units", "versions"):
        assert set(stored[field]) <= set(fresh[field]), field


def test_a_released_certificate_still_passes():
    verdict = fk.verify("A-n13", certificate=LATEST / "certified")
    assert (verdict.claim, verdict.objective) == ("optimal", 243)
