"""The state of the ruin-and-recreate search, which lasts as long as the search that it serves."""

from collections.abc import Sequence

import numpy as np

from fairvrp_kit.kit.box import Window
from fairvrp_kit.engine.search import Search
from fairvrp_kit.kernels.local_search.ruin_recreate import LONGEST_STRING, MOST_RUINED_ROUTES, Move, Target, anneal
from fairvrp_kit.kernels.local_search.solution import ENTRY, ROUTE, Fleet, TourCache, adopt
from fairvrp_kit.kernels.problem_data import data_of
from fairvrp_kit.problem.arrays import Ints
from fairvrp_kit.problem.problem import Plan, Problem

NEIGHBOURS = 100
CACHE_BYTES = 30_000_000
# The weight of the window moves by this factor after each batch, between these limits.
WEIGHT_STEP, LEAST_WEIGHT, MOST_WEIGHT = 1.03, 0.02, 20.0


class Walk:
    def __init__(self, search: Search) -> None:
        self._search = search
        problem, rng = search.problem, np.random.default_rng(search.workspace.seed)
        self._data = data_of(problem)
        width, keys = problem.max_stops + 3, rng.integers(1, 1 << 62, size=problem.customers + 1)
        self._fleet, self._backup = (_empty_fleet(problem, width, keys) for _ in range(2))
        slots = 1 << min(8 + problem.customers // 4, (CACHE_BYTES // (ENTRY.itemsize + 2 * width)).bit_length() - 1)
        self._cache = TourCache(np.zeros(slots, ENTRY), np.zeros((slots, width), dtype=np.int16))
        most_removed = LONGEST_STRING * MOST_RUINED_ROUTES + 1
        self._move = Move(
            _nearest_customers(problem),
            np.zeros(most_removed, dtype=np.int64),
            np.zeros(most_removed),
            np.zeros(problem.vehicles, dtype=bool),
            rng.integers(1 << 62, size=1),
        )
        self._weight = 1.0
        self._unproved: Plan | None = None  # the walk's best plan, while it waits for its proofs
        # Proofs of long tours cost far more than moves. They may take about as much work as the moves have.
        self._work_per_move = problem.customers + 30 * (problem.customers / problem.vehicles) ** 2
        self._credit = 0.0
        self.moves = 0
        self.cycles = 0

    def move_to(self, routes: Sequence[Sequence[int]]) -> None:
        self._fleet.tours[:] = 0
        for vehicle, route in enumerate(routes):
            self._fleet.tours[vehicle, 1 : len(route) + 1] = route
        self._fleet.routes["count"] = [len(route) for route in routes]
        adopt(self._data, self._cache, self._fleet, self._backup)

    def step(self, moves: int, temperature: float) -> None:
        """Try a batch of moves, offering each plan that looks better than the incumbent."""
        search, problem = self._search, self._search.problem
        while moves:
            search.clock.check()
            target = self._target(temperature)
            done, judgement, found = anneal(
                self._data, self._cache, self._fleet, self._backup, self._move, target, moves
            )
            moves, self.moves = moves - done, self.moves + done
            search.stats["moves"] += done
            self._credit += done * self._work_per_move
            if found:
                counts, tours = self._fleet.routes["count"].tolist(), self._fleet.tours.tolist()
                routes = [tour[1 : count + 1] for tour, count in zip(tours, counts, strict=True)]
                self._unproved = problem.plan(routes, [None] * len(routes))
                if self._credit >= 0:
                    self.prove()
        # The walk is kept at the edge of what is allowed, where the better plans are.
        relax = judgement.outside == 0 if problem.objective == "distance" else judgement.distance > target.distance
        weight = self._weight / WEIGHT_STEP if relax else self._weight * WEIGHT_STEP
        self._weight = min(max(weight, LEAST_WEIGHT), MOST_WEIGHT)

    def routes_seen(self, window: Window) -> list[tuple[int, ...]]:
        """The routes of accepted plans whose workload lies in the window, in no meaningful order."""
        entries = self._cache.entries
        inside = (entries["used"] > 0) & (entries["workload"] >= window.low) & (entries["workload"] <= window.high)
        return [tuple(order[: order.index(0)]) for order in self._cache.orders[inside].tolist()]

    def _target(self, temperature: float) -> Target:
        search = self._search
        limits = search.problem.limits_to_beat(self._unproved or search.incumbent)
        weight = self._weight * search.problem.distance_per_workload
        return Target(limits.distance, limits.range, limits.workload, weight, temperature)

    def prove(self) -> None:
        """Offer the waiting plan. Local search may have missed a shorter order; the walk then goes on from that."""
        plan, self._unproved, tours = self._unproved, None, self._search.tours
        if plan is None:
            return
        before = tours.work
        shortest = [tours.shortest(route) for route in plan.routes]
        self._credit -= tours.work - before
        self._search.offer(tour.order for tour in shortest)
        if sum(tour.length for tour in shortest) < plan.distance:
            self.move_to([tour.order for tour in shortest])


def _empty_fleet(problem: Problem, width: int, keys: Ints) -> Fleet:
    tours = np.zeros((problem.vehicles, width), dtype=np.int64)
    return Fleet(tours, np.zeros(problem.vehicles, ROUTE), np.zeros(problem.customers + 1, dtype=np.int64), keys)


def _nearest_customers(problem: Problem) -> Ints:
    apart = (problem.distances + problem.distances.T)[:, 1:]
    apart[np.arange(1, problem.customers + 1), np.arange(problem.customers)] = -1
    count = min(NEIGHBOURS, problem.customers)
    near = np.argpartition(apart, count - 1, axis=1)[:, :count]
    order = np.lexsort((near, np.take_along_axis(apart, near, axis=1)))
    return np.ascontiguousarray(np.take_along_axis(near, order, axis=1) + 1)
