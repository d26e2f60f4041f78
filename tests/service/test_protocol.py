"""The service as programs see it, and its guards. Everything is on the loopback address."""

import json
import shutil
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import ThreadingHTTPServer

import numpy as np
import pytest
from command import run
from roads.test_roads import StandIn
from serving import serving, wait_until

from fairvrp_kit.cli.serve import setup_from
from fairvrp_kit.kernels.cache_files import PLACES
from fairvrp_kit.service import limits

SMALL = {
    "vehicles": [{"id": 7, "start_index": 0, "end_index": 3}],
    "jobs": [{"id": 1, "location_index": 1}, {"id": 2, "location_index": 2, "description": "<b>Café</b>"}],
    "matrices": {"car": {"durations": [[0, 90, 10, 50], [90, 0, 70, 20], [10, 30, 0, 80], [50, 20, 80, 0]]}},
}
TOKEN = "a-token-of-the-tests-own"


def long_request():
    points = np.random.default_rng(1).uniform(0, 1000, (151, 2))
    return {
        "vehicles": [{"id": number, "start_index": 0, "end_index": 0} for number in range(6)],
        "jobs": [{"id": number, "location_index": number} for number in range(1, 151)],
        "matrix": np.linalg.norm(points[:, None] - points, axis=2).round().tolist(),
    }


@pytest.fixture(scope="module")
def roads():
    with ThreadingHTTPServer(("127.0.0.1", 0), StandIn) as running:
        vars(running).update(asked=[], trouble=lambda path: None, cells=100**2, route_points=500, turn_seconds=0)
        threading.Thread(target=running.serve_forever, args=[0.01]).start()
        yield running
        running.shutdown()


@pytest.fixture(scope="module")
def service(tmp_path_factory, roads):
    place = tmp_path_factory.mktemp("service")
    caches = {"XDG_CACHE_HOME": str(place / "cache"), "NUMBA_CACHE_DIR": str(PLACES[0])}
    words = "threads=1", "time_limit=1000", "speed=25km/h", f"roads=http://127.0.0.1:{roads.server_port}"
    with serving(*words, cwd=place, **caches) as running:
        running.wait_until_healthy()
        running.place = place
        yield running


def busy_worker(service):
    """The one that the next request sets to work."""
    before = {worker: worker.cpu_times().user for worker in service.workers()}

    def at_work():
        return [worker for worker in before if worker.cpu_times().user > before[worker] + 0.5]

    return at_work


def test_vroom_expresss_protocol(service, roads):
    for path in ("/", "/optimization", "/vroom/v0"):
        reply = service.call("POST", path, SMALL | {"options": {"g": False, "t": 4, "x": 5, "l": 10, "enough": "5min"}})
        (route,) = reply.json["routes"]
        assert (reply.status, reply.headers["Content-Type"], route["duration"]) == (200, "application/json", 60)
        assert [step.get("description") for step in route["steps"]] == [None, "<b>Café</b>", None, None]

    heavy = {"jobs": [job | {"time_windows": [[0, 1]]} for job in SMALL["jobs"]], "options": {"unserved": "never"}}
    by_road = {"vehicles": [{"id": 1, "start": [3, 50]}], "jobs": [{"id": 1, "location": [3.01, 50]}]}
    roads.trouble = lambda path: (400, {"code": "InvalidUrl"})
    replies = [service.call("POST", "/", request) for request in (SMALL | heavy, b"{", SMALL | {"jobs": 3}, by_road)]
    roads.trouble = lambda path: None
    assert [(reply.status, reply.json["code"]) for reply in replies] == [(500, 1), (400, 2), (400, 2), (500, 3)]

    if shutil.which("curl"):
        request = json.dumps(by_road | {"options": {"g": True}})
        line = ["curl", "--silent", "--noproxy", "*", "--header", "Content-Type:application/json", "--data", request]
        answer = json.loads(subprocess.check_output([*line, f"http://localhost:{service.port}"]))
        assert (answer["code"], answer["summary"]["distance"]) == (0, 600)
    assert not (service.place / "days").exists()


def test_what_is_past_a_limit_is_refused_at_once(service):
    many = SMALL | {"jobs": [{"id": number, "location_index": 1} for number in range(5001)]}
    declared = {"Content-Length": str(limits.BODY_BYTES + 1)}  # and never sent
    replies = [service.call("POST", "/", each) for each in (many, SMALL | {"options": {"l": 1001}})]
    for reply in [*replies, service.call("POST", "/", b"", **declared)]:
        assert (reply.status, reply.json["code"]) == (413, 4)


def test_a_request_can_name_no_path_plug_in_config_or_server(service):
    (service.place / "request.json").write_text(json.dumps(SMALL))
    keys = "roads", "output_dir", "plugins", "config_dir", "overrides", "algorithm", "baseline", "fleet", "history"
    requests = [SMALL | {"options": {key: "elsewhere"}} for key in keys]
    for request in [*requests, "request.json", [{"name": "Depot", "x": 0, "y": 0}, {"name": "Mill", "x": 1, "y": 1}]]:
        reply = service.call("POST", "/", request)
        assert (reply.status, reply.json["code"]) == (400, 2), request
    for path in (
        "/?day=..",
        "/days/../files/request.json",
        "/days/2027-05-03/files/../../request.json",
        "/assets/%2e%2e",
    ):
        assert service.call("GET", path).status == 404


def test_another_sites_page_is_refused(service):
    for headers in ({"Host": "shop.example"}, {"Origin": "http://shop.example"}, {"Origin": "null"}):
        assert service.call("POST", "/", SMALL, **headers).status == 403
        assert service.call("GET", "/", **headers).status == 403
    own = service.call("GET", "/", Origin=service.url)
    assert (own.status, own.headers["X-Frame-Options"]) == (200, "DENY")


def test_a_caller_that_hangs_up_or_a_killed_worker_costs_only_that_job(service):
    """There is one worker for requests, so the next is answered only once the last has let go of it."""
    at_work, connection = busy_worker(service), service.connect()
    connection.request("POST", "/", json.dumps(long_request()))
    wait_until(at_work)
    connection.close()
    assert service.call("POST", "/", SMALL).status == 200

    at_work = busy_worker(service)
    with ThreadPoolExecutor() as clients:
        doomed = clients.submit(service.call, "POST", "/", long_request())
        wait_until(at_work)
        (worker,) = at_work()
        others = [clients.submit(service.call, "POST", "/", SMALL) for _ in range(3)]
        worker.kill()
    assert (doomed.result().status, doomed.result().json["code"]) == (500, 1)
    assert [reply.result().status for reply in others] == [200] * 3


def test_a_token_is_asked_of_everything_but_health_and_no_worker_outlives_the_service(tmp_path):
    with serving("threads=1", cwd=tmp_path, FAIRVRP_TOKEN=TOKEN) as service:
        assert service.call("GET", "/health").status in (200, 503)
        for headers in ({}, {"Authorization": "Bearer wrong"}, {"Cookie": "fairvrp-token="}):
            assert service.call("GET", "/?token=wrong", **headers).status == 401
            assert service.call("POST", "/", SMALL, **headers).status == 401
        cookie = service.call("GET", f"/?token={TOKEN}").headers["Set-Cookie"]
        assert "HttpOnly" in cookie
        for headers in (
            {"Authorization": f"Bearer {TOKEN}"},
            {"Authorization": TOKEN},
            {"Cookie": cookie.split(";")[0]},
        ):
            assert service.call("GET", "/", Host="desk.example", **headers).status == 200
            assert service.call("GET", "/", Origin="http://shop.example", **headers).status == 403
        assert "cannot listen" in run("task=serve", f"port={service.port}", cwd=tmp_path, status=2).stderr
        workers = service.workers()
    assert len(workers) == 2
    assert not any(worker.is_running() and worker.status() != "zombie" for worker in workers)


def test_only_the_loopback_address_goes_without_a_token(monkeypatch):
    """Nothing is started."""
    monkeypatch.delenv("FAIRVRP_TOKEN", raising=False)
    assert setup_from(["task=serve"])[:3] == ("127.0.0.1", 3000, None)
    assert len(setup_from(["task=serve", "host=desk.example"]).token) > 30


@pytest.mark.parametrize(
    ("word", "fault"), [("fleet=vans.csv", "from the desk"), ("port=x", "port"), ("seed=-1", "seed")]
)
def test_a_slip_is_told_at_the_start(tmp_path, word, fault):
    assert fault in run("task=serve", word, cwd=tmp_path, status=2).stderr
