"""Trips, pairs, setup and several breaks in what is handed out."""

import csv
import json

import pytest
from openpyxl import load_workbook

import fairvrp_kit as fk
from fairvrp_kit.formats.results.sheet_files import sheet_file
from fairvrp_kit.report import tables

# All lie on one road. The inn's window puts it first, and the mill's goods are released late.
STOPS = [
    {"name": "Depot", "x": 0, "y": 0, "earliest": "8:00"},
    {"name": "Inn", "x": 10, "y": 0, "demand": 4, "pickup": 3, "service": 30, "setup": 5, "latest": "8:10"},
    {"name": "Clinic", "x": 20, "y": 0, "type": "pickup", "pair": "B7", "pickup": 1, "service": 0, "latest": "9:00"},
    {"name": "Lab", "x": 15, "y": 0, "type": "delivery", "pair": "B7", "demand": 1, "service": 0},
    {"name": "Mill", "x": 30, "y": 0, "demand": 2, "service": 30, "release": "10:00"},
]
ADA = {"name": "Ada", "capacity": 4, "max_trips": 2, "reload": "15 min", "break": "10 min", "break after": "80 min"}
KEYS = {"fleet": [ADA], "speed": 1}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("trips")


@pytest.fixture(scope="module")
def result(folder):
    return fk.solve(STOPS, output_dir=folder, **KEYS)


def test_the_table_counts_the_trips_and_lists_every_break(result):
    header, (row,) = tables.driver_table(result)
    cells = dict(zip(header, row, strict=True))
    assert (cells["Trips"], len(cells["Break"].split(" and "))) == ("2", 2)
    assert tables.stops_in_order(result) == ["Inn > Clinic > Lab | Mill"]


def test_a_sheet_says_what_to_load_and_where_each_pickup_goes(result, folder, tab):
    page = tab.show(folder / sheet_file("Ada"), width=360)
    start, inn, clinic, lab, reload, mill, _ = (
        " ".join(text.split()) for text in page.locator("li:not(.break)").all_inner_texts()
    )
    assert "load 4 trip 1 of 2, stops 1\u20133" in start
    assert "setup 5 min" in inn
    assert "collect 1 goes to stop 3, Lab" in clinic
    assert "deliver 1 comes from stop 2, Clinic" in lab
    assert "B7" in lab
    assert "Reload at Depot unload 3 load 2 trip 2 of 2, stop 4 takes 15 min leave from 10:00" in reload
    assert mill.startswith("4 Mill")
    assert page.locator("li.break").count() == 2
    assert not tab.overflow()


def test_the_report_shows_reloading_and_setup(result, folder, tab):
    page = tab.show(folder / "report.html")
    assert page.locator("#timeline .row .reloading, #timeline .row .setup").count() == 2
    assert page.locator("#timeline .row .break").count() == 2
    assert "Reload at Depot" in page.locator("#stops-0").text_content()


def test_the_tables_have_each_trip(result, folder):
    rows = list(csv.DictReader((folder / "routes.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row["trip"] for row in rows] == ["1", "1", "1", "2"]
    assert rows[0]["later_breaks"]
    header, *cells = load_workbook(folder / "routes.xlsx")["Ada"].values
    rows = {row[0]: dict(zip(header, row, strict=True)) for row in cells}
    assert (rows["start"]["load"], rows["reload"]["unload"], rows["reload"]["load"]) == ("4", "3", "2")
    assert rows[2]["goes to"] == "stop 3, Lab"


@pytest.mark.parametrize("file", ["result.json", "routes.csv", "routes.xlsx", "solution.sol"])
def test_each_file_reads_back_as_the_same_plan(result, folder, file):
    assert fk.verify(STOPS, folder / file, **KEYS).faults == []
    again = fk.solve(STOPS, baseline=folder / file, max_moves=0, **KEYS)
    assert (again.routes, again.baseline.faults, again.baseline.changes) == (result.routes, [], [])


def test_a_tip_is_shown_apart_from_the_depot(tmp_path, tab):
    stops = [{"name": "Yard", "type": "depot"}, {"name": "Landfill", "type": "reload"}]
    stops += [{"name": f"Bin {number}", "pickup": 4} for number in range(2)]
    stops = [stop | {"lat": 52 + number / 100, "lon": 5 + number % 2 / 100} for number, stop in enumerate(stops)]
    fk.solve(stops, vehicles=1, capacity=4, output_dir=tmp_path)
    assert tab.show(tmp_path / "report.html").locator("#map .tip").get_attribute("title") == "Landfill"
    assert "Reload at Landfill" in tab.show(tmp_path / sheet_file("Route 1")).locator("li.reload").inner_text()
    features = json.loads((tmp_path / "routes.geojson").read_text())["features"]
    assert {"name": "Landfill", "reload": True} in [feature["properties"] for feature in features]
    assert fk.verify(stops, tmp_path / "routes.xlsx", vehicles=1, capacity=4)
