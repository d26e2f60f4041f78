"""Real rounds as users bring them: tables, benchmark files, and what is said about them."""

import csv
import json
import re
from datetime import time

import openpyxl
import pytest
from command import run

import fairvrp_kit as fk
from fairvrp_kit.api.request import make_request
from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.config.compose import compose

STOPS = [
    {"name": "Depot", "x": 0, "y": 0},
    {"name": "Inn", "x": 10, "y": 0, "demand": 2, "service": 5},
    {"name": "Mill", "x": 20, "y": 0, "demand": 3, "service": 5},
    {"name": "Quay", "x": 0, "y": 15, "demand": 4, "service": 5},
]
FLEET = [{"name": "Ada", "capacity": 6}, {"name": "Bram", "capacity": 4}]
SOLOMON = """TINY

VEHICLE
NUMBER     CAPACITY
  3         10

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0      0     0     0    200     0
    1     10      0     2    50     60     5
    2     20      0     3     0     25     5
    3      0     15     4    10     20     5
"""
VRPLIB = """NAME : tiny
TYPE : MDVRP
DIMENSION : 5
VEHICLES : 3
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 100 0
3 0 10
4 100 20
5 100 30
DEMAND_SECTION
1 0
2 0
3 1
4 3
5 3
CAPACITY_SECTION
1 5
2 5
3 6
VEHICLES_DEPOT_SECTION
1 1
2 2
3 2
VEHICLES_FIXED_COST_SECTION
1 7
2 7
3 7
DEPOT_SECTION
1
2
EOF
"""


def changed(table, **cells_by_name):
    return [row | cells_by_name.get(row["name"], {}) for row in table]


def notes(result, kind):
    return " ".join(note for note in result.notes if note.kind == kind)


@pytest.mark.parametrize(
    "window",
    [
        {"earliest": "13:30", "latest": "14:00"},
        {"Opens": "1:30 PM", "Closing Time": "2 pm"},
        {"Ready time": time(13, 30), "Deliver by": time(14)},
        {"Time window": "1:30-2 PM"},
        {"earliest (h)": 13.5, "latest (h)": 14},
        {"earliest": 810, "latest": "14h00"},
    ],
    ids=range(6),
)
def test_a_window_is_read_however_it_is_written(window):
    (route,) = fk.solve(changed(STOPS[:2], Inn=window), vehicles=1, depart="8:00").routes
    assert (route.departure, route.arrivals, route.waiting, route.duration) == (800, [810], 0, 25)


def test_a_longer_order_is_honest_where_the_shorter_is_late():
    stops = changed(STOPS, Mill={"latest": 20}, Quay={"latest": 50}, Inn={"earliest": 80})
    result = fk.solve(stops, vehicles=1, decimals=0)
    (route,) = result.routes
    assert (route.names, route.distance, route.tsp_optimal, route.waiting) == (["Mill", "Quay", "Inn"], 73, True, 7)
    assert fk.verify(stops, [[1, 2, 3]], vehicles=1).faults[0] == "route 1 reaches 'Mill' at 95, later than 20"


def test_service_hours_keep_their_meaning_beside_clock_times():
    stops = [{"name": "Depot", "x": 0, "y": 0}, {"name": "Inn", "x": 10, "y": 0, "service (h)": 0.5}]
    for keys in ({"depart": "8:00"}, {"fleet": [{"name": "Ada", "earliest": "8:00"}]}):
        assert fk.solve(stops, **keys).routes[0].duration == 50


def test_the_column_offered_for_service_is_no_record():
    stops = [{"x": x, "y": 0, "Parcels": x, "Invoice": 2 * x} for x in range(3)]
    assert "{service: Parcels}" in notes(fk.solve(stops, balance="duration"), "no_services")


def test_bare_hours_beside_minutes_get_a_note():
    result = fk.solve(changed(STOPS, Inn={"latest": 17, "service": "5 min"}), vehicles=2)
    assert "write 17:00" in notes(result, "bare_hours")


def test_a_row_of_units_or_of_marks_is_no_vehicle():
    assert fk.solve(STOPS, fleet=[{"name": "-", "capacity": "kg"}, *FLEET]).vehicles == 2
    with pytest.raises(fk.InputError, match="line 4: this row has no word or number"):
        fk.solve(STOPS, fleet=[*FLEET, {"name": "***"}])


def test_a_count_numbers_the_vehicles_and_a_tie_may_name_their_row():
    fleet = [{"Van": "Small", "Capacity": 4, "Count": 2}, {"Van": "Big", "Count": 1}, {"Van": "Spare", "Count": 0}]
    result = fk.solve(changed(STOPS, Inn={"vehicle": "big"}, Quay={"vehicle": "Small"}), fleet=fleet)
    assert [route.vehicle for route in result.routes] == ["Small 1", "Small 2", "Big"]
    assert result.routes[2].names == ["Inn"]


def test_customers_are_numbered_in_file_order_without_the_depots():
    stops = [STOPS[1], {"name": "North", "x": 0, "y": 20}, STOPS[2], {"name": "East", "x": 25, "y": 0}, STOPS[3]]
    result = fk.solve(
        stops, fleet=[{"name": "Ada", "start": "East", "end": "none"}, {"name": "Bram", "start": "North"}]
    )
    assert [(route.customers, route.distance) for route in result.routes] == [([2, 1], 15), ([3], 10)]


def test_alike_vehicles_are_a_plain_problem_for_the_papers_algorithms():
    result = fk.solve(STOPS, fleet=[{"name": "Van", "capacity": 6, "count": 2}], algorithm="cuts_lifting")
    assert result.objective == fk.solve(STOPS, vehicles=2, capacity=6, budget="105%").objective


@pytest.mark.parametrize("algorithm", ["cuts", "cuts_lifting", "postprocessing", "tsp_pricing"])
def test_the_papers_algorithms_refuse_by_name(algorithm):
    with pytest.raises(fk.InputError, match="cannot honour time windows and unlike vehicles"):
        fk.solve(changed(STOPS, Inn={"latest": 30}), fleet=FLEET, algorithm=algorithm)


def test_a_component_without_a_scope_is_left_out_with_a_note():
    result = fk.solve(STOPS, fleet=FLEET, overrides=["separators=[capacity]"])
    assert "separators.capacity" in notes(result, "left_out")


@pytest.mark.parametrize(
    ("stops", "fleet", "reason"),
    [
        ({"Mill": {"latest": 19}}, {}, r"in time at 'Mill' \(latest 19\)"),
        ({"Mill": {"skills": "crane"}}, {}, r"'Mill' \(needs crane\)"),
        ({"Mill": {"demand": 7}}, {}, "room for 'Mill'"),
        ({"Mill": {"earliest": 90}}, {"Ada": {"latest": 100}, "Bram": {"latest": 100}}, "shift.*'Mill'"),
        ({}, {"Bram": {"earliest": 10, "latest": 30}}, "'Bram' cannot serve any stop within its shift"),
        ({}, {"Bram": {"max_duration": 20}}, "'Bram'.*max_duration"),
        ({"Inn": {"demand": 4}}, {}, "11 in all.*10"),
        ({"Inn": {"vehicle": "Bram"}, "Mill": {"vehicle": "Bram"}}, {}, "only 'Bram' can serve"),
    ],
    ids=range(8),
)
def test_the_one_cause_of_no_plan_is_named(stops, fleet, reason):
    result = fk.solve(changed(STOPS, **stops), fleet=changed(FLEET, **fleet))
    assert result.status == "infeasible"
    assert re.search(reason, notes(result, "infeasible"))


@pytest.mark.parametrize(
    ("stops", "fleet", "message"),
    [
        ({"earliest": "12:00", "latest": "9:00"}, {}, "line 3: the latest time is before"),
        ({"Deliver by": "soon"}, {}, r"columns=\{Deliver by: none\}"),
        ({"latest": "2026-05-04"}, {}, r"columns=\{latest: none\}"),
        ({"window": "8:00-10:00, or late"}, {}, "'window' could change"),
        ({"vehicle": "Adda"}, {}, "'Inn' is tied to.*Did you mean 'Ada'"),
        ({"pickup volume": 3}, {}, "pickups"),
        ({"Volume": 1, "Crates": 3}, {"capacity pallets": 3}, "demand pallets"),
        ({}, {"start": "Deppot"}, "Did you mean 'Depot'"),
        ({}, {"start": 8}, "earliest and latest"),
        ({}, {"end": "Inn"}, "'Inn', which has a demand"),
        ({}, {"share": 0.333}, "at most two decimals"),
        ({}, {"share": 0}, "above 0"),
        ({}, {"count": 1.5}, "whole number"),
        ({}, {"count": 10**9}, "limit of 10000"),
        ({}, {"name": "bram"}, "two vehicles are called"),
        ({}, {"Break": "12:00"}, "but not its length"),
        ({}, {"Reloads": 2}, "'Reloads' could change"),
        ({}, {"Max height": 3}, "'Max height' could change"),
    ],
    ids=range(18),
)
def test_bad_tables_are_refused_with_the_cause(stops, fleet, message):
    with pytest.raises(fk.InputError, match=message):
        fk.solve(changed(STOPS, Inn=stops), fleet=changed(FLEET, Ada=fleet))


@pytest.mark.parametrize("keys", [{"vehicles": 3}, {"capacity": 5}, {"depart": "soon"}])
def test_a_key_at_odds_with_the_fleet_is_refused(keys):
    with pytest.raises(fk.InputError, match=next(iter(keys))):
        fk.solve(STOPS, fleet=FLEET, **keys)


@pytest.mark.parametrize(
    ("demands", "capacities"),
    [
        (("demand", "demand volume"), ("capacity", "capacity volume")),
        (("Weight (kg)", "Volume"), ("Capacity (kg)", "Volume capacity")),
        (("demand kg", "demand_m3"), ("capacity kg", "capacity m3")),
    ],
    ids=range(3),
)
def test_each_capacity_finds_its_demand(demands, capacities):
    stops = [{key: stop[key] for key in ("name", "x", "y")} for stop in STOPS]
    stops[1:] = [
        stop | dict(zip(demands, (1, size), strict=True)) for stop, size in zip(stops[1:], (3, 3, 1), strict=True)
    ]
    result = fk.solve(stops, fleet=[dict(zip(("count", *capacities), (2, 3, 4), strict=True))], budget="100%")
    assert not any({1, 2} <= set(route.customers) for route in result.routes)
    assert not notes(result, "no_capacity")


def test_one_workbook_may_hold_stops_fleet_distances_and_minutes(tmp_path):
    book, names = openpyxl.Workbook(), [stop["name"] for stop in STOPS]
    sheets = {
        "Vans": [["name", "capacity", "earliest", "cost per km"], ["Ada", 6, time(8), 0.4], ["Bram", 4, time(9), 0.3]],
        "Stops": [list(STOPS[1]), *(list(stop.values()) for stop in STOPS)],
        "Seconds": [["", *names], *([name, *[600] * 4] for name in names)],
        "km": [["", *names], *([name, *[3] * 4] for name in names)],
    }
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path := tmp_path / "monday.xlsx")
    result = fk.solve(path, fleet=path, matrix=path, durations=path, balance="duration")
    assert (result.travel, result.total_travel, result.total_distance, result.objective) == ("time", 50, 15, 15)
    assert [route.departure for route in result.routes] == [480, 540]
    assert "'cost per km'" in notes(result, "costs")


def test_solomons_fleet_is_an_upper_limit(tmp_path):
    (path := tmp_path / "tiny.txt").write_text(SOLOMON)
    result = fk.solve(path)
    assert (result.vehicles, result.min_distance) == (2, 70)
    assert "of the 3 allowed" in notes(result, "vehicles")
    assert fk.verify(path, result)
    assert len(fk.solve(path, vehicles=3).routes) == 3


def test_vrplib_gives_depots_and_capacities_by_vehicle(tmp_path):
    (path := tmp_path / "tiny.vrp").write_text(VRPLIB)
    result = fk.solve(path, output_dir=tmp_path / "out")
    assert [(route.vehicle, route.distance) for route in result.routes] == [("1", 20), ("3", 60)]
    assert notes(result, "costs")
    assert fk.verify(path, tmp_path / "out" / "solution.sol")
    assert "route 2 carries 6, above the capacity 5" in fk.verify(path, [[1], [2, 3], []]).faults


def test_a_limit_beside_windows_is_a_max_shift_until_the_user_replaces_it(tmp_path):
    windows = "VEHICLES_MAX_DURATION : 90\nTIME_WINDOW_SECTION\n" + "".join(f"{n} 0 500\n" for n in range(1, 6))
    (path := tmp_path / "tiny.vrp").write_text(VRPLIB.replace("EOF", windows))

    def limits(**keys):
        request = make_request(path, compose([], keys, None))
        kind = request.problem.fleet.types[0]
        return [
            None if limit == UNLIMITED else request.units.time(limit) for limit in (kind.max_duration, kind.max_shift)
        ]

    assert limits() == [None, 90]
    assert limits(max_shift=70) == [None, 70]
    assert limits(max_duration=80) == [80, None]
    assert limits(max_duration="none") == [None, None]
    assert fk.solve(path, max_duration=90).routes


@pytest.mark.slow
def test_the_command_writes_a_timetable_that_verify_accepts(tmp_path):
    keys = "instance=grocer", "fleet=grocer_fleet", "balance=duration", "speed=25km/h"
    shown = run(*keys, "output_dir=out", cwd=tmp_path).stdout
    assert "vehicle Dina" in shown
    result = json.loads((tmp_path / "out" / "result.json").read_text())
    assert result["status"] == "optimal"
    stops = {
        row["name"]: row
        for row in csv.DictReader((tmp_path / "out" / "routes.csv").read_text("utf-8-sig").splitlines())
    }
    assert stops["Linden Care Home"]["vehicle"] == "Ada"
    assert "7:30" <= stops["Station Deli"]["arrival"] <= "8:30"
    for file in ("result.json", "solution.sol"):
        run("task=verify", *keys, f"solution=out/{file}", cwd=tmp_path)


def test_a_time_that_is_carried_needs_a_balance_of_time():
    with pytest.raises(fk.InputError, match="balance=duration"):
        fk.solve(STOPS, fleet=changed(FLEET, Ada={"carried": "7:30"}), balance="distance")
