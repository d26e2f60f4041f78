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
        self._problem, self._value = problem, fairness.value
        # The measure's slope is taken by moving the two ends apart.
        nudged, nudge = sorted(plan.workloads), math.ceil(NUDGE * max(plan.workloads)) or 1
        nudged[0] = max(nudged[0] - nudge, 0)
        nudged[-1] += nudge
        self._per_workload = abs(float(self._value(nudged) - self._value(plan.workloads))) / (2 * nudge) or 1

    def of(self, workloads: Sequence[int], to_beat: Number) -> float:
        """Zero if the workloads keep the problem's `fairness_limit`, or without one have a value below `to_beat`."""
        value, limit = self._value(workloads), self._problem.fairness_limit
        if (value <= limit[1]) if limit else (value < to_beat):
            return 0
        return 1 + float(value - (limit[1] if limit else to_beat)) / self._per_workload
