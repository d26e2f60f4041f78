"""Workloads, objectives, max_duration, ties and the frontier, against brute force."""

from fractions import Fraction

import numpy as np
import pytest
from brute_force import cases, random_case
from hypothesis import given, settings

import fairvrp_kit as fk
from fairvrp_kit.model.generator import generate
from tests.instances import with_field

BALANCES = ["distance", "duration", "load", "stops"]
SPEED = Fraction(3, 2)


class Question:
    """A case with service times, and every plan's total distance and objective."""

    def __init__(self, case, balance, objective, duration_quantile=None):
        self.case, self.services = case, [0] + [(3 * stop % 7) * 2.5 for stop in range(1, len(case.demands))]
        self.keys = {"balance": balance, "objective": objective, "speed": float(SPEED), "threads": 1}
        self.keys |= {"vehicles": case.vehicles, "budget": "none" if case.percent is None else f"{case.percent}%"}
        splits = list(case.splits())
        if duration_quantile is not None and splits:
            longest = sorted(max(map(self.duration, split)) for split in splits)
            limit = self.keys["max_duration"] = max(int(longest[int(duration_quantile * (len(splits) - 1))]), 1)
            splits = [split for split in splits if max(map(self.duration, split)) <= limit]
        self.workload = {
            "distance": case.shortest,
            "duration": self.duration,
            "load": lambda part: sum(case.demands[stop] for stop in part),
            "stops": len,
        }[balance]
        self.objective = max if objective == "max" else lambda amounts: max(amounts) - min(amounts)
        plans = sorted(map(self.score, splits))
        budget = np.inf if case.percent is None or not plans else plans[0][0] * case.percent // 100
        self.plans = [plan for plan in plans if plan[0] <= budget]

    @property
    def instance(self):
        return with_field(self.case.instance, "service", self.services)

    def duration(self, part):
        return self.case.shortest(part) / SPEED + sum(Fraction(self.services[stop]) for stop in part)

    def score(self, split):
        return sum(map(self.case.shortest, split)), float(self.objective([self.workload(part) for part in split]))

    def assert_solved_by(self, algorithm, **keys):
        result = fk.solve(self.instance, algorithm=algorithm, **self.keys, **keys)
        assert result.status == ("optimal" if self.plans else "infeasible")
        if self.plans:
            distance, value = min(self.plans, key=lambda plan: plan[::-1])
            assert self.score([route.customers for route in result.routes]) == (result.total_distance, value)
            assert result.objective == result.lower_bound == value
            assert algorithm != "auto" or result.total_distance == distance


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["auto", "window", "window_labelling", "window_no_cover"])
@pytest.mark.parametrize("objective", ["range", "max"])
@pytest.mark.parametrize("balance", BALANCES)
@settings(max_examples=8)
@given(case=cases())
def test_each_workload_and_objective_is_proved_and_auto_takes_the_shortest_tie(balance, objective, algorithm, case):
    Question(case, balance, objective).assert_solved_by(algorithm)


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["auto", "window_labelling"])
@pytest.mark.parametrize(("balance", "objective", "quantile"), [("distance", "range", 0.2), ("load", "max", 0)])
@settings(max_examples=16)
@given(case=cases())
def test_max_duration(balance, objective, quantile, algorithm, case):
    start = ["heuristics@min_distance.start=[packing,ruin_recreate]"]
    Question(case, balance, objective, quantile).assert_solved_by(algorithm, overrides=start)


@pytest.mark.parametrize("balance", BALANCES[1:])
@settings(max_examples=10)
@given(case=cases(max_customers=6))
def test_the_papers_algorithm_balances_other_workloads_too(balance, case):
    Question(case, balance, "range").assert_solved_by("cuts_lifting")


@pytest.mark.parametrize(
    ("keys", "name"), [({"objective": "max"}, "objective=max"), ({"max_duration": 9}, "max_duration")]
)
def test_the_papers_algorithm_refuses_what_it_cannot_honour(keys, name):
    with pytest.raises(fk.InputError, match=name):
        fk.solve("A-n13", algorithm="cuts_lifting", **keys)


@pytest.mark.parametrize("algorithm", ["auto", "window"])
@pytest.mark.parametrize(("balance", "objective"), [("distance", "range"), ("duration", "max"), ("stops", "range")])
@settings(max_examples=8)
@given(case=cases())
def test_the_frontier_is_every_non_dominated_pair(balance, objective, algorithm, case):
    question, expected = Question(case, balance, objective), []
    for distance, value in question.plans:
        if not expected or value < expected[-1][1]:
            expected.append((distance, value))
    points = fk.frontier(question.instance, algorithm=algorithm, **question.keys)
    assert [(point.total_distance, point.objective) for point in points] == expected
    assert all(point.status == "optimal" for point in points)


@pytest.mark.slow
def test_a_frontier_without_time_for_proofs_still_spans_the_budget():
    points = fk.frontier(generate("paper", 70, 0, 8), budget="120%", time_limit=10)
    distances, values = ([getattr(point, name) for point in points] for name in ("total_distance", "objective"))
    assert len(points) >= 4
    assert (distances, values) == (sorted(set(distances)), sorted(set(values), reverse=True))
    assert distances[0] < 1.03 * points[0].min_distance < 1.1 * points[0].min_distance < distances[-1]
    assert "Points may be missing" in " ".join(points[-1].notes)


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["range", "max"])
@pytest.mark.parametrize("balance", BALANCES)
def test_the_heuristic_serves_each_workload_within_max_duration(balance, objective):
    instance = random_case(0, 70, 6, "asymmetric").instance
    keys = {"balance": balance, "objective": objective, "vehicles": 6, "max_duration": 150}
    result = fk.solve(instance, budget="150%", time_limit=1, **keys)
    assert result.lower_bound <= result.objective <= result.shortest_plan.objective
    assert fk.verify(instance, result, **keys)


def test_an_impossible_max_duration_is_named():
    assert "cannot keep max_duration" in fk.solve("A-n13", max_duration=50).notes[-1]


def test_a_frontier_goes_back_to_the_budgets_that_had_too_little_time(monkeypatch):
    def points():
        return [(each.total_distance, each.objective, each.status) for each in fk.frontier("A-n13", budget="110%")]

    whole = points()
    monkeypatch.setattr("fairvrp_kit.schedule.FIRST_FRONTIER_POINTS", 10**15)  # no time at all for a first search
    assert len(whole) > 2
    assert points() == whole
