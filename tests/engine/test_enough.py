"""`enough` gives the shortest plan that is fair enough, or else the fairest."""

import math
import re
from fractions import Fraction

import numpy as np
import pytest
from small_rounds import MEASURES, RandomRounds

import fairvrp_kit as fk


def case_for(seed, objective):
    features = [["service"], ["windows", "share"], ["capacities", "pickups"]][seed // 4 % 3]
    case = RandomRounds(seed, features, customers=6)
    case.objective, case.value = objective, MEASURES[objective]
    return case


@pytest.mark.slow
@pytest.mark.parametrize("objective", MEASURES)
def test_enough_gives_what_brute_force_gives(objective):
    outcomes = set()
    for seed in range(8000, 8016):  # each balance four times
        case = case_for(seed, objective)
        if not case.plans:
            continue
        values = sorted(float(value) for _, value in case.plans)
        enough = math.ceil(1000 * values[int(len(values) * (0, 0.01, 0.1)[seed % 3])] + 0.01) / 1000
        algorithm = ("auto", "window")[seed % 2]
        result = fk.solve(case.stops, threads=1, algorithm=algorithm, enough=enough, **case.keys)
        fair = [travel for travel, value in case.plans if value <= Fraction(str(enough)) and travel <= case.budget]
        outcomes.add(bool(fair))
        assert result.status == "optimal"
        if fair:
            assert (result.total_travel, result.gap) == (min(fair), 0)
            assert result.lower_bound <= result.objective <= enough
        else:
            assert result.objective == pytest.approx(case.optimum)
            assert any("No plan within the budget meets enough" in note for note in result.notes)
    assert outcomes == {True, False}


@pytest.mark.slow
def test_a_plan_at_the_very_limit_is_fair_enough_for_every_algorithm():
    *_, point, _ = fk.frontier("A-n13", budget="110%")
    for algorithm in ("auto", "cuts_lifting", "heuristic"):
        result = fk.solve(
            "A-n13", enough=point.objective, algorithm=algorithm, time_limit=1 + 20 * (algorithm != "heuristic")
        )
        assert (result.total_distance, result.budget, result.config["budget"]) == (point.total_distance, None, "none")
        assert result.status == "optimal" or algorithm == "heuristic"


def test_a_frontier_ends_at_the_first_plan_that_is_fair_enough():
    whole = [(point.total_distance, point.objective) for point in fk.frontier("A-n13", budget="115%")]
    points = fk.frontier("A-n13", budget="115%", enough=whole[2][1] + 0.5)
    assert [(point.total_distance, point.objective) for point in points] == whole[:3]
    assert {point.status for point in points} == {"optimal"}


BAKERY = {"vehicles": 4, "capacity": 40, "speed": "30km/h"}


@pytest.mark.parametrize(("balance", "given", "bare"), [("duration", "0.5h", 30), ("distance", "5000m", 5)])
def test_a_unit_is_converted(balance, given, bare):
    with_unit, without = (fk.solve("bakery", balance=balance, enough=each, **BAKERY) for each in (given, bare))
    assert with_unit.routes == without.routes
    assert with_unit.objective <= bare


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"enough": 5, "objective": "leximax"}, "enough cannot apply to objective=leximax"),
        ({"enough": "15min", "balance": "distance"}, "With balance=distance, give a number of km"),
        ({"enough": "2km", "objective": "gini"}, "a bare number"),
        ({"enough": -1}, "enough is -1"),
        ({"enough": 5, "algorithm": "postprocessing"}, "cannot honour enough"),
    ],
)
def test_what_cannot_be_meant_is_refused(keys, message):
    with pytest.raises(fk.InputError, match=message):
        fk.solve("bakery", **BAKERY, **keys)


def test_a_very_uneven_plan_says_what_budget_would_even_it_out():
    points = np.random.default_rng(0).integers(100, 140, (9, 2)).tolist()
    stops = [{"name": "Depot", "x": 0, "y": 0}, {"name": "Next door", "x": 1, "y": 0}]
    stops += [{"name": f"Shop {number}", "x": x, "y": y} for number, (x, y) in enumerate(points)]
    (note,) = (note for note in fk.solve(stops, vehicles=2, budget="105%").notes if "enough=" in note)
    percent, enough = re.search(r"About budget=(\d+)%.*enough=([\d.]+) ", note).groups()
    assert 150 < int(percent) < 200
    assert fk.solve(stops, vehicles=2, budget=f"{percent}%").objective <= float(enough)
    assert not any("enough=" in note for note in fk.solve(stops, vehicles=2, budget="200%").notes)
