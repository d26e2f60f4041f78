"""`Stop` and `Vehicle`, and the instance that they become."""

import dataclasses
import math
import pickle
from datetime import time, timedelta

import pytest

import fairvrp_kit as fk
from fairvrp_kit.model.instance import MAX_CUSTOMERS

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


def test_an_instance_keeps_its_attributes_when_a_field_is_replaced():
    instance = dataclasses.replace(fk.read([{"x": 0, "y": 0}, {"x": 1, "y": 0, "Crates": 4}]), decimals=1)
    assert (instance.spare_columns, instance.demands_unknown, instance.depot_position) == (("Crates",), True, 0)
    assert (instance.details, instance.notes[0].kind) == ({"Crates": ("", "4")}, "stops")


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
