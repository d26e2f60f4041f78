"""A week that is planned day by day."""

import json

import numpy as np
import pytest
from command import run

import fairvrp_kit as fk

FLEET = [{"name": "Ada"}, {"name": "Bram"}, {"name": "Chen"}]


def day(seed, stops=9):
    points = np.random.default_rng(seed).integers(0, 100, (stops, 2)).tolist()
    return [{"x": 50, "y": 50}, *({"x": x, "y": y, "demand": 1 + x % 4, "service": y % 7} for x, y in points)]


@pytest.mark.slow
@pytest.mark.parametrize("week", range(3))
def test_history_leaves_the_totals_closer_than_planning_each_day_alone(week):
    alone, together = [], []
    keys = {"fleet": FLEET, "balance": "distance", "budget": "105%"}
    for seed in range(5 * week, 5 * week + 5):
        alone.append(fk.solve(day(seed, 12), **keys))
        together.append(fk.solve(day(seed, 12), history=list(together), **keys))
    totals = [np.sum([[route.distance for route in r.routes] for r in days], axis=0) for days in (alone, together)]
    assert np.ptp(totals[1]) < np.ptp(totals[0]) / 2
    assert [route.workload for route in together[-1].routes] == pytest.approx(totals[1])


@pytest.mark.parametrize("balance", ["distance", "duration", "load", "stops"])
def test_only_a_vehicles_own_work_is_added_and_before_its_share(balance, tmp_path):
    fleet = [FLEET[0] | {"share": 0.5, "carried": 7}, *FLEET[1:]]
    keys = {"fleet": fleet, "balance": balance, "speed": "23mph"}
    first = fk.solve(day(0), output_dir=tmp_path / "mon", **keys)
    history = [tmp_path / "mon", tmp_path / "mon" / "result.json"]
    second = fk.solve(day(1), history=history, output_dir=tmp_path / "tue", **keys)
    work = sum(getattr(r.routes[0], balance, len(r.routes[0].customers)) for r in (first, second))
    assert second.routes[0].workload == pytest.approx((7 + work) / 0.5)
    assert "Running totals" in (tmp_path / "tue" / "report.html").read_text()
    assert fk.solve(day(1), history=tmp_path, output_dir=tmp_path / "tue", **keys).routes == second.routes


def test_a_new_driver_is_pointed_out():
    result = fk.solve(day(1), fleet=FLEET, history=fk.solve(day(0), fleet=FLEET[:2]))
    assert any("no work by Chen" in note for note in result.notes)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"fleet": None}, "who is who"),
        ({"fleet": [{"name": "Dina"}]}, r"None of the vehicles of .*\(Ada, Bram and Chen\)"),
        ({"history": "sun"}, "does not exist"),
        ({"history": "mon/solution.sol"}, "not a whole result.json"),
        ({"history": "old.json"}, "no routes with named vehicles"),
        ({"output_dir": "mon"}, "overwrite its own history"),
        ({"balance": "duration", "speed": "30km/h"}, "time in no unit, and today's is in min"),
    ],
    ids=range(7),
)
def test_a_history_that_cannot_be_counted_is_refused(keys, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    fk.solve(day(0), fleet=FLEET, output_dir="mon", report=False)
    (tmp_path / "old.json").write_text(json.dumps({"routes": [{"customers": [1], "distance": 4}]}))
    with pytest.raises(fk.InputError, match=message):
        fk.solve(day(1), **{"fleet": FLEET, "history": "mon"} | keys)


def test_the_command_takes_a_list_of_any_paths(tmp_path):
    for name in ("mon (1)", "di é"):
        fk.solve(day(0), fleet=FLEET, output_dir=tmp_path / name, report=False)
    (tmp_path / "fleet.csv").write_text("name\nAda\nBram\nChen\n")
    shown = run("instance=A-n13", "fleet=fleet.csv", "history=[mon (1),", "di é]", cwd=tmp_path).stdout
    assert "History: mon (1)/result.json and di é/result.json." in shown
