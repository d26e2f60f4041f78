"""The bundled measures against brute force, by their definitions."""

import csv
import math
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from brute_force import random_case
from command import run
from engine_parts import component
from hypothesis import given, settings
from hypothesis import strategies as st
from small_rounds import BALANCES, RandomRounds

import fairvrp_kit as fk
from fairvrp_kit import testing
from fairvrp_kit.model.generator import generate
from fairvrp_kit.problem.fairness import Fairness


def mean(numbers):
    return Fraction(sum(numbers)) / len(numbers)


# Exact, and in the order of the measure. `figure` turns one into what a result reports.
DEFINITIONS = {
    "std": lambda w: mean([(one - mean(w)) ** 2 for one in w]),
    "mad": lambda w: mean([abs(one - mean(w)) for one in w]),
    "gini": lambda w: Fraction(sum(abs(a - b) for a, b in product(w, w)), 2 * len(w) * sum(w)) if any(w) else 0,
    "leximax": lambda w: sorted(w, reverse=True),
}
ONLY_BRANCHING = ["reductions=[]", "tie_break.reductions.exact_cover.work_limit=1"]


def figure(name, value):
    return pytest.approx(value[0] if name == "leximax" else math.sqrt(value) if name == "std" else value)


@pytest.mark.slow
@pytest.mark.parametrize("name", DEFINITIONS)
@settings(max_examples=200)
@given(data=st.data())
def test_a_measure_orders_plans_by_its_definition_and_no_bound_is_above_a_plan(name, data):
    count, scale = data.draw(st.integers(1, 7)), data.draw(st.sampled_from([1, 3, 1000]))
    plans = st.lists(st.integers(0, data.draw(st.sampled_from([3, 40, 10**15]))), min_size=count, max_size=count)
    one, other, (up, down, less, more) = (
        data.draw(plans),
        data.draw(plans),
        data.draw(st.tuples(*[st.integers(0, 2)] * 4)),
    )
    fairness, defined = Fairness(name, component("objective", name), scale), DEFINITIONS[name]
    assert (fairness.value(one) < fairness.value(other)) == (defined(one) < defined(other))
    assert fairness.in_users_units(fairness.value(one)) == figure(name, defined([Fraction(w, scale) for w in one]))
    total = max(sum(one) - less // 2, 0), sum(one) + more // 2
    assert fairness.least(count, min(one) + up, max(max(one) - down, 0), total) <= fairness.value(one)


@pytest.mark.slow
@pytest.mark.parametrize("name", DEFINITIONS)
@pytest.mark.parametrize("balance", BALANCES)
def test_a_measure_gives_what_brute_force_gives(name, balance):
    """Small demands make ties and zero workloads. Every third case has share and carried."""
    for seed in range(list(BALANCES).index(balance) % 2, 6, 2):
        features = [["max_duration"], ["capacities", "windows"], ["share", "carried"]][seed % 3]
        case = RandomRounds(100 * len(name) + 10 * len(balance) + seed, features)
        case.balance, case.objective, case.value = balance, name, DEFINITIONS[name]
        for stop in (case.stops[row] for row in case.customers):
            stop["demand"] = stop["demand"] // 4 * (seed != 3)
        result = fk.solve(case.stops, threads=1, overrides=ONLY_BRANCHING * (seed == 4), **case.keys)
        if not case.plans:
            assert result.status == "infeasible"
            continue
        sets = (frozenset(case.customers[customer - 1] for customer in route.customers) for route in result.routes)
        workloads = [honest[rows][1] for honest, rows in zip(case.routes, sets, strict=True)]
        assert (result.status, case.value(workloads)) == ("optimal", case.optimum)
        assert result.total_travel == min(travel for travel, value in case.plans if value == case.optimum)
        assert result.objective == result.lower_bound == result.measures[name] == figure(name, case.optimum)


@pytest.mark.slow
@pytest.mark.parametrize("name", DEFINITIONS)
def test_no_step_of_the_search_loses_a_plan(name):
    keys = {"algorithm": "window", "overrides": ["reductions.exact_cover.max_sets=100"], "time_limit": 600}
    assert testing.check(3, objective=name, **keys).proved == 3


def test_leximax_is_exact_where_the_cover_is_advised():
    instance = generate("paper", 11, seed=3, vehicles=3)
    assert testing.check([instance], algorithm="window", objective="leximax", budget="130%").proved == 1


@pytest.mark.slow
@pytest.mark.parametrize("name", DEFINITIONS)
def test_an_even_split_of_stops_is_proved_without_trying_the_others(name):
    result = fk.solve(
        generate("augerat", 42, seed=0),
        capacity=1000,
        vehicles=4,
        balance="stops",
        objective=name,
        budget="none",
        min_distance="unproved",
        overrides=["~tie_break"],
    )
    assert (result.status, sorted(route.workload for route in result.routes)) == ("optimal", [10, 10, 11, 11])


@pytest.mark.parametrize("name", DEFINITIONS)
def test_frontier_and_verify_know_the_measure_and_every_result_has_them_all(name):
    case, wanted = random_case(5, 7, 3, percent=None), []
    plans = [[case.shortest(part) for part in split] for split in case.splits()]
    for distance, value in sorted((int(sum(plan)), DEFINITIONS[name](list(map(int, plan)))) for plan in plans):
        wanted += [(distance, value)] * (not wanted or value < wanted[-1][1])
    points = fk.frontier(case.instance, vehicles=3, budget="none", objective=name)
    assert [(point.total_distance, point.objective) for point in points] == [(d, figure(name, v)) for d, v in wanted]
    last = points[-1]
    assert fk.verify(case.instance, last, objective=name).objective == last.objective
    lengths = [route.distance for route in last.routes]
    others = {other: figure(other, defined(lengths)) for other, defined in DEFINITIONS.items()}
    assert last.to_dict()["measures"] == {"range": np.ptp(lengths), "max": max(lengths), **others}


@pytest.mark.slow
def test_the_experiment_sets_each_measures_optimum_against_the_others(tmp_path):
    shown = run("+experiment=measures", "instance=A-n13", "output_dir=.", cwd=tmp_path).stdout
    rows = {row.pop("minimised"): row for row in csv.DictReader((tmp_path / "measures.csv").read_text().splitlines())}
    by_max, by_std = (fk.solve("A-n13", budget="110%", objective=name) for name in ("max", "std"))
    assert float(rows["max"]["std"]) == pytest.approx(100 * (by_max.measures["std"] / by_std.objective - 1))
    assert all(float(row[name]) == 0 <= min(map(float, row.values())) for name, row in rows.items())
    assert len(rows) == 6
    assert "| minimised | range | max | std |" in shown
