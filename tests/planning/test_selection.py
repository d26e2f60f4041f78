"""Left-over stops, optional vehicles and max_moves, against brute force."""

from itertools import permutations

import numpy as np
import pytest
from small_days import CHOICES, RandomDay

import fairvrp_kit as fk
from fairvrp_kit.problem.matching import cheapest_matching

SEEDS = 24


def solved(day, **keys):
    return fk.solve(day.rounds.stops, threads=1, **day.keys | keys)


def assert_is_best(day, result):
    best = min(day.ways, key=day.rank, default=None)
    if not best or not best.served:
        assert (result.status, result.routes) == ("infeasible", [])
        return
    way = day.way_of(result)
    alike = day.like(way)
    assert min(map(day.rank, alike)) == day.rank(best)
    assert result.selection_proved is (day.has_choice or None)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(float(day.fairest(alike)))
    assert result.objective == pytest.approx(float(day.rounds.value(way.workloads)))
    assert result.min_travel == pytest.approx(float(min(each.travel for each in alike)))
    assert {stop.name for stop in result.unserved} == {
        day.rounds.stops[row]["name"] for row in day.rounds.customers if row not in way.served
    }
    assert result.idle == [
        vehicle["name"] for vehicle, rows in zip(day.rounds.fleet, way.sets, strict=True) if not rows
    ]
    assert result.moves == (None if day.max_moves is None else day.moves(way.sets))
    assert fk.verify(day.rounds.stops, result, **day.keys).faults == []


@pytest.mark.slow
@pytest.mark.parametrize("mixed", [False, True], ids=["alone", "mixed"])
@pytest.mark.parametrize("choices", [*((choice,) for choice in CHOICES), CHOICES], ids="+".join)
def test_the_selection_and_the_plan_equal_brute_force(choices, mixed):
    plans = 0
    for seed in range(SEEDS):
        day = RandomDay(seed + 100 * len(choices), choices, mixed)
        print(f"seed {seed}")
        assert_is_best(day, result := solved(day))
        plans += bool(result.routes)
    assert plans > SEEDS / 4


@pytest.mark.slow
@pytest.mark.parametrize("overrides", [["~reductions.exact_cover"], ["pricing.round_labelling.listing_labels=0"]])
def test_the_tree_alone_keeps_max_moves(overrides):
    for seed in range(20):
        day = RandomDay(seed, ("max_moves",), mixed=seed % 2)
        assert_is_best(day, solved(day, algorithm="window", overrides=overrides))


@pytest.mark.slow
def test_annealing_finds_most_best_selections_and_claims_no_false_proof(monkeypatch):
    monkeypatch.setattr("fairvrp_kit.schedule.EXACT_SELECTION_CUSTOMERS", 0)
    possible = best = proved = 0
    for seed in range(40):
        day = RandomDay(seed, CHOICES[: 2 + seed % 2] if seed % 3 else ("optional",), mixed=seed % 4 > 0)
        result = solved(day)
        ranks = [day.rank(way) for way in day.ways if way.served]
        assert result.status != "infeasible" or not ranks
        possible += bool(ranks)
        if result.routes:
            rank = min(map(day.rank, day.like(day.way_of(result))))
            assert rank == min(ranks) or not result.selection_proved
            best += rank[:3] == min(ranks)[:3]
            proved += bool(result.selection_proved)
    assert best >= 0.9 * possible
    assert 0 < proved < possible


@pytest.mark.parametrize("seed", range(20))
def test_a_matching_is_the_cheapest(seed):
    rng = np.random.default_rng(seed)
    costs = rng.integers(-5, 6, (rows := 1 + seed % 5, rows + seed % 3)).astype(float)
    columns = cheapest_matching(costs)
    assert len(set(columns)) == rows
    least = min(costs[range(rows), each].sum() for each in permutations(range(costs.shape[1]), rows))
    assert costs[range(rows), columns].sum() == least
