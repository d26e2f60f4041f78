"""Pools of customer sets, which pricing scans and reductions shrink."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from typing import Protocol, Self

import numpy as np

from fairvrp_kit.arrays import Bools, Floats, Ints, Masks
from fairvrp_kit.kernels.bits import WORD
from fairvrp_kit.kernels.callbacks import NOBODY, Callback
from fairvrp_kit.kernels.masks import chosen_sets, customer_words, masks_from, words_of
from fairvrp_kit.kernels.sets.exact_cover import Candidates, Fleet, Wanted, list_covers
from fairvrp_kit.kernels.sets.pool import SetPool, cheapest_sets, sets_below, spans, totals
from fairvrp_kit.kit.node import Node
from fairvrp_kit.kit.prices import DualBound, Priced, Prices, RouteCosts
from fairvrp_kit.kit.routes import Routes
from fairvrp_kit.kit.search import Search, Shared
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.problem import Problem

SETS_PER_RULE_CHECK = 20_000  # between looks at the clock


@dataclass(frozen=True, eq=False)
class Pool:
    """Distinct sets of customers, each with the length of its shortest tour. Index it like an array."""

    words: Ints  # the sets, as compiled code takes them; the layout is not public
    lengths: Ints
    workloads: Ints
    types: Ints | None = None
    """In real rounds, the type of each set's vehicle. A set may then stand once for each type."""

    @classmethod
    def of(cls, problem: Problem, masks: Masks, lengths: Ints, types: Ints | None = None) -> Self:
        words = words_of(masks, problem.customers) if masks.ndim == 1 else masks
        factor, terms = problem.workload
        work = lengths if factor == 1 and not terms.any() else factor * lengths + totals(words, terms)
        return cls(words, lengths, work if types is None else problem.workloads_on(types, work), types)

    @staticmethod
    def at(search: Search, node: Node) -> "Pool | None":
        """A pool that holds every route of the node's better plans, if there is one. It uses `ALL_SETS`."""
        return node.pool or (None if node.padded else search.shared(ALL_SETS))

    @property
    def size(self) -> int:
        return len(self.lengths)

    @cached_property
    def masks(self) -> Masks:
        return masks_from(self.words)

    def __getitem__(self, chosen: Ints | Bools | slice) -> Self:
        lengths = self.lengths[chosen]
        workloads = lengths if self.workloads is self.lengths else self.workloads[chosen]
        types = None if self.types is None else self.types[chosen]
        return type(self)(chosen_sets(self.words, chosen), lengths, workloads, types)

    def routes(self, problem: Problem) -> Routes:
        return Routes.of_sets(problem, self.masks, self.lengths, self.types)

    def usable(self, search: Search) -> Bools:
        """`Routes.usable`, for sets that are too many to be made into routes at once."""
        problem = search.problem
        usable = self.lengths < problem.impassable
        if problem.duration_limit:
            (factor, services), limit = problem.duration_limit
            usable &= factor * self.lengths + totals(self.words, services) <= limit
        if problem.rules or Feature.MAX_MOVES in problem.features:
            for start in range(0, self.size, SETS_PER_RULE_CHECK):
                search.clock.check()
                part = slice(start, start + SETS_PER_RULE_CHECK)
                usable[part] &= self[part].routes(problem).usable
        return usable

    def cheapest(self, search: Search, node: Node, prices: Prices, count: int) -> Priced:
        """Up to `count` sets of negative reduced cost in the node's window, and the least reduced cost there."""
        sets = self._costing(prices.costs)
        scans = [_scan(search, sets, prices.of_type(kind), node, span, count) for kind, span in self._spans_by_type]
        chosen, least = map(np.concatenate, zip(*scans, strict=True))
        return Priced(self[chosen[least < -prices.tolerance]].routes(search.problem), float(least.min()))

    def survivors(self, search: Search, node: Node, proof: DualBound) -> tuple[Self, Floats]:
        """The sets that the node allows and that a better plan could use, with their excesses."""
        limit, found = proof.least + proof.allowance(search.limits.distance), []
        sets = self._costing(proof.prices.costs)
        for kind, span in self._spans_by_type:
            scan = partial(sets_below, sets, proof.prices.of_type(kind).for_sets(node.box.window), limit)
            found += search.map(scan, [(span.start + a, span.start + b) for a, b in spans(search.threads, len(span))])
        positions, costs = map(np.concatenate, zip(*found, strict=True))
        pool, excesses = self[positions], np.maximum(costs - proof.least, 0.0)
        if node.only_boxed:
            return pool, excesses
        kept = node.keeps_branches(pool.words, pool.types)
        return pool[kept], excesses[kept]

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
        kept, least_kept = sets._regulars_kept(problem), problem.fleet.is_regular.sum() - problem.fleet.max_moves

        def judge(distance: int) -> int:
            nonlocal best, cutoff
            if kept[chosen].sum() < least_kept:
                return 0
            if (value := problem.value(sets.workloads[chosen].tolist(), distance)) < cutoff:
                best, cutoff, limits[:] = chosen.copy(), value, problem.limits_below(value)
            return 0

        def advise(count: int) -> int:
            return problem.most_beside(sets.workloads[chosen[:count]].tolist(), cutoff, min(int(limits[2]), largest))

        callback, adviser, largest = Callback(judge), Callback(advise), int(self.workloads.max(initial=0))
        words, marks, fleet = sets._marked(problem)
        finished = list_covers(
            Candidates(
                words, marks, totals(sets.words, problem.demands), sets.lengths, sets.workloads, excesses[rising]
            ),
            Fleet(problem.demands, problem.capacity, problem.vehicles, fleet),
            Wanted(
                limits,
                allowance - search.limits.distance,
                chosen,
                callback.address,
                adviser.address if problem.minds_next_longest else NOBODY,
            ),
            work_limit,
            search.clock.flag,
        )
        callback.check()
        adviser.check()
        if len(best):
            plan = sets[best]
            search.offer([orders[m] for m in plan.masks.tolist()] if orders else plan.routes(problem).by_vehicle())
        search.clock.check()
        return finished

    def _regulars_kept(self, problem: Problem) -> Ints:
        kept = np.zeros(self.size, dtype=np.int64)
        for kind, regulars in enumerate(problem.fleet.is_regular):
            if regulars.any():
                own = np.flatnonzero(self.types == kind)
                kept[own] = totals(self[own].words, regulars.astype(np.int64))
        return kept

    def _marked(self, problem: Problem) -> tuple[Ints, Ints, Ints]:
        """The words with a bit for each set's type, the number of that bit, and the same number for each vehicle."""
        if self.types is None:
            return self.words.T.copy(), self.lengths[:0], self.lengths[:0]
        first, type_words = WORD * len(self.words) + 1, customer_words(len(problem.fleet.types))[:, self.types + 1]
        return np.vstack((self.words, type_words)).T.copy(), first + self.types, first + np.array(problem.types)

    @cached_property
    def _spans_by_type(self) -> list[tuple[int, range]]:
        if self.types is None or not self.size:
            return [(0, range(self.size))]
        edges = [0, *(np.flatnonzero(np.diff(self.types)) + 1).tolist(), self.size]
        return [(int(self.types[first]), range(first, last)) for first, last in pairwise(edges)]

    def _costing(self, costs: RouteCosts) -> SetPool:
        if costs.of_workload is None:
            return SetPool(self.words, self._float_lengths, self.workloads)
        distinct, places = self._distinct_workloads
        return SetPool(
            self.words, costs.per_length * self.lengths + costs.of_workload(distinct)[places], self.workloads
        )

    @cached_property
    def _float_lengths(self) -> Floats:
        return self.lengths.astype(np.float64)

    @cached_property
    def _distinct_workloads(self) -> tuple[Ints, Ints]:
        return np.unique(self.workloads, return_inverse=True)


def _scan(search: Search, sets: SetPool, prices: Prices, node: Node, span: range, count: int) -> tuple[Ints, Floats]:
    # Neighbours in the pool are alike, so the best of each block are more varied than the best overall.
    edges = span.start + np.arange(count + 1) * len(span) // count
    chosen, least = np.zeros(count, dtype=np.int64), np.full(count, -prices.tolerance)
    scan_prices, threads = prices.for_sets(node.box.window), len(spans(search.threads, len(span)))

    def scan(thread: int) -> None:
        first, last = count * thread // threads, count * (thread + 1) // threads
        cheapest_sets(sets, scan_prices, edges[first : last + 1], chosen[first:last], least[first:last])

    search.map(scan, range(threads))
    return chosen, least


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
