"""What the times of a table mean is settled once, and every guess is said."""

import pytest
from exports import PLACES, said, shifts, stops, understood, vans, windows

import fairvrp_kit as fk

DAY = vans(earliest=["7:00", "8:00"], latest=["18:00", "18:00"])
MEANT = [[(570, 720)], [(780, 930)], [(None, None)]]


@pytest.mark.parametrize(
    ("earliest", "latest", "guess"),
    [
        ([9.5, 13], [12, 15.5], "as hours"),
        (["9.30", "13.00"], ["12.00", "15.30"], "9.30 is 9:30"),
        (["9,30", "13,00"], ["12,00", "15,30"], "9,30 is 9:30"),
        (["0930", "1300"], ["1200", "1530"], "0930 is 9:30"),
        ([930, 1300], [1200, 1530], "930 is 9:30"),
        ([570, 780], [720, 930], "minutes since midnight"),
        ([34200, 46800], [43200, 55800], "seconds"),
        ([0.395833333, 0.541666667], [0.5, 0.645833333], "fractions of a day"),
        ([46000.395833333, 46000.541666667], [46000.5, 46000.645833333], "spreadsheet's dates"),
        ([1767260000 - 200, 1767272400], [1767268800, 1767281400], "UTC"),
        ([1767259800000, 1767272400000], [1767268800000, 1767281400000], "UTC"),
        (
            ["2027-05-04T09:30:00+02:00", "2027-05-04T11:00:00Z"],
            ["2027-05-04T12:00+02:00", "2027-05-04T15:30+02:00"],
            "UTC+2",
        ),
        (["5/4/2027 9:30 AM", "5/4/2027 1:00 PM"], ["5/4/2027 12:00 PM", "5/4/2027 3:30 PM"], ""),
        (["9.30 Uhr", "13h"], ["noon", "1530 hrs"], ""),
    ],
)
def test_every_notation_beside_a_clock(earliest, latest, guess):
    instance = understood(stops(earliest=[*earliest, "Anytime"], latest=[*latest, None]), fleet=DAY)
    assert (windows(instance), shifts(instance)) == (MEANT, [(420, 1080), (480, 1080)])
    assert guess in said(instance)


@pytest.mark.parametrize(
    ("cell", "meant"),
    [
        ("9-12h", [(540, 720)]),
        ("9-5", [(540, 1020)]),
        ("11-1 pm", [(660, 780)]),
        ("from 9am to noon", [(540, 720)]),
        ("between 9:00 and 12:00", [(540, 720)]),
        ("after 14:00", [(840, None)]),
        ("by 10am", [(None, 600)]),
        ("6:00-0:00", [(360, 1440)]),
        ("8-10, 14-16", [(480, 600), (840, 960)]),
        ("8:00-10:00 / 14:00-16:00", [(480, 600), (840, 960)]),
        ("[[28800, 36000], [50400, 57600]]", [(480, 600), (840, 960)]),
        ("2027-05-04 09:00-12:00", [(540, 720)]),
        ("2027-05-04T09:00/2027-05-04T12:00", [(540, 720)]),
    ],
)
def test_every_way_to_write_a_window(cell, meant):
    assert windows(understood(stops(window=[cell, "all day", None]), fleet=DAY))[0] == meant


def test_bare_times_stay_as_they_are_until_something_makes_them_real():
    table, fleet = stops(window=["9-12", "13-15", None]), vans(earliest=[7, 8])
    assert windows(understood(table, fleet=fleet, speed=30))[0] == [(9, 12)]
    for source in (table, fk.read(table)):
        for keys in ({"speed": "30km/h", "fleet": fleet}, {"depart": "7:00"}, {"fleet": DAY}):
            assert windows(understood(source, **keys))[0] == [(540, 720)]
    assert shifts(understood(table, fleet=fleet, speed="30km/h")) == [(420, None), (480, None)]


def test_minutes_beside_a_real_speed_stay_minutes():
    instance = understood(stops(window=["10-40", "100-300", "200-400"]), fleet=vans(earliest=[8, 15]), speed="30km/h")
    assert (windows(instance), shifts(instance)) == ([[(10, 40)], [(100, 300)], [(200, 400)]], [(8, None), (15, None)])


def test_lengths_of_time_are_tested_too():
    instance = understood(stops(service=[300, 900, 600], latest=["12:00"] * 3), fleet=vans(max_duration=[4, 7.5]))
    assert (instance.services.tolist(), [each.max_duration for each in instance.fleet]) == ([0, 5, 15, 10], [240, 450])
    assert "service is read as seconds" in said(instance)
    assert "write 8h" in said(understood(stops(latest=["12:00"] * 3), max_duration=8))


def test_a_night_runs_past_midnight():
    table = stops(earliest=["23:30", "1:00", "0:00"], latest=["1:00", "3:00", None])
    instance = understood(table, fleet=vans(Shift=["22:00-6:00", "0:30-5:00"]))
    assert windows(instance) == [[(1410, 1500)], [(1500, 1620)], [(1440, None)]]
    assert shifts(instance) == [(1320, 1800), (1470, 1740)]
    assert "next day's for 'Mill' and 'Quay'" in said(instance)


def test_dates_say_which_night():
    table = stops(earliest=["31/01/2027 23:00", "01/02/2027 01:00", None], latest=["01/02/2027 00:30", None, None])
    assert windows(understood(table))[:2] == [[(1380, 1470)], [(1500, None)]]


def test_two_dates_of_visits_are_refused_and_any_others_pass():
    days = ["2027-05-04", "2027-05-05", "2027-05-04"]
    with pytest.raises(fk.InputError, match=r"(?s)2 dates.*columns=\{Day: none\}"):
        understood(stops(Day=days))
    assert understood(stops(Invoiced=days)).customers == 3


@pytest.mark.parametrize(
    ("columns", "keys", "message"),
    [
        ({"earliest": ["2027-05-04 9:00", "2027-05-05 9:00", None]}, {}, "several dates"),
        ({"earliest": [9, 600, None], "latest": ["12:00"] * 3}, {}, "may be hours, minutes or seconds"),
        ({"latest": ["12:00"] * 3}, {"depart": 8}, "depart=8:00"),
        ({"Slot": ["Morning", "Afternoon", None]}, {}, "write them as times"),
        ({"Mon from": ["9:00"] * 3, "Tue from": ["8:00"] * 3}, {}, "'Mon from' and 'Tue from' could"),
        ({"When": ["9:00"] * 3}, {}, "(?s)earliest .*latest .*When:"),
    ],
)
def test_times_that_stay_doubtful_are_refused(columns, keys, message):
    with pytest.raises(fk.InputError, match=message):
        understood(stops(**columns), **keys)


def legs(cell, corner=""):
    return [{corner: start} | {end: 0 if end == start else cell for end in PLACES} for start in PLACES]


@pytest.mark.parametrize(
    ("cell", "guess"),
    [(12, ""), (720, "seconds"), (0.2, "hours"), ("0:12", ""), ("12 mins", ""), ("12:00", "and seconds")],
)
def test_driving_times_are_tested_by_their_speed(cell, guess):
    instance = understood(stops(), durations=legs(cell))
    assert instance.durations[0, 1] == pytest.approx(12)
    assert guess in said(instance)


def test_driving_times_alone_are_enough_and_kilometres_are_none():
    names = [{"name": name} for name in PLACES]
    assert understood(names, durations=legs(12)).distances[1, 2] == 12
    with pytest.raises(fk.InputError, match="no driving times"):
        understood(names, durations=legs(12, "km"))


def test_metres_are_known_by_the_time_that_they_would_take():
    instance = understood([{"name": name} for name in PLACES], matrix=legs(4200), speed="30km/h")
    assert (instance.distance_unit, "read as metres" in said(instance)) == ("m", True)


def test_ten_kilometres_in_metres_are_a_real_leg_and_a_stand_in_is_blamed():
    names, matrix = [{"name": name} for name in PLACES], legs(300)
    for row in matrix[:3]:
        row["Quay"] = 10_000
    assert understood(names, matrix=matrix).distances[0, 3] == 10_000
    for row in matrix[:3]:
        row["Quay"] = 99_999
    with pytest.raises(fk.InputError, match=r"99999 is taken to mark.*If it is real"):
        understood(names, matrix=matrix)
