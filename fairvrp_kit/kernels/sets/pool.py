"""Pools of customer sets with the lengths of their shortest tours, and scans over them."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.kernels.bits import WORD, first_customer, popcount
from fairvrp_kit.kernels.jit import helper, kernel

BATCH = 512  # sets at a time, so that the passes over them stay in the processor's cache
SETS_PER_THREAD = 20_000  # fewer are not worth waking a thread for
_BITS_OF_BYTE = (np.arange(256) >> np.arange(8)[:, None] & 1).astype(np.float64)


class SetPool(NamedTuple):
    words: Ints  # [word, set]
    costs: Floats  # before any prizes
    workloads: Ints


class SetPrices(NamedTuple):
    """A set's reduced cost is its cost less its prizes, or infinite outside the window low..high."""

    byte_prizes: Floats  # [b, v]: the prizes of the customers that value v marks in byte b, of which a word has eight
    cut_words: Ints  # [word, cut]
    cut_hits: Ints
    cut_prizes: Floats
    low: int
    high: int


def byte_prizes(customer_prizes: Floats, vehicle_prize: float) -> Floats:
    """The table of `SetPrices`. Every set has a first byte, so the vehicle's prize goes there."""
    customers = len(customer_prizes) - 1
    places = np.arange(customers) + np.arange(customers) // WORD  # a word's last bit is unused
    prizes = np.zeros((places[-1] // 8 + 1) * 8)
    prizes[places] = customer_prizes[1:]
    table = prizes.reshape(-1, 8) @ _BITS_OF_BYTE
    table[0] += vehicle_prize
    return table


def spans(threads: int, count: int) -> list[tuple[int, int]]:
    """Consecutive shares of `count` items, one for each thread that is worth using."""
    threads = min(threads, 1 + count // SETS_PER_THREAD)
    return list(pairwise(count * thread // threads for thread in range(threads + 1)))


@helper
def prize_of(prices: SetPrices, words: Ints) -> float:
    prize = 0.0
    for byte in range(len(prices.byte_prizes)):
        prize += prices.byte_prizes[byte, words[byte >> 3] >> 8 * (byte & 7) & 255]
    for cut in range(len(prices.cut_hits)):
        hits = 0
        for word in range(len(words)):
            hits += popcount(words[word] & prices.cut_words[word, cut])
        prize += prices.cut_prizes[cut] if hits >= prices.cut_hits[cut] else 0.0
    return prize


@helper
def _price_batch(pool: SetPool, prices: SetPrices, first: int, last: int, costs: Floats, counts: Ints) -> None:
    """One simple pass per term, which the compiler turns into vector instructions.

    `counts` is zero on entry and on return. In between it holds a cut's hits in all words but the first.
    """
    own, workloads = pool.costs[first:last], pool.workloads[first:last]
    for index in range(len(own)):
        inside = (prices.low <= workloads[index]) & (workloads[index] <= prices.high)
        costs[index] = own[index] if inside else np.inf
    for byte in range(len(prices.byte_prizes)):
        prizes, masks, shift = prices.byte_prizes[byte], pool.words[byte >> 3, first:last], 8 * (byte & 7)
        for index in range(len(masks)):
            costs[index] -= prizes[masks[index] >> shift & 255]
    for cut in range(len(prices.cut_hits)):
        for word in range(1, len(pool.words)):
            masks, mask = pool.words[word, first:last], prices.cut_words[word, cut]
            for index in range(len(masks)):
                counts[index] += popcount(masks[index] & mask)
        masks, mask = pool.words[0, first:last], prices.cut_words[0, cut]
        hits, prize = prices.cut_hits[cut], prices.cut_prizes[cut]
        for index in range(len(masks)):
            costs[index] -= prize if popcount(masks[index] & mask) + counts[index] >= hits else 0.0
        for index in range(len(masks) if len(pool.words) > 1 else 0):
            counts[index] = 0


@kernel
def cheapest_sets(pool: SetPool, prices: SetPrices, edges: Ints, chosen: Ints, least: Floats) -> None:
    """For each block edges[b]:edges[b + 1], find the cheapest set, if it is cheaper than least[b]."""
    costs, counts = np.empty(BATCH), np.zeros(BATCH, np.int64)
    for block in range(len(chosen)):
        best = least[block]
        for first in range(edges[block], edges[block + 1], BATCH):
            last = min(first + BATCH, edges[block + 1])
            _price_batch(pool, prices, first, last, costs, counts)
            for index in range(last - first):
                if costs[index] < best:
                    best, chosen[block] = costs[index], first + index
        least[block] = best


@kernel
def sets_below(pool: SetPool, prices: SetPrices, limit: float, span: tuple[int, int]) -> tuple[Ints, Floats]:
    """The positions and reduced costs of the sets in a span that cost less than the limit."""
    first, last = span
    positions, found, costs = np.empty(last - first, np.int64), np.empty(last - first), np.empty(BATCH)
    count, counts = 0, np.zeros(BATCH, np.int64)
    for start in range(first, last, BATCH):
        end = min(start + BATCH, last)
        _price_batch(pool, prices, start, end, costs, counts)
        for index in range(end - start):
            positions[count], found[count] = start + index, costs[index]
            count += costs[index] < limit
    return positions[:count], found[:count]


@kernel
def totals(words: Ints, amounts: Ints) -> Ints:
    sums = np.zeros(words.shape[1], np.int64)
    for word in range(len(words)):
        for index in range(len(sums)):
            mask = words[word, index]
            while mask:
                sums[index] += amounts[WORD * word + first_customer(mask)]
                mask &= mask - 1
    return sums
