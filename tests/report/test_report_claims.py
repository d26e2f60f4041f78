"""What report.html claims about a plan, and about the lack of one, in Chromium."""

import csv
import re
from dataclasses import replace
from datetime import timedelta

import openpyxl
import pytest
import yaml
from handouts import handout, town, written

import fairvrp_kit as fk
from fairvrp_kit.model.result import Baseline, Change
from fairvrp_kit.report.wording import conclusion

ROUTES = {"Ada": [1, 5, 9, 10], "Bram": [2, 6, 7, 3], "Chen": [4, 8, 12, 11]}
GREEN, AMBER, RED = "rgb(18, 131, 74)", "rgb(168, 100, 0)", "rgb(194, 42, 31)"
NAMED = [{"name": "Ada"}, {"name": "Bram"}]


@pytest.fixture(scope="module")
def plan():
    return handout(town(12, address=["", "13 New St", "3 New St", "7 Mill Lane"]), ROUTES)


def solved(tab, folder, stops, **keys):
    result = fk.solve(stops, output_dir=folder, time_limit=20, **keys)
    return result, tab.show(folder / "report.html")


def row_of(page, route):
    cells = page.locator(f"#drivers [data-route='{route}'] > *").all_inner_texts()
    return dict(zip(page.locator("#drivers thead th").all_inner_texts(), cells, strict=True))


@pytest.mark.parametrize(
    ("longest", "enough", "status", "colour", "word"),
    [
        (104, 5, "feasible", GREEN, "Fair enough"),
        (110, 5, "optimal", AMBER, "Not fair enough"),
        (200, 5, "optimal", RED, "Very uneven"),
        (200, 100, "feasible", GREEN, "Fair enough"),
        (104, None, "feasible", GREEN, "Even"),
        (110, None, "optimal", AMBER, "Uneven"),
        (200, None, "optimal", RED, "Very uneven"),
    ],
)
def test_the_banner_tells_how_fair_the_plan_is(longest, enough, status, colour, word, plan, tmp_path, tab):
    shifts = zip(plan.result.routes, (100, 100, longest), strict=True)
    routes = [replace(route, shift=shift, workload=shift) for route, shift in shifts]
    written(plan, tmp_path, routes=routes, objective=longest - 100, enough=enough, status=status)
    page = tab.show(tmp_path / "report.html")
    assert page.eval_on_selector(".verdict", "banner => getComputedStyle(banner).borderLeftColor") == colour
    assert page.inner_text(".grade") == word


@pytest.mark.parametrize(
    ("status", "objective", "bound", "claim"),
    [
        ("optimal", 4, 0, "Proved: no plan that is fair enough is shorter."),
        ("feasible", 0, 0, "A shorter one that is fair enough is not ruled out."),
        (
            "optimal",
            21,
            20,
            "no plan is fair enough. This is the shortest within a tenth of the fairest, a range of 20",
        ),
        ("optimal", 20, 20, "Proved: no plan is fairer."),
        ("feasible", 21, 0, "A fairer one is not ruled out."),
    ],
)
def test_the_proof_is_told_from_the_figures_alone(status, objective, bound, claim, plan, tmp_path, tab):
    figures = {"status": status, "objective": objective, "lower_bound": bound, "enough": 5, "budget": None, "notes": []}
    assert claim in tab.show(written(plan, tmp_path, **figures) / "report.html").inner_text(".verdict")
    assert claim in conclusion(replace(plan.result, **figures))[-2]


@pytest.mark.parametrize(("keys", "is_assumed"), [({}, True), ({"speed": "30km/h"}, False)])
def test_a_speed_that_is_assumed_is_said_on_screen_and_on_paper(keys, is_assumed, tmp_path, tab):
    _, page = solved(tab, tmp_path, town(4), vehicles=2, **keys)
    for text in (page.inner_text("main"), tab.printed()[0]):
        assert ("assumed speed of 30 km/h" in " ".join(text.split())) == is_assumed


def test_paper_has_every_retimed_customer(plan, tmp_path, tab):
    changes = [Change("retimed", 1, None, f"Kiosk {number}", "Ada", "Ada", 500, 510) for number in range(80)]
    baseline = Baseline(45, 98, list(ROUTES), [150, 120, 165], [], changes, ["Ada"])
    tab.show(written(plan, tmp_path, baseline=baseline) / "report.html")
    assert re.findall(r"Kiosk (\d+)\s+retimed", " ".join(tab.printed())) == list(map(str, range(80)))


def test_an_open_route_finishes(tmp_path, tab):
    plan = handout(town(12), ROUTES, {"end": "none"})
    page = tab.show(written(plan, tmp_path) / "report.html")
    assert row_of(page, 0)["Finishes"] == plan.show.moment(plan.result.routes[0].finish)
    assert "back" not in page.inner_text("#drivers").lower()


def test_a_frontiers_plans_claim_no_budget(tmp_path, tab):
    points = fk.frontier(town(5), vehicles=2, speed="30km/h", output_dir=tmp_path, time_limit=20)
    assert len(points) > 1
    for number, point in enumerate(points, start=1):
        page = tab.show(tmp_path / f"plan-{number}" / "report.html")
        assert "budget" not in " ".join([page.text_content("main"), *conclusion(point), *point.notes]).lower()


@pytest.mark.parametrize(
    ("columns", "keys", "settings"),
    [
        ({}, {"vehicles": 1, "capacity": 3}, ["unserved=allow", "max_trips=any", "vehicles=auto"]),
        ({}, {"vehicles": 2, "budget": 1}, ["budget=none"]),
        ({"skills": ["", "lift"]}, {"fleet": [NAMED[0] | {"skills": "ice"}], "margin": "5min"}, ["unserved=allow"]),
        ({"latest": ["", "8:01"]}, {"vehicles": 2, "depart": "8:00"}, ["unserved=allow"]),
        ({"latest": ["", "8:10"]}, {"vehicles": 2, "depart": "8:00", "margin": "9min"}, ["margin=0", "unserved=allow"]),
        ({}, {"fleet": [NAMED[0], NAMED[1] | {"capacity": 0.5}]}, ["vehicles=auto"]),
    ],
)
def test_all_that_is_offered_gives_a_plan(columns, keys, settings, tmp_path, tab):
    stops, keys = town(4, **columns), keys | {"speed": "30km/h"}
    _, page = solved(tab, tmp_path, stops, **keys)
    assert page.locator("#cures code").all_inner_texts() == settings
    for key, value in (setting.split("=") for setting in settings):
        assert fk.solve(stops, time_limit=20, **keys | {key: yaml.safe_load(value)}).routes


def test_a_time_is_the_same_in_every_file(plan, tmp_path, tab):
    route = plan.result.routes[0]
    minutes = [round(arrival) for arrival in route.arrivals]
    assert minutes != list(map(int, route.arrivals))
    expected = [f"{each // 60}:{each % 60:02}" for each in minutes]
    page = tab.show(written(plan, tmp_path) / "report.html")
    assert page.locator("#stops-0 time").all_text_contents() == expected
    shown = row_of(page, 0)

    rows = list(csv.DictReader((tmp_path / "routes.csv").read_text(encoding="utf-8-sig").splitlines()))[:4]
    assert [row["arrival"] for row in rows] == expected
    hours, rest = divmod(int(rows[0]["shift"]), 60)
    assert (shown["Finishes"], shown["Shift"]) == (rows[0]["finish"], f"{hours} h {rest:02}")
    cells = {cell for row in openpyxl.load_workbook(tmp_path / "routes.xlsx")["Ada"].values for cell in row}
    assert {timedelta(minutes=each) for each in minutes} <= cells
    page.click(".sheet a >> nth=0")
    page.wait_for_selector("header .mark")
    assert set(expected) <= set(re.findall(r"\d+:\d\d", page.inner_text("body")))


def test_a_share_stands_beside_the_figure_that_it_scales(tmp_path, tab):
    fleet = [NAMED[0] | {"share": 40}, NAMED[1] | {"share": 20}]
    result, page = solved(tab, tmp_path, town(3), fleet=fleet, balance="stops")
    assert list(row_of(page, 1).items())[1:4] == [("Stops", "1"), ("Share", "50%"), ("By share", "2 stops")]
    assert page.inner_text("#workloads [data-route='1'] > span") == "1 stop \u00f7 50% = 2 stops"
    assert result.objective == 0


def test_an_address_is_found_before_those_that_only_hold_it(plan, tmp_path, tab):
    page = tab.show(written(plan, tmp_path) / "report.html")
    page.fill("#find", "3 new st")
    found = [text.splitlines()[:2] for text in page.locator("#found button").all_inner_texts()]
    assert found == [["Shop 2 (A002)", "3 New St"], ["Shop 1 (A001)", "13 New St"]]


@pytest.mark.parametrize("is_geographic", [True, False])
def test_the_search_zooms_until_the_customer_stands_apart(is_geographic, tmp_path, tab):
    stops = town(4, lat=[52, 52.2, 52.201, 51.8, 52], lon=[5, 5, 5, 5, 5.3])
    if not is_geographic:
        stops = [{"name": stop["name"], "x": 100 * stop["lon"], "y": 100 * stop["lat"]} for stop in stops]
    page = tab.show(written(handout(stops, {"Ada": [1, 2, 4, 3]}), tmp_path) / "report.html")
    page.fill("#find", "shop 1")
    page.press("#find", "Enter")
    sought, neighbour = (page.locator(f".stop[title='Shop {stop}']").bounding_box() for stop in (1, 2))
    frame = page.locator("#map").bounding_box()
    assert abs(sought["y"] - neighbour["y"]) > 100
    assert sought["x"] + sought["width"] / 2 == pytest.approx(frame["x"] + frame["width"] / 2, abs=2)
