"""Finding the sets below a reduced cost without listing all the others."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from fairvrp_kit.components.pricing.cheap_sets import CheapSets, cheapest
from fairvrp_kit.kernels.masks import MASK_CUSTOMERS, customer_words, members
from fairvrp_kit.kernels.neighbourhoods import neighbourhoods
from fairvrp_kit.kernels.ng_routes.completion import coarse_steps
from fairvrp_kit.kernels.sets.completion import (
    COMPLETION,
    Completions,
    Ladder,
    TrackedCuts,
    fill_completions,
    floors_of,
)
from fairvrp_kit.kernels.sets.labelling import (
    NONE,
    DualCosts,
    Labels,
    close_labels,
    extend_labels,
    group_labels,
    label_type,
)
from fairvrp_kit.kit import Floats, Ints, Node, Pool, Prices, Problem, Search
from fairvrp_kit.problem.kernel_data import data_of
from fairvrp_kit.valid import number, whole

LABEL_COPIES = 6  # with the level before it, the candidates for the next, and the hash table
SETS_PER_JOB = 4096
COMPLETIONS_SHARE = 0.08  # of the memory


class BoundSettings(NamedTuple):
    neighbours: int
    ways: int  # the completions kept for each customer and load
    load_levels: int
    weights: tuple[float, ...]

    def empty_completions(self, search: Search, levels: int) -> Completions:
        """[weight, steps, stop]: lists of completions, shortened if they would take too much memory."""
        shape = len(self.weights), levels, search.problem.customers + 1
        fitting = int(COMPLETIONS_SHARE * search.memory) // (math.prod(shape) * COMPLETION.itemsize)
        return np.zeros((*shape, max(min(self.ways, fitting), 1) + 1), COMPLETION)

    @classmethod
    def checked(cls, neighbours: int, ways: int, load_levels: int, weights: Sequence[float]) -> "BoundSettings":
        """From a component's settings. The weight 1 always comes first."""
        return cls(
            whole("neighbours", neighbours, least=0),
            whole("ways", ways, most=200),
            whole("load_levels", load_levels, most=5000),
            tuple(dict.fromkeys([1.0, *(number("weights", weight) for weight in weights)])),
        )


class Labelling:
    """The labelling of one search. The latest `duals` may be `run` at several widths."""

    vehicle_type = 0

    def __init__(self, search: Search, settings: BoundSettings, problem: Problem | None = None) -> None:
        problem = problem or search.problem
        self._search, self._settings, self._problem = search, settings, problem
        self._steps = steps = coarse_steps(problem.demands, problem.capacity, problem.max_stops, settings.load_levels)
        self._ladder = Ladder.by_customer(steps.sizes)
        self._neighbours = neighbourhoods(problem.distances, settings.neighbours)
        self._spare_steps = int((problem.demands[1:] < steps.load).sum())
        self._data = data_of(problem)
        pairs = search.problem.fleet.pairs
        self._pairs = tuple(zip(pairs.pickups.tolist(), pairs.dropoffs.tolist(), strict=True)) if pairs else ()
        self._completions = settings.empty_completions(search, steps.limit + 1)
        self._label = label_type(problem.customers)
        self._buffers: dict[int, Labels] = {}  # by thread
        self._latest: tuple[Node, Prices, DualCosts] | None = None

    def sets_below(self, node: Node, prices: Prices, threshold: float, effort: int) -> tuple[Pool, Floats] | None:
        found = self.run(self.dual_costs(node, prices), threshold, effort, all_or_nothing=True)
        if found.complete_below < threshold:
            return None
        found = found.only(node.keeps_pairs(found.words))
        return self.pool_of(found), found.costs

    def pool_of(self, found: CheapSets) -> Pool:
        problem = self._search.problem
        types = np.full(len(found.lengths), self.vehicle_type) if problem.features else None
        return Pool.of(problem, found.words, found.lengths, types)

    def dual_costs(self, node: Node, prices: Prices) -> DualCosts:
        if self._latest is None or self._latest[0] is not node or self._latest[1] is not prices:
            self._latest = None  # its completion bounds are about to be overwritten
            self._latest = node, prices, self._bounded(node, prices)
        return self._latest[2]

    def _bounded(self, node: Node, prices: Prices) -> DualCosts:
        arc_costs, duals = self._unbounded(node, prices)
        return self._with_bounds(duals, arc_costs, self._ladder)

    def _unbounded(self, node: Node, prices: Prices) -> tuple[Floats, DualCosts]:
        """The reduced costs of the arcs, and the duals with their completion bounds not yet filled in."""
        problem = self._problem
        if together := (*node.together, *self._pairs):
            groups = replace(node, together=together).groups(problem.customers)
            prices = prices._replace(customers=_evened(problem, groups, prices.customers))
        tracked, untracked_rewards = _track_cuts(prices, problem.customers)
        arc_costs = problem.distances - prices.customers
        arc_costs[problem.distances >= problem.impassable] = np.inf
        np.fill_diagonal(arc_costs, np.inf)
        own = customer_words(problem.customers).T.copy()
        barring = own.copy()
        for one, other in node.apart:
            barring[[one, other]] |= own[[other, one]]
            arc_costs[one, other] = arc_costs[other, one] = np.inf

        low = node.box.shortest_min
        weights = [w for w in self._settings.weights if w == 1 or (low > 0 if w < 1 else problem.fairness is not None)]
        # A shift below -1 / factor would let a detour look cheaper than its tour. Positive weights avoid that.
        shifts = (np.array(weights) - 1) * problem.distance_per_workload
        return arc_costs, DualCosts(
            prices=prices.for_sets(node.box.window),
            vehicle_prize=prices.vehicle,
            prizes=prices.customers,
            tracked=tracked,
            untracked_rewards=untracked_rewards,
            own=own,
            barring=barring,
            near=self._neighbours,
            shifts=shifts,
            completions=self._completions,
            floors=np.zeros((0, 0, 0)),
            step=self._steps.load,
            spare_steps=self._spare_steps,
        )

    def _with_bounds(self, duals: DualCosts, arc_costs: Floats, ladder: Ladder) -> DualCosts:
        search = self._search

        def fill(index: int) -> None:
            shifted = arc_costs + duals.shifts[index] * self._problem.arc_workloads
            fill_completions(
                shifted, ladder, self._neighbours, duals.tracked, duals.completions[index], search.clock.flag
            )

        search.map(fill, range(len(duals.shifts)))
        search.clock.check()
        return duals._replace(floors=floors_of(duals.completions, duals.shifts, duals.prices.low, duals.prices.high))

    def run(self, duals: DualCosts, threshold: float, width: int, all_or_nothing: bool = False) -> CheapSets:
        """The sets below the threshold, from at most `width` labels of each size: those with the best bounds."""
        search = self._search
        width = min(width, 1 + search.memory // (2 * LABEL_COPIES * self._label.itemsize))
        labels, heads = self._first_label(), np.zeros(1, dtype=np.int64)
        found = CheapSets(labels["words"][:0].T, heads[:0], np.zeros(0), threshold)
        for _ in range(self._problem.max_stops):
            labels, dropped = self._extend(duals, labels, heads, threshold, width, all_or_nothing)
            found = found._replace(complete_below=min(found.complete_below, dropped))
            if len(labels) == 0:
                break
            search.count("labels", len(labels))
            heads = group_labels(labels, np.full(1 << (2 * len(labels)).bit_length(), NONE, dtype=np.int32))
            cheap, lengths, costs = self._closed(duals, labels, heads, threshold)
            found = found.joined(labels["words"][cheap].T, lengths, costs, most=width)
        return found.only(self.pool_of(found).usable(search))

    def _first_label(self) -> Labels:
        label = np.zeros(1, self._label)
        label["next"] = NONE
        return label

    def _extended(self, duals: DualCosts, labels: Labels, heads: Ints, threshold: float, thread: int) -> Labels:
        if thread not in self._buffers:
            self._buffers[thread] = np.empty(SETS_PER_JOB * self._problem.customers, self._label)
        made = self._buffers[thread]
        return made[: extend_labels(self._data, duals, labels, heads, threshold, made)].copy()

    def _closed(self, duals: DualCosts, labels: Labels, heads: Ints, threshold: float) -> tuple[Ints, Ints, Floats]:
        return close_labels(self._data, duals, labels, heads, threshold)

    def _extend(
        self,
        duals: DualCosts,
        labels: Labels,
        heads: Ints,
        threshold: float,
        width: int,
        all_or_nothing: bool,
    ) -> tuple[Labels, float]:
        """The next level, and the least bound among the labels that it had no room for."""
        search = self._search
        made: list[Labels] = [labels[:0]]
        wave = search.threads * SETS_PER_JOB

        def extend(sets: list[Ints], limit: float, job: int) -> Labels:
            return self._extended(duals, labels, sets[job], limit, job)

        for start in range(0, len(heads), wave):
            sets = heads[start : start + wave]
            jobs = np.array_split(sets, search.threads if len(sets) > 200 else 1)
            made += search.map(partial(extend, jobs, threshold), range(len(jobs)))
            search.clock.check()
            count = sum(map(len, made))
            if count > width and all_or_nothing:
                return labels[:0], -np.inf
            if count > (2 * width if start + wave < len(heads) else width):
                everything = _joined(made)
                kept, threshold = cheapest(everything["bound"].copy(), width)
                made = [everything.take(np.flatnonzero(kept))]
        return _joined(made), threshold


def _evened(problem: Problem, groups: Ints, prizes: Floats) -> Floats:
    """Share each group's prizes by what its members cost to serve. That changes no set which keeps groups whole.

    The LP may split them in any way, and a lopsided split makes countless sets with half a group look cheap.
    """
    effort = (problem.demands / problem.capacity + 1 / problem.max_stops) * (problem.from_depot + problem.to_depot + 1)
    return np.bincount(groups, prizes)[groups] * (effort / np.bincount(groups, effort)[groups])


def _track_cuts(prices: Prices, customers: int) -> tuple[TrackedCuts, float]:
    """Of the two kinds of cut that the bounds know, the largest rewards and then penalties; and the other rewards."""
    prizes, hits = prices.set_prizes, prices.set_hits
    known = np.where(prizes > 0, hits == 1, (hits == 2) & (np.bitwise_count(prices.set_masks) <= 3))
    chosen = np.lexsort((-np.abs(prizes), prizes < 0, ~known))[: min(MASK_CUSTOMERS, known.sum())]
    bits = 1 << np.arange(len(chosen))
    of_customer = bits @ members(prices.set_masks[chosen], customers)
    tracked = TrackedCuts(of_customer, int(bits @ (prizes[chosen] > 0)), np.append(0.0, np.abs(prizes[chosen])))
    return tracked, float(np.maximum(np.delete(prizes, chosen), 0).sum())


def _joined(parts: list[Labels]) -> Labels:
    # numpy copies records field by field, and raw bytes far faster.
    return parts[0] if len(parts) == 1 else np.concatenate([part.view(np.uint8) for part in parts]).view(parts[0].dtype)
