"""A program follows its run, ends it, and gets VROOM's answer as a value."""

import json
from threading import Event

import pytest
from command import stored

import fairvrp_kit as fk

ENDLESS = {"instance": "A-n101", "algorithm": "heuristic", "budget": "none", "time_limit": 200, "report": False}
LEGS = [[0, 600, 900, 100], [600, 0, 500, 700], [900, 500, 0, 950], [100, 700, 950, 0]]
REQUEST = {
    "vehicles": [{"id": number, "start_index": 0, "end_index": 0} for number in (1, 2)],
    "jobs": [{"id": 10 + index, "location_index": index} for index in (1, 2, 3)],
    "matrices": {"car": {"durations": LEGS}},
}


def test_each_result_that_is_told_is_better_and_the_last_is_the_best():
    told = []
    result = fk.solve("A-n25", on_progress=told.append)
    ranks = [(each.objective, each.total_travel) for each in told]
    assert ranks == sorted(set(ranks), reverse=True)
    assert ranks[-1] <= (result.objective, result.total_travel)


@pytest.mark.parametrize(("ending", "in_force"), [("stop", "A-n13"), ("accept", "A-n101")])
def test_an_event_ends_the_run_with_its_best_plan(tmp_path, ending, in_force):
    fk.solve("A-n13", output_dir=tmp_path, report=False)
    event = Event()
    result = fk.solve(**ENDLESS, output_dir=tmp_path, on_progress=lambda _: event.set(), **{ending: event})
    assert sorted(stop for route in result.routes for stop in route.customers) == list(range(1, 101))
    assert result.status == "feasible"
    assert stored(tmp_path)["instance"].startswith(in_force)


@pytest.mark.parametrize("keys", [{"on_progress": 3}, {"stop": True}])
def test_a_hold_of_the_wrong_kind_is_refused(keys):
    with pytest.raises(fk.InputError, match="must"):
        fk.solve("A-n13", **keys)


def test_the_answer_as_a_value_is_that_of_the_file(tmp_path):
    answer = fk.solve(REQUEST, output_dir=tmp_path, report=False).to_vroom()
    assert answer["routes"] == json.loads((tmp_path / "vroom.json").read_text())["routes"]
    with pytest.raises(fk.InputError, match="Only a request"):
        fk.solve("A-n13").to_vroom()


def test_options_steer_the_plan_within_the_runs_own_limits():
    def durations(**options):
        return sorted(route["duration"] for route in fk.solve(REQUEST | {"options": options}).to_vroom()["routes"])

    assert durations(g=True, x=5) == [1400, 1800]
    assert durations(enough="1h") == durations(enough=3600) == [200, 2000]
    config = fk.solve(REQUEST | {"options": {"l": 50, "t": 64, "objective": "max"}}, time_limit=20, threads=1).config
    assert (config["time_limit"], config["threads"], config["objective"]) == (20, 1, "max")
