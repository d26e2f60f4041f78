"""Filling some vehicles with what counts most, by annealing. Each stop that is left over has a price."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.components.heuristics.annealing import repair
from fairvrp_kit.kernels.linked_annealing.anneal import ABSENT_SHARE
from fairvrp_kit.kernels.linked_annealing.plan import Charges
from fairvrp_kit.kit import Bools, Floats, Ints, Problem
from fairvrp_kit.problem.linked import Linked
from fairvrp_kit.problem.options import Options, Split

# In mean legs: the price of a stop that is as important as the typical one that is left over.
FIRST_PRICE, LAST_PRICE = 2.0, 6.0
FIRST_SURCHARGE = 4.0  # on a required stop, so that it is worth a route of its own
MOST_IMPORTANCE = 30.0  # times that of such a stop
STOP_WEIGHT = 0.02  # what a stop counts beside its priority, as a share of the least priority
GREEDY_FROM, GREEDY_PRICE = 0.97, 1000.0  # at the end of a cycle, no travel outweighs a stop
ENOUGH_TURNS = 3  # as the seed of a move at that price, before a stop counts as tried
IMPASSABLE_SHARE = 0.125  # no price may pay for a leg that cannot be driven


class SelectionRank(NamedTuple):
    """Of two selections, the lesser is the better. One that is short of nothing is valid."""

    missing: int  # required stops
    extra_moves: int
    lost_priority: int
    lost_stops: int
    travel: int

    @property
    def is_valid(self) -> bool:
        return not self.missing and not self.extra_moves


class Task(NamedTuple):
    start: Split  # each route can be driven
    vehicles: Collection[int]  # those that may be given stops
    wanted: Bools  # by stop
    required: Bools
    keeps_max_moves: bool = True  # at every step, and not just at the end


class Filling:
    def __init__(self, problem: Problem, options: Options, nearest: Ints, task: Task, seed: Sequence[int]) -> None:
        self._problem, self._options, self._task = problem, options, task
        self._leg = max(problem.mean_leg, 1)
        self._linked = linked = Linked(problem, nearest, seed)
        linked.routes["capacity"][~np.isin(np.arange(problem.vehicles), list(task.vehicles))] = -1
        linked.moved["most"] = problem.fleet.max_moves if task.keeps_max_moves else UNLIMITED
        linked.move_to(task.start)
        least = options.priorities.min(where=options.priorities > 0, initial=options.priorities.max()) or 1
        self._weights = options.priorities / least + STOP_WEIGHT
        self._usual = repair.usual_prices(problem)
        self._surcharges = np.full(problem.customers + 1, FIRST_SURCHARGE * self._leg)
        self._turns = 0.0  # that a stop has had on average, if it was left over all along
        self.rank, self.routes = self._present_rank(), task.start

    @property
    def is_done(self) -> bool:
        return self.rank.is_valid and not self.rank.lost_stops

    @property
    def has_tried_all(self) -> bool:
        return self.is_done or self._turns >= ENOUGH_TURNS

    def step(self, progress: float, heat: float) -> int:
        linked = self._linked
        if progress >= GREEDY_FROM:
            self._turns += ABSENT_SHARE * repair.BATCH / max(len(linked.absent), 1)
        linked.prices[:] = np.minimum(self._prices(progress), IMPASSABLE_SHARE * self._problem.impassable)
        linked.anneal(repair.BATCH, Charges(1.0, 0.0, 0.0, heat * self._leg))
        self._surcharges[linked.absent] += repair.RISE * self._leg
        self._surcharges *= repair.FALL
        rank = self._present_rank()
        if rank < self.rank and rank.travel < self._problem.impassable:
            self.rank, self.routes = rank, linked.sequences()
        return repair.BATCH

    def _prices(self, progress: float) -> Floats:
        task, absent = self._task, self._linked.absent
        spare = task.wanted & ~task.required
        left_over = self._weights[absent[spare[absent]]]
        importance = self._weights / (np.median(left_over) if len(left_over) else self._weights.min())
        if progress < GREEDY_FROM:
            prices = FIRST_PRICE * (LAST_PRICE / FIRST_PRICE) ** progress * np.minimum(importance, MOST_IMPORTANCE)
        else:
            prices = GREEDY_PRICE * self._weights
        prices = self._leg * prices * spare
        insistence = 1 + 2 * prices.max() / self._leg  # so that a required stop can push any other out
        return np.where(task.required, insistence * (self._usual + self._surcharges), prices)

    def _present_rank(self) -> SelectionRank:
        linked, task = self._linked, self._task
        lost = linked.absent[task.wanted[linked.absent]]
        return SelectionRank(
            missing=int(task.required[lost].sum()),
            extra_moves=max(int(linked.moved["count"]) - self._problem.fleet.max_moves, 0),
            lost_priority=int(self._options.priorities[lost].sum()),
            lost_stops=len(lost),
            travel=int(linked.routes["length"][linked.routes["count"] > 0].sum()),
        )
