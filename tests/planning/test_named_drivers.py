"""A table that names its drivers needs no fleet."""

import pytest

import fairvrp_kit as fk


def table(*drivers, **columns):
    stops = [{"name": f"S{n}", "x": 10 + n, "y": n % 2, "Driver": who, **columns} for n, who in enumerate(drivers)]
    return [{"name": "Depot", "x": 0, "y": 0}, *stops]


def stops_by_driver(result):
    return {route.vehicle: sorted(route.names) for route in result.routes}


@pytest.mark.parametrize("vehicles", [None, 2, 3, "auto"])
def test_each_keeps_their_stops(vehicles):
    result = fk.solve(table("Ada", "Bram", "ADA", "\uff22ram"), vehicles=vehicles)
    assert stops_by_driver(result) == {"Ada": ["S0", "S2"], "Bram": ["S1", "S3"]}
    assert result.idle == ["3"] * (vehicles == 3)


def test_a_further_vehicle_takes_only_stops_that_name_nobody():
    result = fk.solve(table("Ada", "3", "", "Ada"), vehicles=3)
    assert stops_by_driver(result) == {"Ada": ["S0", "S3"], "3": ["S1"], "4": ["S2"]}


def test_the_demand_may_need_further_vehicles():
    result = fk.solve(table("Ada", "", "Ada", "", demand=1, skills="crane"), capacity=2)
    assert stops_by_driver(result) == {"Ada": ["S0", "S2"], "2": ["S1", "S3"]}


def test_fewer_vehicles_than_names_are_refused_with_a_cure_that_works():
    stops = table("Ada", "Bram", "Chen")
    with pytest.raises(fk.InputError, match=r"tied to 3: Ada, Bram and Chen.*columns=\{vehicle: none\}"):
        fk.solve(stops, vehicles=2)
    assert list(stops_by_driver(fk.solve(stops, vehicles=2, columns={"vehicle": "none"}))) == ["1", "2"]


def test_a_plan_that_mixes_them_is_at_fault():
    assert not fk.verify(table("Ada", "Bram"), [[2], [1]])
