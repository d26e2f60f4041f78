"""Cuts keep every TSP-optimal plan, and lifting makes them stronger."""

from itertools import pairwise, permutations

import numpy as np
import pytest
from brute_force import GEOMETRIES, Case, random_case
from engine_parts import component, problem_of, relaxation_of, search_of

import fairvrp_kit as fk
from fairvrp_kit.components.separators.tsp import PathCuts
from fairvrp_kit.engine.cut_pool import CutPool
from fairvrp_kit.engine.cut_rows import CutRows
from fairvrp_kit.engine.registry import registered
from fairvrp_kit.kit.box import Box
from fairvrp_kit.kit.cuts import ArcCut
from fairvrp_kit.kit.node import Node
from fairvrp_kit.kit.routes import Routes

NODE = Node(Box(0, 10**12, 0, 10**12), apart=((1, 2),))
PATH_CUTS = ["tsp_path", "tsp_forward", "tsp_backward"]


def assert_hold_for_all_plans(case, cuts):
    problem, rows = problem_of(case), CutRows(cuts, len(case.demands) - 1)
    plans = list(case.tsp_optimal_plans())
    assert plans
    for plan in plans:
        sides = rows.coefficients(Routes.of(problem, plan)).sum(axis=1)
        assert np.all((rows.lower <= sides) & (sides <= rows.upper)), plan


def has_detour(case, path):
    def length(stops):
        return sum(case.distances[a][b] for a, b in pairwise(stops))

    return any(length((path[0], *other, path[-1])) < length(path) for other in permutations(path[1:-1]))


def paths_with_a_detour(case):
    for size in (2, 3, 4):
        for inner in permutations(range(1, len(case.demands)), size):
            for path in ((0, *inner), (*inner, 0), (0, *inner, 0)):
                if has_detour(case, path):
                    yield np.array(path)


@pytest.mark.parametrize("geometry", GEOMETRIES)
@pytest.mark.parametrize("name", PATH_CUTS)
def test_the_cut_of_any_path_with_a_detour_is_valid(name, geometry):
    case = random_case(7, 6, 2, geometry, spare=1.4)
    separator, problem = component("separators", name), problem_of(case)
    cuts = [separator.cut(problem, path) for path in paths_with_a_detour(case)]
    assert len(cuts) > 100
    assert_hold_for_all_plans(case, cuts)


def forward_terms(case, path):
    """The paper's three sets of arcs, from their definitions: repeats, detours and overloads."""
    repeats, detours, overloads = set(), set(), set()
    for size in range(1, len(path)):
        prefix = path[:size]
        repeats |= {(prefix[-1], stop) for stop in prefix[:-1] if stop}
        for stop in set(range(len(case.demands))) - set(path[: size + 1]):
            if has_detour(case, (*prefix, stop)):
                detours.add((prefix[-1], stop))
            if sum(case.demands[each] for each in (*prefix, stop)) > case.capacity:
                overloads.add((prefix[-1], stop))
    return repeats, detours, overloads


def backward_terms(case, path):
    repeats, detours, overloads = set(), set(), set()
    for start in range(1, len(path)):
        suffix = path[start:]
        repeats |= {(stop, suffix[0]) for stop in suffix[1:] if stop}
        for stop in set(range(len(case.demands))) - set(path[start - 1 :]):
            if has_detour(case, (stop, *suffix)):
                detours.add((stop, suffix[0]))
            if sum(case.demands[each] for each in (stop, *suffix)) > case.capacity:
                overloads.add((stop, suffix[0]))
    return repeats, detours, overloads


@pytest.mark.parametrize("geometry", GEOMETRIES)
@pytest.mark.parametrize(("name", "terms_of"), [("tsp_forward", forward_terms), ("tsp_backward", backward_terms)])
def test_a_lifted_cut_has_the_terms_that_the_paper_defines(name, terms_of, geometry):
    case = random_case(7, 6, 2, geometry, spare=1.2)
    separator, problem, kinds_seen = component("separators", name), problem_of(case), np.zeros(3, dtype=bool)
    for path in paths_with_a_detour(case):
        terms, cut = terms_of(case, tuple(path.tolist())), separator.cut(problem, path)
        assert {divmod(arc, 7) for arc in cut.arcs} == set(pairwise(path.tolist())).union(*terms)
        assert cut.upper == len(path) - 2
        kinds_seen |= list(map(bool, terms))
    assert kinds_seen.all()


def test_the_pool_gives_back_just_the_violated_cuts_with_the_worst_first():
    relaxation = relaxation_of(problem_of(line_case()), [(1, 2, 3, 4), (2, 1, 3, 4)], [0.75, 0.25])
    kept, slightly, badly = ArcCut((7,), upper=0.75), ArcCut((11,), upper=0), ArcCut((2,), lower=1)
    pool = CutPool()
    for cuts in ([kept, slightly], [slightly], [], [badly]):
        pool = pool.with_cuts(cuts, customers=4)
    assert pool.violated(relaxation) == [badly, slightly]


def test_with_a_pool_no_cut_is_separated_twice(monkeypatch):
    separated, separate = [], PathCuts.separate

    def recording(*arguments):
        separated.extend(cuts := separate(*arguments))
        return cuts

    monkeypatch.setattr(PathCuts, "separate", recording)
    repeats = {}
    for cut_pool in (False, True):
        separated.clear()
        fk.solve(
            "R-n16", algorithm="paper", budget="110%", cut_pool=cut_pool, overrides=["separators=[capacity,tsp_path]"]
        )
        repeats[cut_pool] = len(separated) - len(set(separated))
    assert repeats[True] == 0 < repeats[False]


@pytest.mark.slow
@pytest.mark.parametrize("geometry", GEOMETRIES)
@pytest.mark.parametrize(
    "name", [n for n, kind in registered("separators").items() if "fairvrp_kit" in kind.__module__]
)
def test_separated_cuts_are_violated_and_valid(name, geometry):
    case, rng = random_case(8, 7, 3, geometry, spare=1.3), np.random.default_rng(0)
    search, found = search_of(case), set()
    for _ in range(60):
        # A mixture of plans that ignore capacity and order, and of the three pairs of three customers.
        orders = [(rng.permutation(7) + 1).tolist() for _ in range(2)]
        routes = [orders[0][:4], orders[0][4:], orders[1][:2], orders[1][1:3], orders[1][:3:2], orders[1][3:]]
        share = rng.choice([0.1, 0.9, 1.0])
        weights = np.array([share] * 2 + [(1 - share) / 2] * 3 + [1 - share])
        relaxation = relaxation_of(search.problem, routes, weights)
        cuts = component("separators", name).separate(search, NODE, relaxation)
        rows = CutRows(cuts, 7)
        sides = rows.coefficients(relaxation.routes) @ relaxation.weights
        assert np.all((sides < rows.lower) | (sides > rows.upper))
        found.update(cuts)
    assert found
    assert_hold_for_all_plans(case, list(found))


def line_case():
    """Customers 1 to 4 stand in a row, so 0-2-1-3 has a detour."""
    positions = [0, 10, 20, 30, 40]
    return Case([[abs(a - b) for b in positions] for a in positions], [0, 1, 1, 1, 1], 4, 1, None)


@pytest.mark.parametrize(
    ("name", "path", "routes"),
    [
        ("tsp_forward", (0, 2, 1, 3), [(2, 1, 3, 4), (2, 1, 4, 3), (1, 2, 3, 4)]),
        ("tsp_backward", (3, 1, 2, 0), [(4, 3, 1, 2), (3, 4, 1, 2), (4, 3, 2, 1)]),
    ],
)
def test_lifting_cuts_off_a_point_that_the_plain_cut_keeps(name, path, routes):
    problem = problem_of(line_case())
    flows = relaxation_of(problem, routes, [0.375, 0.375, 0.25]).flows
    plain, lifted = (component("separators", kind).cut(problem, np.array(path)) for kind in ("tsp_path", name))
    assert flows.take(plain.arcs).sum() <= plain.upper
    assert flows.take(lifted.arcs).sum() > lifted.upper


def test_the_papers_example_inequality_is_invalid_and_ours_is_not():
    points = np.array([(70, 90), (0, 10), (30, 50), (60, 60), (90, 10)])
    distances = np.rint(np.linalg.norm(points[:, None] - points, axis=2)).astype(int).tolist()
    case = Case(distances, [0, 1, 1, 1, 1], 4, 2, None)
    printed = [(0, 1), (1, 2), (2, 1), (2, 3), (2, 4), (3, 1), (3, 2)]
    with pytest.raises(AssertionError):
        assert_hold_for_all_plans(case, [ArcCut(tuple(5 * a + b for a, b in printed), upper=2)])
    ours = component("separators", "tsp_forward").cut(problem_of(case), np.array([0, 1, 2, 3]))
    assert_hold_for_all_plans(case, [ours])


def test_an_integral_route_too_long_for_the_path_search_is_still_cut():
    case = random_case(9, 7, 1)
    search = search_of(case)
    best = search.tours.shortest(range(1, 8)).order
    route = (*best[:3], best[4], best[3], *best[5:])
    assert case.length(route) > case.length(best)
    separator = component("separators", "tsp_forward", max_inner_stops=2)
    cuts = separator.separate(search, NODE, relaxation_of(search.problem, [route], [1.0]))
    assert any(cut.upper == 7 for cut in cuts)
    assert_hold_for_all_plans(case, cuts)
