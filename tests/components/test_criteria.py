"""Measures and rules that have only `value` or `allows`: answers are exact, and every search obeys them."""

import json
from fractions import Fraction

import numpy as np
import pytest
from brute_force import cases, random_case
from command import run, stored
from hypothesis import given

import fairvrp_kit as fk
from fairvrp_kit.model.generator import generate


@fk.register("objective", "test_top_heavy")
class TopHeavy:
    def __init__(self, weight=2):
        self.weight = weight

    def value(self, workloads):
        return self.weight * max(workloads) - min(workloads)


@fk.register("objective", "test_odd_one")
class OddOne:
    """Below zero, a fraction, and with no taste for equal workloads."""

    def value(self, workloads):
        return Fraction(sum(workload % 7 for workload in workloads), 3) - 5


@fk.register("objective", "test_variance")
class Variance:
    def value(self, workloads):
        return np.var([float(workload) for workload in workloads])


@fk.register("rules", "test_apart")
class Apart:
    def __init__(self, one, other):
        self.pair = {one, other}

    def allows(self, customers):
        return not self.pair <= set(customers)


@fk.register("rules", "test_together")
class Together(Apart):
    """A route that is allowed has parts that are not."""

    def allows(self, customers):
        return len(self.pair & set(customers)) != 1


def optimum(case, value, allows=lambda _: True):
    """The minimum distance and the best value within the budget."""
    plans = [[case.shortest(part) for part in split] for split in case.splits() if all(map(allows, split))]
    least = min(map(sum, plans), default=None)
    within = [plan for plan in plans if case.percent is None or sum(plan) <= least * case.percent // 100]
    return least, min((float(value(plan)) for plan in within), default=None)


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["auto", "window_labelling"])
@pytest.mark.parametrize(("name", "measure"), [("test_top_heavy", TopHeavy()), ("test_odd_one", OddOne())])
@given(case=cases())
def test_a_measure_with_only_a_value_is_solved_exactly(case, name, measure, algorithm):
    result = case.solve(algorithm, objective=name)
    assert (result.min_distance, result.objective) == optimum(case, measure.value)
    assert result.status == ("infeasible" if result.objective is None else "optimal")


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["auto", "window_labelling"])
@pytest.mark.parametrize(("name", "rule"), [("test_apart", Apart(1, 2)), ("test_together", Together(1, 2))])
@given(case=cases())
def test_a_rule_binds_the_minimum_distance_and_the_plan(case, name, rule, algorithm):
    result = case.solve(algorithm, rules={name: {"one": 1, "other": 2}})
    assert (result.min_distance, result.objective) == optimum(case, np.ptp, rule.allows)
    assert result.status == ("infeasible" if result.objective is None else "optimal")


def test_a_measure_sees_exact_workloads_in_the_users_units():
    instance = fk.Instance.from_coordinates(np.random.default_rng(0).random((9, 2)))
    result = fk.solve(instance, vehicles=3, objective={"test_top_heavy": {"weight": 3}})
    workloads = [Fraction(str(route.workload)) for route in result.routes]
    assert (result.status, result.objective) == ("optimal", float(3 * max(workloads) - min(workloads)))


@pytest.mark.slow
def test_the_heuristic_obeys_rules_and_pursues_a_measure_at_size():
    instance = generate("paper", 80, seed=2, vehicles=8)
    *_, second, first = (route.customers for route in fk.solve(instance, algorithm="window", time_limit=1).routes)
    rules = {"test_apart": {"one": first[0], "other": first[1]}, "test_together": {"one": first[2], "other": second[0]}}
    result = fk.solve(instance, algorithm="heuristic", objective="test_variance", rules=rules, time_limit=3)
    vehicle = {customer: index for index, route in enumerate(result.routes) for customer in route.customers}
    assert vehicle[first[0]] != vehicle[first[1]]
    assert vehicle[first[2]] == vehicle[second[0]]
    assert result.objective < result.shortest_plan.objective
    assert (result.status, result.lower_bound, result.gap) == ("feasible", None, None)
    json.dumps(result.to_dict(), allow_nan=False)


def test_verify_and_frontier_know_rules_and_measures():
    keys = {"rules": {"max_stops": {"stops": 3}}, "objective": "test_top_heavy", "vehicles": 3}
    case = random_case(4, 8, 3, spare=9, percent=None)
    verdict = fk.verify(case.instance, [[1, 2, 3, 4], [5, 6], [7, 8]], **keys)
    assert "route 1 breaks the rule max_stops" in verdict.faults
    points = fk.frontier(case.instance, budget="none", **keys)
    ends = points[0].total_distance, points[-1].objective
    assert ends == optimum(case, TopHeavy().value, lambda part: len(part) <= 3)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"algorithm": "cuts_lifting", "objective": "test_top_heavy"}, "cannot honour objective=test_top_heavy"),
        ({"algorithm": "cuts_lifting", "rules": ["max_stops"]}, "The rule max_stops needs pricing"),
        ({"objective": "rang"}, "No component 'rang' is registered in objective.*range"),
        ({"objective": ["range", "max"]}, "the name of one measure"),
        ({"rules": ["test_apart"]}, "Its settings are: one, other"),
        ({"rules": ["max_stops", "nonsense"]}, "No component 'nonsense' is registered in rules"),
        ({"rules": 3}, "rules must map component names"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(keys, message):
    with pytest.raises(fk.InputError, match=message):
        fk.solve("A-n13", **keys)


def test_a_rule_that_leaves_no_plan_is_named():
    result = fk.solve("A-n13", rules={"max_stops": {"stops": 1}})
    assert result.status == "infeasible"
    assert "the rule max_stops" in result.notes[-1]


def test_an_error_in_a_rule_reaches_its_author():
    @fk.register("rules", "test_broken")
    class Broken:
        calls = 0

        def allows(self, customers):
            self.calls += 1
            return 1 / (20 - self.calls)

    with pytest.raises(ZeroDivisionError):
        fk.solve("A-n25", rules=["test_broken"])


def test_a_rule_is_chosen_and_set_on_the_command_line(tmp_path):
    run("instance=A-n25", "rules=[max_stops]", "rules.max_stops.stops=5", "objective=max", "output_dir=.", cwd=tmp_path)
    result = stored(tmp_path)
    assert max(len(route["customers"]) for route in result["routes"]) == 5
    assert (result["config"]["objective"], result["config"]["rules"]) == ("max", {"max_stops": {"stops": 5}})
