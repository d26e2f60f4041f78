"""Busy days, light days and changes in the morning, as a dispatcher meets them."""

import csv
import re

import numpy as np
import pytest
from command import run, stored

import fairvrp_kit as fk

DRIVERS = ["Ada", "Bram", "Chen", "Dina"]


def orders(count, seed=0):
    rng = np.random.default_rng(seed)
    rows = [
        {"id": f"o{n}", "x": int(rng.integers(100)), "y": int(rng.integers(100)), "demand": 1} for n in range(count)
    ]
    return [{"id": "depot", "x": 50, "y": 50}, *rows]


def fleet(capacity, **columns):
    return [{"name": name, "capacity": capacity} | columns for name in DRIVERS]


def held(result):
    return {route.vehicle: route.ids for route in result.routes}


def notes(result):
    return {note.kind: note for note in result.notes}


def table(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


@pytest.fixture(scope="module")
def evening():
    return fk.solve(orders(12), fleet=fleet(4), budget="120%")


@pytest.mark.parametrize("count", [14, 90])
def test_a_busy_day_leaves_over_what_counts_least(count, tmp_path):
    stops, room = orders(count), count // 4 - 1
    for number, stop in enumerate(stops[1:]):
        stop["priority"] = "Low" if number >= 4 * room else "High"
    result = fk.solve(stops, fleet=fleet(room), unserved="allow", time_limit=3, output_dir=tmp_path, report=False)
    assert [stop.customer for stop in result.unserved] == list(range(4 * room + 1, count + 1))
    assert result.selection_proved is (count == 14)
    _depot, *left_over = table(tmp_path / "unserved.csv")
    assert [(row["id"], "full" in row["reason"]) for row in left_over] == [(stop.id, True) for stop in result.unserved]
    assert fk.verify(stops, tmp_path, fleet=fleet(room), unserved="allow")
    assert "is missing" in fk.verify(stops, tmp_path, fleet=fleet(room)).faults[0]


def test_a_day_without_a_plan_names_the_key():
    result = fk.solve(orders(9), fleet=fleet(2))
    assert result.status == "infeasible"
    assert "unserved=allow" in notes(result)["infeasible"]


def test_each_stop_that_nobody_can_serve_has_its_own_reason():
    stops = orders(7)
    stops[1]["demand"], stops[2]["skills"], stops[3]["latest"] = 9, "crane", 1
    result = fk.solve(stops, fleet=fleet(3, skills="lift"), unserved="allow")
    reasons = [stop.reason for stop in result.unserved]
    assert [word in reason for word, reason in zip(("room", "needs crane", "in time"), reasons, strict=True)] == [
        True
    ] * 3


@pytest.mark.parametrize("count", [8, 30])
def test_a_stop_that_no_road_reaches_is_left_over(count):
    distances = fk.read(orders(count)).distances.copy()
    distances[:, 3] = np.inf
    instance = fk.Instance.from_matrix(distances)
    with pytest.raises(fk.InputError, match="unserved=allow"):
        fk.solve(instance, vehicles=3)
    (stop,) = fk.solve(instance, vehicles=3, unserved="allow", time_limit=1).unserved
    assert (stop.customer, "cannot be driven" in stop.reason) == (3, True)


def test_a_stop_of_an_absent_driver_says_so():
    stops = orders(7)
    stops[1]["vehicle"] = "Bram"
    (stop,) = fk.solve(stops, fleet=fleet(3), absent=["Bram"], unserved="allow").unserved
    assert stop.reason == "It is tied to Bram, who is not at work."


def test_too_many_stops_that_must_be_served_are_proved_impossible():
    stops = [stop | {"priority": "must"} if "demand" in stop else stop for stop in orders(40)]
    result = fk.solve(stops, fleet=fleet(9), unserved="allow")
    assert (result.status, result.selection_proved) == ("infeasible", True)
    assert "must" in notes(result)["infeasible"]


def test_a_rule_sees_the_numbers_of_the_file():
    stops = orders(8)
    stops[1]["demand"] = 99
    result = fk.solve(stops, vehicles=2, capacity=9, unserved="allow", rules={"max_stops": {"stops": 3}})
    assert sorted(map(len, held(result).values())) == [3, 3]
    assert result.unserved[0].customer == 1


@pytest.mark.parametrize("count", [10, 70])
def test_on_a_light_day_those_who_have_carried_least_drive(count):
    vans = [van | {"carried": carried} for van, carried in zip(fleet(count // 2), (30, 10, 40, 20), strict=True)]
    result = fk.solve(orders(count), fleet=vans, vehicles="auto", time_limit=2)
    assert (list(held(result)), result.idle, result.selection_proved) == (["Bram", "Dina"], ["Ada", "Chen"], True)
    assert fk.verify(orders(count), result, fleet=vans, vehicles="auto")
    assert not fk.verify(orders(count), result, fleet=vans)


def test_auto_needs_no_fleet():
    result = fk.solve(orders(60), capacity=13, vehicles="auto", time_limit=2)
    assert (result.vehicles, result.idle, result.selection_proved) == (5, [], True)


def test_a_plan_is_its_own_baseline_without_a_change(evening):
    again = fk.solve(orders(12), fleet=fleet(4), budget="120%", baseline=evening, seed=5)
    assert held(again) == held(evening)
    assert (again.moves, again.baseline.faults, again.baseline.changes, again.baseline.reprint) == (0, [], [], [])
    assert (again.baseline.objective, again.baseline.total_travel) == (evening.objective, evening.total_travel)
    assert again.baseline.workloads == [route.workload for route in evening.routes]


@pytest.mark.parametrize("keys", [{"fleet": fleet(4)}, {"vehicles": 4, "capacity": 4}], ids=["fleet", "no fleet"])
def test_drivers_keep_their_routes_and_their_direction(evening, keys):
    swapped = dict(zip(DRIVERS[::-1], (ids[::-1] for ids in held(evening).values()), strict=True))
    rows = [{"vehicle": name, "id": stop} for name, ids in swapped.items() for stop in ids]
    assert held(fk.solve(orders(12), budget="120%", baseline=rows, **keys)) == swapped


def test_a_poor_baseline_changes_no_optimum_and_has_its_faults_named(evening):
    rows = [{"vehicle": "Ada", "id": f"o{number}"} for number in (0, 5, 1, 7, 2, 2)]
    rows += [{"vehicle": "Bram", "id": stop} for stop in ("o3", "o8", "o4", "o9", "o99")]
    rows += [{"vehicle": "Zoe", "id": "o6"}, {"vehicle": None, "id": "o10"}]
    result = fk.solve(orders(12), fleet=fleet(4), budget="120%", baseline=rows)
    assert (result.status, result.objective) == ("optimal", evening.objective)
    faults = "\n".join(result.baseline.faults)
    for fault in (
        "'o99' is in the plan",
        "Zoe has no driver",
        "2 times",
        "is missing",
        "Chen is empty",
        "Bram is not TSP",
    ):
        assert fault in faults


def test_a_morning_in_the_runs_own_folder(evening, tmp_path):
    fk.solve(orders(12), fleet=fleet(6), baseline=evening, max_moves=0, output_dir=tmp_path)
    before = held(evening)
    stops = [stop for stop in orders(13) if stop["id"] != before["Ada"][0]]
    result = fk.solve(stops, fleet=fleet(6), baseline=tmp_path, max_moves=0, absent=["dina"], output_dir=tmp_path)
    assert (list(held(result)), result.moves, result.status) == (DRIVERS[:3], 0, "optimal")
    changes = {row["id"]: row for row in table(tmp_path / "changes.csv")}
    assert (changes["o12"]["change"], changes[before["Ada"][0]]["change"]) == ("new", "gone")
    assert {stop for stop, row in changes.items() if row["change"] == "moved"} == set(before["Dina"])
    assert any(row["change"] == "retimed" for row in changes.values())
    assert result.baseline.reprint == [name for name, ids in held(result).items() if ids != before[name]]
    assert "Take back those of Dina" in notes(result)["reprint"]


@pytest.mark.slow
@pytest.mark.parametrize("count", [12, 80])
def test_too_few_moves_are_told_how_many_would_do(count):
    rows = [{"vehicle": DRIVERS[n % 4 if n > 3 else 0], "id": f"o{n}"} for n in range(count)]
    keys = {"fleet": fleet(count // 4), "baseline": rows, "time_limit": 3}
    result = fk.solve(orders(count), max_moves=2, **keys)
    assert not result.routes
    assert re.search(r"About 3 moves", " ".join(result.notes))
    enough = fk.solve(orders(count), max_moves=3, **keys)
    assert enough.moves == 3
    assert "above the max_moves of 2" in fk.verify(orders(count), enough, max_moves=2, **keys).faults[0]


def test_a_large_plan_spends_its_moves_on_fairness():
    start = fk.solve(orders(120), fleet=fleet(40), budget="100%", time_limit=1)
    result = fk.solve(orders(120), fleet=fleet(40), baseline=start, max_moves=6, budget="120%", time_limit=2)
    moved = sum(len(set(ids) - set(held(result)[name])) for name, ids in held(start).items())
    assert 0 < moved == result.moves <= 6
    assert result.objective < start.objective


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"max_moves": 3}, "baseline=PATH"),
        ({"absent": ["Ada"]}, "fleet=FILE"),
        ({"absent": ["Adda"], "fleet": fleet(9)}, "Did you mean"),
        ({"absent": DRIVERS, "fleet": fleet(9)}, "Every vehicle is absent"),
        ({"baseline": "no such folder"}, "The baseline cannot be used"),
        ({"baseline": [{"vehicle": "Zoe", "id": "o1"}], "max_moves": 1, "fleet": fleet(9)}, "would limit nothing"),
        ({"baseline": [[1], [2], [3]], "max_moves": 1, "vehicles": 2}, r"absent=\[3\]"),
        ({"baseline": [[1]], "max_moves": -1}, "max_moves is -1"),
        ({"baseline": [[77]]}, "none of today's stops"),
        ({"vehicles": "some"}, "vehicles=auto"),
    ],
)
def test_bad_keys_are_refused_with_their_cure(keys, message):
    with pytest.raises(fk.InputError, match=message):
        fk.solve(orders(6), **keys)


def test_the_command_takes_names_with_spaces(tmp_path):
    (tmp_path / "vans.csv").write_text("name,capacity\nAnn Lee,90\nBo,90\nZoë,90\nDee,90\n", encoding="utf-8")
    run(
        "instance=bakery",
        "fleet=vans.csv",
        "absent=[Ann",
        "Lee,",
        "Zoë]",
        "output_dir=out",
        "report=false",
        cwd=tmp_path,
    )
    assert [route["vehicle"] for route in stored(tmp_path / "out")["routes"]] == ["Bo", "Dee"]
