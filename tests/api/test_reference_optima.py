"""Known optima of public instances."""

import csv
import re
from pathlib import Path

import pytest
from reference import needs_data, paper_cases, paper_file, public_file, rows

import fairvrp_kit as fk

pytestmark = needs_data


def solve(path, row, algorithm, **keys):
    result = fk.solve(path, algorithm=algorithm, budget=f"{row['budget_percent']}%", threads=1, **keys)
    assert (result.min_distance, result.budget) == (int(row["min_distance"]), int(row["budget"]))
    return result


@pytest.mark.slow
@pytest.mark.parametrize(
    ("algorithm", "backend"), [("cuts", "cbc"), ("cuts_lifting", "cbc"), ("cuts_lifting", "highs"), ("paper", "highs")]
)
@pytest.mark.parametrize("row", paper_cases(15, range(1)))
def test_the_papers_exact_algorithms(row, algorithm, backend):
    result = solve(paper_file(row["instance"]), row, algorithm, backend=backend)
    assert (result.status, result.objective) == ("optimal", int(row["range"]))


@pytest.mark.slow
@pytest.mark.parametrize("backend", ["highs", "cbc"])
@pytest.mark.parametrize("row", paper_cases(15, range(2)))
def test_postprocessing_has_the_optimum_with_detours_as_its_bound(row, backend):
    result = solve(paper_file(row["instance"]), row, "postprocessing", backend=backend)
    assert result.lower_bound == int(row["range_without_tsp"])
    assert result.objective >= int(row["range"])


@pytest.mark.parametrize("row", [*paper_cases(15), *paper_cases(20), *paper_cases(25, range(4))])
def test_the_window_search(row):
    result = solve(paper_file(row["instance"]), row, "window")
    assert (result.status, result.objective) == ("optimal", int(row["range"]))


@pytest.mark.slow
@pytest.mark.parametrize("row", paper_cases(20))
def test_labelling_in_place_of_listing(row):
    result = solve(paper_file(row["instance"]), row, "window_labelling")
    assert (result.status, result.objective) == ("optimal", int(row["range"]))
    assert "sets" not in result.stats


@pytest.mark.slow
def test_the_restricted_master_finds_a_fair_plan_long_before_the_bound_reaches_it():
    """The optimum is 112 and the shortest plan's range 1137. No window of the first 2000 LPs holds a plan."""
    result = fk.solve(paper_file("n20_k5_9"), algorithm="cuts_lifting", budget="110%", overrides=["+work_limit=2000"])
    assert result.lower_bound < 112 <= result.objective < 300


def public_cases(most_customers):
    return [row for row in rows("public/optima.csv") if int(row["customers"]) <= most_customers]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("row", "algorithm"),
    [*((row, "cuts_lifting") for row in public_cases(15)), *((row, "window") for row in public_cases(21))],
)
def test_public_instances(row, algorithm):
    result = solve(public_file(row["instance"]), row, algorithm)
    assert (result.status, result.objective) == ("optimal", int(row["range"]))


def test_every_published_proof_is_the_reference_optimum():
    optima = {
        (row["instance"], f"{row['budget_percent']}%"): row
        for table in ("paper", "public")
        for row in rows(f"{table}/optima.csv")
    }
    compared = 0
    for file in (Path(__file__).parents[2] / "benchmarks" / "measured").glob("*.csv"):
        for row in csv.DictReader(file.read_text().splitlines()):
            other_problem = re.search("objective=|vehicles=", row.get("settings", ""))
            known = optima.get((row.get("instance"), row.get("budget")))
            if known and "status" in row and not other_problem:
                assert row["status"] != "optimal" or row["objective"] == known["range"], row
                if row.get("algorithm") == "postprocessing" and known["range_without_tsp"]:
                    assert row["lower_bound"] == known["range_without_tsp"], row
                assert int(row["lower_bound"]) <= int(known["range"]) <= int(row["objective"]), row
                compared += 1
    assert compared > 500
