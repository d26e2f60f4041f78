"""The columns of pickups, several windows and max_stops, from the table to whole numbers."""

import pytest

import fairvrp_kit as fk
from fairvrp_kit.api.request import make_request
from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.config.compose import compose


def stops(**columns):
    """Three customers with demands of 2, 3 and 4."""
    rows = [{"name": name, "x": 10 * x, "y": 0, "demand": x + 1} for x, name in enumerate(["Inn", "Mill", "Quay"], 1)]
    for header, cells in columns.items():
        for row, cell in zip(rows, cells, strict=True):
            row[header] = cell
    return [{"name": "Depot", "x": 0, "y": 0}, *rows]


def request(table, **keys):
    return make_request(table, compose([], keys, None))


@pytest.mark.parametrize("header", ["pickup", "Empties", "Returns", "Pickup amount", "Pick-up qty", "To collect (kg)"])
def test_pickups_share_the_scale_of_the_demands(header):
    made = request(stops(**{header: [0.5, None, 12]}), capacity=20, vehicles=1, balance="load")
    assert made.problem.fleet.demands.tolist() == [[0, 20, 30, 40]]
    assert made.problem.fleet.pickups.tolist() == [[0, 5, 0, 120]]
    assert made.problem.fleet.types[0].capacities == (200,)
    assert made.problem.workload.terms.tolist() == [0, 25, 30, 160]


def test_each_dimension_has_its_pickups():
    table = stops(**{"demand volume": [1, 1, 1], "pickup volume": [0, 5, 0], "pickup pallets": [1, 0, 0]})
    rounds = request(table, fleet=[{"capacity": 9, "capacity volume": 6, "capacity pallets": 1}]).problem.fleet
    assert rounds.pickups.tolist() == [[0, 0, 0, 0], [0, 0, 5, 0], [0, 1, 0, 0]]
    assert rounds.types[0].capacities == (9, 6, 1)


@pytest.mark.parametrize(
    "column",
    [
        {"Type": ["Delivery", "Pickup", "Delivery"]},
        {"Task": ["drop", "Collection", "drop"]},
        {"P/D": ["D", "P", "D"]},
        {"Pickup": ["no", "yes", None]},
        {"Is pickup": [0, 1, 0]},
    ],
)
def test_the_demand_of_a_row_marked_as_a_pickup_is_collected(column):
    made = request(stops(**column), vehicles=1)
    assert made.problem.fleet.demands.tolist() == [[0, 2, 0, 4]]
    assert made.problem.fleet.pickups.tolist() == [[0, 0, 3, 0]]
    assert "marks as pickups: 1" in " ".join(made.notes)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"Type": ["Delivery", "Pickup", "Delivery"], "Shipment": [1, 1, 2]}, "delivers another amount"),
        ({"Type": ["Delivery", "Pickup and delivery", "Delivery"]}, "marks both"),
        ({"pickup volume": [1, 2, 3]}, "no demand has its name"),
        ({"Empties": [1, 2, 3], "Returns": [1, 2, 3]}, "'Returns' of table may mean the same"),
        ({"pickup": [1, 20, 3]}, "pickup 20 of 'Mill' is above the capacity"),
    ],
)
def test_pickups_that_cannot_be_honoured_are_refused(columns, message):
    with pytest.raises(fk.InputError, match=message):
        request(stops(**columns), capacity=10)


def test_several_windows_leave_gaps_and_overlapping_ones_merge():
    rounds = request(stops(window=["14:00-16:00; 8:00-10:00", "8:00-9:00; 8:30-11:00", None]), decimals=0).problem.fleet
    assert rounds.earliest.tolist() == [0, 480, 480, 0]
    assert rounds.latest.tolist() == [UNLIMITED, 960, 660, UNLIMITED]
    assert rounds.gaps.tolist() == [[[0, 0]], [[600, 840]], [[0, 0]], [[0, 0]]]


def test_a_window_closes_on_the_step_before():
    rounds = request(
        stops(window=["10-40.5; 90-120; 150-160", None, None]), decimals=0, balance="distance"
    ).problem.fleet
    assert rounds.gaps[1].tolist() == [[40, 90], [120, 150]]


def test_a_depot_has_one_window():
    table = stops()
    table[0]["window"] = "0-100; 200-300"
    with pytest.raises(fk.InputError, match="'Depot' is a depot, but has several windows"):
        request(table)


def test_max_stops_sets_a_vehicle_apart_only_where_it_can_bind():
    rounds = request(
        stops(), fleet=[{"name": "A", "max_stops": 2}, {"name": "B", "max_stops": 3}, {"name": "C"}]
    ).problem.fleet
    assert [rounds.types[kind].max_stops for kind in rounds.type_of] == [2, UNLIMITED, UNLIMITED]


@pytest.mark.parametrize("keys", [{}, {"unserved": "allow"}])
def test_pickups_that_must_be_collected_and_exceed_the_fleet_are_proved_impossible_at_any_size(keys):
    stops = [fk.Stop("Depot", x=0, y=0), *(fk.Stop(f"Bin {n}", x=n, y=1, pickup=1, priority="must") for n in range(90))]
    result = fk.solve(stops, vehicles=2, capacity=44, time_limit=5, **keys)
    assert result.status == "infeasible"
    assert "The pickups, 90 in all, do not fit the fleet's capacity of 88" in result.notes[-1]
    assert "max_trips=any" in [cure.setting for cure in result.cures]
