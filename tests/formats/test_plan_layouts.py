"""A plan in a spreadsheet is read whole, whichever way it is laid out, or is refused."""

import openpyxl
import pytest
from exports import understood
from handouts import LUNCH, town

import fairvrp_kit as fk
from fairvrp_kit.formats.results.plans import read_plan
from formats.test_plans import NAMED, NUMERIC_IDS, WITH_IDS, read

MEANT = [[1, 2, 3], [5, 4]]


@pytest.mark.parametrize(
    ("text", "stops"),
    [
        ("Ada,Bram|Oak,Fir|Ash,Elm|Yew,", NAMED),
        ("Monday|No.,Ada,Bram|0,Depot,Depot|1,Oak,Fir|2,Ash,Elm|3,Yew,Depot|4,Depot,", NAMED),
        ("Ada,,Bram,|8:00,Oak,8:10,Fir|9:00,Ash,9:10,Elm|10:00,Yew,,", NAMED),
        ("Ada,Bram|2,6|3,5|4,", NUMERIC_IDS),
        ("Ada,Oak,Ash,Yew|Bram,Fir,Elm", NAMED),
        ("Driver,Stop 1,Stop 2,Stop 3,km|Ada,K10,K20,K30,31|Bram,K50,K40,,2", WITH_IDS),
        ("Route,Driver,1,2,3,4,5|1,Ada,Depot,Oak,Ash,Yew,Depot|2,Bram,Depot,Fir,Elm,Depot,", NAMED),
        ("Driver,Stop 1,Stop 2,Stop 3|Ada,2,3,4|Bram,6,5,", NUMERIC_IDS),
        ("Van,Tour|Ada,K00 - K10 - K20 - K30 - K00|Bram,K00 - K50 - K40 - K00", WITH_IDS),
        ('Fahrer;Kunden;km|Ada;"Oak, Ash, Yew";31,5|Bram;"Fir, Elm";12', NAMED),
        ("Driver,Stops,Count|Ada,2 > 3 > 4,3|Bram,6 > 5,2", NUMERIC_IDS),
        ("Driver,From,To|Ada,Depot,Oak|Ada,Oak,Ash|Ada,Ash,Yew|Bram,Depot,Fir|Bram,Fir,Elm", NAMED),
        ("```csv|Ada,Bram|Oak,Fir|Ash,Elm|Yew,|```", NAMED),
    ],
    ids=range(13),
)
def test_every_layout_gives_the_same_plan(text, stops, tmp_path):
    plan = read(text, stops, tmp_path)
    assert (plan.routes, plan.gone) == (MEANT, [])


@pytest.mark.parametrize(
    "text", ["Ada,Bram|Oak,Fir|Pine,Elm", "Ada,Oak,Pine|Bram,Fir,Elm", "Ada,Oak>Pine|Bram,Fir>Elm"]
)
def test_a_stop_that_is_gone_is_named_in_any_layout(text, tmp_path):
    plan = read(text, NAMED, tmp_path)
    assert (plan.routes, plan.gone) == ([[1], [5, 4]], ["'Pine'"])


def test_a_driver_whose_column_is_empty_is_idle(tmp_path):
    assert read("Ada,Bram|,Fir|,Elm", NAMED, tmp_path).routes == [[], [5, 4]]


def test_calls_at_the_depot_are_passed_over_where_there_are_trips(tmp_path):
    (path := tmp_path / "plan.csv").write_text("Ada,Oak,Depot,Ash,Yew\nBram,Fir,Elm\n")
    instance = fk.read(NAMED, fleet=[fk.Vehicle("Ada", max_trips=2), fk.Vehicle("Bram")])
    assert read_plan(path, instance, ("Ada", "Bram"), numbered=True).routes == MEANT


@pytest.mark.parametrize("fleet", [None, [fk.Vehicle("Ada"), fk.Vehicle("Bram")]], ids=["no fleet", "fleet"])
def test_the_key_max_trips_allows_such_calls_too(fleet, tmp_path):
    (path := tmp_path / "plan.csv").write_text("Ada,Oak,Depot,Ash,Yew\nBram,Fir,Elm\n")
    stops = [stop | {"demand": int(stop["name"] != "Depot")} for stop in NAMED]
    keys = {"fleet": fleet, "capacity": 2, "max_trips": 2, "budget": "200%"}
    assert fk.verify(stops, path, **keys).workloads.keys() == {"Ada", "Bram"}
    assert understood(stops, baseline=str(path), **keys).customers == 5


def test_a_table_in_markdown_is_a_plan(tmp_path):
    rows = "```", "| Ada | Bram |", "|:----|------|", "| Oak | Fir |", "| Ash | Elm |", "| Yew | |", "```"
    (path := tmp_path / "plan.md").write_text("\n".join(rows))
    plan = read_plan(path, fk.read(NAMED), ("Ada", "Bram"), numbered=True)
    assert (plan.routes, plan.gone) == (MEANT, [])


def test_a_plan_that_would_be_read_in_part_is_refused(tmp_path):
    with pytest.raises(fk.InputError, match="'Fir' stands apart"):
        read("Driver,Stop,Driver,Stop|Ada,Oak,Bram,Fir|Ada,Ash,Bram,Elm|Ada,Yew,,", NAMED, tmp_path)


def from_sheets(folder, **sheets):
    book = openpyxl.Workbook()
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for row in text.split("|"):
            sheet.append(row.split(","))
    book.save(folder / "plan.xlsx")
    return read_plan(folder / "plan.xlsx", fk.read(NAMED), ("Ada", "Bram"), numbered=True).routes


@pytest.mark.parametrize(
    "sheets",
    [
        {"Ada": "No.,Stop|1,Oak|2,Ash|3,Yew", "Bram": "Fir|Elm"},
        {"Stops": "name,x|Oak,1|Ash,2|Yew,3|Elm,4|Fir,5", "bram": "Bram's day|Shop|Fir|Elm", "Ada": "Oak|Ash|Yew"},
        {"One": "Driver,Stop|Ada,Oak|Ada,Ash|Ada,Yew", "Two": "Driver,Stop|Bram,Fir|Bram,Elm"},
        {"Ada": "Oak|Ash|Yew", "All": "Driver,Stop|Ada,Oak|Ada,Ash|Ada,Yew|Bram,Fir|Bram,Elm"},
    ],
    ids=range(4),
)
def test_all_sheets_are_read(sheets, tmp_path):
    assert from_sheets(tmp_path, **sheets) == MEANT


def test_two_plans_in_one_workbook_are_refused(tmp_path):
    with pytest.raises(fk.InputError, match="sheets 'Monday' and 'Tuesday'"):
        from_sheets(tmp_path, Monday="Driver,Stop|Ada,Oak|Bram,Ash", Tuesday="Driver,Stop|Ada,Ash|Bram,Yew")


@pytest.mark.parametrize("names", [["Ada / day", "Bram"], ["Ada"], None])
def test_our_own_workbook_is_a_plan(names, tmp_path):
    fleet = names and [{"name": name, "earliest": "8:00"} | LUNCH for name in names]
    keys = {"fleet": fleet, "vehicles": None if names else 2, "speed": "30km/h"}
    result = fk.solve(town(6), output_dir=tmp_path, threads=1, **keys)
    verdict = fk.verify(town(6), tmp_path / "routes.xlsx", **keys)
    assert (verdict.faults, verdict.objective) == ([], result.objective)
