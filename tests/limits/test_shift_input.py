"""Shifts, breaks and margins, from what the user writes to the solver's whole numbers."""

import pytest

import fairvrp_kit as fk
from fairvrp_kit.api.request import make_request
from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.config.compose import compose

STOPS = [
    {"name": "Depot", "x": 0, "y": 0, "window": "6:00-20:00"},
    {"name": "Inn", "x": 3, "y": 4, "service": 5, "window": "8:00-10:00; 14:00-14:05; 16:00-17:00"},
    {"name": "Mill", "x": 6, "y": 8, "service": 7, "window": "9:00-9:04"},
    {"name": "Farm", "x": 0, "y": 8, "service": 2},
]
LUNCH = {"break": 30, "break earliest": "12:00", "break latest": "13:30"}


def request_for(*fleet, stops=STOPS, **keys):
    keys = {"speed": "25km/h", "fleet": list(fleet) or None} | keys
    return make_request(stops, compose([], keys, None))


def breaks(request):
    kinds = (request.problem.fleet.types[kind] for kind in request.problem.fleet.type_of)
    return [
        tuple(map(request.units.time, (kind.break_length, kind.break_earliest, kind.break_latest)))
        if kind.break_length
        else None
        for kind in kinds
    ]


@pytest.mark.parametrize(
    ("vehicle", "expected"),
    [
        (LUNCH, (30, 720, 810)),
        (LUNCH | {"break": 15}, (15, 720, 810)),
        (LUNCH | {"break": 0.5}, (30, 720, 810)),
        (LUNCH | {"break": "0:22:30", "break earliest": "12:00:15"}, (22.5, 720.25, 810)),
        ({"Lunch (min)": 45, "Earliest lunch": "11:30 AM", "Latest lunch": "1 PM"}, (45, 690, 780)),
        (fk.Vehicle(break_="1h", break_earliest="12:00", break_latest="13:30"), (60, 720, 810)),
        (LUNCH | {"break": 0}, None),
        (LUNCH | {"break": None}, None),
    ],
)
def test_a_break_reaches_the_rounds_exactly(vehicle, expected):
    assert breaks(request_for(vehicle)) == [expected]


def test_a_break_may_have_any_header():
    vehicle = {"name": "Ada", "Rast": 20, "Ab": "12:00", "Bis": "13:00"}
    columns = {"break": "Rast", "break earliest": "Ab", "break latest": "Bis"}
    assert breaks(request_for(vehicle, columns=columns)) == [(20, 720, 780)]
    assert breaks(request_for({"name": "Ada"} | LUNCH, columns={"break": "none"})) == [None]


def test_a_break_in_the_small_hours_belongs_to_the_night_shift():
    stops = [{key: cell for key, cell in stop.items() if key != "window"} for stop in STOPS]
    night = {"earliest": "22:00", "latest": "6:00", "break": 30}
    late = night | {"break earliest": "1:00", "break latest": "2:00"}
    early = night | {"break earliest": "23:30", "break latest": "0:30"}
    assert breaks(request_for(late, early, stops=stops)) == [(30, 1500, 1560), (30, 1410, 1470)]


@pytest.mark.parametrize(
    ("vehicle", "keys", "message"),
    [
        ({"break": "12:30"}, {}, "not its length.*12:00 and 13:30"),
        (LUNCH | {"break latest": None}, {}, "but no break latest"),
        (LUNCH | {"break latest": "11:00"}, {}, "before the earliest"),
        ({"break window": "11:00-13:00"}, {}, "not its length"),
        ({"Break end": "13:00"}, {}, "but no break earliest"),
        ({}, {"margin": -5}, "margin is -5.*10min"),
        ({}, {"margin": "soon"}, "margin is 'soon'"),
        ({}, {"max_shift": 0}, "max_shift"),
    ],
)
def test_doubtful_input_is_refused_with_the_cure(vehicle, keys, message):
    with pytest.raises(fk.InputError, match=message):
        request_for({"name": "Ada"} | vehicle, **keys)


def test_the_key_max_shift_binds_beside_a_vehicles_own():
    request = request_for({"max_shift": "4h"}, {"max_shift": "9h"}, {"name": "Cem"}, max_shift="8:00")
    kinds = [request.problem.fleet.types[kind] for kind in request.problem.fleet.type_of]
    assert [request.units.time(kind.max_shift) for kind in kinds] == [240, 480, 480]
    assert {kind.max_duration for kind in kinds} == {UNLIMITED}


def test_a_margin_brings_every_end_forward_but_not_before_its_start():
    fleet = {"earliest": "7:00", "latest": "15:00"}, {"earliest": "9:00", "latest": "9:05"}, {"name": "Cem"}
    request = request_for(*fleet, margin="10min")
    rounds, moment = request.problem.fleet, request.units.moment
    assert [moment(time) for time in rounds.gaps[1].ravel()] == ["9:50", "14:00", "14:00", "16:00"]
    assert [moment(time) for time in rounds.latest[1:3]] == ["16:50", "9:00"]
    assert rounds.latest[3] == UNLIMITED
    assert [moment(kind.closes) for kind in rounds.types] == ["14:50", "9:00", "19:50"]
    assert request.instance.windows_of(1)[-1].closes == 17 * 60


def test_with_shifts_travel_and_the_budget_are_in_minutes():
    request = request_for(LUNCH, balance="shift", budget="2h")
    rounds, units = request.problem.fleet, request.units
    assert rounds.counts_waiting
    assert rounds.driving is rounds.travel
    assert rounds.pace == request.problem.workload.factor == 1
    assert (units.travelled(rounds.travel[0, 1]), units.distance(rounds.distances[0, 1])) == (12, 5)
    assert units.workload(request.problem.workload.terms[2]) == 7
    assert units.travelled(request.budget.distance) == 120
    assert request_for(LUNCH, balance="shift", budget=120).budget.distance == request.budget.distance


def test_a_leg_that_cannot_be_driven_is_longer_than_any_wait(tmp_path):
    (matrix := tmp_path / "legs.csv").write_text("0,1,1\n1,0,1\n1,inf,0\n")
    stops = [{"name": "Depot"}, {"name": "Inn", "latest": 100}, {"name": "Mill", "earliest": 900}]
    request = request_for(stops=stops, matrix=matrix, speed=1, balance="shift", vehicles=1)
    assert request.units.travelled(request.problem.impassable) > 801
