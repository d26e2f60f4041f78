"""Known optima of public instances."""

import pytest
from reference import needs_data, paper_cases, paper_file, public_file, rows

import fairvrp_kit as fk

pytestmark = needs_data


def solve(path, row, algorithm, **keys):
    result = fk.solve(path, algorithm=algorithm, budget=f"{row['budget_percent']}%", threads=1, **keys)
    assert (result.min_distance, result.budget) == (int(row["min_distance"]), int(row["budget"]))
    return result


@pytest.mark.parametrize("backend", ["highs", "cbc"])
@pytest.mark.parametrize("algorithm", ["cuts", "cuts_lifting"])
@pytest.mark.parametrize("row", paper_cases(15, range(2)))
def test_the_papers_exact_algorithms(row, algorithm, backend):
    result = solve(paper_file(row["instance"]), row, algorithm, backend=backend)
    assert (result.status, result.objective) == ("optimal", int(row["range"]))


@pytest.mark.parametrize("backend", ["highs", "cbc"])
@pytest.mark.parametrize("row", paper_cases(15, range(2)))
def test_postprocessing_has_the_optimum_with_detours_as_its_bound(row, backend):
    result = solve(paper_file(row["instance"]), row, "postprocessing", backend=backend)
    assert result.lower_bound == int(row["range_without_tsp"])
    assert result.objective >= int(row["range"])


@pytest.mark.parametrize("row", [row for row in rows("public/optima.csv") if int(row["customers"]) <= 15])
def test_small_public_instances(row):
    result = solve(public_file(row["instance"]), row, "cuts_lifting")
    assert (result.status, result.objective) == ("optimal", int(row["range"]))
