"""Listing, labelling and the exact-cover search, each against trying everything."""

from itertools import combinations, count
from types import SimpleNamespace

import numpy as np
import psutil
import pytest
from brute_force import GEOMETRIES, cases, random_case
from engine_parts import search_of
from hypothesis import given

import fairvrp_kit as fk
from fairvrp_kit.components.pricing.labelling import BoundSettings, Labelling
from fairvrp_kit.components.pricing.listing import count_sets, list_sets
from fairvrp_kit.components.reductions.pool_listing import most_saved
from fairvrp_kit.kernels.masks import mask_of, members
from fairvrp_kit.kit import Pool, RouteCosts
from fairvrp_kit.kit.box import Box
from fairvrp_kit.kit.node import Node
from fairvrp_kit.kit.prices import Prices


@given(case=cases())
def test_listing_gives_each_usable_set_once_with_its_shortest_tour(case):
    search = search_of(case)
    problem, pool = search.problem, list_sets(search)
    parts = [
        part for size in range(1, problem.max_stops + 1) for part in combinations(range(1, len(case.demands)), size)
    ]
    loads = {part: sum(case.demands[stop] for stop in part) for part in parts}
    expected = [
        (mask_of(part), case.shortest(part)) for part in parts if problem.min_load <= loads[part] <= case.capacity
    ]
    assert sorted(zip(pool.masks.tolist(), pool.lengths.tolist(), strict=True)) == sorted(expected)
    assert count_sets(problem)[1:].sum() == sum(load <= case.capacity for load in loads.values())


@given(case=cases())
def test_the_exact_cover_search_alone_finds_the_optimum(case):
    search = search_of(case, budget=None if case.percent is None or not case.min_distance() else case.budget())
    pool = list_sets(search)
    assert pool.cover(search, work_limit=10**9)
    assert (search.best and search.best.range) == case.best_range()


@pytest.mark.parametrize("geometry", GEOMETRIES)
@pytest.mark.parametrize("ways", [1, 2, 8])
def test_labelling_finds_exactly_the_sets_that_a_scan_finds(geometry, ways):
    rng, compared = np.random.default_rng(ways), 0
    for seed in range(8):
        case = random_case(seed, 12, 2, geometry, zero_demands=seed % 2, spare=1.0 + seed / 8)
        search = search_of(case)
        search.problem.__dict__["min_load"] = 0  # labelling leaves light sets in
        pool = list_sets(search)
        scale = pool.lengths.mean() / 6
        cuts = np.array([mask_of((rng.permutation(12)[:3] + 1).tolist()) for _ in range(6)])
        hits, cut_prizes = np.repeat([1, 2], 3), np.repeat([1, -1], 3) * rng.random(6) * scale
        prizes = np.append(0, rng.normal(scale, scale / 2, 12))
        prices = Prices(RouteCosts.by_length(12), -scale, prizes, None, cuts, hits, cut_prizes, 0.0, 0.0, None)
        low, high = np.quantile(pool.lengths, [0.3, 0.8]).astype(int).tolist()
        costs = pool.lengths + scale - members(pool.masks, 12) @ prizes
        costs -= (np.bitwise_count(pool.masks[:, None] & cuts) >= hits) @ cut_prizes
        pairs = {"together": ((1, 2), (5, 2)), "apart": ((3, 4),)} if seed % 3 == 2 else {}
        node = Node(Box(low, high, low, high), **pairs)
        costs[(pool.lengths < low) | (pool.lengths > high) | ~node.keeps_pairs(pool.masks)] = np.inf
        threshold = np.sort(costs)[40] + 1e-3 * scale

        labelling = Labelling(search, BoundSettings(5, ways, 7 + 10 * seed, (1.0, 0.2, 0.6, 1.5)))
        duals = labelling.dual_costs(node, prices)
        for width in (10**6, 30):
            found = labelling.run(duals, threshold, width)
            found = found.only(node.keeps_pairs(found.words))
            assert width == 30 or found.complete_below == threshold
            sure, wanted = (
                found.costs < found.complete_below - 1e-6 * scale,
                costs < found.complete_below - 1e-6 * scale,
            )
            assert set(zip(found.words[0, sure], found.lengths[sure], strict=True)) == set(
                zip(pool.masks[wanted], pool.lengths[wanted], strict=True)
            )
            compared += wanted.sum()
    assert compared > 300


@pytest.mark.parametrize("seed", range(20))
def test_no_disjoint_sets_save_more_than_a_pool_allows_for(seed):
    rng, problem = np.random.default_rng(seed), search_of(random_case(seed, 9, 4)).problem
    masks = np.array([mask_of((rng.permutation(9)[: rng.integers(1, 5)] + 1).tolist()) for _ in range(12)])
    costs = rng.normal(0, 10, 12)
    choices = (list(chosen) for size in range(problem.vehicles) for chosen in combinations(range(12), size))
    saved = max(
        -costs[chosen].sum() for chosen in choices if masks[chosen].sum() == np.bitwise_or.reduce(masks[chosen])
    )
    assert saved <= most_saved(problem, Pool.of(problem, masks, masks), costs) + 1e-9 <= -3 * costs.min() + 1e-8


def test_a_search_that_outgrows_the_memory_limit_ends_without_a_proof(monkeypatch):
    sizes = count(0, 3 * 10**9)
    monkeypatch.setattr(psutil.Process, "memory_info", lambda _: SimpleNamespace(rss=next(sizes)))
    result = fk.solve("R-n26", algorithm="window")
    assert result.status == "feasible"
    assert "memory_limit" in " ".join(result.notes)


def test_sets_that_would_not_fit_the_memory_limit_are_not_listed():
    roomy, tight = (fk.solve("R-n26", algorithm="window", memory_limit=limit) for limit in (4, 0.03))
    assert "sets" in roomy.stats
    assert "sets" not in tight.stats
    assert (tight.status, tight.objective) == ("optimal", roomy.objective)
