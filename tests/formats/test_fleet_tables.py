"""Columns that are known by their cells, rows that are no stops or vehicles, and the limit that leaves no plan."""

import openpyxl
import pytest
from exports import said, shifts, stops, table, understood, vans, windows

import fairvrp_kit as fk

YARD = {"name": "Yard", "lat": 45.7, "lon": 4.9}


def barred(instance):
    """For each vehicle, the customers that it may not serve."""

    def may_serve(vehicle, skills, tie):
        return skills <= vehicle.skills and (not tie or vehicle.answers_to(tie))

    return [[stop for stop in (1, 2, 3) if not may_serve(each, *instance.needs_of(stop))] for each in instance.fleet]


@pytest.mark.parametrize(
    ("of_stops", "of_fleet"),
    [
        ({"Chauffeur": [None, "bram", None]}, {}),
        ({"vehicle": [None, "Kim", None]}, {"Driver": ["Lou", "Kim"]}),
        ({"skills": [None, "Class C", None]}, {"skills": ["Class B; Zone C", "Class C"]}),
        ({"skills": [None, "tail lift", None]}, {"skills": ["fork lift; tail gate", "tail lift; cold"]}),
        ({"skills": ["cold", "cold lift", None]}, {"skills": ["cold", "lift cold"]}),
        ({"Kit": [None, "crane", None]}, {"skills": [None, "crane"]}),
        ({"skills": [None, "crane", None]}, {"Extras": ["radio", "crane"]}),
        ({"Needs fridge": ["no", "yes", "no"]}, {"Fridge": ["no", "yes"]}),
        ({"Zone": [None, "South", None]}, {"Zones": ["North", "South"]}),
    ],
)
def test_who_may_serve_is_known_by_the_cells(of_stops, of_fleet):
    assert barred(understood(stops(**of_stops), fleet=vans(**of_fleet))) == [[2], []]


def test_a_fleet_that_comes_later_finds_its_names_among_the_unused_columns():
    source = fk.read(stops(Kuski=["Ada", "Bram", None]))
    assert barred(understood(source, fleet=vans())) == [[2], [1]]


@pytest.mark.parametrize(
    "columns",
    [
        {"Standort": ["Depot", "Yard"]},
        {"start": [None, "Yard"]},
        {"start lat": [45.76, 45.7], "start lon": [4.83, 4.9]},
        {"Start location": ["45.76, 4.83", "45.7, 4.9"]},
    ],
)
def test_a_start_is_known_by_its_cells(columns):
    instance = understood([*stops(), YARD], fleet=vans(**columns))
    assert (instance.customers, [instance.ends_of(each) for each in instance.fleet]) == (3, [(0, 0), (4, 4)])


def test_positions_of_a_fleet_are_its_depots_and_every_row_a_customer():
    fleet = vans(
        **{"start lat": [45.7, 45.7], "start lon": [4.9, 4.9], "end lat": [None, 45.8], "end lon": [None, 4.8]}
    )
    for source in (stops()[1:], fk.read(stops())):
        instance = understood(source, fleet=fleet)
        assert instance.names[:4] == ("Ada's start", "Inn", "Mill", "Quay")
        assert instance.coordinates[instance.ends_of(instance.fleet[1]).end].tolist() == [4.8, 45.8]


@pytest.mark.parametrize(
    "column", [{"available": [True, False]}, {"Status": ["Active", "Sick"]}, {"Absent": [None, "x"]}, {"count": [1, 0]}]
)
def test_a_driver_who_is_off_neither_drives_nor_is_visited(column):
    instance = understood([*stops(), YARD], fleet=vans(start=["Depot", "Yard"], **column))
    assert ([each.name for each in instance.fleet], instance.customers) == (["Ada"], 3)
    assert "No vehicle starts or ends at 'Yard'" in said(instance)


def test_an_unused_depot_is_no_customer():
    assert understood([*stops(), YARD | {"name": "East Depot"}], fleet=vans(start=["Depot"] * 2)).customers == 3


def test_units_of_capacity_are_converted_or_refused():
    weighed = stops(demand=["200 kg", "300 kg", "400 kg"])
    assert understood(weighed, fleet=vans(**{"Payload (t)": [1.5, 0.9]})).fleet[1].capacity == 900
    with pytest.raises(fk.InputError, match="pallets"):
        understood(weighed, fleet=vans(capacity=["3 pallets", "4 pallets"]))


def test_columns_reaches_the_fleet():
    fleet = table("Wer,Zuladung,Los,Baujahr | Ada,9,7:00,2019 | Bram,5,8:00,2021")
    columns = {"fleet name": "Wer", "capacity": "Zuladung", "earliest": "Los", "Baujahr": "none"}
    for source in (stops(), fk.read(stops())):
        instance = understood(source, fleet=fleet, columns=columns)
        assert [(each.name, each.capacity, each.earliest) for each in instance.fleet] == [
            ("Ada", 9, 420),
            ("Bram", 5, 480),
        ]


@pytest.mark.parametrize(
    "last", [{"name": "Total load", "capacity": 14}, {"capacity": 14}, {"name": "Note: Bram leaves early"}]
)
def test_totals_and_remarks_are_no_vehicles(last):
    instance = understood(stops(), fleet=[*vans(capacity=[9, 5]), last])
    assert (len(instance.fleet), "Line 4 of table is left out" in said(instance)) == (2, True)


def test_merged_cells_count_for_each_row_and_hidden_rows_are_left_out(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.active
    for row in (
        ["name", "capacity", "Shift"],
        [None, None, "start", "end"],
        ["Ada", 9, "7:00", "15:00"],
        ["Bram"],
        ["Cem"],
    ):
        sheet.append(row)
    for cells in ("A1:A2", "B1:B2", "C1:D1", "B3:B4", "C3:C4", "D3:D4"):
        sheet.merge_cells(cells)
    sheet.row_dimensions[5].hidden = True
    book.save(tmp_path / "vans.xlsx")
    instance = understood(stops(), fleet=tmp_path / "vans.xlsx")
    assert (shifts(instance), instance.fleet[1].capacity) == ([(420, 900)] * 2, 9)
    assert "hidden, and are left out: 'Cem'" in said(instance)


def test_two_columns_of_times_are_a_window():
    instance = understood(stops(Alkaen=["9:00", None, None], Asti=["11:00", "12:00", None]))
    assert windows(instance)[:2] == [[(540, 660)], [(None, 720)]]


@pytest.mark.parametrize(
    ("of_stops", "of_fleet", "message"),
    [
        ({"Preferred driver": ["Ada", None, None]}, {}, "none can prefer or bar"),
        ({"From depot": ["Yard", "Depot", "Yard"]}, {"start": ["Depot", "Yard"]}, "'From depot' could change"),
        ({"Chauffeur": ["Bram", None, None]}, {"available": ["yes", "no"]}, "not among those that drive"),
        ({"Returns": ["yes", "no", "no"]}, {}, "'Returns' could change"),
        ({"Amount to collect": [10.5, 0, 0]}, {}, "'Amount to collect' could change"),
        ({}, {"Start address": ["1 Hill Road", "2 Low Road"]}, "not looked up"),
        ({}, {"Latest start time": ["9:00", "9:00"]}, "'Latest start time' could change"),
        ({}, {"Break duration": [30, 0], "Break latest": ["13:00"] * 2}, "no break earliest"),
        ({}, {"Shift": ["8:00-12:00; 14:00-18:00", None]}, "several parts"),
        ({}, {"available": ["yes", "mornings"]}, "skip if mornings"),
    ],
)
def test_what_cannot_be_honoured_is_refused(of_stops, of_fleet, message):
    with pytest.raises(fk.InputError, match=message):
        understood([*stops(**of_stops), YARD | {"demand": 0}], fleet=vans(**of_fleet))


@pytest.mark.parametrize(
    ("of_stops", "of_fleet", "limit"),
    [
        ({"service": [30, 30, 30]}, {"max_duration": [55, 50]}, "without max_duration"),
        ({}, {"max_stops": [1, 1]}, "max_stops allows 2 of the 3"),
        ({"pickup": [5, 5, 5]}, {"capacity": [9, 8]}, "without the pickups"),
        ({"window": ["20-20; 40-40"] * 3, "service": [30] * 3}, {}, "without the time windows"),
    ],
)
def test_the_limit_that_leaves_no_plan_is_named(of_stops, of_fleet, limit):
    result = fk.solve(stops(**of_stops), fleet=vans(**of_fleet), speed=1, balance="distance", threads=1)
    assert result.status == "infeasible"
    assert limit in result.notes[-1]


def test_a_guess_is_named_where_there_is_no_plan():
    result = fk.solve(stops(latest=[7, 12, 12]), fleet=vans(earliest=["8:00", "8:00"]), speed=1, threads=1)
    assert "rests on a guess" in result.notes[-1]
    assert "7 is 7:00" in result.notes[-1]


def test_a_flag_opens_a_route():
    instance = understood(stops(), fleet=vans(**{"Open route": ["yes", "no"]}))
    assert [instance.ends_of(each).end for each in instance.fleet] == [None, 0]


def test_start_and_end_may_be_a_shift():
    assert shifts(understood(stops(), fleet=vans(Start=["0800", "1000"], End=["1700", "1300"]))) == [
        (480, 1020),
        (600, 780),
    ]
