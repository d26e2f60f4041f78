"""The files that a planner gets, and the users' text in them."""

import csv
import json
import re
import shutil

import openpyxl
import pytest
from command import run

import fairvrp_kit as fk

NAMES = [
    "Café Zuid",
    "<script>document.title='ran'</script>",
    "<img src=x onerror=alert(1)>",
    "=1+1",
    "@SUM(A1)",
    "\x1b[2J",
]
GROCER = {"fleet": "grocer_fleet", "balance": "duration", "speed": "25km/h"}


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    with (folder / "<b>round.csv").open("w", newline="") as file:
        stops = [(name, 52 + index * index % 5 / 100, 5 + index / 100) for index, name in enumerate(["depot", *NAMES])]
        own = [(f"06 1234 000{index}", NAMES[index - 1]) for index in range(len(stops))]
        csv.writer(file).writerows([("name", "lat", "lon", "Phone", "=Remark<i>"), *map(tuple.__add__, stops, own)])
    (folder / "fleet.csv").write_text("name\n</title><i>Ada/[1]\n=Bram\n")
    keys = "fleet=fleet.csv", "budget=130%", "speed=30km/h", "depart=8:00"
    done = run("instance=<b>round.csv", *keys, "output_dir=.", cwd=folder)
    return folder, json.loads((folder / "result.json").read_text()), done.stdout


@pytest.mark.slow
def test_the_terminal_tells_the_price_of_fairness_and_takes_no_commands(solved):
    _, result, shown = solved
    assert f"for {result['total_distance'] / result['min_distance'] - 1:.1%} more distance." in shown
    assert "\x1b" not in shown


def test_the_spreadsheet_has_each_stop_in_order_and_no_formula(solved):
    folder, result, _ = solved
    assert (folder / "routes.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    with (folder / "routes.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [int(row["customer"]) for row in rows] == [stop for route in result["routes"] for stop in route["customers"]]
    assert {row["name"] for row in rows} == {f"'{name}" if name[0] in "=@" else name for name in NAMES}
    assert sorted(name for route in result["routes"] for name in route["names"]) == sorted(NAMES)
    assert all(row["Phone"] == f"06 1234 000{row['customer']}" and row["'=Remark<i>"] == row["name"] for row in rows)


def test_the_workbook_has_a_sheet_per_driver_in_which_text_is_text(solved):
    folder, result, _ = solved
    book = openpyxl.load_workbook(folder / "routes.xlsx")
    assert book.sheetnames == ["< title><i>Ada  1", "=Bram"]
    for sheet, route in zip(book, result["routes"], strict=True):
        header, _, *rows, _, _ = sheet.values
        assert [row[header.index("Phone")] for row in rows] == [f"06 1234 000{stop}" for stop in route["customers"]]
        minutes = [row[header.index("arrival")].total_seconds() / 60 for row in rows]
        assert minutes == pytest.approx(route["arrivals"], abs=0.5)
        assert not any(cell.data_type == "f" for row in sheet for cell in row)


def test_geojson_has_longitude_first(solved):
    features = json.loads((solved[0] / "routes.geojson").read_text())["features"]
    lines = [feature["geometry"]["coordinates"] for feature in features if feature["geometry"]["type"] == "LineString"]
    assert [(line[0], line[-1]) for line in lines] == [([5, 52], [5, 52])] * 2


@pytest.mark.slow
@pytest.mark.parametrize("width", [360, 1200])
def test_users_text_stays_text_in_the_pages_and_nothing_leaves_them(width, solved, tab):
    folder, result, _ = solved
    page = tab.show(folder / "report.html", width)
    for route in result["routes"]:
        page.click(f"#drivers .opens:has-text('{route['vehicle'][1:4]}')")
        page.locator(".stop").last.click()
        card = page.locator(".leaflet-popup-content").last.inner_text()
        assert route["names"][-1] in card
        assert f"Phone 06 1234 000{route['customers'][-1]}" in card
    page.fill("#find", "<")
    assert sorted(page.locator("#found button > bdi").all_inner_texts()) == sorted(NAMES[1:3])
    assert all(name in page.inner_text("#drivers") for name in NAMES[:5])
    assert (page.title(), tab.overflow(), page.locator("img, link").count()) == ("<b>round: fair routes", 0, 0)

    page.click("a[href^=drivers]")
    page.wait_for_selector("header .mark")
    first = result["routes"][0]
    assert (page.inner_text("h1"), tab.overflow()) == (first["vehicle"], 0)
    assert page.locator("li h2").all_inner_texts() == ["depot", *first["names"], "depot"]
    assert (page.locator("script, img, i").count(), tab.requests) == (0, [])


@pytest.fixture(scope="module")
def frontier(tmp_path_factory):
    folder = tmp_path_factory.mktemp("frontier")
    run("task=frontier", "instance=A-n13", "budget=112%", "output_dir=.", cwd=folder)
    return folder, json.loads((folder / "frontier.json").read_text())


def test_a_frontier_writes_each_points_files_and_none_outlives_it(frontier, tmp_path):
    folder, stored = frontier
    distances = [point["total_distance"] for point in stored["points"]]
    assert (stored["format_version"], distances) == (1, sorted(set(distances)))
    assert len(distances) > 2
    for number, point in enumerate(stored["points"], start=1):
        assert json.loads((folder / f"plan-{number}" / "result.json").read_text()) == point
        assert fk.verify("A-n13", folder / f"plan-{number}" / "routes.csv").objective == point["objective"]
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    (tmp_path / "plan-2" / "mine.txt").touch()
    fk.frontier("A-n13", budget="100%", output_dir=tmp_path)
    assert [path.name for path in tmp_path.glob("plan-[2-9]*/*")] == ["mine.txt"]


def test_after_back_a_frontier_draws_the_plan_and_the_route_that_it_names(frontier, tab):
    folder, stored = frontier
    page = tab.show(folder / "report.html", 360)
    assert (tab.overflow(), page.locator("#points tbody tr").count()) == (0, len(stored["points"]))
    page.select_option("#plan", index=1)
    page.click(".legend .pick:visible >> nth=2")
    page.click("#points >> text=Plan 2")
    assert f"This is plan 2 of {len(stored['points'])}" in page.inner_text("nav.frontier")

    page.go_back()
    assert page.input_value("#plan").startswith("Plan 2:")
    assert page.locator(".picked:visible .pick").all_inner_texts() == ["Route 3"] * 2
    assert tab.numbered_stops() == list(map(str, stored["points"][1]["routes"][2]["customers"]))

    page.go_forward()
    page.click("text=All plans")
    page.wait_for_url((folder / "report.html").as_uri())


def test_a_table_of_stops_called_like_the_workbook_is_not_overwritten(tmp_path):
    book = openpyxl.Workbook()
    for row in (("x", "y"), (0, 0), (3, 4)):
        book.active.append(row)
    book.save(path := tmp_path / "routes.xlsx")
    before = path.read_bytes()
    assert fk.solve(path, output_dir=tmp_path, report=False).total_distance == 10
    assert path.read_bytes() == before


@pytest.fixture(scope="module")
def grocer(tmp_path_factory):
    folder = tmp_path_factory.mktemp("grocer")
    result = fk.solve("grocer", output_dir=folder, **GROCER)
    return folder, result, list(csv.DictReader((folder / "routes.csv").read_text("utf-8-sig").splitlines()))


def test_the_timeline_adds_up_to_each_drivers_day(grocer):
    folder, result, _ = grocer
    timeline = (folder / "report.html").read_text().partition('id="timeline"')[2].partition("</figure>")[0]
    hours = list(map(int, re.findall(r">(\d+):00</text>", timeline)))
    minutes_per_cent = 60 * (hours[-1] - hours[0]) / 100
    for bar, route in zip(timeline.split("data-route")[1:], result.routes, strict=True):
        shares = [re.findall(rf'"(?:{kind})"[^>]*width="([\d.]+)', bar) for kind in ("driving|service", "waiting")]
        minutes = [sum(map(float, each)) * minutes_per_cent for each in shares]
        assert minutes == pytest.approx([route.duration, route.waiting], abs=0.5)


def verify_rows(rows, folder, delimiter=","):
    with (folder / "changed.csv").open("w", newline="", encoding="cp1252") as file:
        writer = csv.DictWriter(file, rows[0], delimiter=delimiter)
        writer.writerows([{key: key for key in rows[0]}, *rows])
    return fk.verify("grocer", folder / "changed.csv", **GROCER)


@pytest.mark.parametrize("cells", [{"vehicle": "dina"}, {"route": "4"}, {"vehicle": "Dina", "route": "4"}])
def test_a_stop_that_is_given_to_another_vehicle_is_judged_by_name(grocer, cells):
    folder, result, rows = grocer
    verdict = verify_rows(rows, folder, ";")
    assert (verdict.faults, verdict.workloads) == ([], {route.vehicle: route.workload for route in result.routes})
    verdict = verify_rows([row | cells if row["name"] == "South Market" else row for row in rows], folder)
    assert "the route of Dina serves 'South Market', who needs another skill or vehicle" in verdict.faults
    assert verdict.workloads["Dina"] > result.routes[3].workload


@pytest.mark.parametrize("by", ["rows", "positions"])
def test_a_route_is_reordered_by_its_rows_or_by_their_positions(grocer, by):
    folder, result, (first, second, *rest) = grocer
    swapped = [second, first] if by == "rows" else [first | {"position": 2}, second | {"position": 1}]
    verdict, routes = verify_rows([*swapped, *rest], folder), [list(route.customers) for route in result.routes]
    routes[0][:2] = routes[0][1::-1]
    assert verdict.faults == fk.verify("grocer", routes, **GROCER).faults != []
    assert f"The stops of Ada are taken in the order of their {by}." in verdict.notes


def test_a_row_that_is_lost_or_garbled_is_named(grocer):
    folder, _, (first, *rest) = grocer
    assert f"{first['name']!r} is missing" in verify_rows(rest, folder).faults
    for cells, message in (({"vehicle": "Adda"}, "Did you mean 'Ada'"), ({"name": rest[0]["name"]}, "whole rows")):
        with pytest.raises(fk.InputError, match=f"line 2: .*{message}"):
            verify_rows([first | cells, *rest], folder)


def test_a_result_shows_itself_in_a_notebook():
    result = fk.solve("bakery", vehicles=4, capacity=40)
    assert "Café Zuid" in result._repr_html_()
    assert result.plot()._repr_svg_().startswith("<svg")
