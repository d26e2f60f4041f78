"""Pairs, places to reload, setup and release times, as tables give them."""

import pytest
from exports import stops, table, vans

import fairvrp_kit as fk


def loads(instance):
    return [(stop.name, stop.type, stop.pickup, stop.demand) for stop in instance.model.stops if stop.pair]


@pytest.mark.parametrize(
    "columns",
    [
        {"pair": ["a", None, "a"], "pickup": [0, 0, 3], "demand": [3, 1, 0]},
        {"Varaus": ["B1", "B2", "B1"], "Type": ["Dropoff", "Dropoff", "Pickup"], "demand": [3, 1, 3]},
        {"Order no": [7, 8, 7], "Tipo": ["Entrega", "Entrega", "Recogida"], "demand": [None, 1, 3]},
        {"Related order": ["Quay", None, "Inn"], "P/D": ["D", "D", "P"], "demand": [3, 1, 3]},
    ],
)
def test_two_rows_with_one_booking_are_a_pair_under_any_header(columns):
    instance = fk.read(stops(**columns))
    assert loads(instance) == [("Inn", "delivery", 0, 3), ("Quay", "pickup", 3, 0)]
    assert len({stop.pair for stop in instance.model.stops} - {""}) == 1


def test_a_pair_needs_no_amount_and_its_two_stops_get_names_that_differ():
    rows = table("Name,Type,Lat,Lon | Depot,,@Depot | Ann,Pickup,@Inn | Ann,Dropoff,@Mill")
    assert loads(fk.read(rows)) == [("Ann (pickup)", "pickup", 0, 0), ("Ann", "delivery", 0, 0)]


def test_a_delivery_and_a_pickup_at_one_place_are_no_pair():
    rows = table("id,Customer,Type,Lat,Lon,Qty | 0,Depot,,@Depot, | 1,Inn,Delivery,@Inn,2 | 2,Inn,Pickup,@Inn,3")
    assert loads(fk.read(rows)) == []


def test_under_its_own_header_a_pair_holds_at_one_place_and_its_numbers_are_no_ids():
    rows = "id,pair,pickup,demand,lat,lon | 0,,,,@Depot | 1,2,3,,@Inn | 2,1,4,,@Mill | 3,2,,3,@Inn | 4,1,,4,@Quay"
    assert fk.read(table(rows)).model.pairs == [(1, 3), (2, 4)]


def test_a_booking_of_three_rows_is_asked_about():
    with pytest.raises(fk.QuestionError, match="just one pickup and one delivery"):
        fk.read(stops(Booking=["B1"] * 3, Type=["Pickup", "Drop", "Drop"]))


def test_a_row_with_two_positions_is_a_pair():
    instance = fk.read(
        table(
            "Name,Pickup lat,Pickup lon,Drop lat,Drop lon,Qty,Pickup window,Deliver by | Depot,@Depot,@Depot,,,"
            " | Inn,@Mill,@Inn,2,8:00-9:00,11:00 | Quay,,,@Quay,4,,"
        )
    )
    assert loads(instance) == [("Inn", "delivery", 0, 2), ("Inn (pickup)", "pickup", 2, 0)]
    assert instance.coordinates[3].tolist() == [4.88, 45.79]
    assert [instance.windows_of(stop) for stop in (1, 3)] == [[(None, 660)], [(480, 540)]]


def test_typed_stops_that_do_not_make_a_pair_are_refused():
    with pytest.raises(fk.InputError, match="not one pickup and one delivery"):
        fk.read([fk.Stop(x=0, y=0), fk.Stop(x=1, y=0, pickup=2, pair="a")])


@pytest.mark.parametrize("word", ["reload", "Tip", "Deponie", "Vertedero"])
def test_a_place_to_reload_is_no_customer(word):
    source = stops(Type=["Bin", word, "Bin"], demand=[2, None, 4])
    for instance in (fk.read(source), fk.read(source, fleet=vans())):
        assert (instance.customers, instance.model.stops[2].type) == (2, "reload")


@pytest.mark.parametrize(
    "headers", [("setup", "release"), ("Rüstzeit", "Freigabe"), ("Temps de stationnement", "Prêt à")]
)
def test_setup_and_release_are_times(headers):
    columns = dict(zip(headers, (["5 min", None, 2], ["9:30", None, None]), strict=True))
    inn, mill, _ = fk.read(stops(**columns, **{"service (h)": [0.5] * 3})).model.stops[1:]
    assert (inn.setup, inn.service, inn.release, mill.setup, mill.release) == (5, 30, 570, 0, None)


@pytest.mark.parametrize("headers", [("max_trips", "reload"), ("Viajes", "Tiempo de recarga")])
def test_a_fleet_has_its_trips(headers):
    fleet = fk.read(stops(), fleet=vans(**dict(zip(headers, ([3, "any"], ["20 min", None]), strict=True)))).fleet
    assert (fleet[0].max_trips, fleet[0].reload) == (3, 20)
    assert fleet[1].max_trips == fk.Vehicle(max_trips="any").max_trips
