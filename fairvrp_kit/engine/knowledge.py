"""What a search knows: its best plans, its bound, and the windows that hold nothing better."""

import math
from collections import deque
from copy import copy
from typing import NamedTuple, Self

from fairvrp_kit.kit import Number, Plan, Problem, Window

REMEMBERED_PLANS = 200


class Candidate(NamedTuple):
    """A split of the customers that has been offered, with its routes in their best known order."""

    plan: Plan
    value: Number
    misplaced: int  # the customers on routes that break a limit, and the moves past `max_moves`
    settled: bool  # whether the local search on each tour has finished


class PlanRank(NamedTuple):
    """Of two plans, the user gets the lesser."""

    untrusted: bool  # it may owe its fairness to a detour
    value: Number
    unproved: bool
    distance: int


LAST = PlanRank(untrusted=True, value=math.inf, unproved=True, distance=0)


class Knowledge:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.incumbent: Plan | None = None
        self._rank = LAST
        self.past_incumbents: deque[Plan] = deque(maxlen=REMEMBERED_PLANS)
        self.best: Plan | None = None
        self.cutoff: Number = math.inf
        self.limits = problem.limits_below(self.cutoff)
        self.least_infeasible: Candidate | None = None  # of the plans that break a limit
        self.open_bound: Number = -math.inf  # no plan that is better than `best` has an objective below this
        self.empty_windows: tuple[Window, ...] = ()  # those that are proved to hold no better plan
        self.unproved_tours = 0  # how often a proof that a plan needed has failed

    @property
    def lower_bound(self) -> Number:
        """Infinite where it is proved that there is no plan."""
        return min(self.open_bound, self.cutoff)

    @property
    def value(self) -> Number:
        """Of the incumbent."""
        return self._rank.value

    @property
    def figures(self) -> tuple[float, float]:
        """The incumbent's value and the lower bound, as the user sees them. An untrusted plan counts as none."""
        fairness, rank, bound = self._problem.fairness, self._rank, self.lower_bound
        if rank.untrusted:
            return math.inf, -math.inf
        shown = fairness.in_users_units if fairness else float
        return shown(rank.value), -math.inf if bound == -math.inf else shown(min(bound, rank.value))

    def has_gap_within(self, share: float) -> bool:
        value, bound = self.figures
        return value < math.inf and value - bound <= share * abs(value)

    @property
    def meets_bound(self) -> bool:
        return self._rank.value <= self.lower_bound

    @property
    def is_fair_enough(self) -> bool:
        return not self._rank.untrusted and self._problem.is_fair_enough(self._rank.value)

    def copy(self) -> Self:
        """One that can be changed without changing this one."""
        other = copy(self)
        other.past_incumbents = deque(maxlen=REMEMBERED_PLANS)
        return other

    def raise_bound(self, bound: Number) -> None:
        self.open_bound = max(self.open_bound, bound)

    def rule_out(self, window: Window) -> None:
        self.empty_windows += (window,)

    def add(self, candidate: Candidate) -> bool:
        """Keep the plan if it is better than what there is. Returns whether it is the new incumbent."""
        plan, detours = candidate.plan, self._problem.detours
        if candidate.misplaced or candidate.value == math.inf or plan.distance > self._problem.max_distance:
            rivals = self.least_infeasible or candidate, candidate
            self.least_infeasible = min(rivals, key=lambda each: (each.misplaced, each.plan.distance))
            return False
        # A detour can make a plan look fair, but never short.
        untrusted = not candidate.settled and self._problem.fairness is not None
        rank = PlanRank(untrusted, candidate.value, None in plan.tsp_optimal, plan.distance)
        fit_for_user = detours == "in_plan" or False not in plan.tsp_optimal
        improves = fit_for_user and rank < self._rank
        if improves:
            self._rank, self.incumbent = rank, plan
            self.past_incumbents.append(plan)
        if (detours != "never" or all(plan.tsp_optimal)) and candidate.value < self.cutoff:
            self.best, self.cutoff = plan, candidate.value
            self.limits = self._problem.limits_below(candidate.value)
            if plan.tsp_optimal == (True,) and detours == "never":  # one vehicle has no other plan
                self.open_bound = math.inf
        return improves

    def doubt_incumbent(self) -> None:
        """Its tours may be about to get shorter, so it must beat `best` afresh."""
        if self.best and self.best is not self.incumbent:
            self._rank, self.incumbent = PlanRank(False, self.cutoff, False, self.best.distance), self.best
        else:
            self._rank = LAST
