"""Checking other people's plans, and reading every public file."""

import re

import pytest
from command import run
from reference import DATA, needs_data, paper_file

import fairvrp_kit as fk

ROW = fk.Instance.from_matrix([[10 * abs(a - b) for b in range(6)] for a in range(6)], [1] * 5, 4)
PUBLIC = DATA / "public"
INSTANCES = sorted(file for file in PUBLIC.glob("*/*") if file.suffix != ".sol")


@pytest.mark.parametrize(
    "text",
    [
        "Route #1: 1\nRoute #2: 2 3 5 4\nCost 120\n",
        "\ufeffroute 1 : 0 1 0\r\n\r\nROUTE 2: 2 3 5 4\r\nCost: 120\r\nTime 0.5",
        "0 20 1 0 1 0\n1 100 4 2 3 5 4\n",
        '{"routes": [{"customers": [1]}, {"customers": [2, 3, 5, 4], "distance": 100}], "total_distance": 120}',
    ],
)
def test_each_form_of_a_sound_plan_passes(text, tmp_path):
    (tmp_path / "plan").write_text(text)
    verdict = fk.verify(ROW, tmp_path / "plan")
    assert (verdict.faults, verdict.objective, verdict.total_distance) == ([], 80, 120)


@pytest.mark.parametrize(
    ("routes", "keys", "fault"),
    [
        ([[1], [3, 2, 5, 4]], {}, r"route 2 is not TSP-optimal: it is 120 long, and the order [\d ]+ is 100"),
        ([[1, 2], [3, 4, 9]], {}, "stop 9 is not a customer"),
        ([[1, 2], [3, 4, 5]], {"vehicles": 3}, "there are 2 routes for 3 vehicles"),
        ([[1, 2], [3, 4, 5]], {"budget": 130}, "the total distance 140 is above the budget 130"),
        ([[1, 2], [3, 4, 5]], {"budget": "110%"}, "the total distance 140 is above the budget 132"),
        ([[1, 2], [3, 4, 5]], {"max_duration": 99}, "route 2 takes longer than max_duration"),
        (
            {"routes": [[1, 2], [3, 4, 5]], "total_distance": 139},
            {},
            "the routes are in all 140 long, not the stated 139",
        ),
    ],
)
def test_each_fault_is_named(routes, keys, fault):
    verdict = fk.verify(ROW, routes, **keys)
    assert not verdict
    (found,) = verdict.faults
    assert re.fullmatch(fault, found)


@pytest.mark.parametrize("text", ["", "Route #1: 1 x", "hello there you", "{", '{"routes": 5}', "1 2"])
def test_a_file_that_is_no_plan_is_refused(text, tmp_path):
    (tmp_path / "plan").write_text(text)
    with pytest.raises(fk.InputError, match="plan"):
        fk.verify(ROW, tmp_path / "plan")


def test_the_command_passes_our_own_files_and_fails_a_changed_one(tmp_path):
    fk.solve("A-n13", output_dir=tmp_path, report=False)
    for name in ("result.json", "solution.sol"):
        assert "The plan passes" in run("task=verify", "instance=A-n13", f"solution={name}", cwd=tmp_path).stdout
    (tmp_path / "bad.sol").write_text(re.sub(r" 7\b", " 8", (tmp_path / "solution.sol").read_text()))
    shown = run("task=verify", "instance=A-n13", "solution=bad.sol", cwd=tmp_path, status=1).stdout
    assert "customer 7 is missing" in shown


@pytest.mark.slow
@needs_data
@pytest.mark.parametrize("file", INSTANCES, ids=lambda file: f"{file.parent.name}/{file.name}")
def test_a_public_file_is_read_and_its_solution_holds(file):
    if file.stem == "gil262":
        with pytest.raises(fk.InputError, match="several depots"):
            fk.read(file)
        return
    instance, stated = fk.read(file), re.search(r"DIMENSION\s*:\s*(\d+)", file.read_text())
    assert instance.customers + 1 == (int(stated[1]) if stated else 101)  # Solomon's files do not say
    if stated and file.with_suffix(".sol").exists():
        unrounded = file.parent.name in ("CMT", "Taillard")
        verdict = fk.verify(instance, file.with_suffix(".sol"), decimals=4 if unrounded else None, time_limit=0.1)
        found = [fault for fault in verdict.faults if "TSP-optimal" not in fault and "did not finish" not in fault]
        expected = {
            "B-n50-k8": ["customer 2 is visited 2 times", "customer 3 is missing"],
            "B-n57-k7": ["the routes are in all 1155 long, not the stated 1153"],
            "E-n30-k3": ["the routes are in all 537 long, not the stated 534"],
        }.get(file.stem, [])
        assert found[:2] == expected


@needs_data
@pytest.mark.parametrize("name", ["n15_k5_0", "n30_k5_0"])
def test_the_authors_solutions_pass(name):
    assert fk.verify(paper_file(name), DATA / "paper" / "solutions" / f"solution_{name}.txt")


@needs_data
@pytest.mark.parametrize(
    ("name", "keys", "shortest"),
    [
        ("E/E-n31-k7.vrp", {}, 379),
        ("TSPLIB/eil7.vrp", {}, 104),
        ("LKH3/R-E016-03m.vrp", {}, pytest.approx(278.73, abs=0.01)),
    ],
)
def test_unusual_files_give_their_known_minimum_distance(name, keys, shortest):
    assert fk.solve(PUBLIC / name, budget="100%", **keys).min_distance == shortest


@pytest.mark.slow
@needs_data
def test_a_files_route_limit_is_honoured():
    result = fk.solve(PUBLIC / "CMT/CMT6.vrp", vehicles=6, time_limit=4)
    assert len(result.routes) == 6
    assert all(route.distance + 10 * len(route.customers) <= 200 for route in result.routes)


def test_a_check_of_the_tours_that_runs_out_of_time_does_not_pass():
    points = [(x, y) for x in range(0, 90, 10) for y in range(0, 90, 10)]
    instance = fk.Instance.from_coordinates(points)
    (route,) = fk.solve(instance, vehicles=1).routes
    assert fk.verify(instance, [route.customers])
    verdict = fk.verify(instance, [route.customers], time_limit=1e-9)
    assert verdict.faults == ["the check of the order of route 1 did not finish. Raise time_limit"]
