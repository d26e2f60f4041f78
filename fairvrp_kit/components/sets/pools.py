"""Making, narrowing and pricing pools of customer sets."""

from functools import partial
from itertools import pairwise

import numpy as np

from fairvrp_kit.kit.box import Window
from fairvrp_kit.kit.node import Node
from fairvrp_kit.kit.prices import DualBound, Prices
from fairvrp_kit.kit.routes import Routes
from fairvrp_kit.engine.search import Search
from fairvrp_kit.kernels.sets.pool import SetPool, SetPrices, sets_below, totals
from fairvrp_kit.problem.arrays import Bools, Floats, Ints
from fairvrp_kit.problem.problem import Problem

SETS_PER_THREAD = 20_000  # fewer are not worth waking a thread for
_BITS_OF_BYTE = (np.arange(256) >> np.arange(8)[:, None] & 1).astype(np.float64)


def pool_of(problem: Problem, masks: Ints, lengths: Ints) -> SetPool:
    factor, terms = problem.workload
    if factor == 1 and not terms.any():
        return SetPool(masks, lengths, lengths)
    return SetPool(masks, lengths, factor * lengths + totals(masks, terms))


def in_time(problem: Problem, masks: Ints, lengths: Ints) -> Bools:
    if problem.duration_limit is None:
        return np.ones(len(masks), dtype=bool)
    (factor, services), limit = problem.duration_limit
    return factor * lengths + totals(masks, services) <= limit


def take(pool: SetPool, chosen: Ints | Bools) -> SetPool:
    lengths = pool.lengths[chosen]
    return SetPool(pool.masks[chosen], lengths, lengths if pool.workloads is pool.lengths else pool.workloads[chosen])


def pool_at(search: Search, node: Node) -> SetPool | None:
    """A pool that holds every route of the node's better plans, if there is one."""
    return node.pool or search.shelf.find(SetPool)


def spans(search: Search, count: int) -> list[tuple[int, int]]:
    """Consecutive shares of `count` items, one for each thread that is worth using."""
    threads = min(search.workspace.threads, 1 + count // SETS_PER_THREAD)
    return list(pairwise(count * thread // threads for thread in range(threads + 1)))


def set_prices(prices: Prices, window: Window) -> SetPrices:
    customers = len(prices.customers) - 1
    prizes = np.zeros(-(-customers // 8) * 8)
    prizes[:customers] = prices.customers[1:]
    byte_prizes = prizes.reshape(-1, 8) @ _BITS_OF_BYTE
    byte_prizes[0] += prices.vehicle
    return SetPrices(byte_prizes, prices.set_masks, prices.set_hits, prices.set_prizes, *window)


def reduced_costs(routes: Routes, prices: Prices) -> Floats:
    reached = np.bitwise_count(routes.masks[:, None] & prices.set_masks) >= prices.set_hits
    return routes.lengths - prices.vehicle - prices.customers[routes.stops].sum(axis=1) - reached @ prices.set_prizes


def allowance(search: Search, proof: DualBound) -> float:
    """The most that the excesses of a better plan's routes can sum to.

    A route's excess is its reduced cost less the least that there is. The tolerance covers their rounding.
    """
    return search.limits.distance - proof.value + proof.prices.tolerance


def survivors(search: Search, node: Node, pool: SetPool, proof: DualBound) -> tuple[SetPool, Floats]:
    """The sets that the node allows and that a better plan could use, with their excesses."""
    limit = proof.least + allowance(search, proof)
    scan = partial(sets_below, pool, set_prices(proof.prices, node.box.window), limit)
    positions, costs = map(
        np.concatenate, zip(*search.workspace.map(scan, spans(search, len(pool.masks))), strict=True)
    )
    if not node.only_boxed:
        kept = node.keeps_pairs(pool.masks[positions])
        positions, costs = positions[kept], costs[kept]
    return take(pool, positions), np.maximum(costs - proof.least, 0.0)
