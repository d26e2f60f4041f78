"""What a result says of each driver's day, and of the week. The timetables are made by hand."""

import csv
import io
import json
import re
from dataclasses import replace
from itertools import pairwise

import openpyxl
import pytest

import fairvrp_kit as fk
from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.explain.day_notes import day_notes, time_in_hand
from fairvrp_kit.formats.results.exports import format_stops
from fairvrp_kit.model.result import Route, Step
from fairvrp_kit.report.handout import Handout
from fairvrp_kit.report.itinerary import activities
from fairvrp_kit.report.pages.driver_page import driver_page
from fairvrp_kit.report.pages.timeline import timeline
from fairvrp_kit.report.tables import driver_table, totals_table
from fairvrp_kit.report.wording import conclusion, the_day
from fairvrp_kit.report.workbook import workbook
from report.test_wording import UNPROVED

# A kilometre takes a minute.
STOPS = [
    {"name": "Depot", "x": 0, "y": 0},
    {"name": "Inn", "x": 10, "y": 0, "service": 20, "window": "11:00-11:30"},
    {"name": "Mill", "x": 30, "y": 0, "service": 40, "window": "8:00-9:00; 13:00-14:00"},
    {"name": "Farm", "x": 0, "y": 30, "service": 60},
]
LUNCH = {"break": 30, "break earliest": "12:00", "break latest": "13:30"}
FLEET = [{"name": "Ada", "latest": "15:00"} | LUNCH, {"name": "Bram", "latest": "10:20"}]


def timed(route, *steps):
    """Each step after leaving is its type, the minutes of driving to it, and its start and end."""
    made, customers = [Step("departure", None, 0, 0, *[route.departure] * 3, 0, {})], iter(route.customers)
    for kind, driving, start, end in steps:
        customer = next(customers) if kind == "stop" else None
        made.append(Step(kind, customer, driving, driving, made[-1].end + driving, start, end, 0, {}))
    return replace(route, steps=made)


# Ada is done at the inn at 11:50, and could be at the mill at 12:10.
AT_THE_INN, HOME = ("stop", 10, 690, 710), ("finish", 30, 850, 850)
VIA_THE_MILL = ("break", 20, 730, 760), ("stop", 0, 780, 820), HOME
ADA = Route([1, 2], 60, 0, 120, True, ["Inn", "Mill"], "Ada", 120, 20, 680, [690, 780], 850, 170, 730)
ADA = timed(ADA, AT_THE_INN, *VIA_THE_MILL)
BRAM = Route([3], 60, 0, 120, True, ["Farm"], "Bram", 120, 0, 480, [510], 600, 120)
BRAM = timed(BRAM, ("stop", 30, 510, 570), ("finish", 30, 600, 600))


def planned(*routes, **keys):
    request = request_from_keys("solve", STOPS, fleet=FLEET, speed="60km/h", **{"balance": "duration"} | keys)
    result = replace(UNPROVED, routes=list(routes), units=request.unit_names, config=request.config)
    return request, Handout.of(result, request.instance)


@pytest.mark.parametrize(
    ("steps", "expected", "place"),
    [
        (VIA_THE_MILL, "driving 20, break 30, waiting 20, service 40", "At Mill, before the service"),
        (
            [("break", 20, 750, 780), ("stop", 0, 780, 820), HOME],
            "driving 20, waiting 20, break 30, service 40",
            "At Mill, before the service",
        ),
        (
            [("break", 0, 720, 750), ("stop", 20, 780, 820), HOME],
            "waiting 10, break 30, driving 20, waiting 10, service 40",
            "At Inn, after the service",
        ),
        (
            [("break", 15, 725, 755), ("stop", 5, 780, 820), HOME],
            "driving 15, break 30, driving 5, waiting 20, service 40",
            "On the way to Mill",
        ),
        (
            [("stop", 20, 780, 820), ("break", 0, 820, 850), ("finish", 30, 880, 880)],
            "driving 20, waiting 50, service 40, break 30",
            "At Mill, after the service",
        ),
    ],
)
def test_a_break_is_shown_where_it_is_taken(steps, expected, place):
    _, plan = planned(timed(ADA, AT_THE_INN, *steps), BRAM)
    day = plan.days[0]
    spans = (span for pair in pairwise(day.route.steps) for span in activities(*pair))
    told = ", ".join(f"{kind} {end - start:g}" for kind, start, end in spans)
    assert told == f"driving 10, service 20, {expected}, driving 30"
    assert ["".join(plan.facts.place_of_break(row)) for row in day.rows if row.break_place] == [place]


def test_every_view_gives_the_hours_the_break_and_the_waiting():
    _, plan = planned(ADA, BRAM)
    header, rows = driver_table(plan.result)
    shown = [[row[header.index(name)] for name in ("Leaves", "Break", "Finishes", "Shift", "Waiting")] for row in rows]
    assert shown == [["11:20", "12:10", "14:10", "2 h 50", "20 min"], ["8:00", "-", "10:00", "2 h 00", "-"]]
    assert the_day(plan.result) == ["The shifts run from 2 h 00 to 2 h 50. Waiting comes to 20 min in all."]
    assert [block.title for block in timeline(plan).bars[0] if block.activity == "break"] == ["Mill: break from 12:10"]

    sheet = driver_page(plan, plan.days[0])
    assert re.findall("<dd>(.*?)</dd>", sheet) == ["11:20", "12:10\u201312:40", "14:10"]
    assert "shift 2 h 50 · waiting 20 min" in sheet
    assert re.findall("<h2>(?:<bdi>)?(\\w+)", sheet) == ["Depot", "Inn", "Break", "Mill", "Depot"]

    header, *rows, _ = openpyxl.load_workbook(io.BytesIO(workbook(plan)))["Ada"].values
    times = [(row[0], row[header.index("arrival")].total_seconds() / 60) for row in rows]
    assert times == [("start", 680), (1, 690), ("break", 730), (2, 780), ("end", 850)]
    assert (rows[3][header.index("waiting (min)")], rows[-1][header.index("shift (min)")]) == (20, 170)

    first, _, last = csv.DictReader(format_stops(plan.result, plan.instance).splitlines())
    assert list(first.values())[-5:] == ["11:20", "12:10", "14:10", "170", "20"]
    assert (last["break_start"], last["finish"]) == ("", "10:00")


def kinds_of_notes(*routes, **keys):
    request, plan = planned(*routes, **keys)
    return {note.kind: note for note in day_notes(request, plan.result)}


def test_time_in_hand_is_counted_to_the_true_windows_and_hours():
    sooner = replace(ADA, departure=670, arrivals=[680, 780], waiting=30, shift=180)
    sooner = timed(sooner, ("stop", 10, 680, 700), ("break", 20, 730, 760), ("stop", 0, 780, 820), HOME)
    request, _ = planned(ADA, BRAM, margin="10min")
    assert [tuple(time_in_hand(request, route)) for route in (ADA, sooner, BRAM)] == [(0, 1), (10, 1), (20, None)]
    assert re.search("for Ada. .*late at 'Inn'.*margin=10min", kinds_of_notes(ADA, BRAM)["no_time_in_hand"])
    assert "no_time_in_hand" not in kinds_of_notes(sooner, BRAM)


def test_lateness_is_told_with_the_margin():
    keys = {"speed": "60km/h", "depart": "11:15", "vehicles": 1, "balance": "distance"}
    assert fk.verify(STOPS, [[1, 2, 3]], **keys)
    faults = fk.verify(STOPS, [[1, 2, 3]], margin="10min", **keys).faults
    assert "at 11:25, later than 11:20 with the margin" in faults[0]
    assert "(latest 11:20 with the margin)" in fk.solve(STOPS, margin="10min", **keys).notes[-1]


def test_today_and_the_running_totals_each_have_their_name():
    _, plan = planned(
        replace(ADA, carried=300, workload=470), replace(BRAM, carried=340, workload=460), balance="shift"
    )
    result = plan.result
    assert the_day(result)[0].startswith("Today's shifts run from 2 h 00 to 2 h 50.")
    assert conclusion(result)[-1].startswith("feasible: the running totals run from 7 h 40 to 7 h 50")
    assert "Running total" in driver_table(result).header
    assert totals_table(result).rows[0] == ["Ada", "5 h 00", "2 h 50", "7 h 50"]


@pytest.mark.parametrize(("absence", "credits"), [("owed", [0, 0]), ("excused", [330, 165])])
def test_a_missed_day_is_credited_at_its_mean_by_share(absence, credits, tmp_path):
    routes = [
        {"vehicle": "Ada", "duration": 280, "waiting": 20},  # as results were before they had a shift
        {"vehicle": "Eli", "shift": 90, "share": 0.25},
    ]
    (tmp_path / "mon.json").write_text(json.dumps({"routes": routes, "units": {"time": "min"}}))
    fleet = [{"name": "Ada"}, {"name": "Bram"}, {"name": "Dina", "share": 0.5}]
    keys = {"fleet": fleet, "balance": "shift", "history": tmp_path / "mon.json", "absence": absence}
    request = request_from_keys("solve", STOPS, **keys)
    assert [vehicle.carried for vehicle in request.instance.fleet] == [300, *credits]
    assert any("absence=excused" in note for note in request.notes) == (absence == "owed")


def test_an_unknown_absence_is_refused():
    with pytest.raises(fk.InputError, match="excused"):
        request_from_keys("solve", STOPS, absence="paid")
