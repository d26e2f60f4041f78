"""Pools of customer sets with the lengths of their shortest tours, and scans over them."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fairvrp_kit.kernels.bits import popcount, total
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.problem.arrays import Floats, Ints

BATCH = 512  # sets at a time, so that the passes over them stay in the processor's cache
SETS_PER_THREAD = 20_000  # fewer are not worth waking a thread for
_BITS_OF_BYTE = (np.arange(256) >> np.arange(8)[:, None] & 1).astype(np.float64)


class SetPool(NamedTuple):
    masks: Ints
    lengths: Ints
    workloads: Ints


class SetPrices(NamedTuple):
    """A set's reduced cost is its length less its prizes, or infinite outside the window low..high."""

    byte_prizes: Floats  # [b, v]: the prizes of the customers that value v marks in byte b of a mask
    cut_masks: Ints
    cut_hits: Ints
    cut_prizes: Floats
    low: int
    high: int


def byte_prizes(customer_prizes: Floats, vehicle_prize: float) -> Floats:
    """The table of `SetPrices`. Every set has a first byte, so the vehicle's prize goes there."""
    customers = len(customer_prizes) - 1
    prizes = np.zeros(-(-customers // 8) * 8)
    prizes[:customers] = customer_prizes[1:]
    table = prizes.reshape(-1, 8) @ _BITS_OF_BYTE
    table[0] += vehicle_prize
    return table


def spans(threads: int, count: int) -> list[tuple[int, int]]:
    """Consecutive shares of `count` items, one for each thread that is worth using."""
    threads = min(threads, 1 + count // SETS_PER_THREAD)
    return list(pairwise(count * thread // threads for thread in range(threads + 1)))


@helper
def prize_of(prices: SetPrices, mask: int) -> float:
    prize = 0.0
    for byte in range(len(prices.byte_prizes)):
        prize += prices.byte_prizes[byte, mask >> 8 * byte & 255]
    for cut in range(len(prices.cut_masks)):
        prize += prices.cut_prizes[cut] if popcount(mask & prices.cut_masks[cut]) >= prices.cut_hits[cut] else 0.0
    return prize


@helper
def _price_batch(pool: SetPool, prices: SetPrices, first: int, last: int, costs: Floats) -> None:
    """One simple pass per term, which the compiler turns into vector instructions."""
    masks, lengths, workloads = pool.masks[first:last], pool.lengths[first:last], pool.workloads[first:last]
    for index in range(len(masks)):
        inside = (prices.low <= workloads[index]) & (workloads[index] <= prices.high)
        costs[index] = lengths[index] if inside else np.inf
    for byte in range(len(prices.byte_prizes)):
        prizes = prices.byte_prizes[byte]
        for index in range(len(masks)):
            costs[index] -= prizes[masks[index] >> 8 * byte & 255]
    for cut in range(len(prices.cut_masks)):
        mask, hits, prize = prices.cut_masks[cut], prices.cut_hits[cut], prices.cut_prizes[cut]
        for index in range(len(masks)):
            costs[index] -= prize if popcount(masks[index] & mask) >= hits else 0.0


@kernel
def cheapest_sets(pool: SetPool, prices: SetPrices, edges: Ints, chosen: Ints, least: Floats) -> None:
    """For each block edges[b]:edges[b + 1], find the cheapest set, if it is cheaper than least[b]."""
    costs = np.empty(BATCH)
    for block in range(len(chosen)):
        best = least[block]
        for first in range(edges[block], edges[block + 1], BATCH):
            last = min(first + BATCH, edges[block + 1])
            _price_batch(pool, prices, first, last, costs)
            for index in range(last - first):
                if costs[index] < best:
                    best, chosen[block] = costs[index], first + index
        least[block] = best


@kernel
def sets_below(pool: SetPool, prices: SetPrices, limit: float, span: tuple[int, int]) -> tuple[Ints, Floats]:
    """The positions and reduced costs of the sets in a span that cost less than the limit."""
    first, last = span
    positions, found, costs = np.empty(last - first, np.int64), np.empty(last - first), np.empty(BATCH)
    count = 0
    for start in range(first, last, BATCH):
        end = min(start + BATCH, last)
        _price_batch(pool, prices, start, end, costs)
        for index in range(end - start):
            positions[count], found[count] = start + index, costs[index]
            count += costs[index] < limit
    return positions[:count], found[:count]


@kernel
def totals(masks: Ints, amounts: Ints) -> Ints:
    sums = np.empty(len(masks), np.int64)
    for index in range(len(masks)):
        sums[index] = total(masks[index], amounts)
    return sums
