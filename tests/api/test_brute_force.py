"""Every algorithm gives what trying every plan gives, and the main ones do on both backends."""

from functools import cache
from itertools import product

import pytest
from brute_force import GEOMETRIES, Case, cases, random_case
from hypothesis import example, given, settings

from fairvrp_kit.formats.bundled import bundled

ALGORITHMS = sorted(file.stem for file in (bundled("conf") / "algorithm").glob("*.yaml"))
# The ablations of `auto` differ from it only on larger problems.
EXACT = [name for name in ALGORITHMS if not name.startswith(("postprocessing", "no_tsp", "heuristic", "auto_"))]
ON_CBC = ["auto", "window", "window_labelling", "window_no_cover", "cuts", "cuts_lifting", "paper", "tsp_pricing"]
BACKENDS = ["highs", "cbc"]

HARD_CASES = [
    *(random_case(1, 7, 3, geometry, percent=130) for geometry in GEOMETRIES),
    random_case(2, 7, 3, zero_demands=True),
    random_case(3, 6, 1),
    random_case(4, 6, 6),
    random_case(5, 6, 2, percent=99),
    random_case(6, 6, 3, spare=0.9),
]


def on_all_cases(test):
    for case in HARD_CASES:
        test = example(case=case)(test)
    return settings(max_examples=5)(given(case=cases())(test))


best_range = cache(Case.best_range)  # every algorithm meets the hard cases


def assert_proves(case, result, detours=False):
    expected = best_range(case, detours)
    assert result.status == ("infeasible" if expected is None else "optimal")
    assert result.objective == result.lower_bound == expected
    assert result.min_distance == case.min_distance()
    if expected is not None:
        assert result.min_distance_proved
        case.check_plan(result, detours)


@pytest.mark.slow
@pytest.mark.parametrize(("algorithm", "backend"), [*product(EXACT, ["highs"]), *product(ON_CBC, ["cbc"])])
@on_all_cases
def test_exact_algorithms_prove_the_optimum(algorithm, backend, case):
    assert_proves(case, case.solve(algorithm, backend=backend))


@pytest.mark.parametrize("backend", BACKENDS)
@on_all_cases
def test_no_tsp_proves_the_optimum_with_detours(backend, case):
    assert_proves(case, case.solve("no_tsp", backend=backend), detours=True)


@pytest.mark.parametrize("backend", BACKENDS)
@on_all_cases
def test_postprocessing_is_bounded_by_the_optimum_with_detours(backend, case):
    result = case.solve("postprocessing", backend=backend)
    assert result.lower_bound == best_range(case, True)
    if result.lower_bound is None:
        assert result.status == "infeasible"
    else:
        case.check_plan(result)
        assert result.status == ("optimal" if result.objective == result.lower_bound else "feasible")


@on_all_cases
def test_tours_are_shortest_even_without_any_separator(case):
    assert_proves(case, case.solve("no_rmh", overrides=["separators=[]"]))


@on_all_cases
def test_box_branching_ends_even_if_boxes_are_not_tightened(case):
    assert_proves(case, case.solve("cuts_lifting", tighten_boxes=False))


@on_all_cases
def test_lazy_pricing_proves_the_optimum(case):
    assert_proves(case, case.solve("cuts_lifting", lazy_pricing=True))


@on_all_cases
def test_the_minimum_distance_is_also_proved_over_ng_routes(case):
    assert_proves(case, case.solve("cuts_lifting", overrides=["min_distance=routes"]))


@pytest.mark.slow
@settings(max_examples=8)
@given(case=cases(max_customers=4))
def test_the_answer_holds_when_pricing_runs_out_of_labels(case):
    assert_proves(case, case.solve("cuts_lifting", overrides=["pricing.ng_exact.max_labels=8", "branching=[arc]"]))


@given(case=cases(max_customers=4))
def test_the_answer_holds_when_every_pool_and_beam_is_too_small(case):
    limits = [
        "pricing.set_labelling.beam=1",
        "pricing.set_labelling.max_labels=4",
        "pricing.set_labelling.ways=1",
        "reductions.pool_listing.max_labels=3",
        "reductions.exact_cover.max_sets=3",
        "reductions.exact_cover.work_limit=20",
    ]
    overrides = [*limits, *(f"min_distance.{limit}" for limit in limits), "heuristics@min_distance.start=[]"]
    overrides.append("branching.box.narrow=10")  # without any bound, halving boxes only multiplies the work
    assert_proves(case, case.solve("window_labelling", overrides=overrides))
