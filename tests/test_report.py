"""The page, the spreadsheet and the map that a planner gets."""

import csv
import json
import os
import re
import shutil
import subprocess
from html import unescape

import pytest
from command import run

import fairvrp_kit as fk

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
NAMES = [
    "Café Zuid",
    "<script>document.title='ran'</script>",
    "<img src=x onerror=alert(1)>",
    "=1+1",
    "@SUM(A1)",
    "\x1b[2J",
]
PROBE = """<iframe src="report.html" style="width: {width}px; border: 0" onload="
  const page = this.contentDocument;
  document.querySelector('pre').textContent = JSON.stringify({{
    title: page.title, text: page.body.innerText, active: page.querySelectorAll('script, img, link').length,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    plots: [...page.querySelectorAll('svg')].map(plot => plot.getBoundingClientRect().width)}})
"></iframe><pre></pre>"""


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    with (folder / "<b>round.csv").open("w", newline="") as file:
        stops = [(name, 52 + index * index % 5 / 100, 5 + index / 100) for index, name in enumerate(["depot", *NAMES])]
        csv.writer(file).writerows([("name", "lat", "lon"), *stops])
    done = run("instance=<b>round.csv", "vehicles=2", "budget=130%", "output_dir=.", cwd=folder)
    return folder, json.loads((folder / "result.json").read_text()), done.stdout


def test_the_terminal_tells_the_price_of_fairness_and_takes_no_commands(solved):
    _, result, shown = solved
    assert re.search(f"total distance {result['total_distance']}( km)? instead of {result['min_distance']}", shown)
    assert "\x1b" not in shown


def test_the_spreadsheet_has_each_stop_in_order_and_no_formula(solved):
    folder, result, _ = solved
    assert (folder / "routes.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    with (folder / "routes.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [int(row["customer"]) for row in rows] == [stop for route in result["routes"] for stop in route["customers"]]
    assert {row["name"] for row in rows} == {f"'{name}" if name[0] in "=@" else name for name in NAMES}
    assert sorted(name for route in result["routes"] for name in route["names"]) == sorted(NAMES)


def test_geojson_has_longitude_first(solved):
    features = json.loads((solved[0] / "routes.geojson").read_text())["features"]
    lines = [feature["geometry"]["coordinates"] for feature in features if feature["geometry"]["type"] == "LineString"]
    assert [(line[0], line[-1]) for line in lines] == [([5, 52], [5, 52])] * 2


@pytest.mark.skipif(BROWSER is None, reason="no Chromium on the PATH")
@pytest.mark.parametrize("width", [360, 1200])
def test_the_page_fits_the_screen_and_shows_names_as_text(width, solved, tmp_path):
    shutil.copy(solved[0] / "report.html", tmp_path)
    (tmp_path / "probe.html").write_text(PROBE.format(width=width))
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update "
    flags += "disable-sync allow-file-access-from-files dump-dom" + " no-sandbox" * (os.geteuid() == 0)
    command = [BROWSER, *(f"--{flag}" for flag in flags.split()), f"--user-data-dir={tmp_path / 'profile'}"]
    dom = subprocess.run([*command, (tmp_path / "probe.html").as_uri()], capture_output=True, text=True, timeout=120)
    page = json.loads(unescape(re.search("<pre>(.*)</pre>", dom.stdout, flags=re.DOTALL)[1]))
    assert (page["title"], page["active"], page["overflow"]) == ("<b>round: fair routes", 0, 0)
    assert all(name in page["text"] for name in NAMES[:5])
    assert len(page["plots"]) == 3
    assert min(page["plots"]) > 280


def test_a_frontier_writes_its_points_and_its_curve(tmp_path):
    run("task=frontier", "instance=A-n13", "budget=130%", "output_dir=.", cwd=tmp_path)
    stored = json.loads((tmp_path / "frontier.json").read_text())
    distances = [point["total_distance"] for point in stored["points"]]
    assert (stored["format_version"], distances) == (1, sorted(set(distances)))
    assert len(distances) > 2
    assert "What fairness costs" in (tmp_path / "report.html").read_text()


def test_a_result_shows_itself_in_a_notebook():
    result = fk.solve("bakery", vehicles=4, capacity=40)
    assert "Café Zuid" in result._repr_html_()
    assert result.plot()._repr_svg_().startswith("<svg")
