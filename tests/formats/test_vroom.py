"""Requests and answers in VROOM's format."""

import io
import json
import re
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest
from command import COMMAND, TIMEOUT
from reference import DATA, needs_data
from vroom_requests import check_answer, random_request

import fairvrp_kit as fk
from fairvrp_kit.formats.vroom import document

PAGE = Path(__file__).parents[2] / "docs" / "reference" / "vroom.md"
DAY = 24 * 3600
PARCEL = {"pickup": {"id": 11, "location_index": 1}, "delivery": {"id": 11, "location_index": 2}}


class NoOsrm(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_error(404)


def example(job=(), vehicle=(), **keys):
    """That of the manual, with changes to its last job and its last vehicle."""
    request = json.loads(re.search(r"```json(.*?)```", PAGE.read_text(), flags=re.DOTALL)[1])
    request["jobs"][-1].update(job)
    request["vehicles"][-1].update(vehicle)
    return request | keys


def answer_to(request, folder, **keys):
    fk.solve(request, output_dir=folder, report=False, threads=1, **keys)
    return json.loads((folder / "vroom.json").read_text())


def piped(text, *words, cwd):
    done = subprocess.run(
        [*COMMAND, "instance=-", *words], input=text, cwd=cwd, capture_output=True, text=True, timeout=TIMEOUT
    )
    answer = json.loads(done.stdout)
    assert (done.returncode, "Traceback" in done.stderr) == (answer["code"], False)
    return answer


@needs_data
def test_vrooms_own_example_gets_vrooms_own_answer(tmp_path):
    expected = json.loads((DATA / "vroom" / "example_2_sol.json").read_text())
    answer = answer_to(DATA / "vroom" / "example_2.json", tmp_path)
    assert set(answer["summary"].pop("computing_times")) == {"loading", "solving", "routing"}
    assert answer == expected


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_every_step_recomputes_from_the_request(seed):
    request = random_request(seed)
    answer = fk.solve(request, threads=1).to_vroom()
    check_answer(request, answer)
    assert answer["routes"]


def test_standard_input_is_answered_on_standard_output_alone(tmp_path):
    answer = piped(json.dumps(example()), cwd=tmp_path)
    assert answer["unassigned"] == [{"id": 12, "type": "job", "location_index": 2}]
    assert (answer["summary"]["routes"], answer["summary"]["delivery"]) == (2, [6])
    assert not any(tmp_path.iterdir())


def test_an_error_is_an_answer_too(tmp_path):
    answer = piped('{"jobs": [', cwd=tmp_path)
    assert answer["code"] == 2
    assert "line 1, column 11" in answer["error"]


def test_a_router_that_fails_has_a_code_of_its_own(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    request = {"vehicles": [{"id": 1, "start": [4.83, 45.76]}], "jobs": [{"id": 1, "location": [4.84, 45.76]}]}
    with HTTPServer(("127.0.0.1", 0), NoOsrm) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        answer = piped(json.dumps(request), f"roads=http://127.0.0.1:{server.server_port}", cwd=tmp_path)
        server.shutdown()
    assert answer["code"] == 3


def test_the_users_keys_go_before_the_formats_defaults(tmp_path):
    config = fk.solve(example(), max_shift="2h").config
    assert (config["unserved"], config["balance"], config["max_shift"]) == ("allow", "duration", 7200)
    assert fk.solve(fk.read(example()), overrides=["balance=distance"]).config["balance"] == "distance"
    assert answer_to(example(), tmp_path, unserved="never")["code"] == 1


def test_a_vehicle_that_can_take_no_job_stays_at_home(tmp_path):
    answer = answer_to(example(vehicle={"capacity": [1]}), tmp_path)
    assert [route["vehicle"] for route in answer["routes"]] == [1]


def test_a_request_with_nothing_to_serve_is_answered(tmp_path):
    request = example(vehicles=[{"id": 1, "start_index": 0, "capacity": [1]}])
    answer = answer_to(request, tmp_path)
    check_answer(request, answer)
    assert answer["routes"] == []


@pytest.mark.parametrize(
    ("vehicle", "matrices", "cost", "duration"),
    [
        ({"speed_factor": 2}, {}, 150, 150),
        ({"costs": {"fixed": 7, "per_hour": 7200, "per_task_hour": 360}}, {}, 7 + 600 + 6, 300),
        ({"costs": {"per_km": 10}}, {"distances": [[0, 1000], [2000, 0]]}, 330, 300),
        ({}, {"costs": [[0, 4], [5, 0]]}, 9, 300),
    ],
)
def test_costs_are_counted_as_in_vroom(vehicle, matrices, cost, duration, tmp_path):
    request = {
        "vehicles": [{"id": 1, "start_index": 0, "end_index": 0, "profile": "bike", **vehicle}],
        "jobs": [{"id": 1, "location_index": 1, "service": 60, "setup": 0}],
        "shipments": [],
        "matrices": {"bike": {"durations": [[0, 100], [200, 0]], **matrices}},
    }
    summary = answer_to(request, tmp_path)["summary"]
    assert (summary["cost"], summary["duration"]) == (cost, duration)


def tasks_of(answer):
    return {
        route["vehicle"]: [(step["type"], step["id"]) for step in route["steps"][1:-1]] for route in answer["routes"]
    }


def test_what_is_passed_over_is_said_in_the_answer():
    own = {"street": "Elm Road", "location_id": 4, "_id": "a", "amount": [1], "location": [4.8, 45.7, 170]}
    answer = fk.solve(example(own, {"startDescription": "Yard"}, options={"g": True})).to_vroom()
    assert tasks_of(answer) == tasks_of(fk.solve(example()).to_vroom())
    for words in ("'street'", "'startDescription'", "amount is passed over, for jobs[2]", "no geometry"):
        assert words in " ".join(answer["notes"])


def test_setup_is_skipped_only_at_the_same_index():
    jobs = [{"id": number, "location_index": index, "setup": 50} for number, index in enumerate([1, 1, 2])]
    request = {"vehicles": [{"id": 1, "end_index": 0}], "jobs": jobs, "matrix": [[0, 9, 9], [9, 0, 0], [9, 0, 0]]}
    assert fk.solve(request).to_vroom()["summary"]["setup"] == 100


@pytest.mark.parametrize("closes", [30 * DAY, 2**32 - 1])
def test_a_window_from_0_is_all_there(closes):
    request = example(vehicles=[{"id": 1, "start_index": 0, "time_window": [0, closes]}])
    request["jobs"] = [{"id": number, "location_index": number, "service": 9 * DAY} for number in (1, 2, 3)]
    answer = fk.solve(request).to_vroom()
    assert (answer["unassigned"], answer["routes"][0]["steps"][0]["arrival"]) == ([], 0)


def test_an_answer_is_a_plan_and_steps_are_a_start(tmp_path):
    request = example(shipments=[PARCEL])
    given = {1: [("job", 13)], 2: [("pickup", 11), ("job", 11), ("delivery", 11)]}
    routes = [{"vehicle": van, "steps": [{"type": kind, "id": id} for kind, id in given[van]]} for van in given]
    (plan := tmp_path / "answer.json").write_text(json.dumps({"code": 0, "routes": routes}))
    kept = fk.solve(request, baseline=plan, max_moves=0).to_vroom()
    assert {van: set(tasks) for van, tasks in tasks_of(kept).items()} == {van: set(given[van]) for van in given}
    assert fk.verify(request, kept)
    for vehicle, route in zip(request["vehicles"], routes, strict=True):
        vehicle["steps"] = route["steps"]
    assert tasks_of(fk.solve(request).to_vroom())[1] == given[1]


def test_roads_give_whole_seconds_and_metres(tmp_path):
    table = {"durations": [[0, 100.4], [200.6, 0]], "distances": [[0, 1000.2], [2000.7, 0]]}
    (roads := tmp_path / "table.json").write_text(json.dumps(table))
    request = {
        "vehicles": [{"id": 1, "start": [4.83, 45.76], "end": [4.83, 45.76]}],
        "jobs": [{"id": 5, "location": [4.84, 45.76], "service": 61, "description": "=Café"}],
    }
    _, job, end = answer_to(request, tmp_path / "out", roads=str(roads))["routes"][0]["steps"]
    assert (job["location"], job["description"], job["arrival"]) == ([4.84, 45.76], "=Café", 100)
    assert (end["arrival"], end["distance"]) == (362, 3001)
    with pytest.raises(fk.InputError, match=r"no matrices.*give roads"):
        fk.solve(request)


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"shipments": [{"amount": [1]}]}, "shipments[0] has no pickup"),
        ({"options": {"c": True}}, "options.c is not supported"),
        ({"options": {"roads": "map.osm.pbf"}}, "options.roads is not a known key"),
        ({"options": {"objective": "mine"}}, "options.objective is 'mine'"),
        ({"jobs": []}, "has no jobs"),
        ({"matrices": {"car": {"durations": [[0, 1], [1]]}}}, "durations[1] is [1]"),
        ({"matrices": {"car": {"durations": [[0, 1.5], [1, 0]]}}}, "durations[0][1] is 1.5"),
        ({"shipments": [PARCEL | {"service": 60}]}, "shipments[0].service is not supported"),
        ({"shipments": [PARCEL, PARCEL]}, "shipments[0].pickup and shipments[1].pickup both have the id 11"),
        ({"job": {"setup_per_type": {"van": -1}}}, "jobs[2].setup_per_type is {'van': -1}"),
        ({"job": {"servcie": 60}}, "Did you mean 'service'"),
        ({"job": {"setupTime": 60}}, "Did you mean 'setup'"),
        ({"vehicle": {"maxTasks": 1}}, "Did you mean 'max_tasks'"),
        ({"vehicle": {"steps": [{"type": "pickup", "id": 11}]}}, "vehicles[1].steps[0].id is 11"),
        ({"job": {"time_window": [0, 9]}}, "Did you mean 'time_windows'"),
        ({"job": {"time_windows": [[0, 1773100800000]]}}, "not milliseconds"),
        ({"job": {"time_windows": [[9, 0]]}}, "jobs[2].time_windows[0] is [9, 0]"),
        ({"job": {"id": 11}}, "jobs[0] and jobs[2] both have the id 11"),
        ({"job": {"location_index": 4}}, "jobs[2].location_index is 4"),
        ({"job": {"delivery": [1, 1]}}, "jobs[2].delivery has a length of 2"),
        ({"job": {"service": True}}, "jobs[2].service is True. Give a whole number."),
        ({"job": {"priority": 101}}, "jobs[2].priority is 101. Give a whole number of at most 100."),
        ({"job": {"location": [4.8, None]}}, "jobs[2].location[1] is null. Give a number."),
        ({"job": {"id": None}}, "jobs[2] has no id"),
        ({"vehicle": {"costs": []}}, "vehicles[1].costs is []. Give an object."),
        ({"vehicle": {"capacity": None}}, "vehicles[1] has no capacity"),
        ({"vehicle": {"max_distance": 0}}, "vehicles[1].max_distance needs distances"),
        ({"vehicle": {"profile": "bike"}}, "matrices.bike.durations is missing"),
        ({"vehicle": {"breaks": [{"id": 1, "max_load": [0, 0]}]}}, "breaks[0].max_load has a length of 2"),
    ],
)
def test_what_is_not_honoured_is_refused_by_name(changes, fault):
    with pytest.raises(fk.InputError, match=re.escape(fault)):
        fk.read(example(**changes))


@pytest.mark.parametrize("keys", [{"capacity": 9}, {"fleet": [{"name": "Ada"}]}, {"speed": "30km/h"}, {"depart": 5}])
def test_a_key_that_would_change_the_request_is_refused(keys):
    with pytest.raises(fk.InputError, match=f"{next(iter(keys))} cannot change a request"):
        fk.solve(fk.read(example()), **keys)


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("[" * 100_000, "nested too deeply"),
        ("[]," * 600_000, "500000 lists and objects"),
        (" " * 2_000_001, "limit of 2 MB"),
        ('{"jobs": [], "jobs": []}', "'jobs' twice"),
        ("", "is empty"),
    ],
    ids=lambda text: text[:20],
)
def test_a_request_is_limited_in_size_and_nesting(text, fault, monkeypatch):
    monkeypatch.setattr(document, "MAX_BYTES", 2_000_000)
    with pytest.raises(fk.InputError, match=fault):
        document.read_document(io.BytesIO(text.encode()))


def test_a_run_removes_an_earlier_answer_but_never_a_request_of_that_name(tmp_path):
    answer_to(example(), tmp_path)
    fk.solve("A-n13", output_dir=tmp_path, report=False)
    file = tmp_path / "vroom.json"
    assert not file.exists()
    file.write_text(json.dumps(example()))
    fk.solve("A-n13", output_dir=tmp_path, report=False)
    with pytest.raises(fk.InputError, match="would overwrite its own instance"):
        fk.solve(file, output_dir=tmp_path)
    assert json.loads(file.read_text()) == example()
