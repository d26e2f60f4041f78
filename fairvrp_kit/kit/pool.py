"""Pools of customer sets, which pricing scans and reductions shrink."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Protocol, Self

import numpy as np

from fairvrp_kit.kernels.callbacks import Callback
from fairvrp_kit.kernels.masks import chosen_sets, masks_from, words_of
from fairvrp_kit.kernels.sets.exact_cover import Candidates, Fleet, Wanted, list_covers
from fairvrp_kit.kernels.sets.pool import SetPool, cheapest_sets, sets_below, spans, totals
from fairvrp_kit.kit.node import Node
from fairvrp_kit.kit.prices import DualBound, Priced, Prices
from fairvrp_kit.kit.routes import Routes
from fairvrp_kit.kit.search import Search, Shared
from fairvrp_kit.problem.arrays import Bools, Floats, Ints, Masks
from fairvrp_kit.problem.problem import Problem

SETS_PER_RULE_CHECK = 20_000  # between looks at the clock


@dataclass(frozen=True, eq=False)
class Pool:
    """Distinct sets of customers, each with the length of its shortest tour. Index it like an array."""

    words: Ints  # the sets, as compiled code takes them; the layout is not public
    lengths: Ints
    workloads: Ints

    @classmethod
    def of(cls, problem: Problem, masks: Masks, lengths: Ints) -> Self:
        words = words_of(masks, problem.customers) if masks.ndim == 1 else masks
        factor, terms = problem.workload
        if factor == 1 and not terms.any():
            return cls(words, lengths, lengths)
        return cls(words, lengths, factor * lengths + totals(words, terms))

    @staticmethod
    def at(search: Search, node: Node) -> "Pool | None":
        """A pool that holds every route of the node's better plans, if there is one. It uses `ALL_SETS`."""
        return node.pool or search.shared(ALL_SETS)

    @property
    def size(self) -> int:
        return len(self.lengths)

    @cached_property
    def masks(self) -> Masks:
        return masks_from(self.words)

    def __getitem__(self, chosen: Ints | Bools | slice) -> Self:
        lengths = self.lengths[chosen]
        workloads = lengths if self.workloads is self.lengths else self.workloads[chosen]
        return type(self)(chosen_sets(self.words, chosen), lengths, workloads)

    def routes(self, problem: Problem) -> Routes:
        return Routes.of_sets(problem, self.masks, self.lengths)

    def usable(self, search: Search) -> Bools:
        """`Routes.usable`, for sets that are too many to be made into routes at once."""
        problem = search.problem
        usable = self.lengths < problem.impassable
        if problem.duration_limit:
            (factor, services), limit = problem.duration_limit
            usable &= factor * self.lengths + totals(self.words, services) <= limit
        for start in range(0, self.size if problem.rules else 0, SETS_PER_RULE_CHECK):
            search.clock.check()
            part = slice(start, start + SETS_PER_RULE_CHECK)
            usable[part] &= self[part].routes(problem).usable
        return usable

    def cheapest(self, search: Search, node: Node, prices: Prices, count: int) -> Priced:
        """Up to `count` sets of negative reduced cost in the node's window, and the least reduced cost there."""
        # Neighbours in the pool are alike, so the best of each block are more varied than the best overall.
        edges = np.arange(count + 1) * self.size // count
        chosen, least = np.zeros(count, dtype=np.int64), np.full(count, -prices.tolerance)
        scan_prices, threads = prices.for_sets(node.box.window), len(spans(search.threads, self.size))

        def scan(thread: int) -> None:
            first, last = count * thread // threads, count * (thread + 1) // threads
            cheapest_sets(self._arrays, scan_prices, edges[first : last + 1], chosen[first:last], least[first:last])

        search.map(scan, range(threads))
        return Priced(self[chosen[least < -prices.tolerance]].routes(search.problem), float(least.min()))

    def survivors(self, search: Search, node: Node, proof: DualBound) -> tuple[Self, Floats]:
        """The sets that the node allows and that a better plan could use, with their excesses."""
        limit = proof.least + proof.allowance(search.limits.distance)
        scan = partial(sets_below, self._arrays, proof.prices.for_sets(node.box.window), limit)
        positions, costs = map(np.concatenate, zip(*search.map(scan, spans(search.threads, self.size)), strict=True))
        if not node.only_boxed:
            kept = node.keeps_pairs(chosen_sets(self.words, positions))
            positions, costs = positions[kept], costs[kept]
        return self[positions], np.maximum(costs - proof.least, 0.0)

    def cover(
        self,
        search: Search,
        work_limit: int,
        excesses: Floats | None = None,
        allowance: float = math.inf,
        orders: Mapping[int, Sequence[int]] | None = None,
    ) -> bool:
        """Offer the best plan made of these sets whose `excesses`, none negative, sum to at most `allowance`.

        Returns whether the search finished, which proves that the pool holds no better such plan.
        `orders` gives the driving order of each mask, where that need not be the shortest.
        """
        problem = search.problem
        excesses = np.zeros(self.size) if excesses is None else excesses
        rising = np.argsort(excesses, kind="stable")
        sets, best, cutoff = self[rising], rising[:0], search.cutoff
        limits, chosen = np.array(search.limits), np.zeros(problem.vehicles, dtype=np.int64)

        def judge(distance: int) -> int:
            nonlocal best, cutoff
            if (value := problem.value(sets.workloads[chosen].tolist(), distance)) < cutoff:
                best, cutoff, limits[:] = chosen.copy(), value, problem.limits_below(value)
            return 0

        callback = Callback(judge)
        finished = list_covers(
            Candidates(
                sets.words.T.copy(), totals(sets.words, problem.demands), sets.lengths, sets.workloads, excesses[rising]
            ),
            Fleet(problem.demands, problem.capacity, problem.vehicles),
            Wanted(limits, allowance - search.limits.distance, chosen, callback.address),
            work_limit,
            search.clock.flag,
        )
        callback.check()
        if len(best):
            plan = sets[best]
            search.offer([orders[m] for m in plan.masks.tolist()] if orders else plan.routes(problem).sequences())
        search.clock.check()
        return finished

    @property
    def _arrays(self) -> SetPool:
        return SetPool(self.words, self.lengths, self.workloads)


class SetLister(Protocol):
    """Something that finds the cheap sets without listing all the others."""

    def sets_below(self, node: Node, prices: Prices, threshold: float, effort: int) -> tuple[Pool, Floats] | None:
        """Every set that the node allows with a reduced cost below the threshold, and those costs.

        None if that takes more than `effort` labels of one size.
        """


ALL_SETS = Shared[Pool]("a list of all sets")
"""Every set that a plan can use, where a pricing stage has listed them."""
SET_LISTER = Shared[SetLister]("a way to list cheap sets")
"""The labelling of a pricing stage, for a reduction to list a node's pool with."""
