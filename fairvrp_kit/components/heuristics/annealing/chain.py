"""A Markov chain that anneals routes held as linked lists, on one thread."""

import math

import numpy as np

from fairvrp_kit.components.heuristics.annealing.driver import lifts_shortest
from fairvrp_kit.components.heuristics.annealing.pressure import CycleState, NoPressure, Pressure
from fairvrp_kit.kernels.linked_annealing.anneal import BestPlan
from fairvrp_kit.kernels.linked_annealing.plan import Charges
from fairvrp_kit.kit import Problem
from fairvrp_kit.problem.linked import Linked

DRIFTED = 1.15  # times the best range so far
OUTSIDE_LIMIT = 0.02  # the `spare` of a plan that is less fair than it must be


class Chain:
    def __init__(self, problem: Problem, linked: Linked, pressure: Pressure | NoPressure, batch: int) -> None:
        self._problem, self._linked, self._pressure, self._batch = problem, linked, pressure, batch
        following = np.zeros(len(linked.nodes), dtype=np.int64)
        self._record = BestPlan(_weights(problem), *problem.limits_below(math.inf), np.full(1, np.inf), following)
        # The kernel knows only the two ends. Any other measure is applied between its batches.
        self._kernel_judges = problem.limits_suffice or (problem.fairness is not None and not lifts_shortest(problem))
        self._least_range = math.inf
        self._drifted = 0  # batches in a row

    def step(self, progress: float, heat: float) -> int:
        problem, linked = self._problem, self._linked
        workloads = linked.routes["workload"]
        if linked.distance <= problem.max_distance or self._least_range == math.inf:
            self._least_range = min(self._least_range, float(np.ptp(workloads)))
        windows = self._pressure.windows(workloads, CycleState(progress, heat, self._spare(), self._least_range))
        linked.routes["low"], linked.routes["high"] = windows.low, windows.high
        arc = min(linked.distance / (problem.customers + problem.vehicles), problem.mean_leg)
        charges = Charges(windows.stiffness, windows.most, self._pressure.most_reward, heat * arc)
        recording = progress > self._pressure.recorded_from
        linked.anneal(self._batch, charges, self._record if recording and self._kernel_judges else None)
        linked.adjust_move_penalty()
        if recording and not self._kernel_judges:
            self._judge()
        self._call_back()
        return self._batch

    @property
    def score(self) -> float:
        """Of the best plan within the limits that has been recorded. Lower is better."""
        return float(self._record.score[0])

    def best_routes(self) -> list[list[int]]:
        return self._linked.sequences(self._record.following) if self.score < np.inf else []

    def _call_back(self) -> None:
        """A small change of weight can tip a plan into quite another shape, from which it seldom returns."""
        problem, linked = self._problem, self._linked
        too_wide = np.ptp(linked.routes["workload"]) > DRIFTED * self._least_range
        has_drifted = problem.fairness is not None and (linked.distance > problem.max_distance or too_wide)
        self._drifted = self._drifted + 1 if has_drifted else 0
        if self._drifted >= self._pressure.patience and self.score < np.inf:
            linked.move_to(self.best_routes())
            self._drifted = 0

    def _spare(self) -> float:
        problem, distance = self._problem, self._linked.distance
        if problem.fairness_limit is None:
            return 1 - distance / max(problem.max_distance, 1)
        is_fair = problem.value(self._linked.routes["workload"].tolist(), distance) < math.inf
        return -OUTSIDE_LIMIT if is_fair else OUTSIDE_LIMIT

    def _judge(self) -> None:
        problem, distance = self._problem, self._linked.distance
        if distance <= problem.max_distance:
            value = problem.value(self._linked.routes["workload"].tolist(), distance)
            score = problem.fairness.in_users_units(value) if problem.fairness else value
            if score < self.score:
                self._record.score[0] = score
                self._record.following[:] = self._linked.nodes["following"]


def _weights(problem: Problem) -> tuple[float, float, float]:
    """Of the distance, the longest and the shortest workload."""
    if problem.fairness is None:
        return 1.0, 0.0, 0.0
    return 0.5 / (problem.max_distance + 1), 1.0, -float(lifts_shortest(problem))
