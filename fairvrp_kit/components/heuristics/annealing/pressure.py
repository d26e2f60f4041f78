"""Steering an annealer towards equal workloads, by the method of multipliers.

The range is priced at `weight` units of distance. That price is shared out among the longest routes as a charge on
their workload, and among the shortest as a reward. A route that stays long comes to bear more of it.
"""

import math

import numpy as np

from fairvrp_kit.kit import Floats, Ints, Problem
from fairvrp_kit.problem.fairness import Fairness

MEMORY = 0.9  # the share of a multiplier that is kept from one batch to the next
LEAST_WEIGHT = 0.01
MOST_WEIGHT_PER_ROUTE = 4.0
MOST_REWARD = 0.6  # as a share of what the distance costs
BUDGET_GAIN, LARGEST_STEP = 3.0, 0.1  # on the logarithm of the weight, in one batch


def lifts_shortest(problem: Problem) -> bool:
    """Whether a plan gains from a longer shortest route. A measure that does not say is taken to be like the range."""
    return problem.fairness is not None and (problem.minds_range or not problem.minds_longest)


class Pressure:
    def __init__(self, problem: Problem, vehicles: int) -> None:
        self._vehicles, self._per_workload = vehicles, problem.distance_per_workload or 1.0
        self._balances = problem.fairness is not None
        self._lifts_shortest = lifts_shortest(problem)
        self.most_reward = MOST_REWARD / problem.workload.factor if problem.workload.factor else np.inf
        self._weight = float(vehicles)
        self._charges, self._rewards = np.zeros((2, vehicles))

    def follow_budget(self, spare: float) -> None:
        """Fairness gets dearer while this share of the budget is spare, and cheaper while it is overdrawn."""
        step = np.exp(min(max(BUDGET_GAIN * spare, -LARGEST_STEP), LARGEST_STEP))
        self._weight = min(max(self._weight * step, LEAST_WEIGHT), MOST_WEIGHT_PER_ROUTE * self._vehicles)

    def windows(self, workloads: Ints, softness: float) -> tuple[Floats | float, Floats | float, float]:
        """Each route's low and high end, and the stiffness of the charge outside them.

        A route's price changes by about its own size over `softness` units of workload.
        """
        if not self._balances:
            return 0.0, np.inf, 1.0
        stiffness = (1 + self._weight / self._vehicles) * self._per_workload / softness
        price, pulls = self._weight * self._per_workload, stiffness * workloads.astype(np.float64)
        self._charges, high = _shared_out(self._charges, pulls, price)
        if not self._lifts_shortest:
            return 0.0, (high - self._charges) / stiffness, stiffness
        reward = min(price, self.most_reward * self._vehicles / 2)
        self._rewards, low = _shared_out(self._rewards, -pulls, reward)
        self._rewards = np.minimum(self._rewards, self.most_reward)
        return (self._rewards - low) / stiffness, (high - self._charges) / stiffness, stiffness


class SlopePressure(Pressure):
    """For a measure that is more than its two ends: each route's share of the price is the measure's slope there."""

    def __init__(self, problem: Problem, fairness: Fairness, idle: list[int]) -> None:
        """`idle` has the workloads of the routes that are left as they are."""
        super().__init__(problem, problem.vehicles - len(idle))
        self._fairness, self._idle, self._slopes, self._calls = fairness, idle, np.zeros(self._vehicles), 0

    def windows(self, workloads: Ints, softness: float) -> tuple[Floats | float, Floats | float, float]:
        order = np.argsort(workloads)
        if self._calls % self._vehicles == 0:  # a slope for each route takes two looks at all routes
            self._slopes = self._slopes_by_rank(workloads[order].tolist(), math.ceil(softness))
        self._calls += 1
        stiffness = (1 + self._weight / self._vehicles) * self._per_workload / softness
        prices = np.maximum(self._weight * self._per_workload * self._slopes, -self.most_reward)
        self._charges[order] = MEMORY * self._charges[order] + (1 - MEMORY) * prices
        centres = workloads - self._charges / stiffness
        return centres, centres, stiffness

    def _slopes_by_rank(self, workloads: list[int], step: int) -> Floats:
        """Their sizes sum to 2, as those of the range do."""

        def moved(rank: int, by: int) -> float:
            changed = [*workloads[:rank], max(workloads[rank] + by, 0), *workloads[rank + 1 :], *self._idle]
            return self._fairness.in_users_units(self._fairness.value(changed))

        slopes = np.array([moved(rank, step) - moved(rank, -step) for rank in range(len(workloads))], dtype=float)
        return 2 * slopes / (np.abs(slopes).sum() or 1)


def _shared_out(multipliers: Floats, excesses: Floats, total: float) -> tuple[Floats, float]:
    """The next multipliers, and the level above which multipliers and excesses together sum to the total."""
    pushed = multipliers + excesses
    level = ((np.cumsum(np.sort(pushed)[::-1]) - total) / np.arange(1, len(pushed) + 1)).max()
    return MEMORY * multipliers + (1 - MEMORY) * np.maximum(pushed - level, 0), float(level)
