"""Steering linked routes towards equal workloads.

Fairness has a price, its `weight`, in units of distance, and no unit of workload is ever charged more. So once the
budget is overdrawn and the weight has fallen, nothing holds the plan back from a shorter, less even shape.
"""

import math
from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.components.heuristics.annealing.driver import lifts_shortest
from fairvrp_kit.kit import Fairness, Floats, Ints, Problem

MEMORY = 0.9  # the share of a multiplier that is kept from one batch to the next
LEAST_WEIGHT = 0.003
MOST_WEIGHT_PER_ROUTE = 4.0
EXPANSION = 0.8  # a warm plan is longer than once cooled, by about this share times the square of the heat
BUDGET_GAIN, LARGEST_STEP = 3.0, 0.1  # on the logarithm of the weight, in one batch
FIRST_SOFTNESS, LAST_SOFTNESS = 0.3, 0.3  # as a share of a route, and in arcs
WINDOW_SHRINK = 0.8  # the window's share of the best range so far. That leaves a slope, where one unit less would not.
WINDOW_SOFTNESS = 0.1  # in arcs
WINDOW_STEP = 100  # on the logarithm of the weight, in a whole cycle


class SoftWindows(NamedTuple):
    """As in `Charges`, with each route's two ends."""

    low: Floats | float
    high: Floats | float
    stiffness: float
    most: float


class CycleState(NamedTuple):
    """The progress of a cycle of annealing."""

    progress: float
    heat: float
    spare: float  # above 0 if there should be more pressure, as a share of the budget or of the limit on fairness
    least_range: float  # of the plans within the budget so far


class NoPressure:
    most_reward = 0.0
    recorded_from, patience = 0.5, math.inf

    def windows(self, workloads: Ints, state: CycleState) -> SoftWindows:
        return SoftWindows(0.0, np.inf, 1.0, 0.0)


class Pressure:
    """The method of multipliers. The price is shared out among the longest routes as a charge on their workload, and
    among the shortest as a reward. A route that stays long comes to bear more of it.
    """

    recorded_from = 0.5  # of a cycle; warmer plans may owe their balance to detours
    patience = math.inf  # the batches for which a chain may drift, before it goes back to its best plan
    _reward_share = 0.6  # at most, of what the distance costs

    def __init__(self, problem: Problem) -> None:
        self._problem, self._vehicles = problem, problem.vehicles
        self._per_workload = problem.distance_per_workload or 1.0
        factor = problem.workload.factor
        self.most_reward = self._reward_share / factor if factor else np.inf
        self._most_rewards = self.most_reward / problem.fleet.rates[list(problem.types)]
        self._weight = float(problem.vehicles)
        self._charges, self._rewards = np.zeros((2, problem.vehicles))

    def windows(self, workloads: Ints, state: CycleState) -> SoftWindows:
        price, stiffness = self._follow(workloads, state)
        pulls = stiffness * workloads.astype(np.float64)
        self._charges, high = _shared_out(self._charges, pulls, price)
        highs = (high - self._charges) / stiffness
        if not lifts_shortest(self._problem):
            return SoftWindows(0.0, highs, stiffness, price)
        self._rewards, low = _shared_out(self._rewards, -pulls, min(price, self._most_rewards.sum() / 2))
        self._rewards = np.minimum(self._rewards, self._most_rewards)
        return SoftWindows((self._rewards - low) / stiffness, highs, stiffness, price)

    def _follow(self, workloads: Ints, state: CycleState) -> tuple[float, float]:
        """The price of a unit of workload, and the stiffness at which it changes by its own size over the softness."""
        # The allowance fades, since a short cycle ends warm, and only a plan within the budget is recorded.
        spare = state.spare + EXPANSION * state.heat**2 * (1 - state.progress**4)
        self._reweigh(min(max(BUDGET_GAIN * spare, -LARGEST_STEP), LARGEST_STEP))
        stiffness = (1 + self._weight / self._vehicles) * self._per_workload / self._softness(workloads, state)
        return self._weight * self._per_workload, stiffness

    def _reweigh(self, step: float) -> None:
        self._weight = min(max(self._weight * math.exp(step), LEAST_WEIGHT), MOST_WEIGHT_PER_ROUTE * self._vehicles)

    def _softness(self, workloads: Ints, state: CycleState) -> float:
        first = max(FIRST_SOFTNESS * self._problem.customers / self._vehicles, LAST_SOFTNESS)
        return first * (LAST_SOFTNESS / first) ** state.progress * self._per_arc(workloads)

    def _per_arc(self, workloads: Ints) -> float:
        work = int(workloads.sum()) - self._problem.fleet.all_carried
        return max(work, 1) / (self._problem.customers + self._vehicles)


class WindowPressure(Pressure):
    """Every route outside one floating window pays the whole price. It minds the budget at any heat, so it starts from
    the shape of a short plan, and evens that out as cooling frees distance.
    """

    recorded_from, patience = 0.3, 15
    _reward_share = 0.9

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._weight, self._progress = 0.1, 0.0
        self._allowed = problem.limits_below(math.inf).range

    def windows(self, workloads: Ints, state: CycleState) -> SoftWindows:
        self._reweigh(math.copysign(WINDOW_STEP * (state.progress - self._progress), state.spare))
        self._weight = min(self._weight, MOST_WEIGHT_PER_ROUTE)
        self._progress = state.progress
        softness = WINDOW_SOFTNESS * self._per_arc(workloads)
        width = max(self._allowed - 2 * softness, 0) if self._allowed < UNLIMITED else WINDOW_SHRINK * state.least_range
        low = float(np.median(np.concatenate((workloads, workloads - width))))  # as many routes above it as below
        price = self._weight * self._per_workload
        return SoftWindows(low, low + width, price / softness, price)


class SlopePressure(Pressure):
    """For a measure that is more than its two ends: each route's share of the price is the measure's slope there."""

    def __init__(self, problem: Problem, fairness: Fairness) -> None:
        super().__init__(problem)
        self._fairness, self._slopes, self._calls = fairness, np.zeros(self._vehicles), 0

    def windows(self, workloads: Ints, state: CycleState) -> SoftWindows:
        price, stiffness = self._follow(workloads, state)
        order = np.argsort(workloads)
        if self._calls % self._vehicles == 0:  # a slope for each route takes two looks at all routes
            step = math.ceil(self._softness(workloads, state))
            self._slopes = self._slopes_by_rank(workloads[order].tolist(), step)
        self._calls += 1
        prices = np.maximum(price * self._slopes, -self._most_rewards[order])
        self._charges[order] = MEMORY * self._charges[order] + (1 - MEMORY) * prices
        centres = workloads - self._charges / stiffness
        return SoftWindows(centres, centres, stiffness, price)

    def _slopes_by_rank(self, workloads: list[int], step: int) -> Floats:
        """Their sizes sum to 2, as those of the range do."""

        def moved(rank: int, by: int) -> float:
            changed = [*workloads[:rank], max(workloads[rank] + by, 0), *workloads[rank + 1 :]]
            return self._fairness.in_users_units(self._fairness.value(changed))

        slopes = np.array([moved(rank, step) - moved(rank, -step) for rank in range(len(workloads))], dtype=float)
        return 2 * slopes / (np.abs(slopes).sum() or 1)


def pressures_for(problem: Problem) -> list[Pressure | NoPressure]:
    """The penalties on uneven workloads that suit the problem."""
    fairness = problem.binding_fairness
    if fairness is None:
        return [NoPressure()]
    if not lifts_shortest(problem):
        return [Pressure(problem)]
    if not problem.limits_suffice:
        return [SlopePressure(problem, fairness), *[WindowPressure(problem)] * (problem.fairness is not None)]
    return [WindowPressure(problem), *[Pressure(problem)] * (problem.fairness is not None)]


def _shared_out(multipliers: Floats, excesses: Floats, total: float) -> tuple[Floats, float]:
    """The next multipliers, and the level above which multipliers and excesses together sum to the total."""
    pushed = multipliers + excesses
    level = ((np.cumsum(np.sort(pushed)[::-1]) - total) / np.arange(1, len(pushed) + 1)).max()
    return MEMORY * multipliers + (1 - MEMORY) * np.maximum(pushed - level, 0), float(level)
