"""Plans are read back by their stops' ids and names, and agree with other programs."""

import csv
import json

import openpyxl
import pytest
import pyvrp
from pyvrp.cli import write_solution
from pyvrp.stop import MaxIterations
from reference import DATA, needs_data

import fairvrp_kit as fk
from fairvrp_kit.formats.results.exports import format_csv
from fairvrp_kit.formats.results.plans import read_plan

PLACES = {"Depot": (0, 0), "Oak": (1, 9), "Ash": (6, 7), "Yew": (8, 1), "Elm": (-7, 2), "Fir": (-5, -6)}
NAMED = [{"name": name, "x": x, "y": y} for name, (x, y) in PLACES.items()]
WITH_IDS = [stop | {"Code": f"K{index}0"} for index, stop in enumerate(NAMED)]
NUMERIC_IDS = [stop | {"id": index + 1} for index, stop in enumerate(NAMED)]
FLEET = [{"name": "Ada"}, {"name": "Bram"}]
KEYS = {"fleet": FLEET, "report": False}


def read(text, stops, folder, vehicles=("Ada", "Bram")):
    (folder / "plan.csv").write_text(text.replace("|", "\n"))
    return read_plan(folder / "plan.csv", fk.read(stops), vehicles, numbered=True)


@pytest.fixture(scope="module", params=[NAMED, WITH_IDS, NUMERIC_IDS], ids=["names", "ids", "numeric ids"])
def solved(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("plan")
    return request.param, fk.solve(request.param, output_dir=folder, **KEYS), folder


def test_a_route_has_the_ids_of_its_stops(solved):
    stops, _, folder = solved
    for route in json.loads((folder / "result.json").read_text())["routes"]:
        ids = [str(stops[stop].get("Code", stops[stop].get("id"))) for stop in route["customers"]]
        assert route.get("ids") == (None if stops is NAMED else ids)


@pytest.mark.parametrize("file", ["result.json", "routes.csv", "."])
def test_a_plan_outlives_changes_to_the_rows_of_its_stops(solved, file):
    (depot, oak, *rest), result, folder = solved
    verdict = fk.verify([depot, *rest, oak], folder / file, **KEYS)
    assert (verdict.faults, verdict.objective) == ([], result.objective)
    pine = oak | dict.fromkeys(oak.keys() - {"x", "y"}, "Pine")
    gone, missing = fk.verify([depot, *rest, pine], folder / file, **KEYS).faults
    assert gone.startswith("'Oak'")
    assert gone.endswith("is in the plan, but not among the stops")
    assert missing == "'Pine' is missing"


@pytest.mark.parametrize("file", ["result.json", "routes.csv"])
def test_an_id_goes_before_a_name(file, tmp_path):
    alike = [WITH_IDS[0], *(stop | {"name": "Shop"} for stop in WITH_IDS[1:])]
    result = fk.solve(alike, output_dir=tmp_path, **KEYS)
    assert fk.verify(WITH_IDS[:1] + WITH_IDS[:0:-1], tmp_path / file, **KEYS).objective == result.objective
    assert fk.verify(alike[:1] + alike[2:], tmp_path / file, **KEYS).faults == [
        "'Shop' (id K10) is in the plan, but not among the stops"
    ]


@pytest.mark.parametrize(
    ("text", "stops"),
    [
        ("Driver,Stop|Ada,Oak|Ada,Ash|Ada,Yew|Bram,Fir|Bram,Elm", NAMED),
        ("Monday||Customer;Driver name|oak;ADA|Ash;Ada|Yew;Ada|Fir;Bram|Elm;Bram", WITH_IDS),
        ("Vehicle,Name|Ada,Depot|Ada,Oak|Ada,Ash|Ada,Yew|Ada,Depot|Bram,Fir|Bram,Elm|Bram,Depot", NAMED),
        ("vehicle,id|Ada,K10|Ada,K20|Ada,K30|Bram,K50|Bram,K40", WITH_IDS),
        ("vehicle,id|Ada,Oak|Ada,Ash|Ada,Yew|Bram,Fir|Bram,Elm", NAMED),
        ("Driver,Stop|Ada,2|Ada,3|Ada,4|Bram,6|Bram,5", NUMERIC_IDS),
        ("vehicle,customer|Ada,1|Ada,2|Ada,3|Bram,5|Bram,4", NUMERIC_IDS),
        ("Driver,Stop,Customer|Ada,3,Yew|Ada,1,Oak|Ada,2,Ash|Bram,1,Fir|Bram,2,Elm", NUMERIC_IDS),
        ("Driver,Stop|Ada,Oak|,Ash|,Yew|Bram,|,Fir|,Elm", NAMED),
        ("Name,Stop|Ada,Oak|Ada,Ash|Ada,Yew|Bram,Fir|Bram,Elm", NAMED),
        ("Route,Shop|Ada,Oak|Ada,Ash|Ada,Yew|Bram,Fir|Bram,Elm", NAMED),
        ("Chauffeur,Klant|Ada,Oak|Ada,Ash|Ada,Yew|Bram,Fir|Bram,Elm", NAMED),
        ("Ada,Oak|Ada,Ash|Ada,Yew|Bram,Fir|Bram,Elm", NAMED),
        ("Route,Stop|1,Ada|1,Oak|1,Ash|1,Yew|2,Fir|2,Elm", [NAMED[0] | {"name": "Ada", "type": "depot"}, *NAMED[1:]]),
    ],
    ids=range(14),
)
def test_a_hand_made_table_is_read(text, stops, tmp_path):
    plan = read(text, stops, tmp_path)
    assert (plan.routes, plan.gone) == ([[1, 2, 3], [5, 4]], [])


def test_each_guess_about_a_label_is_said(tmp_path):
    plan = read("vehicle,id,name|Ada,K10,Ash|Bram,K30,Yew", WITH_IDS, tmp_path)
    assert (plan.routes, "The id is taken" in plan.notes[0]) == ([[1], [3]], True)
    plan = read("vehicle,id,name|Ada,Z1,Ash|Bram,Z2,Yew", WITH_IDS, tmp_path)
    assert plan.routes == [[2], [3]]
    assert plan.notes == ["No stop has any of the plan's ids, so they are matched by name."]
    plan = read("vehicle,customer,name|Ada,4,Eik|Bram,1,Es", NAMED, tmp_path)
    assert (plan.routes, plan.gone) == ([[], []], ["'Eik'", "'Es'"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Driver,Stop|Ada,Shop", "2 stops are called 'Shop'"),
        ("Driver,Stop|Ada,Yew|Ada,Elm|,Fir", "line 4: the stop has no vehicle"),
        ("Driver,Stop|Ada,Yew|Brams,Elm", "line 3: there is no vehicle 'Brams'"),
        ("Driver,Stop|Ada,Paris|Bram,Rome", "is no plan of these stops"),
        ("Driver,Stop", "there are no stops"),
    ],
    ids=range(5),
)
def test_a_table_that_is_unclear_is_refused(text, message, tmp_path):
    stops = [stop | {"name": "Shop"} if stop["name"] in ("Oak", "Ash") else stop for stop in WITH_IDS]
    with pytest.raises(fk.InputError, match=message):
        read(text, stops, tmp_path)


def test_drivers_need_no_fleet_and_a_call_at_the_depot_is_not_overlooked(tmp_path):
    (path := tmp_path / "plan.txt").write_text("Driver,Stop\nAda,Oak\nAda,Ash\nAda,Yew\nBram,Fir\nBram,Elm\n")
    verdict = fk.verify(NAMED, path)
    assert (verdict.faults, verdict.workloads) == ([], fk.verify(NAMED, path, **KEYS).workloads)
    path.write_text(path.read_text().replace("Ada,Ash", "Ada,Depot\nAda,Ash"))
    with pytest.raises(fk.InputError, match="line 3: Ada calls at a depot between two stops"):
        fk.verify(NAMED, path)


def test_a_result_whose_numbers_were_edited_is_judged_by_them(solved):
    stops, result, _ = solved
    edited = result.to_dict()
    first, second = (route["customers"] for route in edited["routes"])
    first[0] = second[0]
    assert f"{stops[second[0]]['name']!r} is visited 2 times" in fk.verify(stops, edited, **KEYS).faults


@needs_data
@pytest.mark.parametrize("name", ["v_driver", "v_depot", "v_custname"])
def test_the_planners_own_tables_pass(name):
    folder = DATA / "exports" / "plans"
    keys = {"fleet": folder / "fleet.csv", "balance": "duration", "speed": "30km/h"}
    verdict = fk.verify(folder / "stops.csv", folder / f"{name}.csv", **keys)
    assert (verdict.faults, verdict.objective) == ([], pytest.approx(27.867, abs=0.001))


def section(name, values):
    return f"{name}_SECTION\n" + "".join(f"{number} {value}\n" for number, value in enumerate(values, start=1))


@pytest.fixture
def three_depots(tmp_path):
    """The first and the third vehicle are of no use."""
    (path := tmp_path / "depots.vrp").write_text(
        "NAME : depots\nTYPE : MDVRP\nDIMENSION : 7\nVEHICLES : 4\nEDGE_WEIGHT_TYPE : EUC_2D\n"
        + section("NODE_COORD", ["900 900", "0 0", "200 0", "0 30", "40 30", "200 -60", "280 -60"])
        + section("DEMAND", [0, 0, 0, 2, 2, 3, 3])
        + section("CAPACITY", [9, 4, 1, 6])
        + section("VEHICLES_DEPOT", [1, 2, 3, 3])
        + "DEPOT_SECTION\n1\n2\n3\nEOF\n"
    )
    return path


def test_pyvrp_reads_our_plan_with_several_depots_and_idle_vehicles(three_depots, tmp_path):
    result = fk.solve(three_depots, output_dir=tmp_path, report=False)
    theirs = pyvrp.read_solution(tmp_path / "solution.sol", pyvrp.read(three_depots, round_func="round"))
    assert [route.vehicle for route in result.routes] == ["2", "4"]
    assert theirs.is_feasible()
    assert [route.distance() for route in theirs.routes()] == [120, 240]
    assert fk.verify(three_depots, tmp_path / "solution.sol").workloads == {"2": 120, "4": 240}


def test_we_read_pyvrps_plan_and_that_of_earlier_releases(three_depots, tmp_path):
    data = pyvrp.read(three_depots, round_func="exact")
    write_solution(tmp_path / "theirs.sol", data, pyvrp.solve(data, MaxIterations(20), display=False))
    (tmp_path / "earlier.sol").write_text("Route #2: 1 2\nRoute #4: 3 4\nCost 360\n")
    for name in ("theirs.sol", "earlier.sol"):
        verdict = fk.verify(three_depots, tmp_path / name)
        assert (verdict.faults, verdict.workloads) == ([], {"2": 120, "4": 240})


def test_a_negative_number_stays_a_number_and_a_formula_does_not_run():
    cells = ["-18", "-2.5", "-2,5", "-1+2", "-A1", "+31612345678", " =1"]
    (written,) = csv.reader(format_csv(cells, []).splitlines())
    assert written == [*cells[:3], *(f"'{cell}" for cell in cells[3:])]


def test_sheet_names_fit_excel_and_differ(tmp_path):
    vans = "\N{DELIVERY TRUCK}" * 20
    fk.solve(NAMED, fleet=[{"name": name} for name in (f"3 {vans}", f"{vans}a", f"{vans}b")], output_dir=tmp_path)
    titles = openpyxl.load_workbook(tmp_path / "routes.xlsx").sheetnames
    assert titles == [f"3 {vans[:14]}", vans[:15], f"4 {vans[:14]}"]
