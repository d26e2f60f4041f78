import pytest

from fairvrp_kit.formats.tables.cells.dates import days_after_the_first


@pytest.mark.parametrize(
    "dates",
    [
        ("2026-03-04", "2026-03-05"),
        ("2026-03-04", "5.3.2026"),
        ("04/03/26", "05/03/26"),
        ("03/04/2026", "03/05/2026"),
        ("03/12/2026", "03/13/2026"),
        ("31. dec. 2026", "jan 1, 2027"),
        ("30-sept-26", "1 october 2026"),
    ],
)
def test_the_two_dates_of_a_night_are_a_day_apart(dates):
    assert days_after_the_first(dates) == {dates[0]: 0, dates[1]: 1}


def test_the_month_follows_a_leading_year():
    assert days_after_the_first(["2026-03-04", "2026-04-04"]) == {"2026-03-04": 0, "2026-04-04": 31}


@pytest.mark.parametrize("dates", [("03/13/2026", "04/03/2026"), ("13/03/2026", "03/04/2026")])
def test_a_date_that_can_be_read_one_way_settles_the_others(dates):
    assert days_after_the_first(dates) == {dates[0]: 0, dates[1]: 21}


@pytest.mark.parametrize("text", ["31/02/2026", "2026-13-04", "4 boxes 2026"])
def test_what_is_no_date_is_not_read(text):
    assert days_after_the_first([text]) is None
