"""Reading benchmark files."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import DATA, needs_data, paper_file

import fairvrp_kit as fk
from fairvrp_kit.formats.benchmarks.metrics import LAYOUTS
from fairvrp_kit.model.units import to_whole

VRP = """NAME : café
TYPE : CVRP
DIMENSION : 3
CAPACITY : 10
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 10 2
DEMAND_SECTION
1 0
2 4
3 5
DEPOT_SECTION
1
-1
EOF
"""
AUTHORS = "Q:\n10\nn:\n2\nDemands:\n1\t4\n2\t5\nCost-matrix:\n0\t5\t10\t\n5\t0\t7\t\n10\t7\t0\t\n"
PAIRS = """2 6 1
0 0 0 0 0 100 0 0 0
1 3 0 5 0 90 2 0 2
2 3 4 -5 0 90 2 1 0
3 0 4 -6 0 90 2 4 0
4 0 8 6 0 90 2 0 3
"""
TRIPS = VRP.replace("CVRP", "MTVRPTWR\nVEHICLES : 1").replace("CAPACITY : 10", "CAPACITY : 6").removesuffix("EOF\n")
TRIPS += """TIME_WINDOW_SECTION
1 0 100
2 0 100
3 0 100
RELEASE_TIME_SECTION
1 0
2 50
3 0
VEHICLES_RELOAD_DEPOT_SECTION
1 1
EOF
"""


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("formats") / "case.vrp"

    def read(content, **options):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return fk.read(path, **options)

    return read


def rounded(instance):
    return to_whole(instance.distances, instance.decimals, instance.rounding, "distance").tolist()


@pytest.mark.parametrize(
    "content",
    [
        VRP,
        AUTHORS,
        AUTHORS.replace(":\n", ": ").encode("utf-16"),
        *(VRP.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-32", "cp1252")),
        VRP.replace("\n", " \r\n\r\n"),
        VRP.replace("\n", "\r"),
        VRP.replace(" : ", ":").replace(" ", "\t").lower(),
        VRP.replace("CAPACITY : 10\n", "").replace("EOF", "CAPACITY : 10\nNODE_COORD_TYPE : TWOD_COORDS"),
        VRP.replace("-1\nEOF\n", ""),
        VRP[: VRP.index("DEPOT")],
        VRP.replace("CVRP", "CVRP (after a colleague)"),
        re.sub(r"^\d", lambda node: str(int(node[0]) - 1), VRP, flags=re.MULTILINE),
        VRP.replace("1 0 0\n2 3 4\n3 10 2", "1 3 4\n2 10 2\n3 0 0")
        .replace("1 0\n2 4\n3 5", "3 0\n1 4\n2 5")
        .replace("1\n-1", "3 -1"),
    ],
)
def test_every_spelling_gives_the_same_instance(content, read):
    instance = read(content)
    assert rounded(instance) == [[0, 5, 10], [5, 0, 7], [10, 7, 0]]
    assert (instance.demands.tolist(), instance.capacity) == ([0, 4, 5], 10)


@pytest.mark.parametrize(
    ("kind", "there", "expected"),
    [
        ("EUC_2D", "1.5 2", 3),
        ("CEIL_2D", "1 1", 2),
        ("FLOOR_2D", "2 2", 2),
        ("EXACT_2D", "1 1", 1414),
        ("MAN_2D", "3 -4", 7),
        ("MAX_2D", "3 -4", 4),
        ("ATT", "30 40", 16),
        ("GEO", "1.30 0", 167),
        ("EUC_3D", "2 3 6", 7),
        ("MAN_3D", "2 3 6", 11),
        ("MAX_3D", "2 3 6", 6),
    ],
)
def test_distance_types(kind, there, expected, read):
    origin = " 0" * len(there.split())
    text = f"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1{origin}\n2 {there}\nEOF"
    assert rounded(read(text)) == [[0, expected], [expected, 0]]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_matrix_layouts(layout, read):
    matrix = np.array([[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]])
    cells = [(a, b) if layout.endswith("ROW") else (b, a) for a in range(4) for b in range(4)]
    half = {"LOWER": lambda i, j: i > j, "UPPER": lambda i, j: i < j, "FULL": lambda i, j: True}[layout.split("_")[0]]
    numbers = " ".join(str(matrix[i, j]) for i, j in cells if half(i, j) or (i == j and "DIAG" in layout))
    text = (
        f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}\nEOF"
    )
    assert rounded(read(text)) == matrix.tolist()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (VRP[: VRP.index("3 10 2")], "line 8: .*cut short"),
        (VRP[: VRP.index("3 5\n")], "line 12: .*cut short"),
        (VRP.replace("3 10 2", "3 NaN 2"), "line 9: the position of node 3 is 'NaN'"),
        (VRP.replace("3 5\n", "3 -5\n"), "line 13: the demand of node 3 is '-5'"),
        (VRP.replace("3 10 2", "2 10 2"), "line 9: node 2 is already on line 8"),
        (VRP.replace("3 5\n", "3 11\n"), "line 13: the demand 11 of node 3 is above the capacity 10"),
        (VRP.replace("1\n-1", "1\n2\n-1"), "line 16: several depots"),
        (VRP.replace("EOF", "TIME_WINDOW_SECTION"), "line 17: only 0 of 3 nodes have a time window"),
        (VRP.replace("CVRP", "VRPB"), "line 2: backhauls"),
        (VRP.replace("CAPACITY", "CAPACTY"), "line 4: .*Did you mean 'CAPACITY'"),
        (VRP.replace("DIMENSION : 3", "DIMENSION : 2"), "line 13: node 3 is not among the 2"),
        (VRP.replace("DIMENSION : 3", "DIMENSION : 5001"), "only 3 of 5001 nodes"),
        (VRP.replace("DIMENSION : 3", "DIMENSION : 999999999"), "line 3: .*5000 customers, the limit"),
        (AUTHORS[:-8], "line 10: .*cut short"),
        (AUTHORS.replace("7\t0", "nan\t0"), "line 11: a distance is 'nan'"),
        ("", "is empty"),
        (PAIRS.replace("-5 0 90 2 1 0", "-5 0 90 2 3 0"), "line 3: node 1 is in no pair"),
        (PAIRS.replace("-5 0 90", "-4 0 90"), "line 3: node 1 is in no pair"),
        (PAIRS[: PAIRS.index("4 0 8")], "line 5: node 3 is in no pair"),
        (TRIPS.replace("SECTION\n1 1\nEOF", "SECTION\n1 2\nEOF"), "can reload only where it starts"),
        ("2 1 4 2\n0 20\n0 20\n", "line 1: .*Cordeau's"),
    ],
)
def test_a_fault_is_named_with_its_line(content, message, read):
    with pytest.raises(fk.InputError, match=message):
        read(content)


def test_a_given_capacity_replaces_the_files_before_demands_are_checked(read):
    assert read(VRP.replace("3 5\n", "3 11\n"), capacity=20).capacity == 20


def test_li_and_lims_rows_are_pairs(read):
    result = fk.solve(read(PAIRS), vehicles=1)
    assert (result.routes[0].customers, result.total_distance) == ([1, 2, 4, 3], 3 + 4 + 5 + 4 + 4)


def test_a_file_with_trips_is_rounded_down_and_its_plan_has_a_0_for_each_reload(read, tmp_path):
    result = fk.solve(read(TRIPS), output_dir=tmp_path, report=False)
    assert result.total_distance == pytest.approx(2 * 5 + 2 * 10.1)
    assert result.routes[0].arrivals[result.routes[0].customers.index(1)] >= 55
    plan = tmp_path / "solution.sol"
    assert re.match(r"Route #1: \d 0 \d\n", plan.read_text())
    assert fk.verify(read(TRIPS), plan)
    assert not fk.verify(read(TRIPS.replace("EOF", "VEHICLES_MAX_RELOADS : 0\nEOF")), plan)


@needs_data
def test_a_published_plan_with_trips_has_its_published_cost():
    path = DATA / "trips" / "multi_trip" / "R201R0.5.vrp"
    verdict = fk.verify(path, path.with_suffix(".sol"))
    (cost,) = re.findall(r"Cost: (\d+)", path.with_suffix(".sol").read_text())
    assert (verdict.faults, verdict.total_distance) == ([], int(cost) / 10)


def mutations(text):
    pieces = st.binary(max_size=6) | st.sampled_from(
        [b"\n", b"-", b"0", b"1e999", b":", b"nan", b"EOF", b'"', b";", b","]
    )
    edits = st.lists(st.tuples(st.integers(0, len(text)), st.integers(0, 12), pieces), min_size=1, max_size=4)

    def apply(changes):
        content = text.encode()
        for start, size, piece in changes:
            content = content[:start] + piece + content[start + size :]
        return content

    return edits.map(apply)


@pytest.mark.slow
@settings(max_examples=500)
@given(content=st.binary(max_size=200) | mutations(VRP) | mutations(AUTHORS) | mutations(PAIRS) | mutations(TRIPS))
def test_any_bytes_give_an_instance_or_an_input_error(content, read):
    try:
        instance = read(content)
    except fk.InputError:
        return
    assert instance.distances.shape == (instance.customers + 1,) * 2
    assert np.all(instance.distances >= 0)
    assert np.all(instance.demands >= 0)


@needs_data
def test_the_authors_format():
    instance = fk.read(paper_file("n15_k5_0"))
    assert (instance.customers, instance.capacity, instance.distances[0, 3]) == (15, 288, 1111)


@needs_data
@pytest.mark.parametrize(("name", "shortest"), [("E/E-n13-k4.vrp", 247), ("TSPLIB/eil13.vrp", 247)])
def test_triangles_with_and_without_a_true_declaration(name, shortest):
    assert fk.solve(DATA / "public" / name, vehicles=4).min_distance == shortest
