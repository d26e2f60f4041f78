"""report.html, as a dispatcher uses it in Chromium."""

import io
import itertools
import math
import re
import subprocess
import sys
import threading
from dataclasses import replace
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from command import run
from handouts import LUNCH, handout, town, written
from PIL import Image

import fairvrp_kit as fk
from fairvrp_kit.config.tiles import TileServer, tile_server
from fairvrp_kit.model.result import Baseline, Change, Unserved
from fairvrp_kit.notes import Note, Routine
from fairvrp_kit.report.terminal import Terminal

ROUTES = {"Ada": [1, 5, 9, 10], "Bram": [2, 6, 7, 3], "Chen": [4, 8, 12, 11]}
HOSTILE = "<img src=x onerror=alert(1)>"
BUSY_MORNING = {
    "unserved": [Unserved(13, "A013", "Shop 13", f"No vehicle has the skill {HOSTILE}.")],
    "idle": ["Dina"],
    "moves": 1,
    "notes": [Note("a_new_kind", "Mind the bridge."), Routine("columns", "Columns: name.")],
    "baseline": Baseline(
        objective=45,
        total_travel=98,
        vehicles=["Ada", "Bram", "Chen", "Emre"],
        workloads=[150, 120, 165, 140],
        faults=["the route of Chen has a detour"],
        changes=[
            Change("retimed", 3, "A003", "Shop 3", "Bram", "Bram", 560, 600),
            Change("moved", 7, "A007", "Shop 7", "Emre", "Bram", 500, 545),
            Change("gone", None, None, HOSTILE, "Bram", None, 530, None),
        ],
        reprint=["Bram"],
        take_back=["Emre"],
    ),
}


@pytest.fixture(scope="module")
def plan():
    stops = town(13, name=["Depot", "Café Zuid"], phone=["", "030 234 5678"], window=["", "8:00-8:30"])
    return handout(stops, ROUTES, LUNCH)


@pytest.fixture(scope="module")
def report(plan, tmp_path_factory):
    return written(plan, tmp_path_factory.mktemp("quiet")) / "report.html"


@pytest.fixture(scope="module")
def busy_report(plan, tmp_path_factory):
    return written(plan, tmp_path_factory.mktemp("busy"), **BUSY_MORNING) / "report.html"


def picked(page):
    """In the legend, the table, the timeline and the workloads."""
    return page.locator(".picked button").all_inner_texts()


def test_the_page_answers_a_planners_questions_in_order_and_folds_the_rest(busy_report, tab):
    page = tab.show(busy_report)
    assert page.locator("h2").all_inner_texts() == [
        "12 of 13 stops planned, with 3 drivers",
        "Is it fair?",
        "What did that cost?",
        "The day",
        "Who drives what, and when",
        "What needs your attention",
    ]
    fairness, cost, _ = (" ".join(card.split()) for card in page.locator(".card dl").all_inner_texts())
    assert fairness == "This plan 13 min Shortest plan 1 h 36 Baseline 45 min"
    assert cost == "This plan 104 km Shortest plan 100 km Baseline 98 km"
    assert not re.search("Lower bound|Columns:", page.inner_text("main"))
    page.click("#statistics summary")
    assert "Lower bound" in page.inner_text("main")


@pytest.mark.parametrize("width", [360, 1200])
def test_left_over_stops_changes_and_notes_stand_out(width, busy_report, tab):
    page = tab.show(busy_report, width)
    flags = page.locator(".flags a")
    assert flags.all_inner_texts() == ["1 stop left over", "3 changes, 1 sheet to print again", "1 note"]
    assert flags.last.bounding_box()["y"] < 400
    assert f"No vehicle has the skill {HOSTILE}.\nShop 13 (A013)" in page.inner_text("#left-over")
    assert page.inner_text("#reprint") == "Print again: Bram. The other sheets are unchanged."
    assert page.locator("tr:has(.tag) th").all_inner_texts() == ["Bram"]
    assert "Shop 7 (A007)\tmoved\tEmre at 8:20\tBram at 9:05" in page.inner_text("#changes")
    assert "Take back the sheets of: Emre." in page.inner_text("#changes")
    assert page.inner_text("#idle") == "Not needed today: Dina."
    assert page.locator("#workloads .row .before").count() == len(ROUTES)
    page.click("#map .left-over")
    assert "Left over: No vehicle has the skill" in page.inner_text(".leaflet-popup-content")
    assert (tab.overflow(), page.locator("img").count()) == (0, 0)


def test_a_drivers_row_has_their_hours_and_opens_to_their_stops(plan, report, tab):
    page, ada = tab.show(report), plan.result.routes[0]
    header = page.locator("#drivers thead th").all_inner_texts()
    row = dict(zip(header, page.locator("#drivers [data-route='0'] > *").all_inner_texts(), strict=True))
    assert header[:8] == ["Driver", "Stops", "Leaves", "Finishes", "Shift", "Waiting", "Break", "Load"]
    assert (row["Finishes"], row["Sheet"]) == (plan.show.moment(ada.finish), plan.mark(plan.days[0]))
    stops = page.locator("#drivers [data-stop]:visible")
    assert stops.count() == 0
    page.press("#drivers .opens >> nth=0", "Enter")
    assert stops.all_inner_texts() == ["Café Zuid", "Shop 5", "Shop 9", "Shop 10"]
    assert "10:00" in page.locator("#timeline .axis text").all_text_contents()
    assert page.locator("#workloads .pick").all_inner_texts() == list(ROUTES)
    assert "ignored" not in page.text_content("#reading")
    assert "change no route" in page.text_content("#reading")


def test_a_route_that_is_picked_in_one_view_is_picked_in_all(report, tab):
    page = tab.show(report)
    page.locator("#map").scroll_into_view_if_needed()
    one, other = (page.locator(f".stop[title='Shop {stop}']").bounding_box() for stop in (6, 7))
    page.mouse.click((one["x"] + other["x"] + one["width"]) / 2, one["y"] + one["height"] / 2)
    assert (picked(page), tab.numbered_stops()) == (["Bram"] * 4, ["Shop 2", "Shop 6", "Shop 7", "Shop 3"])
    page.click("#timeline [data-route='2'] svg[role=img]")
    assert (picked(page), tab.numbered_stops()[0]) == (["Chen"] * 4, "Shop 4")
    page.click("#drivers [data-route='0'] td")
    assert (picked(page), tab.numbered_stops()[0]) == (["Ada"] * 4, "Café Zuid")
    page.click("text=All routes")
    assert (picked(page), len(tab.numbered_stops())) == ([], 12)


def test_after_back_the_map_draws_the_route_that_is_picked(report, tab):
    page = tab.show(report)
    page.click(".legend >> text=Chen")
    page.click(".sheet a >> nth=2")
    page.wait_for_selector("header .mark")
    page.go_back()
    assert (picked(page), tab.numbered_stops()) == (["Chen"] * 4, ["Shop 4", "Shop 8", "Shop 12", "Shop 11"])


@pytest.mark.parametrize(("query", "name", "driver"), [("cafe", "Café Zuid", "Ada"), ("a007", "Shop 7", "Bram")])
def test_a_customer_is_found_by_name_or_id(query, name, driver, report, tab):
    page = tab.show(report)
    page.fill("#find", query)
    page.press("#find", "Enter")
    assert page.inner_text(".leaflet-popup-content").startswith(f"{name}\n\n{driver}, stop")
    assert picked(page) == [driver] * 4
    page.fill("#find", "nobody")
    assert page.inner_text("#found") == "No customer has that name, id or address."


def test_without_positions_a_customer_is_found_in_the_table(tmp_path, tab):
    fk.solve(fk.Instance.from_matrix([[0, 1, 2], [1, 0, 1], [2, 1, 0]]), vehicles=2, output_dir=tmp_path)
    page = tab.show(tmp_path / "report.html")
    page.fill("#find", "2")
    page.press("#find", "Enter")
    assert (page.inner_text(":focus"), picked(page)) == ("2", ["Route 2"] * 2)


def test_stops_at_one_position_are_all_reached_by_keyboard(tmp_path, tab):
    stops = town(4, lat=[52, 52.01, 52.01, 52.01], lon=[5, 5.02, 5.02, 5.02])
    page = tab.show(written(handout(stops, {"Ada": [1, 2], "Bram": [3, 4]}), tmp_path) / "report.html")
    page.press(".shared", "Enter")
    reached = []
    for _ in range(3):
        reached.append(page.inner_text(":focus h3"))
        page.keyboard.press("Tab")
    assert reached == ["Shop 1", "Shop 2", "Shop 3"]
    page.press("article >> nth=0", "Escape")
    assert page.get_attribute(":focus", "title") == "Shop 1, Shop 2, Shop 3"


def test_the_legend_tells_twelve_routes_apart_by_colour_and_more_by_dashes(tmp_path, tab):
    routes = {f"Van {number}": [number] for number in range(1, 15)}
    page = tab.show(written(handout(town(14), routes), tmp_path) / "report.html")
    assert page.locator(".legend .pick").all_inner_texts() == list(routes)
    styles = "all => all.map(getComputedStyle).map(style => [style.stroke, style.strokeDasharray])"
    pens = page.eval_on_selector_all(".legend line", styles)
    colours = [list(map(int, re.findall(r"\d+", colour))) for colour, _ in pens[:12]]
    assert min(itertools.starmap(math.dist, itertools.combinations(colours, 2))) > 70
    assert len(set(map(tuple, pens))) == len(routes)


def test_on_paper_every_customer_and_the_whole_map_are_there(busy_report, tab):
    page = tab.show(busy_report, 1600)
    page.click(".legend >> text=Bram")
    text = " ".join(" ".join(tab.printed()).split())
    assert all(re.search(rf"\d:\d\d ?Shop {stop}\b", text) for stop in range(2, 13))
    assert "Shop 3 (A003) retimed" in text

    page.emulate_media(media="print")
    page.set_viewport_size({"width": 700, "height": 1000})  # A4, less its margins
    frame = page.locator(".map-frame").bounding_box()
    boxes = [part.bounding_box() for part in page.locator(".sketch :is(circle, rect, .cross)").all()]
    assert (len(boxes), tab.overflow(), page.is_visible("#map")) == (14, 0, False)
    for start, size in (("x", "width"), ("y", "height")):
        assert all(0 < box[start] - frame[start] < frame[size] - box[size] for box in boxes)


@pytest.mark.parametrize("task", [fk.solve, fk.frontier])
def test_a_run_with_no_plan_writes_a_page_that_says_why_and_what_to_try(task, tmp_path, tab):
    task(town(4), vehicles=1, capacity=3, output_dir=tmp_path)
    page = tab.show(tmp_path / "report.html", 360)
    assert page.inner_text(".verdict").startswith("There is no plan\n\nThe demands, 4 in all, do not fit")
    assert ("unserved=allow" in page.inner_text("#cures"), tab.overflow()) == (True, 0)


class TileHandler(SimpleHTTPRequestHandler):
    """It serves a folder, and a blank tile for any address under /tiles."""

    def send_head(self):
        if not self.path.startswith("/tiles/"):
            return super().send_head()
        self.server.referrers.append(self.headers["Referer"])
        self.send_response(200)
        self.end_headers()
        Image.new("L", (1, 1)).save(tile := io.BytesIO(), "png")
        return io.BytesIO(tile.getvalue())


@pytest.fixture
def server(tmp_path, tab):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(TileHandler, directory=tmp_path)) as running:
        running.origin, running.referrers = f"http://127.0.0.1:{running.server_port}/", []
        threading.Thread(target=running.serve_forever, args=[0.01]).start()
        tab.allow(running.origin)
        yield running
        running.shutdown()


def test_tiles_come_from_the_server_that_is_set_once_they_are_switched_on(server, tmp_path, tab):
    written(handout(town(12), ROUTES, tiles=server.origin + "tiles/{z}/{x}/{y}.png"), tmp_path)
    page = tab.page
    page.goto(server.origin + "report.html")
    page.click(".leaflet-control-zoom-in")
    assert server.referrers == []
    page.check("#tiles")
    page.wait_for_selector(".leaflet-tile-loaded")
    assert (set(server.referrers), page.is_visible("#tile-failure"), tab.requests) == ({server.origin}, False, [])
    assert "OpenStreetMap contributors" in page.inner_text(".leaflet-control-attribution")


def test_a_background_that_fails_to_load_is_said(server, tmp_path, tab):
    plan = handout(town(12), ROUTES, tiles=server.origin + "missing/{z}/{x}/{y}.png")
    page = tab.show(written(plan, tmp_path) / "report.html")
    page.check("#tiles")
    assert "could not be loaded from 127.0.0.1" in page.wait_for_selector("#tile-failure").inner_text()
    page.uncheck("#tiles")
    assert not page.is_visible("#tile-failure")


def test_a_server_that_needs_a_referrer_is_not_asked_from_a_file(server, tmp_path, tab, monkeypatch):
    assert tile_server("openstreetmap").needs_referrer
    monkeypatch.setattr(TileServer, "needs_referrer", True)
    plan = handout(town(12), ROUTES, tiles=server.origin + "tiles/{z}/{x}/{y}.png")
    page = tab.show(written(plan, tmp_path) / "report.html")
    page.check("#tiles")
    assert "opened as a file" in page.inner_text("#tile-failure")
    assert page.locator(".leaflet-tile").count() == 0


@pytest.mark.parametrize("tiles", ["https://a.example/{z}/{x}?key=a,b", "https://a.example; script-src */{z}/{x}/{y}"])
def test_a_bad_tile_server_is_refused_before_the_solving(tiles, tmp_path):
    assert "tiles is no address" in run(f"tiles={tiles}", cwd=tmp_path, status=2).stderr


def test_the_terminal_lists_left_over_stops_and_changes_and_ends_with_the_verdict(plan, monkeypatch):
    shown = io.StringIO()
    monkeypatch.setattr("fairvrp_kit.report.terminal._own_stdout", lambda: shown)
    Terminal().finish([replace(plan.result, **BUSY_MORNING)])
    lines = shown.getvalue().splitlines()
    assert re.match(r"route 1: vehicle Ada, stops 4, leaves \d+:\d\d, finishes \d+:\d\d, shift \d h \d\d, ", lines[0])
    assert f"left over Shop 13 (A013): why No vehicle has the skill {HOSTILE}." in lines
    assert "stop Shop 7 (A007): change moved, was Emre at 8:20, now Bram at 9:05" in lines
    assert "The baseline, driven today: total distance 98 km, range 45 min, 1 fault." in lines
    assert re.fullmatch(r"feasible: the shifts .* Left over: 1 stop\.", lines[-1])


def test_a_report_is_written_without_matplotlib(tmp_path):
    code = "import sys, fairvrp_kit as fk; fk.solve('A-n13', output_dir='.'); print('matplotlib' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True) == "False\n"
    assert "<svg" in (tmp_path / "report.html").read_text()
