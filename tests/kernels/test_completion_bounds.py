"""No completion bound is above the cheapest true way to finish a route, with closed legs and with full lists."""

from itertools import pairwise, permutations

import numba
import numpy as np
import pytest
from reference import DATA, needs_data

import fairvrp_kit as fk
from fairvrp_kit.kernels.constrained_paths.positions import walk_bounds
from fairvrp_kit.kernels.neighbourhoods import neighbourhoods
from fairvrp_kit.kernels.ng_routes.completion import fill_bounds
from fairvrp_kit.kernels.sets.completion import COMPLETION, Ladder, TrackedCuts, fill_completions

STOPS, LEVELS = 6, 9
CUSTOMERS = range(1, STOPS)


def arc_costs(rng):
    """Half of the legs home are closed, and some of the others."""
    costs = rng.normal(0, 10, (STOPS, STOPS))
    costs[rng.random((STOPS, STOPS)) < 0.2] = np.inf
    costs[rng.random(STOPS) < 0.5, 0] = np.inf
    np.fill_diagonal(costs, np.inf)
    return costs


def paths_home():
    return (path for size in CUSTOMERS for path in permutations(CUSTOMERS, size))


def cost_of(costs, path):
    return sum(costs[leg] for leg in pairwise((*path, 0)))


def random_ladder(rng, by_time):
    if not by_time:
        return Ladder.by_customer(np.append(0, rng.integers(1, 3, STOPS - 1)))
    first = rng.integers(0, 4, STOPS)
    sizes = rng.integers(1, 3, (STOPS, STOPS))
    sizes[:, 0] -= 1
    return Ladder(sizes, first, first + rng.integers(2, LEVELS, STOPS))


def fits(ladder, path, steps):
    for tail, head in pairwise((*path, 0)):
        steps = min(steps, ladder.last[tail])
        if steps < ladder.first[tail]:
            return False
        steps -= ladder.sizes[tail, head]
    return steps >= 0


def cut_costs(cuts, front, rest):
    """What the rest of a route adds: a reward at a cut's first customer, and a penalty at its second."""
    added = 0.0
    for cut, amount in enumerate(cuts.amounts[1:]):
        before, after = (sum(cuts.of_customer[stop] >> cut & 1 for stop in part) for part in (front, front + rest))
        added += -amount * (before == 0 < after) if cuts.rewarding >> cut & 1 else amount * (before < 2 <= after)
    return added


def least_way(ways, cuts, near, front):
    visited = np.bitwise_or.reduce(near.bits[front[-1], list(front)])
    counts = [sum(cuts.of_customer[stop] >> cut & 1 for stop in front) for cut in range(len(cuts.amounts) - 1)]
    is_open = [count > 0 if cuts.rewarding >> cut & 1 else count == 1 for cut, count in enumerate(counts)]
    least = np.inf
    for way in ways[: np.flatnonzero(ways["cost"] == np.inf)[0]]:
        if not way["memory"] & visited:
            due = sum(cuts.amounts[cut + 1] for cut, live in enumerate(is_open) if live and way["open_cuts"] >> cut & 1)
            least = min(least, way["cost"] + due)
    return least


@pytest.mark.parametrize("kept", [1, 2, 8])
@pytest.mark.parametrize("by_time", [False, True], ids=["load", "time"])
def test_the_lists_of_ways_home_hold_a_bound_for_every_route(kept, by_time):
    compared = 0
    for seed in range(12):
        rng = np.random.default_rng([seed, kept])
        costs, ladder = arc_costs(rng), random_ladder(rng, by_time)
        near = neighbourhoods(rng.integers(1, 99, (STOPS, STOPS)), count=seed % 4)
        of_customer = sum(np.isin(range(STOPS), rng.permutation(CUSTOMERS)[:3]) << cut for cut in range(4))
        cuts = TrackedCuts(of_customer, 0b11, np.append(0.0, 9 * rng.random(4) * (seed % 3 > 0)))
        ways = np.zeros((LEVELS, STOPS, kept + 1), COMPLETION)
        fill_completions(costs, ladder, near, cuts, ways, np.zeros(1, np.int64))
        for route in paths_home():
            for cut in range(len(route)):
                front, rest, steps = route[: cut + 1], route[cut + 1 :], int(rng.integers(LEVELS))
                if fits(ladder, route[cut:], steps) and (true := cost_of(costs, route[cut:])) < np.inf:
                    bound = least_way(ways[steps, front[-1]], cuts, near, front)
                    assert bound <= true + cut_costs(cuts, front, rest) + 1e-9, (seed, front, rest)
                    compared += 1
    assert compared > 1000


@numba.njit
def bounds_by_load(arriving, sizes, bounds, second, successor):
    fill_bounds(arriving, sizes, bounds, second, successor)


def test_the_walks_by_load_are_no_dearer_than_any_path():
    for rng in map(np.random.default_rng, range(30)):
        costs, sizes = arc_costs(rng), np.append(0, rng.integers(1, 3, STOPS - 1))
        bounds, second = np.zeros((2, LEVELS, STOPS))
        bounds_by_load(costs.T.copy(), sizes, bounds, second, np.zeros((LEVELS, STOPS), np.int64))
        for path in paths_home():
            assert (bounds[sizes[list(path[1:])].sum() :, path[0]] <= cost_of(costs, path) + 1e-9).all()


def test_the_walks_by_position_are_no_dearer_than_any_order():
    size, compared = STOPS + 1, 0
    for rng in map(np.random.default_rng, range(30)):
        travel, may_follow = rng.integers(1, 99, (size, size)), rng.random((size, size)) < 0.75
        may_follow[:, 0] = may_follow[-1] = False
        np.fill_diagonal(may_follow, False)
        precedes = np.zeros((size, size), bool)
        precedes[0, 1:] = precedes[:-1, -1] = True
        walks, prizes = walk_bounds(travel, may_follow, precedes, 1000.0, 20)
        for order in ((0, *order, STOPS) for order in permutations(CUSTOMERS)):
            if all(may_follow[leg] for leg in pairwise(order)):
                compared += 1
                for position, stop in enumerate(order):
                    bound = walks[position, stop, 0] + prizes[list(order[position + 1 :])].sum()
                    assert bound <= sum(travel[leg] for leg in pairwise(order[position:])) + 1e-6
    assert compared > 300


@needs_data
def test_closed_legs_home_and_lists_of_one_way_give_no_false_infeasible():
    folder = DATA / "faults" / "blocked-legs"
    files = {"fleet": folder / "fleet.csv", "matrix": folder / "matrix.csv"}
    keys = {"speed": 1, "balance": "shift", "objective": "gini", "enough": 0.25, "decimals": 2}
    overrides = ["~min_distance.start", "bound.min_customers=0", "bound.pricing.padded_labelling.ways=1"]
    result = fk.solve(folder / "stops.csv", overrides=overrides, **files, **keys)
    assert (result.status, result.min_distance) == ("optimal", 8)
