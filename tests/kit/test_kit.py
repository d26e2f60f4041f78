"""What an outsider's component can rely on: the kit's names, sets of any width, sharing, and statistics."""

from itertools import combinations

import numpy as np
import pytest
from brute_force import random_case
from engine_parts import component, relaxation_of, search_of

import fairvrp_kit as fk
from fairvrp_kit import kit
from fairvrp_kit.engine.cut_rows import CutRows
from fairvrp_kit.kit.registry import REGISTRY


@pytest.fixture(autouse=True)
def own_registry(monkeypatch):
    for family, components in REGISTRY.items():
        monkeypatch.setitem(REGISTRY, family, dict(components))


def test_the_kits_names_stay():
    released = """ALL_SETS ANY_MEASURE INTEGRALITY SET_LISTER ArcCut Backend Bools Box Branching Clock Cut DualBound
        Fairness Floats Formulation Heuristic Ints Limits LpSolution Masks Measure Model Need Node Number Objective
        MemoryCut MemoryPrizes Rounds Scope VehicleType
        Outline Plan Pool Priced Prices Pricing Problem Reduction Relaxation RouteCosts Routes Rule Search
        Separator SetCut SetLister Shared SolverError Stopped Tour Tours Window register"""
    assert set(released.split()) <= set(kit.__all__) <= set(vars(kit))


@pytest.mark.parametrize("five", [[1, 2, 3, 4, 5], [2, 63, 64, 65, 80]])
def test_a_python_integer_is_a_mask_of_any_width(five):
    relaxation = relaxation_of(search_of(random_case(0, 80, 40)).problem, [five], [1.0])
    mask = sum(1 << (customer - 1) for customer in five)
    assert relaxation.set_cut(mask, hits=2, upper=2) == kit.SetCut.on(five, hits=2, upper=2)
    assert relaxation.set_cut(relaxation.routes.masks[0], hits=2, upper=2) == kit.SetCut.on(five, hits=2, upper=2)


def test_a_mask_of_one_word_is_refused_past_63_customers():
    narrow, wide = (relaxation_of(search_of(random_case(0, size, 40)).problem, [[1]], [1.0]) for size in (63, 64))
    assert narrow.set_cut(np.int64(5), hits=1, lower=2) == kit.SetCut.on([1, 3], hits=1, lower=2)
    with pytest.raises(fk.InputError, match="loses the customers past 63"):
        wide.set_cut(np.int64(5), hits=1, lower=2)


@pytest.mark.parametrize("name", ["capacity", "set_capacity", "subset_row", "tsp_path", "tsp_forward"])
def test_bundled_separators_see_customers_past_63(name):
    case = random_case(0, 80, 40)
    case.demands[70:75], case.capacity = [5] * 5, 10
    search = search_of(case)
    detour = max(case.orders((75, 76, 77)).items(), key=lambda order: order[1])[0]
    others = [[customer] for customer in range(1, 81) if customer not in (70, 71, 72, 75, 76, 77)]
    routes = [[70, 71], [71, 72], [72, 70], detour, *others]
    relaxation = relaxation_of(search.problem, routes, [0.5] * 3 + [1.0] * (len(routes) - 3))
    node = kit.Node(kit.Box.around(search.problem), apart=((1, 2),))
    rows = CutRows(component("separators", name).separate(search, node, relaxation), 80)
    sides = rows.coefficients(relaxation.routes) @ relaxation.weights
    assert len(sides)
    assert np.all((sides < rows.lower) | (sides > rows.upper))


class EveryPair:
    """Pricing for problems whose routes have at most two customers."""

    exact = True
    supports = frozenset({kit.Need.SETS, kit.Need.SET_CUTS, kit.Need.PAIRS})

    def __init__(self):
        self.routes = None

    def price(self, search, node, prices):
        customers = range(1, search.problem.customers + 1)
        self.routes = self.routes or kit.Routes.of(search.problem, [*zip(customers), *combinations(customers, 2)])
        routes = self.routes[node.allows(self.routes)]
        costs = prices.reduced_costs(routes)
        best = np.argsort(costs)[:100]
        return kit.Priced(routes[best[costs[best] < -prices.tolerance]], costs.min(initial=0))


@pytest.mark.slow
def test_the_engine_proves_an_optimum_past_63_customers():
    fk.register("pricing", "every_pair")(EveryPair)
    # Odd clusters far apart make the LP fractional, and the best pairing of points on a line is known.
    places = np.array([1000 * cluster + offset for cluster in range(1, 23) for offset in (0, 1, 3)])
    instance = fk.Instance.from_coordinates([(0, 0), *((place, 0) for place in places)], [1] * 66, capacity=2)
    own = ["bound=null", "unaided_customers=99", "min_distance.unaided_customers=99"]
    own += ["+min_distance.pricing.every_pair={}", "+pricing.every_pair={}", "~min_distance.preview"]
    result = fk.solve(
        instance, vehicles=33, algorithm="window", objective="max", overrides=[*own, "~min_distance.start"]
    )
    assert (result.status, result.objective) == ("optimal", 2 * places[-1])
    assert (result.min_distance, result.min_distance_proved) == (2 * places[1::2].sum(), True)
    assert result.stats["nodes"] > 0


def test_sharing_needs_a_declaration():
    notebook = kit.Shared[list]("a notebook")

    class Writer:
        def improve(self, search, node):
            search.share(notebook, [search.problem.customers])

    class Reader:
        uses = (notebook,)

        def improve(self, search, node):
            read.append(search.shared(notebook))

    read = []
    fk.register("heuristics", "writer")(Writer)
    fk.register("heuristics", "reader")(Reader)
    with pytest.raises(fk.InputError, match="declares the shared item 'a notebook'"):
        fk.solve("A-n13", algorithm="window", overrides=["+start={writer: {}}"])
    fk.solve("A-n13", algorithm="window", overrides=["+start={writer: {}, reader: {}}"])
    assert read == [[12]]


def test_a_cut_that_pricing_would_ignore_is_refused():
    class Unsaid:
        def separate(self, search, node, relaxation):
            return [relaxation.arc_cut(relaxation.flows, upper=99)]

    fk.register("separators", "unsaid")(Unsaid)
    with pytest.raises(fk.InputError, match=r"separators\.unsaid needs pricing that supports arc_cuts"):
        fk.solve("R-n16", algorithm="window", budget="110%", overrides=["+separators.unsaid={}"])


def test_a_heuristic_that_runs_out_of_memory_loses_no_plan():
    class Greedy:
        def improve(self, search, node):
            raise MemoryError

    fk.register("heuristics", "greedy")(Greedy)
    result = fk.solve("A-n25", algorithm="heuristic", time_limit=1, overrides=["+finish.greedy={}"])
    assert result.objective < result.shortest_plan.objective
    assert "finish.greedy ran out of memory" in " ".join(result.notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("defaults: [window]\ncut_rounds: 9\n", "no effect on cut_rounds.*# @package _global_"),
        ("defaults:\n  - override /formulation: window\n", "# @package _global_"),
        ("defaults:\n  - /formulation: window\n  - /pricing: [set_scan]\n", "# @package _global_"),
        ("# @package _global_\ncut_rounds: 9\n", "algorithm mine cannot search for fairness"),
    ],
)
def test_an_algorithm_file_that_would_do_something_else_is_refused(text, message, tmp_path):
    (tmp_path / "algorithm").mkdir()
    (tmp_path / "algorithm" / "mine.yaml").write_text(text)
    with pytest.raises(fk.InputError, match=message):
        fk.solve("A-n13", algorithm="mine", config_dir=tmp_path)


def test_statistics_are_kept_apart_by_search_and_add_up():
    result = fk.solve("R-n26", budget="110%")
    shortest, fair, tie = searches = result.stats["searches"]
    assert [search["name"] for search in searches] == ["min_distance", "fairness", "tie_break"]
    assert shortest["root_bound"] <= shortest["lower_bound"] == shortest["objective"] == result.min_distance
    assert fair["root_bound"] <= fair["lower_bound"] == fair["objective"] == result.objective
    assert tie["objective"] == result.total_distance
    parts = [part for search in searches for part in search["components"]]
    assert sum(search["nodes"] for search in searches) == result.stats["nodes"]
    assert sum(part["yield"] for part in parts if part["slot"] == "pricing") == result.stats["columns"]
    assert sum(part["calls"] for part in parts if part["slot"] == "backend") == result.stats["lps"]
