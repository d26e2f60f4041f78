"""More vehicles than stops."""

import numpy as np
import pytest

import fairvrp_kit as fk


def table(stops, heavy=0):
    """The first `heavy` stops fit into no van."""
    rows = [{"name": f"Shop {n}", "x": 1 + n, "y": n * n % 7, "demand": 99 if n < heavy else 1} for n in range(stops)]
    return [{"name": "depot", "x": 0, "y": 0, "demand": 0}, *rows]


def vans(count, **columns):
    return [{"name": f"Van {n}", "capacity": 50, **columns} for n in range(count)]


def solved(stops, **keys):
    result = fk.solve(stops, threads=1, time_limit=3, **keys)
    assert not result.routes or fk.verify(stops, result, **keys).faults == []
    return result


def sizes(result):
    return [len(route.customers) for route in result.routes]


@pytest.mark.parametrize("stops", [1, 3, 20])
@pytest.mark.parametrize("unserved", ["never", "allow"])
def test_each_stop_gets_a_van_and_the_others_stay_at_home(stops, unserved):
    named = solved(table(stops), fleet=vans(stops + 4), unserved=unserved)
    counted = solved(table(stops), vehicles=stops + 4, unserved=unserved)
    assert len(named.idle) == 4
    for result in (named, counted):
        assert (sizes(result), result.status, result.selection_proved) == ([1] * stops, "optimal", True)
        assert any(f"4 of the {stops + 4} vehicles stay at home" in note for note in result.notes)


@pytest.mark.parametrize("stops", [1, 3, 20])
def test_of_many_optional_vans_one_drives(stops):
    for keys in ({"fleet": vans(stops + 4, optional=True)}, {"fleet": vans(stops + 4), "vehicles": "auto"}):
        result = solved(table(stops), **keys)
        assert (sizes(result), len(result.idle)) == ([stops], stops + 3)


def test_those_who_have_carried_most_stay_at_home():
    fleet = [van | {"carried": carried} for van, carried in zip(vans(4), (9, 0, 7, 1), strict=True)]
    assert solved(table(2), fleet=fleet).idle == ["Van 0", "Van 2"]


def test_vans_that_can_serve_nothing_do_not_keep_others_at_home():
    fleet = [van | {"capacity": 0.5} for van in vans(45)[:22]] + vans(45)[22:]
    assert sizes(solved(table(20), fleet=fleet)) == [1] * 20


@pytest.mark.parametrize(("heavy", "routes"), [(3, [1, 1]), (5, [])])
def test_stops_that_no_van_can_serve_are_no_work(heavy, routes):
    result = solved(table(5, heavy), fleet=vans(4), unserved="allow")
    assert (sizes(result), len(result.unserved), len(result.idle)) == (routes, heavy, 4 - len(routes))


@pytest.mark.parametrize("fleet", [{"fleet": vans(6)}, {"vehicles": 6}, {"vehicles": "auto"}, {}], ids=str)
def test_a_light_day_follows_a_full_one(fleet):
    baseline = [{"vehicle": f"Van {n}", "name": f"Shop {5 - n}"} for n in range(6)]
    kept = solved(table(2), baseline=baseline, max_moves=0, **fleet)
    assert {route.vehicle: route.names for route in kept.routes} == {"Van 4": ["Shop 1"], "Van 5": ["Shop 0"]}
    assert kept.idle == [f"Van {n}" for n in range(4)]
    assert sum(sizes(solved(table(2), baseline=baseline, **fleet))) == 2


def test_a_request_with_spare_vehicles_is_planned():
    request = {
        "vehicles": [{"id": n, "start_index": 0, "end_index": 0} for n in range(6)],
        "jobs": [{"id": n, "location_index": n} for n in (1, 2)],
        "matrices": {"car": {"durations": [[0, 60, 90], [60, 0, 50], [90, 50, 0]]}},
    }
    result = solved(request)
    assert (sizes(result), len(result.idle)) == ([1, 1], 4)


@pytest.mark.parametrize("unserved", ["never", "allow"])
def test_a_matrix_keeps_exactly_its_number_of_routes(unserved):
    result = solved(fk.Instance.from_matrix(np.ones((3, 3))), vehicles=6, unserved=unserved)
    assert result.status == "infeasible"
    assert any("6 vehicles cannot each serve one of 2" in note for note in result.notes)
