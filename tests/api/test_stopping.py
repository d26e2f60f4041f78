"""A run that is cut short keeps its time, and its best plan."""

import math
import signal
import time

import pytest
from command import TIMEOUT, start, stored

import fairvrp_kit as fk
from fairvrp_kit.components.backends.highs import Highs
from fairvrp_kit.components.heuristics.annealing.chain import Chain
from fairvrp_kit.components.heuristics.annealing.straight_annealer import StraightAnnealer
from fairvrp_kit.engine import timekeeper
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.formats.results.exports import format_vrplib
from fairvrp_kit.model.generator import generate


def hard_instance(folder, customers):
    """No algorithm proves this within the time that the tests give it."""
    path = folder / "hard.vrp"
    path.write_text(format_vrplib(generate("paper", customers, seed=1), "a test"))
    return path


@pytest.fixture
def late_steps(monkeypatch):
    """For each LP and each batch of moves, whether it began past the limit. The solver must stop by itself."""
    clock, late = Clock(math.inf), []

    def timing(time_limit):
        nonlocal clock
        return (clock := Clock(time_limit))

    def noting(step):
        return lambda *arguments: late.append(clock.elapsed > clock.time_limit) or step(*arguments)

    monkeypatch.setattr("fairvrp_kit.api.run.Clock", timing)
    monkeypatch.setattr(timekeeper, "GRACE_SECONDS", math.inf)
    for kind, name in ((Highs, "solve"), (StraightAnnealer, "step"), (Chain, "step")):
        monkeypatch.setattr(kind, name, noting(getattr(kind, name)))
    return late


def wait_for_a_plan(process, folder, seconds_solved):
    give_up = time.monotonic() + 240
    while process.poll() is None and time.monotonic() < give_up:
        if (folder / "result.json").exists() and stored(folder)["routes"]:
            time.sleep(seconds_solved)
            return
        time.sleep(0.05)
    process.kill()
    pytest.fail(process.stdout.read())


def assert_whole_plan(result, customers):
    assert result["status"] == "feasible"
    assert sorted(stop for route in result["routes"] for stop in route["customers"]) == list(range(1, customers + 1))
    assert 0 <= result["lower_bound"] < result["objective"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("algorithm", "customers"),
    [
        ("cuts_lifting", 55),
        ("postprocessing", 55),
        ("window", 55),
        ("auto", 55),
        ("heuristic", 55),
        ("auto", 150),
    ],
)
def test_no_work_is_begun_past_the_time_limit(algorithm, customers, tmp_path, late_steps):
    result = fk.solve(hard_instance(tmp_path, customers), algorithm=algorithm, time_limit=2, threads=2).to_dict()
    assert_whole_plan(result, customers)
    assert not all(late_steps)
    assert sum(late_steps) <= 2  # each thread may have looked at the clock just before
    assert not result["min_distance_proved"]
    assert any("shortest plan found" in note for note in result["notes"])


@pytest.mark.slow
@pytest.mark.parametrize("words", ["algorithm=auto", "algorithm=cuts_lifting backend=cbc"])
def test_ctrl_c_ends_the_run_and_saves_the_plan(words, tmp_path):
    words = [f"instance={hard_instance(tmp_path, 55)}", *words.split(), "time_limit=3600", "output_dir=."]
    with start(*words, cwd=tmp_path) as process:
        wait_for_a_plan(process, tmp_path, 1)
        process.send_signal(signal.SIGINT)
        shown, _ = process.communicate(timeout=TIMEOUT)
    assert process.returncode == 130
    assert "route 1:" in shown
    assert "Traceback" not in shown
    assert_whole_plan(stored(tmp_path), 55)
    assert "The run was interrupted." in stored(tmp_path)["notes"]


def test_a_killed_run_leaves_a_whole_result(tmp_path):
    with start(f"instance={hard_instance(tmp_path, 150)}", "output_dir=.", cwd=tmp_path) as process:
        wait_for_a_plan(process, tmp_path, 0.5)
        process.kill()
    assert_whole_plan(stored(tmp_path), 150)


def test_no_time_at_all_proves_nothing():
    result = fk.solve("A-n25", time_limit=1e-9)
    assert result.status in ("unknown", "feasible")
    assert not result.min_distance_proved
