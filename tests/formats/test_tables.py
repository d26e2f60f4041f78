"""Tables of stops and of distances, as people save them."""

import io
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fairvrp_kit as fk
from formats.test_benchmark_files import mutations

CLEAN = "name,x,y,demand,service\nDepot,0,0,,\nCafé,3,4.5,2,1.5\nMill,-1200.25,8,3,0\n"
ROADS = [[0, 5, 7.5], [6, 0, 2], [8, 3, 0]]


def workbook(*sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")

    def save(name, content):
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return folder / name

    def read(content, matrix=None, **options):
        return fk.read(
            save("stops.csv", content), matrix=None if matrix is None else save("roads.csv", matrix), **options
        )

    return read


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-32", "cp1252")),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").replace("1200", "1,200"),
        CLEAN.replace(",", " , ").replace("1200", "1\u00a0200"),
        CLEAN.replace("4.5", '"4,5"').replace("1.5", '"1,5"').replace("-1200.25", '"-1200,25"'),
        f"```csv\n{CLEAN}```\n",
        CLEAN + "Total,-1197.25,12.5,5,1.5\n",
        "Monday's round, week 3\n,,\n\n" + CLEAN.replace("\nMill", "\n,,,,\n\nMill"),
        "Service time,Y,Phone,ID,X,Quantity (kg)\n1.5,4.5,0123,Café,3,2\n,0,,Depot,0,0\n0,8,,Mill,-1200.25,3",
        workbook(
            [["Notes"]],
            [
                ["Monday"],
                [],
                [None, "Name", "X", "Y", "Demand", "Service"],
                [None, "Depot", 0, 0],
                [None, "Café", 3, "4,5", 2, 1.5],
                [None, "Mill", -1200.25, 8, "3", 0],
            ],
        ),
    ],
    ids=range(15),
)
def test_every_way_of_saving_gives_the_same_stops(content, read):
    instance = read(content)
    assert instance.names == ("Depot", "Café", "Mill")
    assert instance.coordinates.tolist() == [[0, 0], [3, 4.5], [-1200.25, 8]]
    assert (instance.demands.tolist(), instance.services.tolist()) == ([0, 2, 3], [0, 1.5, 0])


def test_latitude_and_longitude_give_great_circle_kilometres(read):
    instance = read("lat,lng\n0,179.5\n0,-179.5\n90,0\n")
    assert instance.distances[0] == pytest.approx([0, 111.195, 10007.557], abs=1e-3)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Иван", "utf-8"), ("ÉCOLE ÉTÉ", "utf-8"), ("東京", "utf-16"), ("É", "cp1252"), ("Œuf à 5 €", "cp1252")],
)
def test_one_name_is_enough_to_tell_the_encoding(name, encoding, read):
    instance = read(f"name,x,y\nDepot,0,0\n{name},1,2\n".encode(encoding))
    assert instance.names == ("Depot", name)
    assert any("Windows-1252" in note for note in instance.notes) == (encoding == "cp1252")


def test_utf_16_without_its_mark_is_refused(read):
    with pytest.raises(fk.InputError, match=r"without a byte-order mark\. Save it as UTF-8"):
        read(CLEAN.encode("utf-16-le"))


def test_the_columns_for_drivers_get_one_note(read):
    notes = read("x,y,phone,notes\n0,0\n1,1,5,late\n").notes
    assert "These columns change no route: phone, notes." in notes


@pytest.mark.parametrize(
    "matrix",
    [
        "0,5,7.5\n6,0,2\n8,3,0\n",
        "Road km\n\n-;5;7,5\n6;-;2\n8;3;-\n",
        ",5,7.5\n6,,2\n8,3,\n",
        ",Depot,Café,Mill\nDepot,0,5,7.5\nCafé,6,0,2\nMill,8,3,0\n",
        "from/to,mill,DEPOT,Café\nCafé,2,6,0\nMill,0,8,3\nDepot,7.5,0,5\n",
        "Mill,Depot,Café\n0,8,3\n7.5,0,5\n2,6,0\n",
        "Mill,0,8,3\nDepot,7.5,0,5\nCafé,2,6,0\n",
        ",0,1,2\n0,0,5,7.5\n1,6,0,2\n2,8,3,0\n",
        ",Depot,Far,Café,Mill\nDepot,0,9,5,7.5\nFar,9,0,9,9\nCafé,6,9,0,2\nMill,8,9,3,0\n",
        "km,Depot,Cafe\u0301,Mill\nDepot,0,5,7.5\nCafe\u0301,6,0,2\nMill,8,3,0\nTotal,14,8,9.5\n",
        workbook(ROADS),
    ],
    ids=range(11),
)
def test_every_form_of_a_matrix(matrix, read):
    assert read(CLEAN, matrix).distances.tolist() == ROADS


def test_a_matrix_follows_the_files_order_or_its_numeric_names(read):
    stops = "id\nCafé\ndepot\nMill\n"
    assert read(stops, "0,6,2\n5,0,7.5\n3,8,0\n").distances.tolist() == ROADS
    assert read("id\n2\n1\n3\n", ",1,2,3\n1,0,6,2\n2,5,0,7.5\n3,3,8,0\n").distances.tolist() == ROADS


@pytest.mark.parametrize(
    ("content", "matrix", "message"),
    [
        (CLEAN.replace("4.5", "NaN"), None, "line 3: y is 'NaN'"),
        (CLEAN.replace(",2,", ",-2,"), None, "line 3: the demand is '-2'"),
        (CLEAN.replace(",2,", ",20,"), None, "demand 20 of 'Café' is above the capacity 10"),
        (CLEAN.replace("Mill", "Café"), None, "line 4: 'Café' is already on line 3"),
        (CLEAN.replace("Mill", "DEPOT"), None, "line 4: there are several depots"),
        (CLEAN.replace("Depot,0,0,,\n", ""), None, "line 2: the table has no depot"),
        (CLEAN[:-5], None, "line 4: the demand is ''"),
        (CLEAN.replace("service", "Pickup volume"), None, "line 1: .*pickups"),
        (CLEAN.replace("4.5", "4,5"), None, "line 3: there are 6 cells under 5 headers"),
        (CLEAN.replace("4.5", '"4,5"'), None, "differ in their decimal mark"),
        ("x\ty\n0\t0\n1,234\t5\n", None, "line 3: the comma in '1,234' may mark decimals or thousands"),
        ("lat,lon\n0,0\n91,5\n", None, "line 3: the latitude 91 is past 90"),
        ("name,demand\na,0\nb,1\n", None, "no positions"),
        ("0,0\n1,1\n", None, "no header row"),
        ("x,y\n" + "1,1\n" * 5002, None, "5000"),
        (b"PK\x03\x04 no workbook", None, "not a readable xlsx"),
        (CLEAN, "0,5,7\n6,0,2\n", "2 rows and 3 columns"),
        (CLEAN, "Depot,0,5,7,1\nCafé,6,0,2,1\nMill,8,3,0,1\n", "3 rows and 4 columns"),
        (CLEAN, "0,5,7\n6,0,-2\n8,3,0\n", "line 2: a distance is '-2'"),
        (CLEAN, "Depot,Cafe,Mill\n0,5,7\n6,0,2\n8,3,0\n", "no stop 'Café'. Did you mean 'Cafe'"),
    ],
    ids=range(20),
)
def test_a_fault_is_named_with_its_line(content, matrix, message, read):
    with pytest.raises(fk.InputError, match=message):
        read(content, matrix, capacity=10)


def test_a_file_past_the_size_limit_is_refused_unread(read, tmp_path):
    content = io.BytesIO()
    with (
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("a", "w") as part,
    ):
        for _ in range(301):
            part.write(bytes(10**6))
    with pytest.raises(fk.InputError, match="unpacks past the limit of 300 MB"):
        read(content.getvalue())
    with (tmp_path / "huge.vrp").open("wb") as file:
        file.truncate(301 * 10**6)
    with pytest.raises(fk.InputError, match="past the limit of 300 MB"):
        fk.read(tmp_path / "huge.vrp")


BOOK = workbook([["x", "y"], [0, 0], [1, 2]])
NAMED = ",Depot,Café,Mill\nDepot,0,5,7.5\nCafé,6,0,2\nMill,8,3,0\n"
damaged_books = st.tuples(st.integers(0, len(BOOK)), st.binary(max_size=3)).map(
    lambda edit: BOOK[: edit[0]] + edit[1] + BOOK[edit[0] + 2 :]
)


@pytest.mark.slow
@settings(max_examples=500)
@given(
    files=st.tuples(st.binary(max_size=100) | mutations(CLEAN) | damaged_books, st.none())
    | st.tuples(st.just(CLEAN), st.binary(max_size=40) | mutations(NAMED) | mutations("0,5,7.5\n6,0,2\n8,3,0\n"))
)
def test_any_bytes_give_an_instance_or_an_input_error(files, read):
    try:
        instance = read(*files)
    except fk.InputError:
        return
    assert instance.distances.shape == (instance.customers + 1,) * 2
    assert np.all(instance.distances >= 0)
    assert np.all(instance.demands >= 0)
