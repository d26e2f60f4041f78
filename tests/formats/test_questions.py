"""A column that could change the plan is understood, or asked about."""

import pickle
import re
from datetime import date
from pathlib import Path

import openpyxl
import pytest
import yaml
from command import run
from exports import said, stops, table, understood, vans, windows

import fairvrp_kit as fk
from fairvrp_kit.formats.tables import vocabulary
from fairvrp_kit.formats.tables.cells import dates
from fairvrp_kit.formats.tables.fleets.table import FleetTable
from fairvrp_kit.formats.tables.stops.table import StopTable


def asked(source, **keys):
    with pytest.raises(fk.QuestionError) as error:
        fk.read(source, **keys)
    return error.value


def offered(question):
    return [use for answer in question.answers for use in answer.columns.values()]


@pytest.mark.parametrize(
    ("column", "keys", "use"),
    [
        ({"Tila": ["Avoin", "Valmis", "Avoin"]}, {}, "skip if Valmis"),
        ({"Status": ["Pending", "Failed", "Pending"]}, {}, "skip if Failed"),
        ({"Job type": ["Repair", "Service", "Service"]}, {}, "skip if Repair"),
        ({"Length": [30, 45, 60]}, {}, "service"),
        ({"Packing": ["Done", "Done", "Pending"]}, {}, "skip if Done"),
        ({"Notes": ["Ring twice", "Cancelled", "Dog"]}, {}, "skip if Cancelled"),
        ({"Ship date": ["2027-05-04", "2027-05-05", "2027-05-04"]}, {}, "only if 2027-05-05"),
        ({"Ship date": ["4.5.2027", "5.5.2027", "4.5.2027"]}, {}, "only if tomorrow"),
        ({"Jour": ["lundi", "mardi", "lundi"]}, {}, "only if mardi"),
        ({"When": ["9:00", "11:30", "14:00"]}, {}, "appointment"),
        ({"Suljettu": ["12:00-13:00", "12:30-14:00", None]}, {}, "window"),
        ({"Other": ["45.712, 4.801", "45.733, 4.822", "45.701, 4.853"]}, {}, "pickup position"),
        ({"Customer lat": [45.712, 45.733, 45.701]}, {}, "pickup lat"),
        ({"Palautus": [5, 0, 7]}, {"capacity": 9}, "pickup"),
        ({"Carers needed": [2, 1, 1], "service": [5, 5, 5]}, {}, "none"),
        ({"Priority": [1, 3, 5]}, {"unserved": "allow"}, "rank"),
    ],
)
def test_a_column_that_could_change_the_plan_is_asked_about(column, keys, use):
    (question,) = asked(stops(**column), **keys).questions
    assert (question.table, question.header) == ("stops", next(iter(column)))
    assert use in offered(question)
    assert fk.read(stops(**column), columns=question.answers[-1].columns, **keys).customers == 3


@pytest.mark.parametrize(
    "column",
    [
        {"Huomautus": ["Soita ovikelloa kaksi kertaa", None, "Jätä paketti takaovelle kiitos"]},
        {"Viite": ["A-1001", "A-1002", "B-1003"]},
        {"Tilaus": [100231, 100488, 100502]},
        {"Hinta": ["12.50", "99.95", "12.50"]},
        {"Summa": ["€5", "€5", "€7"]},
        {"State": ["OH", "OH", "IN"]},
        {"City": ["Lyon", "Lyon", "Bron"]},
        {"Payment": ["cash", "card", "cash"]},
        {"Order date": ["2027-05-01", "2027-05-02", "2027-05-02"]},
        {"Tila": ["Avoin"] * 3},
        {"Parcels": [5, 0, 7]},
        {"Priority": [1, 3, 5]},
    ],
    ids=lambda column: next(iter(column)),
)
def test_free_text_references_and_prices_pass(column):
    instance = fk.read(stops(**column), capacity=9)
    assert (instance.customers, instance.demands.tolist()) == (3, [0, 2, 3, 4])


def test_of_two_quantities_beside_a_capacity_the_user_chooses():
    rows = table("name,lat,lon,Qty,Weight | Depot,@Depot,, | Inn,@Inn,1,30 | Mill,@Mill,2,40")
    (question,) = asked(rows, capacity=90).questions
    assert fk.read(rows, capacity=90, columns=question.answers[0].columns).demands.tolist() == [0, 30, 40]
    assert fk.read(rows, fleet=vans(**{"Max weight": [50, 50]})).further_demands["weight"].tolist() == [0, 30, 40]


def test_both_tables_are_asked_about_at_once_and_answers_keep_to_their_own():
    source, fleet = stops(Kind=["a", "b", "a"], Start=["n", "y", "n"]), vans(Start=["8:00", "9:00"], Kerroin=[0.8, 1])
    error = pickle.loads(pickle.dumps(asked(source, fleet=fleet)))
    assert [(each.table, each.header) for each in error.questions] == [
        ("stops", "Kind"),
        ("stops", "Start"),
        ("fleet", "Kerroin"),
    ]
    columns = {key: use for question in error.questions for key, use in question.answers[-1].columns.items()}
    instance = fk.read(source, fleet=fleet, columns=columns)
    assert [vehicle.earliest for vehicle in instance.fleet] == [480, 540]
    uses = {(each.table, each.header): each.use for each in instance.reading.uses}
    assert (uses["stops", "demand"], uses["stops", "Start"], uses["fleet", "Start"]) == ("demand", "", "earliest")


def test_the_message_is_a_file_that_serves_tomorrow_too(tmp_path):
    header = "name,x,y,Tila: #1,No\nDepot,0,0,,\n"
    (tmp_path / "today.csv").write_text(header + "Inn,1,0,No,a\nMill,2,0,Ok?,b\nQuay,3,0,No,c\n")
    (tmp_path / "tomorrow.csv").write_text(header + "Farm,1,0,Ok?,a\nYard,2,0,No,b\nPier,3,0,Uusi,c\n")
    lines = run("instance=today.csv", cwd=tmp_path, status=2).stderr.partition("\n\n")[2]
    (file := tmp_path / "columns.yaml").write_text(lines)
    assert len(asked(tmp_path / "today.csv", columns=file).questions) == 1
    file.write_text(re.sub(r"(?m):$", ": skip if No", lines))
    assert fk.read(tmp_path / "tomorrow.csv", columns=file).names == ("Depot", "Farm", "Pier")
    assert "Farm" in run("instance=tomorrow.csv", "columns=columns.yaml", "report=false", cwd=tmp_path).stdout


@pytest.fixture
def fourth_of_may(monkeypatch):
    monkeypatch.setattr(dates, "date", type("Clock", (), {"today": lambda: date(2027, 5, 4)}))


@pytest.mark.usefixtures("fourth_of_may")
@pytest.mark.parametrize(
    ("cells", "day", "planned"),
    [
        (["2027-05-04", "2027-05-05", "2027-05-04"], "today", "Inn Quay"),
        (["2027-05-04", "2027-05-05", None], "tomorrow", "Mill Quay"),
        (["03/05/2027", "04/05/2027", "05/05/2027"], "today", "Mill"),
        (["05/03/2027", "05/04/2027", "05/05/2027"], "today", "Mill"),
        (["Today", "Tomorrow", "Today"], "tomorrow", "Mill"),
        (["1/11/2027", "11/1/2027", "1/11/2027"], "11/1/2027", "Mill"),
        ([None] * 3, "tomorrow", "Inn Mill Quay"),
        ([None] * 3, "2027-05-04", "Inn Mill Quay"),
    ],
)
def test_one_answer_on_dates_serves_on_any_day(cells, day, planned):
    assert fk.read(stops(Date=cells), columns={"Date": f"only if {day}"}).names == ("Depot", *planned.split())


@pytest.mark.usefixtures("fourth_of_may")
@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["2027-05-03", "2027-05-05", "2027-05-05"], "No stop is left"),
        (["04/04/2027", "05/04/2027", "06/04/2027"], "No stop is left"),
        (["04/05/2027", "05/04/2027", "05/04/2027"], "may each be today"),
    ],
)
def test_no_other_day_is_taken_for_today(cells, message):
    with pytest.raises(fk.InputError, match=message):
        fk.read(stops(Date=cells), columns={"Date": "only if today"})


@pytest.mark.parametrize(("text", "message"), [("- a", "which header is which"), ("a: [", "cannot be read")])
def test_a_columns_file_that_is_none_is_refused(text, message, tmp_path):
    (file := tmp_path / "columns.yaml").write_text(text)
    with pytest.raises(fk.InputError, match=message):
        fk.read(stops(), columns=file)


@pytest.mark.parametrize(("use", "weights"), [("rank", [5, 3, 1]), ("priority", [1, 3, 5])])
def test_priorities_run_the_way_that_the_user_says(use, weights):
    assert fk.read(stops(Prio=[1, 3, 5]), unserved="allow", columns={"Prio": use}).priorities.tolist() == [0, *weights]


@pytest.mark.parametrize(
    "column",
    [
        {"Status": ["Pending", "Delivered", "Pending"]},
        {"Estado": ["Pendiente", "Cancelado", None]},
        {"Completed": [False, True, False]},
        {"Active": ["Y", "N", "Y"]},
    ],
)
def test_rows_that_are_done_or_called_off_are_left_out_and_named(column):
    instance = fk.read(stops(**column))
    assert instance.names == ("Depot", "Inn", "Quay")
    assert "'Mill'. To plan them" in said(instance)
    assert fk.read(stops(**column), columns=dict.fromkeys(column)).customers == 3


def test_a_table_that_is_all_done_is_told_so():
    with pytest.raises(fk.InputError, match="No stop is left"):
        fk.read(stops(Status=["Delivered"] * 3))


@pytest.mark.parametrize(
    ("columns", "meant"),
    [
        ({"Lunch": "12:00-12:45"}, (45, 720, 720)),
        ({"Break start": "12:00", "Break end": "12:30"}, (30, 720, 720)),
        ({"Break start": "12:00", "Break end": "13:30", "Break": 30}, (30, 720, 780)),
        ({"Break from": "11:00", "Break to": "13:00", "Break (min)": 30}, (30, 660, 780)),
        ({"Pause": 30, "Break window": "11:00-13:00"}, (30, 660, 780)),
        ({"Lunch": "12:00-12:30", "Lunch length": 30}, (30, 720, 720)),
        ({"Pausenbeginn": "12:00", "Pausendauer": 20}, (20, 720, 720)),
    ],
)
def test_a_break_is_headed_as_people_head_it(columns, meant):
    (van,) = fk.read(stops(), fleet=[{"name": "Ada", "Shift": "8:00-17:00"} | columns]).fleet
    assert (van.break_, van.break_earliest, van.break_latest, van.earliest) == (*meant, 480)


@pytest.mark.parametrize("header", ["break after", "Pause nach", "Pausa dopo"])
def test_work_before_a_break_is_a_length_of_time(header):
    assert fk.read(stops(), fleet=[{"break": "30 min", header: "4:30"}]).fleet[0].break_after == 270


def test_finish_by_is_the_end_of_the_service():
    columns = {"service": [20, 45, 5], "Finish by": ["9:00", "10:00", None], "latest": [None, "9:00", "12:00"]}
    assert windows(understood(stops(**columns))) == [[(None, 520)], [(None, 540)], [(None, 720)]]


def test_a_table_without_a_depot_is_told_so_or_asked():
    with pytest.raises(fk.InputError, match=r"has no depot.*Add a row"):
        fk.read(stops()[1:])
    visits = stops(demand=[0, 0, 0], service=[10, 20, 30])[1:]
    (question,) = asked(visits).questions
    assert fk.read(visits, columns=question.answers[0].columns).names == ("Inn", "Mill", "Quay")


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (b"%PDF-1.7", "a PDF"),
        (b"<html><table>", "a web page"),
        (b'<?xml version="1.0"?><kml>', "KML"),
        (b'{"type": "FeatureCollection"}', "GeoJSON"),
        (b'{"vehicles": [], "visits": []}', "no jobs"),
        (b"PK\x03\x04" + bytes(26) + b"mimetypeapplication", "OpenDocument"),
    ],
)
def test_a_file_of_another_kind_is_named(content, kind, tmp_path):
    (path := tmp_path / "stops.xls").write_bytes(content)
    with pytest.raises(fk.InputError, match=kind):
        fk.read(path)


def test_excels_escapes_are_decoded(tmp_path):
    book = openpyxl.Workbook()
    for row in (["name", "x", "y_x000D_"], ["Depot", 0, 0], ["Old_x000D_\nMill", 1, "2_x000D_"]):
        book.active.append(row)
    book.save(tmp_path / "stops.xlsx")
    instance = fk.read(tmp_path / "stops.xlsx")
    assert (instance.names[1], instance.coordinates[1].tolist()) == ("Old\nMill", [1, 2])


def test_every_meaning_is_one_that_english_has():
    files = Path(vocabulary.__file__).with_name("words").glob("*.yaml")
    languages = {file.stem: set(yaml.load(file.read_bytes(), yaml.BaseLoader)) for file in files}
    rules = (*StopTable.rules, *FleetTable.rules)
    in_rules = {meaning for rule in rules for meaning in re.findall(r"\w+", f"{rule.wanted} {rule.beside}")}
    assert set(languages) == {"en", "es", "pt", "fr", "de", "nl", "it"}
    assert in_rules.union(*languages.values()) - languages["en"] == {"unknown"}
