"""Which days a history counts, and whose totals it shows."""

import json
import shutil

import pytest

import fairvrp_kit as fk
from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.report.tables import totals_table
from fairvrp_kit.report.wording import conclusion

STOPS = [{"name": name, "x": x, "y": 0} for x, name in enumerate(["Depot", "Oak", "Ash", "Yew"])]
FLEET = [{"name": "Ada"}, {"name": "Bram"}]


def store(folder, work, **fields):
    """A day on which Ada drove so far."""
    route = {"vehicle": "Ada", "distance": work, "customers": [1, 2, 3], "names": ["Oak", "Ash", "Yew"]}
    folder.mkdir()
    (folder / "result.json").write_text(json.dumps({"routes": [route]} | fields))


def carried(history, stops=STOPS, fleet=FLEET, **keys):
    request = request_from_keys("solve", stops, fleet=fleet, history=history, **keys)
    return [vehicle.carried for vehicle in request.instance.fleet]


@pytest.mark.parametrize(
    ("names", "planned"),
    [
        (("a", "c", "b"), (1.0, 2.0, 3.0)),
        (("mon", "tue", "wed"), (1.0, 3.0, 2.0)),
        (("Friday", "Monday", "Tuesday"), (1.0, 2.0, 3.0)),
        (("2027-05-03", "2027-05-04", "2027-05-05"), (3.0, 2.0, 1.0)),
    ],
)
def test_a_day_that_is_planned_again_counts_neither_itself_nor_a_later_one(names, planned, tmp_path):
    for name, moment, work in zip(names, planned, (1, 10, 100), strict=True):
        store(tmp_path / name, work, first_planned=moment)
    assert carried(tmp_path, output_dir=tmp_path / names[1]) == [1, 0]


def test_the_tables_dates_come_first_and_a_date_counts_once(tmp_path):
    for name, work, day in (("a", 1000, 5), ("b", 100, 4), ("c", 10, 3), ("d", 10, 3), ("e", 1, 2)):
        store(tmp_path / name, work, date=f"0{day}/05/2027")
    assert carried(tmp_path, [stop | {"Date": "Tue 04/05/2027"} for stop in STOPS]) == [11, 0]


def test_the_first_day_of_a_week_needs_no_other_command(tmp_path):
    assert carried(tmp_path / "week", output_dir=tmp_path / "week/mon") == [0, 0]


def test_a_copy_of_a_day_counts_once(tmp_path):
    store(tmp_path / "mon", 7, seconds=1.25)
    shutil.copytree(tmp_path / "mon", tmp_path / "mon - Copy")
    assert carried(tmp_path) == [7, 0]


def test_a_folder_keeps_its_place_in_the_week(tmp_path):
    def plan(name):
        return fk.solve(STOPS, fleet=FLEET, history=tmp_path, output_dir=tmp_path / name, report=False)

    first, second, _ = plan("one"), plan("two"), plan("three")
    assert (plan("one").routes, plan("two").routes) == (first.routes, second.routes)
    verdict = fk.verify(STOPS, tmp_path / "two", fleet=FLEET, history=tmp_path)
    assert verdict.workloads == {route.vehicle: route.workload for route in second.routes}


@pytest.mark.parametrize("stored", [20, 0.5, 1])
@pytest.mark.parametrize("full", [40, 1])
def test_a_credit_does_not_depend_on_the_scale_of_the_shares(stored, full, tmp_path):
    store(tmp_path / "mon", 0, routes=[{"vehicle": "Ada", "distance": 30, "share": stored}], idle=["Chen"])
    fleet = [{"name": "Ada", "share": full / 2}, {"name": "Bram", "share": full}, {"name": "Chen", "share": full}]
    assert carried(tmp_path, fleet=fleet, absence="excused") == [30, 60, 0]


def test_those_at_home_have_their_totals_shown(tmp_path):
    work = {"Ada": 1, "Bram": 2, "Chen": 30, "Dina": 40, "Eli": 50}
    store(tmp_path / "mon", 0, routes=[{"vehicle": name, "distance": km} for name, km in work.items()])
    fleet = [*FLEET, {"name": "Chen", "optional": True}, {"name": "Dina"}]
    result = fk.solve(STOPS, fleet=fleet, absent="Dina", history=tmp_path)
    rows = [["Chen", "30", "idle", "30"], ["Dina", "40", "away", "40"], ["Eli", "50", "away", "50"]]
    assert totals_table(result).rows[2:] == rows
    assert "Chen (idle) 30, Dina (away) 40, Eli (away) 50" in conclusion(result)[0]
    assert "running totals of the 2 drivers out today" in conclusion(result)[-1]


def test_an_edited_day_is_refused_until_it_is_measured(tmp_path):
    keys = {"fleet": FLEET, "output_dir": tmp_path / "mon"}
    fk.solve(STOPS, **keys)
    (tmp_path / "mon/routes.csv").write_text("vehicle,name\nAda,Ash\nBram,Oak\nBram,Yew\n")
    with pytest.raises(fk.InputError, match=r"was edited.*max_moves=0"):
        carried(tmp_path)
    assert sorted(carried(tmp_path / "mon/result.json")) == [4, 6]
    fk.solve(STOPS, baseline=tmp_path / "mon", max_moves=0, **keys)
    assert carried(tmp_path) == [4, 6]


def test_a_load_includes_what_was_collected():
    stops = [STOPS[0], *(stop | {"demand": 1, "pickup": 3} for stop in STOPS[1:])]
    assert sum(carried(fk.solve(stops, fleet=FLEET), stops, balance="load")) == 12


def test_times_that_rest_on_no_speed_are_not_added_to_real_ones(tmp_path):
    then = {"config": {"balance": "distance", "speed": 1}, "units": {"time": "min"}}
    store(tmp_path / "mon", 0, routes=[{"vehicle": "Ada", "distance": 5, "duration": 5}], **then)
    with pytest.raises(fk.InputError, match=r"without a speed.*balance=distance"):
        carried(tmp_path, speed="30km/h")
    assert carried(tmp_path, speed="30km/h", balance="distance") == [5, 0]
