"""The padded bound never excludes a better plan, and sets of any width are proved."""

from itertools import permutations

import numpy as np
import pytest
from brute_force import GEOMETRIES, cases, random_case
from engine_parts import search_of
from hypothesis import given
from reference import needs_data, paper_cases, paper_file

import fairvrp_kit as fk
from fairvrp_kit import testing
from fairvrp_kit.components.pricing.labelling import BoundSettings
from fairvrp_kit.components.pricing.two_way_labelling import TwoWayLabelling, room_for_labels
from fairvrp_kit.components.pricing.vehicle_view import VehicleView
from fairvrp_kit.engine.cut_rows import CutRows
from fairvrp_kit.kernels.neighbourhoods import neighbourhoods
from fairvrp_kit.kit import ArcCut, Box, MemoryCut, Node, Prices, RouteCosts, Routes
from fairvrp_kit.model.generator import generate

FORCED = ["bound.min_customers=0"]
STARVED = [
    f"bound.{setting}"
    for setting in (
        "pricing.padded_labelling.beam=1",
        "pricing.padded_labelling.open_beam=1",
        "pricing.padded_labelling.max_labels=40",
        "pricing.padded_labelling.neighbours=2",
        "pricing.padded_labelling.ways=1",
        "pricing.padded_labelling.listing_ways=1",
        "pricing.padded_labelling.load_levels=3",
        "reductions.padded_listing.max_labels=8",
    )
]
WITHOUT_HEURISTICS = ["~start", "~preview", "~min_distance.start", "~min_distance.preview", "heuristics=[]"]


def bound_count(result, figure="yield"):
    parts = (
        part for search in result.stats["searches"] if search["name"] == "fairness" for part in search["components"]
    )
    return sum(part[figure] for part in parts if part["slot"] == "bound.formulation")


@pytest.mark.parametrize("geometry", GEOMETRIES)
@pytest.mark.parametrize("seed", range(6))
def test_labelling_finds_the_least_reduced_cost_of_any_padded_route(geometry, seed):
    rng, search = np.random.default_rng(seed), search_of(random_case(seed, 7, 2, geometry, zero_demands=seed % 2))
    problem = search.problem
    routes = Routes.of(problem, [order for size in range(1, 7) for order in permutations(range(1, 8), size)])
    routes, scale = routes[routes.usable], problem.mean_leg
    low, high = np.quantile(routes.workloads, [0.1, 0.2 + seed / 8]).astype(int).tolist()
    inside = np.isin(np.arange(8), [2, 3, 5])
    arcs = ~inside[:, None] & inside if seed % 3 else rng.random((8, 8)) < 0.2
    orders = [(rng.permutation(7) + 1).tolist() for _ in range(4)]
    cuts = CutRows([ArcCut.on(arcs, lower=1), *(MemoryCut(tuple(order[:3]), tuple(order[:5])) for order in orders)], 7)
    duals, nothing = scale * rng.random(5) * [1, -1, -1, -1, -1], np.zeros(0, dtype=np.int64)
    prizes = np.append(0, rng.normal(1.5 * scale, scale / 2, 7))
    costs = RouteCosts.by_length(7)._replace(padding=1.0, padded_to=low)
    prices = Prices(costs, scale, prizes, cuts.arc_prizes(duals), *[nothing] * 3, 0, 0, None, cuts.memory_prizes(duals))
    routes = routes[routes.workloads <= high]
    least = (
        np.maximum(routes.lengths, low) - scale - prizes[1:] @ routes.visits - duals @ cuts.coefficients(routes)
    ).min()
    assert least < 0

    for neighbours, width in (6, 10**6), (6, 1), (2, 10**6):
        settings = BoundSettings(neighbours, 1 + seed, 4 + 8 * seed, (1.0, 0.3, 2.0))
        labelling = TwoWayLabelling(search, VehicleView(problem, 0), settings, room_for_labels(search, 10**6))
        laid_out = labelling.dual_costs(search, Node(Box(low, high, low, high)), prices, settings.weights)
        found, bound = labelling.run(search, laid_out, -1e-9 * scale, width, routes_per_customer=2)
        assert bound <= least + 1e-9 * scale
        assert width == 1 or prices.reduced_costs(found).min() == pytest.approx(bound)
        assert (neighbours, width) != (6, 10**6) or bound == pytest.approx(least)


@pytest.mark.parametrize("count", [3, 8, 70])
def test_neighbours_of_one_stop_never_share_a_bit(count):
    near = neighbourhoods(np.random.default_rng(0).integers(1, 1000, (201, 201)), count)
    assert (np.bitwise_count(np.bitwise_or.reduce(near.bits, axis=1)) == (near.bits > 0).sum(axis=1)).all()
    assert count > 8 or (near.bits > 0).sum() == 200 * count


@pytest.mark.slow
@pytest.mark.parametrize("settings", [[], STARVED], ids=["usual", "starved"])
@given(case=cases())
def test_the_forced_bound_gives_what_brute_force_gives(settings, case):
    result = case.solve("auto", time_limit=10, overrides=[*FORCED, *settings, *WITHOUT_HEURISTICS])
    assert result.objective == result.lower_bound == case.best_range()
    assert result.min_distance == case.min_distance()


@pytest.mark.slow
@pytest.mark.parametrize("settings", [[], STARVED], ids=["usual", "starved"])
@pytest.mark.parametrize(
    "keys",
    [{}, {"objective": "max"}, {"balance": "load"}, {"balance": "stops"}, {"rules": {"max_stops": {"stops": 4}}}],
    ids=str,
)
def test_no_step_of_the_bound_loses_a_plan(keys, settings):
    report = testing.check(6, overrides=[*FORCED, *settings], time_limit=10, **keys)
    assert report.proved == report.cases
    assert report.yields["bound.formulation.padded"] > 0
    handed_over = report.yields["bound.branching.hand_over"] + report.yields["bound.reductions.padded_listing"]
    assert handed_over > 0 or keys == {"objective": "max"}  # there, nothing is padded and nothing lost


@pytest.mark.slow
@needs_data
@pytest.mark.parametrize("row", paper_cases(20, range(2)))
def test_the_forced_bound_keeps_the_reference_optima(row):
    overrides = [*FORCED, *WITHOUT_HEURISTICS]
    result = fk.solve(paper_file(row["instance"]), budget=f"{row['budget_percent']}%", overrides=overrides)
    assert (result.status, result.objective) == ("optimal", int(row["range"]))
    assert bound_count(result, "calls") > 0


def villages(customers):
    """Villages of nine customers and three vans each, too far apart for a van to serve two, and one-van hamlets.

    All villages are alike, so the optimum follows from one of them. The numbers are shuffled across the words.
    """
    village = random_case(5, 9, 3, percent=None)
    village.demands, village.capacity = [0, *[1] * 9], 3
    count, hamlets = divmod(customers, 9)
    splits = [sorted(map(village.shortest, split)) for split in village.splits()]
    spare = min(map(sum, splits)) // 10
    distances = np.full((customers + 1, customers + 1), 10**4)
    for first in range(1, 9 * count, 9):
        stops = [0, *range(first, first + 9)]
        distances[np.ix_(stops, stops)] = village.distances
    budget = count * (min(map(sum, splits)) + spare)
    # Every village takes the shortest split that fits the window, so that is the same one for all.
    low, _, high = min((split for split in splits if count * sum(split) <= budget), key=np.ptp)
    middle = (low + high) // 2
    distances[0, 9 * count + 1 :], distances[9 * count + 1 :, 0] = middle // 2, middle - middle // 2
    np.fill_diagonal(distances, 0)
    order = np.append(0, np.random.default_rng(0).permutation(customers) + 1)
    demands = np.array([0, *[1] * 9 * count, *[3] * hamlets])
    instance = fk.Instance.from_matrix(distances[np.ix_(order, order)], demands[order], 3)
    least = count * min(map(sum, splits)) + hamlets * middle
    return instance, 3 * count + hamlets, budget + hamlets * middle, high - low, least


@pytest.mark.slow
@pytest.mark.parametrize("customers", [63, 64, 126, 129])
def test_known_optima_are_proved_on_both_sides_of_a_word(customers):
    instance, vehicles, budget, optimum, least = villages(customers)
    result = fk.solve(instance, vehicles=vehicles, budget=budget, time_limit=30, overrides=["~beside"])
    assert (result.status, result.objective) == ("optimal", optimum)
    assert (result.min_distance, result.min_distance_proved) == (least, True)
    assert optimum < result.shortest_plan.objective
    assert bound_count(result) > 0


@pytest.mark.slow
def test_a_proof_gives_the_same_plan_whether_or_not_the_heuristic_has_a_thread(monkeypatch):
    monkeypatch.setattr("fairvrp_kit.schedule.FIRST_CONCURRENT_TURN_MOVES", 0)
    instance = generate("augerat", 46, seed=1, vehicles=11)
    one, two = (fk.solve(instance, threads=threads, budget="101%", time_limit=120) for threads in (1, 2))
    assert one.status == "optimal"
    assert one.routes == two.routes
    (fairness,) = (search for search in two.stats["searches"] if search["name"] == "fairness")
    assert any(part["slot"] == "beside" and part["calls"] for part in fairness["components"])


def test_a_main_tree_that_knows_no_sets_goes_without_the_bound():
    result = fk.solve("A-n13", algorithm="cuts_lifting", overrides=["bound=padded", "bound.min_customers=0"])
    assert result.objective == fk.solve("A-n13", overrides=["bound=null"]).objective
    assert bound_count(result, "calls") == 0


@pytest.mark.slow
def test_no_limited_memory_cut_loses_a_plan():
    always = [*FORCED, *WITHOUT_HEURISTICS, "bound.separators.limited_memory.max_gap=1"]
    report = testing.check(8, algorithm="auto_memory_cuts", overrides=always)
    assert report.yields["bound.separators.limited_memory"] > 0
