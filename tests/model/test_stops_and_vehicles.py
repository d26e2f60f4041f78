"""`Stop` and `Vehicle`, and the instance that they become."""

import dataclasses
import math
import pickle
from datetime import datetime, time, timedelta

import pytest

import fairvrp_kit as fk
from fairvrp_kit.model.model import MAX_CUSTOMERS

STOPS = [
    fk.Stop("Inn", id=7, x=3, y=4, demand=2, service="5 min", window="8:00-10:00; 14:00-16:00", skills="tail lift"),
    fk.Stop("Depot", id=1, x=0, y=0),
    fk.Stop("Mill", id=8, x=6, y=8, pickup=3, further_demands={"volume": 1.5}, latest=time(12), vehicle="Bram"),
    fk.Stop("Yard", id=2, x=9, y=9),
]
FLEET = [
    fk.Vehicle("Ada", capacity=5, earliest="7:30", max_duration=timedelta(hours=2), skills=["tail lift", "cold"]),
    fk.Vehicle("Bram", further_capacities={"volume": 2}, start=2, end="none", max_stops=1, share=0.5),
    fk.Vehicle("Chen", available=False),
]


def check(instance):
    ada, bram = instance.fleet
    assert instance.names == ("Depot", "Inn", "Mill", "Yard")
    assert (instance.demands.tolist(), instance.services.tolist()) == ([0, 2, 0, 0], [0, 5, 0, 0])
    assert (instance.pickups[2].tolist(), instance.further_demands["volume"][2]) == ([3, 0], 1.5)
    assert (instance.windows_of(1), instance.windows_of(2)) == ([(480, 600), (840, 960)], [(None, 720)])
    assert (instance.needs_of(1), instance.needs_of(2)) == (({"tail lift"}, ""), (set(), "Bram"))
    assert (ada.earliest, ada.max_duration, ada.skills) == (450, 120, {"tail lift", "cold"})
    assert (instance.capacities_of(ada), instance.capacities_of(bram)) == ([5, math.inf], [math.inf, 2])
    assert (instance.ends_of(ada), instance.ends_of(bram), bram.max_stops, bram.share) == ((0, 0), (3, None), 1, 0.5)
    assert instance.distances[0].round(1).tolist() == [0, 5, 10, 12.7]


def test_typed_rows_stand_for_tables():
    check(fk.read(STOPS, fleet=FLEET))


def test_typed_rows_are_solved_with_a_fleet_that_comes_later():
    result = fk.solve(fk.read(STOPS), fleet=FLEET, threads=1)
    assert [(route.vehicle, route.names) for route in result.routes] == [("Ada", ["Inn"]), ("Bram", ["Mill"])]
    assert result.routes[0].arrivals == [480]


def test_a_changed_or_pickled_row_keeps_its_meaning():
    stops = [dataclasses.replace(stop, type="") for stop in pickle.loads(pickle.dumps(STOPS))]
    check(fk.read(stops, fleet=[dataclasses.replace(vehicle) for vehicle in FLEET]))
    assert (stops, len({*STOPS, *FLEET})) == (STOPS, 7)


def test_rows_need_no_field():
    instance = fk.read([fk.Stop(x=0, y=0), fk.Stop(x=1, y=0, window=[(10, 40), (90, None)])], fleet=[fk.Vehicle()] * 2)
    assert ([each.name for each in instance.fleet], instance.windows_of(1)) == (["1", "2"], [(10, 40), (90, None)])


@pytest.mark.parametrize(
    ("row", "fields"),
    [
        (fk.Stop, {"demand": -1}),
        (fk.Stop, {"demand": math.nan}),
        (fk.Stop, {"lat": "north"}),
        (fk.Stop, {"latest": "soon"}),
        (fk.Stop, {"window": [(1, 2, 3)]}),
        (fk.Vehicle, {"max_stops": 1.5}),
        (fk.Vehicle, {"further_capacities": [3]}),
        (fk.Vehicle, {"available": "perhaps"}),
    ],
)
def test_a_value_of_the_wrong_kind_is_refused_at_once(row, fields):
    with pytest.raises(fk.InputError, match=f"{next(iter(fields))} of 'Inn' is"):
        row("Inn", **fields)


def test_an_instance_keeps_its_model():
    instance = fk.read(STOPS, fleet=FLEET)
    assert [stop.name for stop in instance.model.stops] == ["Inn", "Depot", "Mill", "Yard"]
    assert instance.model.stops[0].window == ((480, 600), (840, 960))


def meaning(instance):
    vehicles = [dataclasses.replace(each, aliases=None, start_lat=None, start_lon=None) for each in instance.fleet]
    stops = [
        (instance.name_of(stop), instance.windows_of(stop), instance.needs_of(stop)) for stop in range(instance.stops)
    ]
    arrays = instance.distances, instance.demands, instance.services, instance.pickups, instance.priorities
    figures = [None if array is None else array.tolist() for array in (*arrays, *instance.further_demands.values())]
    return stops, vehicles, figures, instance.places, instance.time_unit, instance.clock_times, instance.load_unit


def as_cells(row):
    cells = {name: value for name, value in row.items() if not name.startswith("further")}
    for field, heading in (("further_demands", "demand"), ("further_capacities", "capacity")):
        cells |= {f"{heading} {name}": amount for name, amount in row.get(field, {}).items()}
    return cells


@pytest.mark.parametrize(
    ("inn", "van"),
    [
        ({"earliest": 9, "latest": 11.5, "service": 5}, {"earliest": "8:00", "max_shift": 8}),
        ({"earliest": 900, "latest": 1730}, {"earliest": time(8), "break_": 0.5}),
        ({"earliest": 9, "latest": 5}, {"earliest": "8:00"}),
        ({"earliest": 40, "latest": 90, "service": 3}, {"latest": 200, "count": 2}),
        ({"latest": datetime(2026, 3, 2, 1, 30)}, {"earliest": datetime(2026, 3, 1, 22)}),
        ({"service": timedelta(seconds=90)}, {"max_duration": "2h", "max_distance": "30 km"}),
        ({"type": "Pickup", "demand": 3}, {"capacity": 4, "share": 0.75}),
        ({"further_demands": {"kg": 30}}, {"further_capacities": {"t": 1.2}}),
        ({"further_demands": {"volume": 3}}, {"capacity": 5}),
        ({"skills": "Crane fridge", "priority": "Low"}, {"skills": "fridge; crane", "end": "open"}),
        ({"vehicle": "ada"}, {"start_lat": 52.3, "start_lon": 5.3, "end": "Depot"}),
    ],
    ids=range(11),
)
def test_typed_rows_mean_what_a_table_does(inn, van):
    stops = [{"name": name, "lat": 52 + row / 100, "lon": 5.1} for row, name in enumerate(["Inn", "Depot", "Mill"])]
    stops[0] |= inn
    fleet = [{"name": "Ada"} | van]
    cells = [as_cells(stop) for stop in stops]
    amounts = {header: 0 for header in cells[0] if header.startswith(("demand", "service"))}
    expected = meaning(fk.read([amounts | row for row in cells], fleet=[as_cells(fleet[0])]))
    assert meaning(fk.read([fk.Stop(**stop) for stop in stops], fleet=[fk.Vehicle(**fleet[0])])) == expected


def test_a_break_after_infinite_work_is_never_due():
    stops = [fk.Stop(x=0, y=0), fk.Stop(x=1, y=0, service="4h"), fk.Stop(x=2, y=0, service="4h")]
    for after, shift in ((None, 514), (math.inf, 484)):
        result = fk.solve(stops, fleet=[fk.Vehicle(break_="30 min", break_after=after)], threads=1)
        assert result.routes[0].shift == shift


def test_a_name_is_no_cell():
    """A table's reader would take these for a row of totals and for empty cells."""
    stops = [fk.Stop("Depot", x=0, y=0), fk.Stop("Inn", x=1, y=0, vehicle="NA"), fk.Stop("Total", x=1, y=0)]
    instance = fk.read(stops, fleet=[fk.Vehicle("NA"), fk.Vehicle("Sum")])
    assert (instance.names, instance.needs) == (("Depot", "Inn", "Total"), {1: (set(), "NA")})
    assert [vehicle.name for vehicle in instance.fleet] == ["NA", "Sum"]


@pytest.mark.parametrize(
    ("stop", "vehicle", "cause"),
    [
        (fk.Stop(x=1), fk.Vehicle(), "line 3: y is missing"),
        (fk.Stop(x=1, y=1, demand=math.inf), fk.Vehicle(), "is infinite"),
        ({"x": 1, "y": 1}, fk.Vehicle(), "it has a dict"),
        (fk.Stop(x=1, y=1), fk.Vehicle(start="Yard"), "'Yard', which is none of the stops"),
        (fk.Stop(x=1, y=1), fk.Vehicle(share=0), "the share is 0"),
        (fk.Stop(x=1, y=1), fk.Vehicle(break_="12:30"), "which is no length"),
        (fk.Stop(x=1, y=1), fk.Vehicle(break_after="4h"), "but not its length"),
        (fk.Stop(x=1, y=1), fk.Vehicle(available=False), "no vehicle is available"),
    ],
)
def test_typed_rows_that_do_not_fit_together_are_refused(stop, vehicle, cause):
    with pytest.raises(fk.InputError, match=cause):
        fk.read([fk.Stop("Depot", x=0, y=0), stop], fleet=[vehicle])


def test_only_customers_count_towards_their_limit(tmp_path):
    nodes = range(1, MAX_CUSTOMERS + 3)
    stops = [{"name": f"N{node}", "x": node, "y": 0} for node in nodes]
    fleet = [{"start": "N1", "count": MAX_CUSTOMERS}, {"start": "N2"}]
    assert fk.read(stops, fleet=fleet).customers == MAX_CUSTOMERS
    with pytest.raises(fk.InputError, match="5001 customers are past the limit of 5000"):
        fk.read(stops, fleet=fleet[:1])
    head = f"DIMENSION: {len(nodes)}\nVEHICLES: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
    tail = "VEHICLES_DEPOT_SECTION\n1 1\n2 2\nDEPOT_SECTION\n1\n2\nEOF\n"
    (path := tmp_path / "large.vrp").write_text(head + "".join(f"{node} {node} 0\n" for node in nodes) + tail)
    assert fk.read(path).customers == MAX_CUSTOMERS
