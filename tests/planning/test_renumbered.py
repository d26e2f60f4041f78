"""A plan's stops are found again after the table's rows were numbered afresh."""

import pytest

import fairvrp_kit as fk
from fairvrp_kit.formats.results.plans import read_plan

PLACES = {"Depot": 0, "Oak": 1, "Ash": 2, "Yew": 3, "Elm": 4, "Fir": 5}


def found(then, now, step=1, places=None):
    """The names that the stops of a plan have today."""
    names = ["Depot", *now.split()]
    xs = places or [PLACES[name] for name in names]
    instance = fk.read([{"No": step * n, "Customer": name, "x": xs[n], "y": 0} for n, name in enumerate(names)])
    numbers = range(1, len(then.split()) + 1)
    route = {"customers": list(numbers), "names": then.split(), "ids": [str(step * n) for n in numbers]}
    return [visit.stop for visit in read_plan([route], instance, [], numbered=True).visits[0]]


@pytest.mark.parametrize(
    ("now", "stops"),
    [
        ("Yew Oak Ash", [2, 3, 1]),
        ("Oak Ash Elm Yew", [1, 2, 4]),
        ("Oak Ash Fir", [1, 2, None]),
        ("Elm Fir", [None, None, None]),
    ],
)
def test_a_name_counts_for_more_than_a_row_number(now, stops):
    assert found("Oak Ash Yew", now) == stops


def test_ids_that_mostly_belong_to_other_names_are_not_trusted():
    assert found("Oak Ash Yew", "Yew Oak Ash", step=10) == [2, 3, 1]


def test_a_real_id_outlasts_a_change_of_name():
    assert found("Oak Ash Yew", "Oak Ash Fir", step=10) == [1, 2, 3]


def test_namesakes_are_told_apart_or_refused():
    assert found("Oak Oak Yew", "Oak Oak Yew", places=[0, 1, 2, 3]) == [1, 2, 3]
    assert found("Oak Oak Yew", "Yew Oak Oak") == [2, 3, 1]
    with pytest.raises(fk.InputError, match="2 stops are called 'Oak'"):
        found("Oak Oak Yew", "Yew Oak Oak", places=[0, 1, 2, 3])
