"""How far a plan is from being fair enough, for measures that limits on the workloads do not capture."""

import math
from collections.abc import Sequence

from fairvrp_kit.kit import Number, Plan, Problem

NUDGE = 0.01  # of the largest workload


class Shortfall:
    """In units of workload, so that a variance and a Gini index weigh alike against distance."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        fairness = problem.fairness_limit[0] if problem.fairness_limit else problem.fairness
        assert fairness is not None
        self._problem, self._value, self._shown = problem, fairness.value, fairness.in_users_units
        # The measure's slope is taken by moving the two ends apart.
        nudged, nudge = sorted(plan.workloads), math.ceil(NUDGE * max(plan.workloads)) or 1
        nudged[0] = max(nudged[0] - nudge, 0)
        nudged[-1] += nudge
        before, after = (self._shown(self._value(workloads)) for workloads in (plan.workloads, nudged))
        self._per_workload = abs(after - before) / (2 * nudge) or 1
        self._goal: tuple[Number, float] = math.inf, math.inf

    def of(self, workloads: Sequence[int], to_beat: Number) -> float:
        """Zero if the workloads keep the problem's `fairness_limit`, or without one have a value below `to_beat`."""
        value, limit = self._value(workloads), self._problem.fairness_limit
        goal = limit[1] if limit else to_beat
        if (value <= goal) if limit else (value < goal):
            return 0
        if goal is not self._goal[0]:
            self._goal = goal, self._shown(goal)
        return 1 + (self._shown(value) - self._goal[1]) / self._per_workload
