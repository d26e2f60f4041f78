"""One thread's annealing of a plan with long routes."""

from collections.abc import Sequence

import numpy as np

from fairvrp_kit.components.heuristics.annealing.pressure import Pressure, SlopePressure, lifts_shortest
from fairvrp_kit.kernels.long_routes.anneal import Record, anneal_batch, lay_plan
from fairvrp_kit.kernels.long_routes.plan import NODE, ROUTE, Charges, LinkedPlan
from fairvrp_kit.kernels.long_routes.stretches import SUMS, Running
from fairvrp_kit.kernels.long_routes.strings import FURTHER_ROUTES, MOST_REMOVED, MOST_STRINGS, Scratch
from fairvrp_kit.kit import Ints, Problem
from fairvrp_kit.problem.kernel_data import data_of

EXPANSION = 0.8  # a warm plan is longer than once cooled, by about this share times the square of the heat


class Chain:
    def __init__(self, problem: Problem, nearest: Ints, seed: Sequence[int]) -> None:
        self._problem, self._data, self._nearest = problem, data_of(problem), nearest
        size, random_state = (
            problem.customers + 1 + problem.vehicles,
            np.random.default_rng(seed).integers(1 << 62, size=1),
        )
        self._plan = LinkedPlan(np.zeros(size, NODE), np.zeros(problem.vehicles, ROUTE))
        self._plan.nodes["stop"][: problem.customers + 1] = np.arange(problem.customers + 1)
        self._plan.nodes["vehicle"][problem.customers + 1 :] = np.arange(problem.vehicles)
        removed, places, order = np.zeros((3, MOST_REMOVED), dtype=np.int64)
        vehicles = np.zeros(1 + MOST_STRINGS + FURTHER_ROUTES, dtype=np.int64)
        self._scratch = Scratch(removed, places, order, np.zeros(MOST_REMOVED), vehicles, random_state)
        self._running = Running(np.zeros(size, SUMS), np.zeros(size, dtype=np.int64), random_state)
        self._record = Record(
            _weights(problem), problem.max_distance, np.full(1, np.inf), np.zeros(size, dtype=np.int64)
        )
        self._busy = np.arange(problem.vehicles)
        # The kernel knows only the two ends. Any other measure is applied between its batches.
        self._measure = None if problem.limits_suffice or not lifts_shortest(problem) else problem.fairness
        self._pressure = Pressure(problem, problem.vehicles)
        self.moves = 0

    @property
    def distance(self) -> int:
        return int(self._plan.routes["length"].sum())

    def move_to(self, routes: Sequence[Sequence[int]]) -> None:
        ends = np.cumsum([0, *map(len, routes)])
        lay_plan(self._data, self._plan, self._running, np.concatenate(routes, dtype=np.int64), ends)

    def keep_busy(self, vehicles: int) -> None:
        """Even out only so many routes, the longest. The others are held to their present workloads."""
        routes = self._plan.routes
        routes["low"], routes["high"] = 0, routes["workload"]
        self._busy = np.sort(np.argsort(-routes["workload"])[:vehicles])
        problem, idle = self._problem, np.delete(routes["workload"], self._busy).tolist()
        self._pressure = SlopePressure(problem, self._measure, idle) if self._measure else Pressure(problem, vehicles)

    def step(self, moves: int, heat: float, softness: float, recording: bool) -> None:
        """`heat` is the temperature in mean arcs, and `softness` is in mean arcs' workloads."""
        problem, routes = self._problem, self._plan.routes
        arcs = problem.customers + problem.vehicles
        self._pressure.follow_budget(1 + EXPANSION * heat**2 - self.distance / max(problem.max_distance, 1))
        per_arc = max(routes["workload"].sum(), 1) / arcs
        low, high, stiffness = self._pressure.windows(routes["workload"][self._busy], softness * per_arc)
        routes["low"][self._busy], routes["high"][self._busy] = low, high
        arc = min(self.distance / arcs, problem.mean_leg)
        charges = Charges(stiffness, self._pressure.most_reward, heat * arc)
        record = self._record if recording and not self._measure else self._record._replace(budget=0)
        anneal_batch(self._data, self._nearest, self._plan, charges, self._scratch, self._running, record, moves)
        self.moves += moves
        if recording and self._measure and self.distance <= problem.max_distance:
            score = self._measure.in_users_units(self._measure.value(routes["workload"].tolist()))
            if score < self.score:
                self._record.score[0], self._record.following[:] = score, self._plan.nodes["following"]

    @property
    def score(self) -> float:
        """Of the best plan within the budget that has been recorded. Lower is better."""
        return float(self._record.score[0])

    def forget_best(self) -> None:
        self._record.score[0] = np.inf

    def best_routes(self) -> list[list[int]]:
        return self._routes(self._record.following) if self.score < np.inf else []

    def _routes(self, links: Ints) -> list[list[int]]:
        following, customers = links.tolist(), self._problem.customers
        routes = [[first] for first in following[customers + 1 :]]
        for route in routes:
            while following[route[-1]] <= customers:
                route.append(following[route[-1]])
        return routes


def _weights(problem: Problem) -> tuple[float, float, float]:
    """Of the distance, the longest and the shortest workload."""
    if problem.fairness is None:
        return 1.0, 0.0, 0.0
    return 0.5 / (problem.max_distance + 1), 1.0, -float(lifts_shortest(problem))
