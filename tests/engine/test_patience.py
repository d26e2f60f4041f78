"""A planner's run ends once its answer is in."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

import fairvrp_kit as fk
from fairvrp_kit import schedule
from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.patience import NO_GAIN, SMALL_GAP, Patience


class SetClock(Clock):
    elapsed = 0.0


def ending(figures_at, customers=40):
    """The second at which a search with these figures ends, and why."""
    clock, known = SetClock(60), SimpleNamespace(figures=figures_at(0))
    patience = Patience(clock, customers)
    with patience.watching(known):
        while clock.remaining:
            clock.elapsed += 1
            known.figures = figures_at(clock.elapsed)
            clock.tick()
    return clock.elapsed, patience.why_ended


@pytest.mark.parametrize(
    ("figures_at", "expected"),
    [
        (lambda second: (100, 99.6), (4, SMALL_GAP)),
        (lambda second: (100, 90), (4, NO_GAIN)),
        (lambda second: (100 - second / 1000, 90), (4, NO_GAIN)),
        (lambda second: (100 - min(second, 10), 50), (20, NO_GAIN)),
        (lambda second: (100, 100 - 50 * 0.7**second), (13, SMALL_GAP)),
        (lambda second: (100 - second, 0), (60, None)),
        (lambda second: (math.inf, -math.inf), (60, None)),
    ],
    ids=["small gap", "no gain", "tiny gains", "early gains", "rising bound", "steady gains", "no plan"],
)
def test_a_search_goes_on_while_it_gains(figures_at, expected):
    assert ending(figures_at) == expected


def test_a_large_day_waits_longer():
    assert ending(lambda second: (100, 90), customers=2000) == (60, None)


def test_a_watch_within_another_leaves_that_one_in_force():
    clock = Clock(60)
    with clock.until(lambda: True):
        with clock.until(lambda: False):
            clock.tick()
        assert not clock.remaining
    assert clock.remaining


def day(stops):
    points = np.random.default_rng(0).uniform(-9, 9, (stops + 1, 2)).round(1).tolist()
    return [{"x": x, "y": y, "service": 5} for x, y in points]


@pytest.mark.parametrize(("keys", "ends"), [({}, True), ({"time_limit": 60}, False), ({"certify": True}, False)])
def test_a_time_limit_or_a_certificate_may_use_all_the_time(keys, ends, tmp_path):
    settings = request_from_keys("solve", day(8), vehicles=2, output_dir=tmp_path, **keys).settings
    assert (settings.time_limit, settings.ends_when_done) == (60, ends)


def test_a_run_says_why_it_ended_and_keeps_its_bound(monkeypatch):
    monkeypatch.setattr(schedule, "PATIENCE_SECONDS", 1)
    monkeypatch.setattr(schedule, "PATIENCE_PER_CUSTOMER_SECONDS", 0)
    result = fk.solve(day(90), vehicles=4)
    assert result.status == "feasible"
    assert result.gap > 0
    assert {NO_GAIN, SMALL_GAP} & set(result.notes)
    assert all(route.tsp_optimal for route in result.routes)
