"""No kernel reads or writes past an array, whatever the day."""

import os
import subprocess
import sys
from collections import Counter

import pytest
import tight_days
from reference import DATA, needs_data

import fairvrp_kit as fk

SAMPLE = 45


@pytest.mark.slow
def test_tight_and_overbooked_days_keep_within_every_array():
    checking = os.environ | {"NUMBA_BOUNDSCHECK": "1"}
    command = [sys.executable, tight_days.__file__, "0", str(SAMPLE)]
    done = subprocess.run(command, env=checking, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    statuses = Counter(line.split()[1] for line in done.stdout.splitlines())
    assert statuses.total() == SAMPLE
    assert statuses["optimal"] + statuses["feasible"] > SAMPLE / 3
    assert statuses["infeasible"] > 0


def solved(name):
    folder = DATA / "faults" / name
    return fk.solve(folder / "stops.csv", fleet=folder / "fleet.csv", speed=1, time_limit=1)


@needs_data
@pytest.mark.parametrize("name", ["overflow-1", "overflow-2", "overflow-3"])
def test_a_day_whose_routes_are_all_full_gets_a_plan(name):
    assert solved(name).routes


@needs_data
@pytest.mark.parametrize(
    ("name", "cause"), [("overbooked-hours", "the fleet's hours"), ("overbooked-stops", "max_stops")]
)
def test_an_overbooked_day_says_why_it_has_no_plan(name, cause):
    result = solved(name)
    assert not result.routes
    assert cause in " ".join(result.notes)
