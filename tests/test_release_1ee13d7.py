"""The example package of that release, and its run with windows and a fleet. They are never regenerated."""

import json
import os
from pathlib import Path

import pytest
from example_package import python

import fairvrp_kit as fk

RELEASE = Path(__file__).with_name("stored") / "release_1ee13d7"
RUN = RELEASE / "grocer"
STOPS = RUN / "grocer.csv"
KEYS = {"fleet": RUN / "grocer_fleet.csv", "balance": "duration", "speed": "25km/h"}
STORED = json.loads((RUN / "result.json").read_text())

PROGRAM = """
import json, sys
import fair_extras
import fairvrp_kit as fk
results = [fk.solve("R-n16", config_dir="conf", **keys).to_dict() for keys in json.loads(sys.argv[1])]
print(json.dumps(results))
"""


@pytest.mark.slow
def test_its_example_package_still_runs(monkeypatch):
    package = RELEASE / "example_package"
    monkeypatch.setenv("PYTHONPATH", str(package), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    overrides = ["rules=[same_vehicle]", "rules.same_vehicle.group=[3,5]", "backend=mip_model"]
    runs = [{"algorithm": "my_run"}, {"algorithm": "min_max"}, {"objective": "pair_gaps", "overrides": overrides}]
    results = json.loads(python("-c", PROGRAM, json.dumps(runs), cwd=package).stdout)
    window, min_max, ruled = results
    assert [result["status"] for result in results] == ["optimal"] * 3
    assert window["objective"] == fk.solve("R-n16").objective
    assert min_max["objective"] == fk.solve("R-n16", objective="max").objective
    assert any({3, 5} <= set(route["customers"]) for route in ruled["routes"])
    searches = [search for result in results for search in result["stats"]["searches"]]
    called = {part["name"] for search in searches for part in search["components"] if part["calls"]}
    assert called >= {"every_set", "odd_sets", "fit_box", "hand_over", "longest", "long_route", "mip_model"}


@pytest.mark.parametrize("file", ["result.json", "solution.sol", "routes.csv"])
def test_its_plan_still_verifies(file):
    verdict = fk.verify(STOPS, RUN / file, **KEYS)
    assert (verdict.faults, verdict.objective) == ([], STORED["objective"])
    assert verdict.workloads == {route["vehicle"]: route["workload"] for route in STORED["routes"]}


def test_its_run_still_serves_as_history():
    """The same day once more doubles each workload."""
    verdict = fk.verify(STOPS, RUN / "routes.csv", history=RUN, **KEYS)
    assert verdict.workloads == pytest.approx({r["vehicle"]: 2 * r["workload"] for r in STORED["routes"]})


@pytest.mark.slow
def test_a_fresh_solve_has_its_objective_and_has_lost_no_field():
    fresh = fk.solve(STOPS, budget="105%", **KEYS).to_dict()
    assert (fresh["status"], fresh["objective"]) == (STORED["status"], STORED["objective"])
    assert set(STORED) <= set(fresh)
    assert set(STORED["routes"][0]) <= set(fresh["routes"][0])
    assert set(STORED["stats"]["searches"][0]) <= set(fresh["stats"]["searches"][0])
    for field in ("config", "measures", "shortest_plan", "stats", "units", "versions"):
        assert set(STORED[field]) <= set(fresh[field]), field
