"""Annealing of routes that are kept in their best known order, on one thread. Its state lasts for one search."""

import math
from collections.abc import Sequence
from contextlib import AbstractContextManager

import numpy as np

from fairvrp_kit.components.heuristics.annealing.shortfall import Shortfall
from fairvrp_kit.components.heuristics.neighbours import nearest_customers
from fairvrp_kit.kernels.callbacks import NOBODY, Callback
from fairvrp_kit.kernels.constrained_paths.moves import TrialTour
from fairvrp_kit.kernels.resources.order import room_for_order
from fairvrp_kit.kernels.straight_annealing.fleet import ROUTE, SPARE_POSITIONS, Fleet
from fairvrp_kit.kernels.straight_annealing.round_routes import RoundData
from fairvrp_kit.kernels.straight_annealing.ruin_recreate import (
    LONGEST_STRING,
    MOST_RUINED_ROUTES,
    Move,
    Target,
    anneal,
)
from fairvrp_kit.kernels.straight_annealing.solution import ENTRY, OrderCache, Rules, adopt
from fairvrp_kit.kit import Ints, Number, Plan, Problem, Search, Window
from fairvrp_kit.problem.kernel_data import data_of

BATCH = 300  # moves between changes of the temperature and the weight
CACHE_BYTES = 30_000_000
REMEMBERED_VERDICTS = 1 << 20
# The weight of the window moves by this factor after each batch, between these limits.
WEIGHT_STEP, LEAST_WEIGHT, MOST_WEIGHT = 1.03, 0.02, 20.0


class StraightAnnealer:
    """It holds `lock` whenever it changes the search."""

    def __init__(self, search: Search, number: int, lock: AbstractContextManager[object]) -> None:
        self._search, self._lock = search, lock
        problem, rng = search.problem, np.random.default_rng(search.seed + (number << 32))
        self._keys = rng.integers(1, 1 << 62, size=problem.customers + 1)
        self._make_room(problem.max_stops)
        most_removed = LONGEST_STRING * MOST_RUINED_ROUTES + 1
        self._move = Move(
            nearest_customers(search),
            np.zeros(most_removed, dtype=np.int64),
            np.zeros(most_removed),
            np.zeros(problem.vehicles, dtype=bool),
            np.zeros(problem.vehicles, dtype=np.int64),
            rng.integers(1 << 62, size=1),
        )
        self._rule_judge, self._measure_judge = Callback(self._breaks_rules), Callback(self._falls_short)
        judge, verdicts = (self._rule_judge.address, REMEMBERED_VERDICTS) if problem.rules else (NOBODY, 1)
        self._rules = Rules(judge, np.zeros(verdicts, dtype=np.int64), np.zeros(verdicts, dtype=bool))
        self._shortfall: Shortfall | None = None
        self._weight = 1.0
        self._unproved: Plan | None = None  # the best plan found here, while it waits for its proofs
        self._rival: Plan | None = None  # the plan to beat, with its value and the limits that this sets
        self._to_beat: Number = math.inf
        self._limits = problem.limits_below(self._to_beat)
        # Proofs of long tours cost far more than moves. They may take about as much work as the moves have.
        self._work_per_move = problem.customers + 30 * (problem.customers / problem.vehicles) ** 2
        self._credit = self._arc = 0.0

    def begin(self, plan: Plan) -> None:
        problem = self._search.problem
        self._arc = min(plan.distance / (problem.customers + problem.vehicles), 10 * problem.mean_leg)
        self._shortfall = None if problem.limits_suffice else Shortfall(problem, plan)
        most_stops = max(map(len, plan.routes))
        if most_stops > self._most_stops:  # a starting plan may break any limit
            self._make_room(most_stops)
        self._move_to(plan.routes)

    def step(self, progress: float, heat: float) -> int:
        self._try_moves(BATCH, self._arc * heat)
        return BATCH

    def routes_seen(self, window: Window) -> list[tuple[int, ...]]:
        """The routes of accepted plans whose workload lies in the window, in no meaningful order."""
        entries = self._cache.entries
        inside = (entries["used"] > 0) & (entries["workload"] >= window.low) & (entries["workload"] <= window.high)
        return [tuple(order[: order.index(0)]) for order in self._cache.orders[inside].tolist()]

    def _make_room(self, most_stops: int) -> None:
        problem, width = self._search.problem, most_stops + SPARE_POSITIONS
        self._most_stops = most_stops
        self._data = round_data_of(problem, most_stops) if problem.features else data_of(problem)
        self._fleet, self._backup = (empty_fleet(problem, most_stops, self._keys) for _ in range(2))
        slots = 1 << min(8 + problem.customers // 4, (CACHE_BYTES // (ENTRY.itemsize + 2 * width)).bit_length() - 1)
        self._cache = OrderCache(np.zeros(slots, ENTRY), np.zeros((slots, width), dtype=np.int16))

    def _move_to(self, routes: Sequence[Sequence[int]]) -> None:
        self._fleet.tours[:] = 0
        for vehicle, route in enumerate(routes):
            self._fleet.tours[vehicle, 1 : len(route) + 1] = route
        self._fleet.routes["count"] = [len(route) for route in routes]
        adopt(self._data, self._rules, self._cache, self._fleet, self._backup)

    def _try_moves(self, moves: int, temperature: float) -> None:
        """Try a batch of moves, offering each plan that looks better than the incumbent."""
        problem = self._search.problem
        while moves:
            target = self._target(temperature)
            done, judgement, found = anneal(
                self._data, self._rules, self._cache, self._fleet, self._backup, self._move, target, moves
            )
            self._rule_judge.check()
            self._measure_judge.check()
            moves -= done
            self._credit += done * self._work_per_move
            if found:
                self._unproved = problem.plan(map(self._route, range(problem.vehicles)), [None] * problem.vehicles)
                if self._credit >= 0:
                    self.offer_waiting_plan()
        # The search is kept at the edge of what is allowed, where the better plans are.
        relax = judgement.distance > target.distance if problem.fairness else judgement.outside == 0
        weight = self._weight / WEIGHT_STEP if relax else self._weight * WEIGHT_STEP
        self._weight = min(max(weight, LEAST_WEIGHT), MOST_WEIGHT)

    def _target(self, temperature: float) -> Target:
        problem, rival = self._search.problem, self._unproved or self._search.incumbent
        if rival and rival is not self._rival:
            self._rival, self._to_beat = rival, problem.value(rival.workloads, rival.distance)
            self._limits = problem.limits_below(self._to_beat)
        shortfall = self._measure_judge.address if self._shortfall else NOBODY
        return Target(*self._limits, self._weight * problem.distance_per_workload, temperature, shortfall)

    def offer_waiting_plan(self) -> None:
        """Local search may have missed a shorter order; the search then goes on from that."""
        plan, self._unproved, tours = self._unproved, None, self._search.tours
        if plan is None:
            return
        before = tours.work
        shortest = list(map(tours.polished, plan.routes, self._search.problem.types))
        self._credit -= tours.work - before
        with self._lock:
            self._search.offer(tour.order for tour in shortest)
        if sum(tour.length for tour in shortest) < plan.distance:
            self._move_to([tour.order for tour in shortest])

    def _route(self, vehicle: int) -> list[int]:
        return self._fleet.tours[vehicle, 1 : self._fleet.routes["count"][vehicle] + 1].tolist()

    def _breaks_rules(self, question: int) -> bool:
        vehicle, joining = divmod(question, self._search.problem.customers + 1)
        return not self._search.problem.obeys_rules(self._route(vehicle) + [joining] * (joining > 0))

    def _falls_short(self, _question: int) -> float:
        assert self._shortfall is not None
        return self._shortfall.of(self._fleet.routes["workload"].tolist(), self._to_beat)


def round_data_of(problem: Problem, most_stops: int) -> RoundData:
    resources, width = problem.fleet.resources, most_stops + SPARE_POSITIONS
    fronts, backs = np.zeros((2, problem.vehicles, width, resources.slots), dtype=np.int64)
    scratch = TrialTour(np.zeros(width, np.int64), np.full(len(resources.travel), -1), room_for_order(resources, width))
    return RoundData(
        distances=resources.travel,
        demands=problem.demands,
        capacity=problem.capacity,
        workload_factor=problem.workload.factor,
        workload_terms=problem.workload.terms,
        resources=resources,
        vehicles=resources.vehicles[list(problem.types)],
        fronts=fronts,
        backs=backs,
        scratch=scratch,
    )


def empty_fleet(problem: Problem, most_stops: int, keys: Ints) -> Fleet:
    tours = np.zeros((problem.vehicles, most_stops + SPARE_POSITIONS), dtype=np.int64)
    places = len(problem.longest_legs)
    return Fleet(tours, np.zeros(problem.vehicles, ROUTE), np.zeros(places, dtype=np.int64), keys)
