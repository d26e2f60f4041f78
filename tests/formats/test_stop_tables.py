"""What is understood of a table of stops: its columns, its depot, its numbers, and what is said about them."""

import io
from datetime import time, timedelta

import openpyxl
import pytest

import fairvrp_kit as fk
from formats.test_tables import read, workbook  # noqa: F401  (a fixture)

# ruff: noqa: F811

PLACES = ["45.764,4.8357", "45.7485,4.8467", "45.7772,4.8553", "45.7602,4.8011"]
NAMES = ["Depot", "Inn", "Mill", "Quay"]


def town(*columns, names=NAMES, places=PLACES):
    """Each further column is its header and its four cells."""
    return "\n".join(map(",".join, zip(["name", *names], ["lat,lon", *places], *columns, strict=True)))


def notes(instance, kind):
    return " ".join(note for note in instance.notes if note.kind == kind)


@pytest.mark.parametrize(
    "header", ["Demands", "demand_kg", "Total Weight", "orderQty", "QUANTITIES", "Demand in crates", "load [t]"]
)
def test_a_demand_is_found_by_the_words_of_its_header(header, read):
    instance = read(town([header, "", "4", "5", "6"]), capacity=9)
    assert instance.demands.tolist() == [0, 4, 5, 6]
    assert f"demand from {header!r}" in notes(instance, "columns")


@pytest.mark.parametrize(
    ("column", "services", "unit"),
    [
        (["service_min", "", "4", "5", "6"], [4, 5, 6], "min"),
        (["Service time (h)", "", "0.5", "1", "2"], [0.5, 1, 2], "h"),
        (["ServiceSeconds", "", "30", "60", "90"], [30, 60, 90], "s"),
        (["service", "", "00:15", "1:00:30", "7"], [15, 60.5, 7], "min"),
        (["service (hours)", "", "20 min", "1h30", "2"], [20, 90, 120], "min"),
        (["Services", "", "wash", "wax", "dry"], [0, 0, 0], None),
        (["Service level", "", "1", "2", "3"], [0, 0, 0], None),
    ],
)
def test_service_times_and_their_unit(column, services, unit, read):
    instance = read(town(column))
    assert (instance.services.tolist(), instance.time_unit) == ([0, *services], unit)


def test_a_spreadsheets_time_cells(read):
    rows = [["x", "y", "service"], [0, 0], [1, 1, time(0, 15)], [2, 2, timedelta(hours=1, seconds=30)]]
    assert read(workbook(rows)).services.tolist() == [0, 15, 60.5]


def test_a_row_of_units_belongs_to_the_header(read):
    instance = read("name,x,y,demand,service\n-,km,km,kg,h\nDepot,0,0,,\nInn,3,4,12 kg,2\n")
    assert (instance.distance_unit, instance.load_unit, instance.time_unit) == ("km", "kg", "h")
    assert instance.demands.tolist() == [0, 12]


TRAYS = ["Bread trays", "", "4", "5", "6"]


def test_capacity_beside_an_unknown_column_of_numbers_is_refused(read):
    message = r"(?s)'Bread trays'.*demand"
    with pytest.raises(fk.InputError, match=message):
        read(town(TRAYS), capacity=9)
    with pytest.raises(fk.InputError, match=message):
        fk.solve(read(town(TRAYS, ["service", *"0555"])), capacity=9)
    assert read(town(TRAYS), capacity=9, columns={"demand": "bread_trays"}).demands.tolist() == [0, 4, 5, 6]
    for columns in ({"demand": "none"}, {"Bread trays": None}):
        assert not read(town(TRAYS), capacity=9, columns=columns).demands.any()
    assert read(town(["Phone", "", "5501", "5502", "5503"]), capacity=9).capacity == 9


def test_columns_name_every_header_of_a_foreign_table(read):
    columns = {"name": "Kunde", "lat": "Breite", "lon": "Länge", "demand": "Kästen"}
    instance = read("Tour 3\nKunde;Breite;Länge;Kästen\nLager;50,1;8,6;\nHof;50,2;8,7;3\n", columns=columns)
    assert (instance.names, instance.coordinates[1].tolist()) == (("Lager", "Hof"), [8.7, 50.2])


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"demand": "Bred trays"}, "no such header. Did you mean 'Bread trays'"),
        ({"demnd": "Bread trays"}, "Did you mean 'demand'"),
        ({"Bread trays": "demnd"}, "Did you mean 'demand'"),
        ({"Bred trays": "none"}, "no such header"),
        ("demand", "Write it like"),
    ],
)
def test_a_slip_in_columns_is_refused(columns, message, read):
    with pytest.raises(fk.InputError, match=message):
        read(town(TRAYS), columns=columns)


def test_columns_with_no_table_to_act_on_is_refused():
    for instance in ("A-n13", fk.read("bakery")):
        with pytest.raises(fk.InputError, match="columns"):
            fk.solve(instance, columns={"demand": "Crates"})


@pytest.mark.parametrize(
    "column",
    [
        ["Closed", "", "12:00-13:00", "12:30-14:00", ""],
        ["When", "", "9am", "2 pm", ""],
        ["Pickup id", "", "0", "3", "0"],
        ["Max height", "", "2.4", "", ""],
        ["Van capacity", "40", "", "", ""],
    ],
    ids=lambda column: column[0],
)
def test_a_column_that_looks_like_a_limit_is_refused_unless_set_aside(column, read):
    with pytest.raises(fk.InputError, match=rf"(?s)could change the plan.*columns=\{{{column[0]}: none\}}"):
        read(town(column))
    assert read(town(column), columns={column[0]: "none"}).customers == 3


@pytest.mark.parametrize(
    "column",
    [
        ["Amount due", "", "12", "9", "3"],
        ["Cash to collect", "", "12", "9", "3"],
        ["Pick list", "", "12", "9", "3"],
        ["Ordered at", "", "9:14", "9:20", "11:02"],
    ],
    ids=lambda column: column[0],
)
def test_a_column_that_only_sounds_like_a_limit_is_ignored(column, read):
    assert column[0] in notes(read(town(column)), "ignored_columns")


def test_skills_get_a_note(read):
    assert "has the skills" in notes(read(town(["Skills", "", "crane", "", ""])), "no_fleet")


@pytest.mark.parametrize(
    ("content", "depot"),
    [
        (town(names=["Inn", "Mill", "Central depot", "Quay"]), 2),
        (town(names=["Inn", "Depot Road 4", "Home Depot", "Quay"]), 0),
        (town(names=["Inn", "Old Depot", "DEPOT", "Quay"]), 2),
        (town(["qty", "0", "3", "1", "2"], names=["Yard", "Tile Depot", "Inn", "Quay"]), 0),
        (town(["Stop type", "drop", "drop", "drop", "Depot"], names="ABCD"), 3),
        (town(["is_depot", "FALSE", "TRUE", "FALSE", "FALSE"], names="ABCD"), 1),
        (town(["id", "7", "depot", "8", "9"], names="ABCD"), 1),
        (town(["Art", "Kunde", "Kunde", "Depot", "Kunde"], names="ABCD"), 2),
    ],
    ids=range(8),
)
def test_the_depot_is_found_and_told(content, depot, read):
    instance = read(content)
    assert instance.model.depots == [depot]
    assert f"on line {depot + 2}" in notes(instance, "stops")


def test_two_likely_depots_are_refused(read):
    with pytest.raises(fk.InputError, match=r"several depots.*lines 3 and 5"):
        read(town(names=["Inn", "East Depot", "Mill", "West Depot"]))


def test_a_name_may_repeat_where_the_ids_differ(read):
    assert read(town(["id", *"1234"], names=["Depot", "Inn", "Inn", "Quay"])).customers == 3
    with pytest.raises(fk.InputError, match="already on line 3"):
        read(town(["id", *"1224"], names=["Depot", "Inn", "Inn", "Quay"]))


def test_totals_and_repeated_headers_are_no_stops_but_a_filling_station_is(read):
    content = town(names=["Depot", "Inn", "Mill", "Total"]).replace("Mill", "Subtotal,,\nname,lat,lon\nMill")
    assert read(content).names == ("Depot", "Inn", "Mill", "Total")


def test_a_hidden_sheet_is_skipped(read):
    book, content = (
        openpyxl.load_workbook(io.BytesIO(workbook(*([["x", "y"], [0, 0], [n, 0]] for n in (1, 2))))),
        io.BytesIO(),
    )
    book.worksheets[1].sheet_state, book.worksheets[2].title = "hidden", "Friday"
    book.save(content)
    instance = read(content.getvalue())
    assert instance.distances[0, 1] == 2
    assert "sheet 'Friday'" in notes(instance, "stops")


@pytest.mark.parametrize(
    "content",
    [
        "lat,lon\n33.5° S,70.25° W\nN 12.5,E 8\n",
        "lat;lon\n33°30'S;70°15'0\"W\n12,5;8\n",
        'GPS\n"-33.5, -70.25"\n"(12.5,8)"\n'.replace("\n", ",\n").replace("GPS,", "GPS,name"),
        "id;lon/lat\n1;-70,25 -33,5\n2;8 12,5\n",
        "id,geometry\n1,POINT (-70.25 -33.5)\n2,POINT (8 12.5)\n",
        "id,Location\n1,33.5 S 70.25 W\n2,12.5°N 8°E\n",
    ],
    ids=range(6),
)
def test_every_way_to_write_a_position(content, read):
    assert read(content).coordinates.tolist() == [[-70.25, -33.5], [8, 12.5]]


@pytest.mark.parametrize(
    ("content", "kind", "named"),
    [
        (town(places=[*PLACES[:3], "0,0"]), "null_island", "'Quay'"),
        (town(places=[*PLACES[:2], "4.8553,45.7772", PLACES[3]]), "swapped_position", "'Mill'"),
        (town(places=[*PLACES[:3], "45.7602,-4.8011"]), "far_stop", "'Quay'"),
    ],
    ids=range(3),
)
def test_an_implausible_position_is_named(content, kind, named, read):
    assert named in notes(read(content), kind)
    assert [note.kind for note in read(town()).notes] == ["stops", "columns", "straight_lines"]


def test_degrees_under_x_and_y_are_refused_unless_they_are_said_to_be_flat(read):
    with pytest.raises(fk.InputError, match=r"(?s)looks like degrees.*columns=\{x: x, y: y\}"):
        read(town().replace("lat,lon", "y,x"))
    assert not read(town().replace("lat,lon", "y,x"), columns={"x": "x", "y": "y"}).geographic


def test_x_and_y_can_be_declared_degrees(read):
    declared = read(town().replace("lat,lon", "y,x"), columns={"lon": "x", "lat": "y"})
    assert declared.distances.tolist() == read(town()).distances.tolist()


def test_latitudes_do_not_turn_thousands_into_decimals(read):
    instance = read(town(["demand", "", "900", '"2,450"', "6"]))
    assert instance.demands[2] == 2450
    assert "thousands" in notes(instance, "number")
    with pytest.raises(fk.InputError, match="'2,450' may mark decimals or thousands"):
        read(workbook([["lat", "lon", "demand"], [45.7, 4.8, 0], [45.8, 4.9, "2,450"]]))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Name,Street,Postcode\nDepot,Quay 1,1011\nInn,Hill 2,1012\n", "addresses are not looked up"),
        ("Name,Address\nDepot,Quay 1\nInn,Hill 2\n", "addresses are not looked up"),
        (workbook([["x", "y", "demand"], [0, 0, 0], [1, 1, "=A3*2"]]), "line 3: the demand is the formula"),
        ('{\n "stops": []}', "is JSON"),
        ("lat,lon\n4.8 E,45.7 N\n4.9 E,45.8 N\n", "in its own column"),
        (town(["demand", "", "2 kg", "3 t", "1"]), "in one unit"),
    ],
    ids=range(6),
)
def test_a_refusal_names_its_cause(content, message, read):
    with pytest.raises(fk.InputError, match=message):
        read(content)


RECORDS = [{"name": "Inn", "x": 3, "y": 4, "Crates": 1.125}, {"name": "Depot", "x": 0, "y": 0}]


def test_a_list_of_dicts_is_a_table(tmp_path):
    roads = [{"from": "Depot", "to": "Inn", "km": 7}]
    result = fk.solve(RECORDS, columns={"demand": "Crates"}, matrix=roads, output_dir=tmp_path, report=False)
    assert (result.total_distance, result.routes[0].load, result.units["distance"]) == (14, 1.125, "km")


def test_a_data_frame_is_a_table():
    pandas = pytest.importorskip("pandas")
    stops = pandas.DataFrame(RECORDS)
    roads = pandas.DataFrame([[0, 6], [7, 0]], index=["Inn", "Depot"], columns=["Inn", "Depot"])
    for frame in (stops, stops.set_index("name")):
        instance = fk.read(frame, columns={"demand": "Crates"}, matrix=roads)
        assert (instance.demands.tolist(), instance.distances.tolist()) == ([0, 1.125], [[0, 7], [6, 0]])
    assert fk.solve(stops, matrix=pandas.DataFrame([[0, 6], [7, 0]])).total_distance == 13


def test_names_under_an_unknown_header_are_found_and_a_cure_keeps_earlier_choices(read):
    content = "#,Florist,x,y,Buckets,Opens\n1,Rose,1,1,4,9:00\n2,Nursery (depot),0,0,,\n3,Iris,2,1,7,\n"
    with pytest.raises(fk.InputError, match=r"(?s)Opens: none\n.*Buckets:\n"):
        read(content, capacity=9, columns={"Opens": "none"})
    instance = read(content, columns={"Opens": "none", "demand": "Buckets"})
    assert (instance.names, instance.ids) == (("Nursery (depot)", "Rose", "Iris"), ("2", "1", "3"))
