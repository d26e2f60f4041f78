"""Distance tables in every layout, matched to the stops by their labels."""

import io
import math

import numpy as np
import openpyxl
import pytest

import fairvrp_kit as fk
from formats.test_stop_tables import notes
from formats.test_tables import read, workbook  # noqa: F401  (a fixture)

# ruff: noqa: F811

NAMES, IDS = ["Depot", "Old Inn", "Mill", "Quay", "Farm"], [30, 10, 50, 20, 40]
STOPS = "id,name\n" + "".join(f"{id_},{name}\n" for id_, name in zip(IDS, NAMES, strict=True))
ONE_WAY = np.array([[0 if a == b else 10 + 5 * a + b for b in range(5)] for a in range(5)])
BOTH_WAYS = np.minimum(ONE_WAY, ONE_WAY.T)
SHUFFLED = [3, 0, 4, 1, 2]


def text(rows, delimiter=","):
    return "".join(
        delimiter.join(f'"{cell}"' if " " in str(cell) else str(cell) for cell in row) + "\n" for row in rows
    )


def labelled(matrix, labels=NAMES, order=SHUFFLED, corner=""):
    return [[corner, *(labels[b] for b in order)], *([labels[a], *(matrix[a][b] for b in order)] for a in order)]


def pairs(matrix, keep=lambda a, b: True):
    return [[NAMES[a], NAMES[b], matrix[a][b]] for a in SHUFFLED for b in range(5) if keep(a, b)]


@pytest.mark.parametrize(
    "matrix",
    [
        text(labelled(ONE_WAY, IDS)),
        text(labelled(ONE_WAY, IDS, corner="id")),
        text(labelled(ONE_WAY, IDS, corner=0)),
        text(labelled(ONE_WAY, [f"0{id_}.0" for id_ in IDS])),
        text(labelled(ONE_WAY, IDS)[1:]),
        text(row[1:] for row in labelled(ONE_WAY, IDS)),
        text(labelled(ONE_WAY)).removeprefix(","),
        text(labelled(ONE_WAY), " "),
        text([*row[1:], row[0]] for row in labelled(ONE_WAY, corner="from")),
        "Road distances for the week of 3 May\n" + text(ONE_WAY, "   "),
        text([["From", "To", "Minutes", "Distance"], *([a, b, 1, far] for a, b, far in pairs(ONE_WAY))]),
        text(pairs(ONE_WAY), ";"),
        text([["km", "to", "from"], *(row[::-1] for row in pairs(ONE_WAY))]),
        workbook([["Roads"], [], *([None, *row] for row in labelled(ONE_WAY.tolist()))]),
        workbook(
            [["name", "x", "y", "demand", "service", "zone"], *([name, 1, 2, 3, 4, 5] for name in NAMES)],
            labelled(ONE_WAY.tolist()),
        ),
    ],
    ids=range(15),
)
def test_every_layout_of_a_full_table(matrix, read):
    assert read(STOPS, matrix).distances.tolist() == ONE_WAY.tolist()


@pytest.mark.parametrize("labels", [None, NAMES, IDS], ids=["bare", "names", "ids"])
@pytest.mark.parametrize("diagonal", [True, False])
@pytest.mark.parametrize("lower", [True, False])
@pytest.mark.parametrize("filler", ["", "0", "-", None])
def test_a_triangle_is_mirrored(filler, lower, diagonal, labels, read):
    rows = [
        [BOTH_WAYS[a, b] if (a == b and diagonal) or (a > b if lower else a < b) else filler for b in range(5)]
        for a in range(5)
    ]
    rows = labelled(rows, labels, range(5)) if labels else rows
    instance = read(STOPS, text([cell for cell in row if cell is not None] for row in rows))
    assert instance.distances.tolist() == BOTH_WAYS.tolist()
    assert "triangle" in notes(instance, "mirrored")


@pytest.mark.parametrize("labels", [IDS, [3, 1, 5, 2, 4], ["Depot", "From", "To Go", "X", "Start"]], ids=str)
def test_labels_on_one_side_of_a_triangle_are_not_taken_for_distances(labels, read):
    stops = "id\n" + "".join(f"{label}\n" for label in labels)
    header, *body = labelled(BOTH_WAYS, labels)
    down_the_side = [row[: place + 1] for place, row in enumerate(body)]
    along_the_top = [header[1:], *([""] * (place + 1) + row[place + 2 :] for place, row in enumerate(body))]
    for rows in (down_the_side, along_the_top):
        assert read(stops, text(rows)).distances.tolist() == BOTH_WAYS.tolist()


def test_distances_that_count_are_not_taken_for_labels(read):
    line = [[abs(a - b) for b in range(5)] for a in range(5)]
    assert read("id\n0\n1\n2\n3\n4\n", text(line)).distances.tolist() == line


def test_a_list_is_mirrored_only_if_no_pair_differs_by_direction(read):
    assert read(STOPS, text(pairs(BOTH_WAYS, lambda a, b: a < b))).distances.tolist() == BOTH_WAYS.tolist()
    with pytest.raises(fk.InputError, match="no distance from 'Mill' to 'Quay'"):
        read(STOPS, text(pairs(ONE_WAY, lambda a, b: (a, b) != (2, 3))))


def test_labels_that_count_are_ids_first_and_positions_only_aloud(read):
    matrix = text(labelled(ONE_WAY, [3, 1, 5, 2, 4], order=[1, 3, 0, 4, 2]))
    assert read(STOPS.replace("0,", ","), matrix).distances.tolist() == ONE_WAY.tolist()
    assert "labels only count" in notes(read(STOPS, matrix), "matrix")
    with pytest.raises(fk.InputError, match="no stop '9'"):
        read(STOPS.replace("0,", ",").replace("5,", "9,"), matrix)


def test_any_column_that_tells_the_stops_apart_may_label_the_table(read):
    stops = "name,postcode\n" + "".join(f"{name},AB{id_}\n" for name, id_ in zip(NAMES, IDS, strict=True))
    assert read(stops, text(labelled(ONE_WAY, [f"AB{id_}" for id_ in IDS]))).distances.tolist() == ONE_WAY.tolist()


def test_the_sheet_of_distances_goes_before_that_of_times(read):
    book, content = openpyxl.load_workbook(io.BytesIO(workbook(BOTH_WAYS.tolist(), ONE_WAY.tolist()))), io.BytesIO()
    book.worksheets[1].title, book.worksheets[2].title = "Minutes", "Miles"
    book.save(content)
    instance = read(STOPS, content.getvalue())
    assert (instance.distances.tolist(), instance.distance_unit) == (ONE_WAY.tolist(), "mi")


def with_cells(cell, *legs):
    return text(labelled([[cell if (a, b) in legs else ONE_WAY[a, b] for b in range(5)] for a in range(5)]))


@pytest.mark.parametrize(
    "cell", ["null", "inf", "Infinity", "#N/A", "NaN", "x", 9999, 1e9, 2**31 - 1, 2**63 - 1, 1e308]
)
def test_a_leg_that_cannot_be_driven(cell, read):
    distances = read(STOPS, with_cells(cell, (0, 1))).distances
    assert np.argwhere(distances != ONE_WAY).tolist() == [[0, 1]]
    assert distances[0, 1] == math.inf


def test_a_long_leg_is_still_a_leg(read):
    assert read(STOPS, with_cells(8417, (0, 1))).distances[0, 1] == 8417


def test_no_plan_drives_a_closed_leg(read):
    closed = [(0, 1), (1, 0), (2, 3), (4, 0)]
    result = fk.solve(read(STOPS, with_cells("null", *closed)), vehicles=2, budget="150%")
    driven = {leg for route in result.routes for leg in zip([0, *route.customers], [*route.customers, 0], strict=True)}
    assert (result.status, driven & set(closed)) == ("optimal", set())


@pytest.mark.parametrize(
    ("legs", "message"),
    [
        ([(a, 2) for a in range(5)], "from the depot to 'Mill'"),
        ([(a, b) for a in (2, 4) for b in (0, 1, 3)], "from 'Mill' and 'Farm' back to the depot"),
    ],
)
def test_a_stop_that_is_cut_off_is_named(legs, message, read):
    with pytest.raises(fk.InputError, match=message):
        fk.solve(read(STOPS, with_cells("null", *legs)))


def test_a_zero_between_stops_that_lie_apart_is_named(read):
    assert "'Depot' to 'Farm' is 0" in notes(read(STOPS, with_cells(0, (0, 4))), "zero_distances")


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (text(labelled(ONE_WAY, list("ABCDE"))), "no stop 'Depot'. It has 'D'"),
        (text(labelled(ONE_WAY, [30, 10, 50, 20, 41])), "no stop '40'"),
        (text(np.pad(ONE_WAY, (0, 1))), "6 rows and 6 columns, for 5 stops"),
        (text(ONE_WAY[:4, :4]), "4 rows and 4 columns, for 5 stops"),
        (text(row[: a + 1] for a, row in enumerate(BOTH_WAYS[:4])), "4 rows and 4 columns, for 5 stops"),
        (with_cells("", (1, 2)), "no distance from 'Old Inn' to 'Mill'"),
        (text([*pairs(ONE_WAY), ["Mill", "Quay", 1]]), "listed before"),
        ("[[0, 1], [1, 0]]", "is JSON"),
    ],
    ids=range(8),
)
def test_a_table_that_does_not_fit_the_stops_is_refused(matrix, message, read):
    with pytest.raises(fk.InputError, match=message):
        read(STOPS, matrix)
