"""Roads from OSRM: a stand-in server for what can go wrong, and the real one on a map of Monaco."""

import json
import os
import shutil
import socket
import subprocess
import sys
import threading
import time
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import numpy as np
import polyline
import pytest
from command import run
from reference import DATA, needs_data

import fairvrp_kit as fk
from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.kernels.cache_files import PLACES
from fairvrp_kit.roads import server as client
from fairvrp_kit.roads.network import RoadNetwork

MONACO = DATA / "roads" / "monaco.osm.pbf"
OSRM = find_spec("osrm")
needs_osrm = pytest.mark.skipif(OSRM is None, reason="osrm-bindings is not installed: it needs Python 3.12")
SEA, ISLAND = 6.0, 5.5  # longitudes, to the stand-in
QUICK = {"algorithm": "heuristic", "time_limit": 0.3, "vehicles": 2}


def town(count):
    points = np.random.default_rng(0).uniform((5, 52), (5.05, 52.05), (count, 2)).round(5).tolist()
    stops = [{"name": f"Shop {index}", "lon": lon, "lat": lat} for index, (lon, lat) in enumerate(points)]
    stops[2]["name"] = "Depot"
    return stops


def metres(start, end):
    """A grid of streets, on which it is a little further to go west."""
    if (start[0] == ISLAND) != (end[0] == ISLAND):
        return None
    return round(60_000 * (abs(start[0] - end[0]) + abs(start[1] - end[1]))) + 100 * (end[0] < start[0])


def table(sources, destinations):
    distances = [[metres(start, end) for end in destinations] for start in sources]
    durations = [[leg and leg * 0.12 for leg in row] for row in distances]
    snapped = [{"location": [5.05 if lon == SEA else lon, lat]} for lon, lat in sources]
    return {"code": "Ok", "distances": distances, "durations": durations, "sources": snapped}


class StandIn(BaseHTTPRequestHandler):
    def do_GET(self):
        if "/table/" in self.path:
            self.server.asked.append(self.path)
        status, answer = self.server.trouble(self.path) or (200, self.answer())
        if status is None:  # the answer is all that is sent, piece by piece
            with suppress(OSError):
                for piece in answer:
                    self.wfile.write(piece)
            return
        self.send_response(status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()
        self.wfile.write(answer if isinstance(answer, bytes) else json.dumps(answer).encode())

    def answer(self):
        places, query = self.path.rpartition("/")[2].split("?")
        points = [list(map(float, place.split(","))) for place in places.split(";")]
        if "/nearest/" in self.path:
            return {"code": "Ok", "waypoints": [{"location": points[0]}]}
        if "/route/" in self.path:
            if len(points) > self.server.route_points:
                return {"code": "TooBig"}
            turns = self.server.turn_seconds * (len(points) - 2) * ("continue_straight=true" in query)
            seconds = turns + sum(0.12 * metres(*leg) for leg in pairwise(points))
            line = [point for start, end in pairwise(points) for point in (start, [start[0], end[1]], end)]
            return {"code": "Ok", "routes": [{"geometry": {"coordinates": line}, "duration": seconds}]}
        options = dict(option.split("=") for option in query.split("&"))
        ends = [[points[int(index)] for index in options[end].split(";")] for end in ("sources", "destinations")]
        return table(*ends) if len(ends[0]) * len(ends[1]) <= self.server.cells else {"code": "TooBig"}

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(PLACES[0]))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr("fairvrp_kit.roads.router.user_cache_dir", lambda name: tmp_path / "cache" / name)
    monkeypatch.setattr(client, "RETRY_PAUSES", (0, 0))
    return tmp_path / "cache"


@pytest.fixture
def server():
    with ThreadingHTTPServer(("127.0.0.1", 0), StandIn) as running:
        running.asked, running.trouble, running.cells = [], lambda path: None, 100**2
        running.route_points, running.turn_seconds = 500, 0
        running.url = f"http://127.0.0.1:{running.server_port}"
        threading.Thread(target=running.serve_forever, args=[0.01]).start()
        yield running
        running.shutdown()


def paths(stops, result):
    points = {stop["name"]: (stop["lon"], stop["lat"]) for stop in stops}
    return [[points[name] for name in ("Depot", *route.names, "Depot")] for route in result.routes]


def check_legs(stops, result, unit=1000):
    for path, route in zip(paths(stops, result), result.routes, strict=True):
        driven = sum(metres(*leg) for leg in pairwise(path))
        assert (route.distance, route.duration) == pytest.approx((driven / unit, driven / 500))


@pytest.mark.parametrize(("cells", "requests", "again"), [(100**2, 4, 2), (60**2, 10, 4)])
def test_a_table_is_asked_for_in_blocks_and_only_those_on_the_diagonal_again(server, cells, requests, again):
    stops, server.cells = town(130), cells
    check_legs(stops, fk.solve(stops, roads=server.url, **QUICK))
    assert len(server.asked) == requests
    check_legs(stops, fk.solve(stops, roads=server.url, **QUICK))
    assert len(server.asked) == requests + again


def test_verify_and_a_rerun_need_neither_the_server_nor_the_cache(server, cache, tmp_path):
    stops, out, keys = town(9), tmp_path / "out", {"vehicles": 2, "balance": "duration"}
    first = fk.solve(stops, roads=server.url, output_dir=out, **keys)
    lines = [f["geometry"]["coordinates"] for f in json.loads((out / "routes.geojson").read_text())["features"]]
    assert len(lines[1]) == 3 * (len(first.routes[0].customers) + 1)
    assert all("OpenStreetMap" in page.read_text() for page in out.rglob("*.html"))
    shutil.rmtree(cache, ignore_errors=True)  # so small a table may have left none
    server.trouble, saved = lambda path: (503, b""), out / "road_tables.json"

    for roads in ({}, {"roads": server.url}):
        assert fk.verify(stops, out / "routes.csv", **keys, **roads).objective == first.objective
    for tables in ({"roads": saved}, {"matrix": saved, "durations": saved}):
        assert fk.solve(stops, **keys, **tables).routes == first.routes
    again = fk.solve(stops, roads=server.url, output_dir=out, **keys)
    assert again.routes == first.routes
    assert "tables of the earlier run are used" in " ".join(again.notes)
    assert "straight lines in place of streets" in again.notes[-1]
    stops[4]["lat"] += 0.001
    with pytest.raises(fk.InputError, match=r"'Shop 4' 0\.111 km from its position"):
        fk.verify(stops, out / "result.json", **keys)


def test_a_server_that_fails_is_tried_again_and_its_answers_are_kept(server):
    stops, server.trouble = town(130), lambda path: len(server.asked) in (1, 5, 6, 7) and (503, b"")
    with pytest.raises(fk.InputError, match=r"no answer in 3 tries \(status 503"):
        fk.solve(stops, roads=server.url, **QUICK)
    check_legs(stops, fk.solve(stops, roads=server.url, **QUICK))
    assert len(server.asked) == 7 + 3  # the diagonal, and the block that is missing


def notes(result, kind):
    return [note for note in result.notes if getattr(note, "kind", None) == kind]


def table_of(server, count):
    points = np.array([(stop["lon"], stop["lat"]) for stop in town(count)])
    return RoadNetwork(client.Server(server.url), None).table(points, list(map(str, range(count))))


def double_all_legs(monkeypatch):
    usual = metres
    monkeypatch.setitem(globals(), "metres", lambda start, end: 2 * usual(start, end))


@pytest.mark.parametrize("count", [5, 130])
def test_the_cache_does_not_outlive_the_servers_map(server, monkeypatch, count):
    before = table_of(server, count)
    double_all_legs(monkeypatch)
    assert np.array_equal(table_of(server, count).metres, 2 * before.metres)


def test_a_rerun_into_its_folder_gets_the_new_map_and_verify_the_old(server, monkeypatch, tmp_path):
    keys = {"roads": server.url, "report": False}
    first = fk.solve(town(5), output_dir=tmp_path / "out", **keys)
    double_all_legs(monkeypatch)
    assert fk.verify(town(5), tmp_path / "out/result.json", **keys).total_distance == first.total_distance
    assert fk.solve(town(5), output_dir=tmp_path / "out", **keys).total_distance == 2 * first.total_distance


def test_an_answer_of_nulls_is_refused_and_not_kept(server, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setitem(globals(), "metres", lambda start, end: None)
        with pytest.raises(fk.InputError, match="no way between any two"):
            table_of(server, 130)
    nulls = table([(5, 52)] * 100, [(ISLAND, 52)] * 30)
    server.asked.clear()
    server.trouble = lambda path: len(server.asked) == 3 and (200, nulls)
    assert np.isinf(table_of(server, 130).metres).sum() == 100 * 30
    assert np.isfinite(table_of(server, 130).metres).all()


def test_the_next_run_deletes_the_blocks_that_are_a_day_old(server, cache):
    RoadNetwork(client.Server(server.url), None).table(np.array([(s["lon"], s["lat"]) for s in town(130)]), [""] * 130)
    old, young = cache.rglob("*.npz")
    for block, hours in ((old, 25), (young, 23)):
        os.utime(block, (time.time() - 3600 * hours,) * 2)
    request_from_keys("solve", town(5), vehicles=2)
    assert list(cache.rglob("*.npz")) == [young]


def test_a_damaged_block_is_asked_for_again(server, cache):
    before = table_of(server, 130)
    for file in cache.rglob("*.npz"):
        file.write_bytes(file.read_bytes()[:-50])
    assert np.array_equal(table_of(server, 130).metres, before.metres)
    assert len(server.asked) == 8


@pytest.mark.parametrize("start", [b"HTTP/1.1 200 OK\r\nServer: ", b"HTTP/1.1 200 OK\r\n\r\n{"], ids=["head", "body"])
def test_a_server_that_drips_bytes_is_given_up(server, monkeypatch, start):
    def drops():
        yield start
        while True:
            time.sleep(0.005)
            yield b" "

    monkeypatch.setattr(client, "DEADLINE", 0.1)
    server.trouble = lambda path: (None, drops())
    with pytest.raises(fk.InputError, match=r"3 tries \(its answer took over 0\.1 seconds"):
        table_of(server, 4)


@pytest.mark.parametrize(
    "head", [b"", b"Content-Length: 900\r\n", b"Transfer-Encoding: chunked\r\n\r\nfff"], ids=range(3)
)
def test_an_answer_that_is_cut_off_is_asked_for_again(server, head):
    server.trouble = lambda path: len(server.asked) == 1 and (None, [b"HTTP/1.1 200 OK\r\n", head, b'\r\n{"code": "O'])
    assert np.isfinite(table_of(server, 4).metres).all()
    assert len(server.asked) == 2


def lines_in(folder):
    features = json.loads((folder / "routes.geojson").read_text(), parse_constant=pytest.fail)["features"]
    return [each["geometry"]["coordinates"] for each in features if each["geometry"]["type"] == "LineString"]


@pytest.mark.parametrize(
    "geometry", [None, {"coordinates": []}, {"coordinates": [[None, None], [5, 52]]}], ids=range(3)
)
def test_streets_without_positions_become_straight_lines(server, tmp_path, geometry):
    answer = {"code": "Ok", "routes": [{"geometry": geometry, "duration": 60}]}
    server.trouble = lambda path: "/route/" in path and (200, answer)
    result = fk.solve(town(4), roads=server.url, output_dir=tmp_path, report=False)
    assert notes(result, "no_streets")
    assert list(map(len, lines_in(tmp_path))) == [5]


@pytest.mark.parametrize("route_points", [2, 3, 7])
def test_streets_are_asked_for_in_pieces_that_the_server_takes(server, tmp_path, route_points):
    server.route_points = route_points
    fk.solve(town(9), roads=server.url, output_dir=tmp_path, report=False)
    assert list(map(len, lines_in(tmp_path))) == [3 * 9]


@pytest.mark.parametrize(("turn_seconds", "is_noted"), [(5, False), (120, True)])
def test_a_route_that_counts_on_turning_is_noted(server, tmp_path, turn_seconds, is_noted):
    server.turn_seconds = turn_seconds
    result = fk.solve(town(6), roads=server.url, output_dir=tmp_path, report=False)
    planned = result.routes[0].duration
    figures = f"route 1 ({planned + 5 * 2:.0f} min in place of {planned:.0f})"
    assert [figures in note for note in notes(result, "turning")] == [True] * is_noted
    assert (figures in (tmp_path / "result.json").read_text()) == is_noted


def test_a_stop_that_is_moved_off_its_own_road_is_noted_from_saved_tables_too(server, tmp_path):
    stops = town(4)
    answer = table(*[[(stop["lon"], stop["lat"]) for stop in stops]] * 2)
    answer["sources"][1]["location"][1] += 0.0009
    server.trouble = lambda path: "/table/" in path and (200, answer)
    asked = fk.solve(stops, roads=server.url, output_dir=tmp_path, report=False)
    for result in (asked, fk.solve(stops, roads=tmp_path / "road_tables.json")):
        (note,) = notes(result, "island")
        assert "for 'Shop 1' (100 m)." in note


def test_a_silent_server_is_given_up(server, monkeypatch):
    monkeypatch.setattr(client, "TIMEOUT", 0.05)
    server.trouble, server.handle_error = lambda path: time.sleep(0.5), lambda *_: None
    with pytest.raises(fk.InputError, match="timed out"):
        fk.solve(town(4), roads=server.url)


@pytest.mark.parametrize(
    ("status", "answer", "message"),
    [
        (302, b"", "redirects"),
        (404, b"<h1>Not found</h1>", r"not answer as OSRM does \(status 404"),
        (200, {"code": "Ok", "distances": [[0]], "durations": [[0]]}, "not answer as OSRM does"),
        (200, {"code": "Ok", "distances": "far"}, "not answer as OSRM does"),
        (400, {"code": "NoSegment", "message": "Could not find a segment"}, "NoSegment: Could not find a segment"),
    ],
    ids=range(5),
)
def test_a_servers_error_is_explained(server, status, answer, message):
    server.trouble = lambda path: (status, answer)
    with pytest.raises(fk.InputError, match=message):
        fk.solve(town(4), roads=server.url)
    assert len(server.asked) == 1


def files_with(text, folder):
    return {file.name for file in folder.rglob("*") if file.is_file() and text.encode() in file.read_bytes()}


TILES = "https://maps.example.org/{z}/{x}/{y}.png?key=s3cret-tiles"


def test_only_the_map_gets_a_key_and_saved_tables_are_still_told_apart(server, tmp_path):
    keys = {"vehicles": 2, "tiles": TILES, "output_dir": tmp_path}
    result = fk.solve(town(6), roads=f"{server.url}/s3cret-roads", **keys)
    assert server.asked[0].startswith("/s3cret-roads/table/")
    assert "s3cret" not in json.dumps(result.to_dict())
    assert (files_with("s3cret-tiles", tmp_path), files_with("s3cret-roads", tmp_path)) == ({"report.html"}, set())

    server.trouble = lambda path: (503, {})
    with pytest.raises(fk.InputError, match="gave no answer"):
        fk.solve(town(6), roads=f"{server.url}/lorries", **keys)
    assert fk.solve(town(6), roads=f"{server.url}/s3cret-roads", **keys).objective == result.objective
    assert not files_with("s3cret-roads", tmp_path)


def test_a_sweep_neither_stores_nor_shows_a_key(server, tmp_path):
    rows = [f"{stop['name']},{stop['lon']},{stop['lat']}" for stop in town(6)]
    (tmp_path / "town.csv").write_text("\n".join(["name,lon,lat", *rows]))
    addresses = f"roads={server.url}/s3cret-roads", f"tiles={TILES}"
    done = run("-m", "instance=town.csv", "vehicles=2", "output_dir=out", *addresses, cwd=tmp_path)
    assert server.asked[0].startswith("/s3cret-roads/table/")
    assert "s3cret" not in done.stdout + done.stderr
    assert files_with("maps.example.org", tmp_path) >= {"run.json", "result.json"}
    assert not files_with("s3cret", tmp_path)


@pytest.mark.parametrize(
    ("key", "address"),
    [
        ("roads", "http://{host}/s3cret"),
        ("roads", "http://{host}/s3cret/table.json"),
        ("roads", "http://{host}?key=s3cret"),
        ("roads", "http://me:s3cret@{host}"),
        ("roads", "{host}/s3cret"),
        ("tiles", "http://{host}/tiles?key=s3cret"),
    ],
)
def test_no_error_repeats_a_key(server, key, address):
    server.trouble = lambda path: (400, {"code": "InvalidUrl", "message": f"Malformed: {path}"})
    with pytest.raises(fk.InputError) as refusal:
        fk.solve(town(5), **{key: address.format(host=server.url.removeprefix("http://"))}, **QUICK)
    assert "s3cret" not in str(refusal.value)


def test_no_proxy_sees_the_stops(server, monkeypatch):
    monkeypatch.setenv("http_proxy", server.url)
    monkeypatch.setenv("no_proxy", "")
    fk.solve(town(4), roads=f"{server.url}/osrm/route/v1/bike/")
    assert server.asked[0].startswith("/osrm/table/v1/bike/5.")


@pytest.mark.parametrize(("lon", "message"), [(SEA, r"within 500 m of 'Shop 0' \(6"), (ISLAND, "depot to 'Shop 0'")])
def test_a_stop_that_no_road_reaches_is_named(server, lon, message):
    stops = town(5)
    stops[0]["lon"] = lon
    with pytest.raises(fk.InputError, match=message):
        fk.solve(stops, roads=server.url)


@pytest.mark.parametrize(
    ("instance", "keys", "message"),
    [
        ("A-n13", {}, "latitude and longitude"),
        ("bakery", {"roads": "localhost:5000"}, "such as http://"),
        ("bakery", {"roads": "ftp://127.0.0.1"}, "no plain URL"),
        ("bakery", {"roads": "http://ada:secret@127.0.0.1"}, "no password"),
        ("bakery", {"roads": "missing.osm.pbf"}, "no file missing.osm.pbf"),
        ("bakery", {"profile": "bicycle"}, "server keeps the profile"),
        ("bakery", {"profile": "bicycle", "roads": None}, "profile needs a map file"),
        ("bakery", {"profile": "van", "roads": "town.osm.pbf"}, r"no \.lua file"),
        (town(3), {"matrix": [{"stop": s["name"]} | {t["name"]: 1 for t in town(3)} for s in town(3)]}, "Leave out"),
    ],
    ids=range(9),
)
def test_roads_that_cannot_be_used_are_refused(server, instance, keys, message):
    with pytest.raises(fk.InputError, match=message):
        fk.solve(instance, **{"roads": server.url} | keys)
    assert not server.asked


def test_without_the_bindings_a_map_file_points_to_the_other_way(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "osrm", None)
    (tmp_path / "town.osm.pbf").touch()
    with pytest.raises(fk.InputError, match=r"(Python 3\.12|pip install).*OSRM server"):
        fk.solve("bakery", roads=tmp_path / "town.osm.pbf")


def test_a_saved_answer_of_osrm_is_a_table_in_the_order_of_the_file(tmp_path):
    stops, path = town(7), tmp_path / "table.json"
    points = [(stop["lon"], stop["lat"]) for stop in stops]
    path.write_text(json.dumps(table(points, points)))
    check_legs(stops, fk.solve(stops, matrix=path, durations=path, vehicles=2), unit=1)
    for other, message in ((stops[::-1], "km from its position"), (stops[:5], "7 rows and 7 columns")):
        with pytest.raises(fk.InputError, match=message):
            fk.solve(other, matrix=path)
    path.write_text(json.dumps(table(points, points) | {"distances": None}))
    with pytest.raises(fk.InputError, match="annotations=duration,distance"):
        fk.solve(stops, matrix=path)


def test_a_leg_that_osrm_counts_backwards_has_its_true_length(server):
    answer = table(*[[(stop["lon"], stop["lat"]) for stop in town(3)]] * 2)
    answer["distances"] = [[0, -1.4, 500], [9000, 0, 700], [500, 9000, 0]]
    server.trouble = lambda path: (200, answer)
    assert fk.solve(town(3), roads=server.url, balance="distance").total_distance == 1.201


def test_the_command_shows_its_progress(server, tmp_path):
    quick = "algorithm=heuristic", "time_limit=0.1", "report=false"
    shown = run("instance=bakery", "vehicles=2", f"roads={server.url}", *quick, cwd=tmp_path).stdout
    assert f"Road tables from {server.url}" in shown


@pytest.fixture
def osrm_routed(cache):
    """With its default limits, on the map that a first run has prepared."""
    fk.solve([{"lon": 7.4197, "lat": 43.7311}, {"lon": 7.4271, "lat": 43.7396}], roads=MONACO)
    (prepared,) = (cache / "fairvrp-kit" / "maps").iterdir()
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    program = Path(OSRM.origin).with_name("bin") / "osrm-routed"
    command = [program, "--ip", "127.0.0.1", "--port", str(port), "--verbosity", "INFO", prepared / "map.osrm"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        next(line for line in process.stdout if "waiting for requests" in line)
        threading.Thread(target=process.stdout.read, daemon=True).start()
        yield f"http://127.0.0.1:{port}"
        process.kill()


def ask(url, service, points, query=""):
    places = ";".join(f"{lon},{lat}" for lon, lat in points)
    with build_opener(ProxyHandler({})).open(f"{url}/{service}/v1/driving/{places}{query}") as answer:
        return json.load(answer)


@needs_data
@needs_osrm
def test_a_plan_for_monaco_has_the_servers_own_durations_and_the_map_file_the_same_tables(osrm_routed, tmp_path):
    points = np.random.default_rng(0).normal((7.4235, 43.7385), 0.004, (151, 2)).round(6)
    points = [ask(osrm_routed, "nearest", [point])["waypoints"][0]["location"] for point in points]
    stops = [{"name": f"Shop {n}" if n else "Depot", "lon": lon, "lat": lat} for n, (lon, lat) in enumerate(points)]
    keys = {"vehicles": 4, "balance": "duration", "budget": "115%", "time_limit": 3}
    result = fk.solve(stops, roads=osrm_routed, output_dir=tmp_path / "server", **keys)
    assert sum(len(route.customers) for route in result.routes) == 150
    for path, route in zip(paths(stops, result), result.routes, strict=True):
        seconds = np.diagonal(ask(osrm_routed, "table", path)["durations"], 1)
        assert route.duration == pytest.approx((seconds / 60).round(3).sum())

    fk.solve(stops, roads=MONACO, output_dir=tmp_path / "file", **keys | {"time_limit": 0.5})
    one, other = ((tmp_path / folder / "road_tables.json").read_text() for folder in ("server", "file"))
    assert one == other
    for folder in ("server", "file"):
        features = json.loads((tmp_path / folder / "routes.geojson").read_text())["features"]
        assert sum(len(f["geometry"]["coordinates"]) for f in features if f["geometry"]["type"] == "LineString") > 1000
    stops[7]["lon"] = 7.7
    for roads in (osrm_routed, MONACO):
        with pytest.raises(fk.InputError, match="within 500 m of 'Shop 7'"):
            fk.solve(stops, roads=roads)


@needs_osrm
def test_a_file_that_is_no_map_is_refused(tmp_path):
    (tmp_path / "town.osm.pbf").write_text("no map")
    with pytest.raises(fk.InputError, match="cannot be prepared"):
        fk.solve("bakery", roads=tmp_path / "town.osm.pbf")


@pytest.mark.parametrize("own", [{}, {"matrix": [[0, 7], [7, 0]]}], ids=["roads alone", "its own times"])
def test_a_request_gets_the_streets_of_its_routes(server, own):
    request = {
        "vehicles": [{"id": 1, "start": [5, 52], "start_index": 0}],
        "jobs": [{"id": 1, "location": [5.01, 52.02], "location_index": 1}],
        "options": {"g": True},
    }
    (route,) = fk.solve(request | own, roads=server.url).to_vroom()["routes"]
    line = polyline.decode(route["geometry"])
    assert (line[0], line[-1], len(line) > 2) == ((52, 5), (52.02, 5.01), True)
    assert (route["distance"], route["duration"]) == (1800, 7 if own else 216)
