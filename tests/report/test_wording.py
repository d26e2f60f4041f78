"""What is said about a result."""

import math
from dataclasses import replace

import pytest

import fairvrp_kit as fk
from fairvrp_kit.model.result import Result, Route, ShortestPlan, Step
from fairvrp_kit.notes import Note
from fairvrp_kit.report import figures
from fairvrp_kit.report.folder import failure_note, save_failure
from fairvrp_kit.report.handout import Handout
from fairvrp_kit.report.pages import charts
from fairvrp_kit.report.pages.report_page import frontier_page, plan_page, summary
from fairvrp_kit.report.quantities import Quantities, amount, rounded
from fairvrp_kit.report.tables import driver_table, statistics_tables
from fairvrp_kit.report.wording import conclusion, progress_line, proof


def there_and_back(customer, distance, load, duration):
    leg = distance / 2
    steps = [
        Step("departure", None, 0, 0, 0, 0, 0, load, {}),
        Step("stop", customer, leg, leg, leg, leg, duration - leg, 0, {}),
        Step("finish", None, leg, leg, duration, duration, duration, 0, {}),
    ]
    return Route([customer], distance, load, duration, True, vehicle=str(customer), duration=duration, steps=steps)


UNPROVED = Result(
    instance="monday",
    status="feasible",
    objective=13,
    lower_bound=0,
    gap=1.0,
    vehicles=2,
    budget=105,
    min_distance=100,
    min_distance_proved=False,
    total_distance=104,
    travel="distance",
    min_travel=100,
    total_travel=104,
    routes=[there_and_back(1, 50, 20, 174.333333), there_and_back(2, 54, 30, 187.333333)],
    shortest_plan=ShortestPlan(96, 100, [130, 226]),
    seconds=15.2,
    notes=[],
    stats={"nodes": 3},
    config={"balance": "duration", "objective": "range"},
    versions={},
    units={"distance": "km", "load": "kg", "time": "min", "workload": "min"},
)


def test_an_unproved_plan_is_told_by_what_it_achieves():
    assert conclusion(UNPROVED) == [
        "Total distance 104 km (budget 105 km), in 15.2 s. The plan keeps every limit. A fairer one is not ruled out.",
        "feasible: the driving and service times run from 2 h 54 to 3 h 07, "
        "a range of 13 min against 1 h 36 in the shortest plan, for 4.0% more distance.",
    ]
    assert "gap" not in summary(UNPROVED) + progress_line(UNPROVED, 60)


@pytest.mark.parametrize(
    ("objective", "claim"),
    [
        ("range", "range of duration below 5 min."),
        ("max", "largest duration below 5 min."),
        ("gini", "gini of duration below 5.9."),
        ({"top_heavy": {"weight": 2}}, "top_heavy of duration below 5.9."),
    ],
)
def test_a_bound_is_told_for_any_objective(objective, claim):
    result = replace(UNPROVED, lower_bound=5.97, config={"balance": "duration", "objective": objective})
    assert proof(result).endswith(claim)


def test_a_bound_that_is_met_does_not_claim_the_ties():
    result = replace(UNPROVED, lower_bound=13, config={"balance": "duration", "objective": "leximax"})
    assert proof(result).endswith("has its largest duration below 13 min.")


def test_a_proof_speaks_only_of_the_plans_that_were_open_to_the_search():
    result = replace(UNPROVED, status="optimal", idle=["Dina"], config=UNPROVED.config | {"max_moves": 0})
    assert proof(result) == "Proved: no plan for these stops and drivers within the budget and max_moves is fairer."


def test_pages_show_a_measure_that_has_no_bound_and_goes_below_zero():
    config = {"balance": "duration", "objective": {"<mine>": {"weight": 2}}, "tiles": None}
    progress = [{"seconds": at, "objective": best, "lower_bound": None} for at, best in ((0.1, None), (1, -2))]
    result = replace(UNPROVED, objective=-4, lower_bound=None, gap=None, config=config, progress=progress)
    instance = fk.Instance.from_coordinates([(0, 0), (0, 1), (1, 0)])
    plan = Handout.of(result, instance)
    for page in (plan_page(plan), frontier_page([plan])):
        assert "&lt;mine&gt; of duration" in page
    for chart in (charts.bounds(result), charts.trade_off([result])):
        assert all(0 <= point.y <= 100 for line in chart.lines.values() for point in line)
        assert chart.y_ticks[0].label == "-4"
    assert "bound -  best -4" in progress_line(result, 60)


def test_equal_workloads_without_units():
    routes, config = [Route([1], 5, 1, 4, None)] * 2, {"balance": "stops", "objective": "range"}
    lines = conclusion(replace(UNPROVED, routes=routes, objective=0, shortest_plan=None, units={}, config=config))
    assert lines == [
        "Total distance 104 (budget 105), in 15.2 s. Proved: no plan within the budget is fairer.",
        "feasible: the routes all come to 4 stops, a range of 0.",
    ]


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [
        (315.552, "min", "5 h 16"),
        (59.7, "min", "1 h 00"),
        (2.041, "min", "2 min"),
        (0.4, "min", "24 s"),
        (7260, "s", "2 h 01"),
        (0, "h", "0 min"),
        (12.734, "km", "12.7 km"),
        (12734, "m", "12.7 km"),
        (27591.4, None, "27591"),
        (0.001586, None, "0.0016"),
    ],
)
def test_figures_are_rounded_as_a_person_would(value, unit, text):
    assert rounded(value, unit) == text


@pytest.mark.parametrize(("unit", "value", "text"), [("h:mm", 484.5, "8:05"), ("s", 29129, "8:05"), ("number", 9, "9")])
def test_a_time_of_day_is_told_on_the_clock_where_it_has_one(unit, value, text):
    assert Quantities(replace(UNPROVED, units={"time_of_day": unit})).moment(value) == text


def test_a_tiny_figure_is_not_shown_as_zero():
    assert [amount(value) for value in (2e-7, 0.1 + 0.2, 1234567.5)] == ["2e-07", "0.3", "1234567.5"]


@pytest.mark.parametrize(("limit", "end"), [(60, "13 min  45 s left"), (15, "  0 s left"), (math.inf, "best 13 min")])
def test_progress_shows_the_time_left(limit, end):
    assert progress_line(UNPROVED, limit).endswith(end)


def test_a_unit_from_a_header_stays_text():
    assert driver_table(UNPROVED).rows[0][-2:] == ["20 kg", "50 km"]
    result = replace(UNPROVED, units=dict.fromkeys(("workload", "time"), r"<b>$\x$"))
    shown = summary(result), figures.to_svg(figures.workloads(result))
    assert all(r"&lt;b&gt;$\x$" in part and "<b>" not in part for part in shown)


def test_statistics_have_a_row_for_each_search_and_component():
    component = {"slot": "pricing", "name": "set_scan", "calls": 12, "seconds": 0.25, "yield": 300}
    search = {"name": "fairness", "seconds": 1, "nodes": 3, "root_bound": None, "lower_bound": 5, "objective": 13}
    (_, searches), (_, components) = statistics_tables({"searches": [search | {"components": [component]}]})
    assert searches == [["fairness", "1.000", "3", "-", "5", "13"]]
    assert components == [["fairness", "pricing", "set_scan", "12", "0.250", "300"]]


def test_a_failed_save_is_known_by_its_type(tmp_path):
    failure = failure_note(tmp_path, OSError(28, "No space left"))
    assert save_failure(replace(UNPROVED, notes=[failure, "A later note."])) is failure
    assert save_failure(replace(UNPROVED, notes=[str(failure), Note("depot", failure)])) is None
