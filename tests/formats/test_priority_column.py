"""The columns `priority` and `optional`, and the stops that are read only because they may be left over."""

import math

import pytest
from exports import stops, vans

import fairvrp_kit as fk

MUST = math.inf


def on_priorities(instance):
    return " ".join(note for note in instance.notes if note.kind == "priority")


@pytest.mark.parametrize(
    ("cells", "read", "said"),
    [
        ([2, None, "Must"], [2, 0, MUST], "a higher 'Priority' counts more"),
        (["3.0", "1", "-"], [3, 1, 0], "a higher 'Priority' counts more"),
        (["High", "low", "URGENT"], [100, 1, 1000], "'low' is 1, an empty cell is 10, 'High' is 100"),
        (["Low priority", None, "mandatory"], [1, 10, MUST], "'mandatory' is must"),
        (["yes", "no", None], [1, 0, 0], "'yes' is 1"),
    ],
)
def test_priorities_are_read_and_the_reading_is_said(cells, read, said):
    instance = fk.read(stops(Priority=cells))
    assert instance.priorities.tolist() == [0, *read]
    assert said in on_priorities(instance)
    assert "Priority" in instance.own_columns


@pytest.mark.parametrize(
    ("columns", "fault"),
    [
        ({"Priority": ["P1", "P2", "P1"]}, "rank +1 is the most urgent"),
        ({"Priority": [1, -2, 0.5]}, "cannot be read"),
        ({"Priority": ["High", 1, None]}, "or only Low"),
    ],
)
def test_an_odd_column_is_refused_only_where_it_would_bind(columns, fault):
    instance = fk.read(stops(**columns))
    assert instance.priorities is None
    assert "Priority" in instance.details
    with pytest.raises(fk.InputError, match=fault):
        fk.solve(instance, unserved="allow")
    assert fk.read(stops(**columns), unserved="allow", columns={"Priority": "none"}).priorities is None


def test_of_two_columns_the_user_chooses():
    source = stops(Priority=[10, 20, 30], Urgency=[30, 20, 10])
    with pytest.raises(fk.QuestionError, match="'Urgency' of table may mean the same as 'Priority'"):
        fk.read(source, unserved="allow")
    assert fk.read(source, unserved="allow", columns={"Urgency": "priority"}).priorities.tolist() == [0, 30, 20, 10]


def test_any_header_may_be_chosen_and_a_fleets_own_set_aside():
    assert fk.read(stops(Stars=[1, 5, 2]), columns={"priority": "Stars"}).priorities.tolist() == [0, 1, 5, 2]
    assert len(fk.read(stops(), fleet=vans(Priority=[1, 2]), columns={"Priority": "none"}).fleet) == 2


def test_typed_rows_keep_their_priorities_when_a_fleet_comes_later():
    rows = [fk.Stop(x=x, y=0, priority=priority) for x, priority in enumerate([None, 4, "must", None])]
    fleet = [fk.Vehicle("Ada"), fk.Vehicle("Bram", optional=True)]
    instance = fk.read(rows, fleet=fleet)
    assert instance.priorities.tolist() == [0, 4, MUST, 0]
    assert [vehicle.optional for vehicle in instance.fleet] == [False, True]
    assert fk.read([fk.Stop(x=0, y=0), fk.Stop(x=1, y=0, priority="High")]).priorities.tolist() == [0, 100]
    with pytest.raises(fk.InputError, match="priority of 'Inn' is -1"):
        fk.Stop("Inn", priority=-1)


@pytest.mark.parametrize("header", ["optional", "Is optional?"])
def test_a_vehicle_is_optional_where_its_cell_says_so(header):
    instance = fk.read(stops(), fleet=vans(**{header: [None, "x"]}))
    assert [vehicle.optional for vehicle in instance.fleet] == [False, True]


@pytest.mark.parametrize(
    ("source", "keys", "customers"),
    [
        (stops(demand=[1, 20, 3]), {"capacity": 10}, 3),
        (stops(pickup=[1, 20, 3]), {"capacity": 10}, 3),
        (stops(vehicle=["Bram", None, None]), {"fleet": vans(available=["yes", "no"])}, 3),
        ("A-n13", {"capacity": 5}, 12),
    ],
)
def test_a_stop_that_no_vehicle_can_take_is_read_only_if_it_may_be_left_over(source, keys, customers):
    with pytest.raises(fk.InputError, match="unserved=allow"):
        fk.read(source, **keys)
    assert fk.read(source, **keys, unserved="allow").customers == customers


def test_a_tie_to_an_unknown_vehicle_is_always_a_slip():
    with pytest.raises(fk.InputError, match="Did you mean 'Bram'"):
        fk.read(stops(vehicle=["Brem", None, None]), fleet=vans(), unserved="allow")
