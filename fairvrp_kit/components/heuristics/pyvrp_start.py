"""A short plan from PyVRP (Wouda, Lan and Kool, 2024)."""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np

from fairvrp_kit.components.heuristics.chains import has_long_routes, suits_chains
from fairvrp_kit.components.heuristics.packing import with_whole_fleet
from fairvrp_kit.components.heuristics.pyvrp_rounds import short_rounds
from fairvrp_kit.components.heuristics.pyvrp_solver import LARGEST_DISTANCE, LARGEST_LIMIT, best_solution, customers_of
from fairvrp_kit.kit import Node, Problem, Scope, Search, register
from fairvrp_kit.problem.settings import number, whole

MOST_CUSTOMERS = 1500  # past this, and on long routes, annealing gains more in the time


@register("heuristics", "pyvrp")
class PyVrpStart:
    """Runs PyVRP for the least distance, and splits routes if it leaves vehicles unused."""

    scope = Scope.ANY

    def __init__(self, min_customers: int, iterations_per_customer: int, time_share: float) -> None:
        self._min_customers = whole("min_customers", min_customers, least=0)
        self._iterations = whole("iterations_per_customer", iterations_per_customer)
        self._time_share = number("time_share", time_share)
        self._seeds = itertools.count()

    def improve(self, search: Search, node: Node | None) -> None:
        problem, clock = search.problem, search.clock
        if node is not None or (problem.customers < self._min_customers and problem.duration_limit is None):
            return
        if problem.rules and search.starting_plan:
            return  # PyVRP knows no rules, so it can give no more than a start
        plan = search.incumbent
        if plan and (problem.customers > MOST_CUSTOMERS or (has_long_routes(plan) and suits_chains(search))):
            return
        iterations, deadline = itertools.count(), clock.elapsed + self._time_share * clock.time_limit

        def stop() -> bool:
            enough = next(iterations) >= self._iterations * problem.customers
            return enough or clock.elapsed >= deadline or not clock.remaining

        seed = search.seed + next(self._seeds)
        routes = short_rounds(problem, stop, seed, whole_fleet=True) if problem.rounds else _short(problem, stop, seed)
        if routes:
            search.offer(routes)


def _short(problem: Problem, stop: Callable[[], bool], seed: int) -> list[list[int]] | None:
    import pyvrp  # here, because small problems never need it

    best = best_solution(pyvrp, _data(pyvrp, problem), stop, seed)
    return with_whole_fleet(problem, list(map(customers_of, best.routes()))) if best.is_feasible() else None


def _data(pyvrp: Any, problem: Problem) -> Any:
    distances = problem.distances // max(1, int(problem.longest_legs.max()) // LARGEST_DISTANCE)
    distances[problem.distances >= problem.impassable] = LARGEST_DISTANCE * problem.customers
    load_unit = max(1, problem.capacity // LARGEST_LIMIT)
    demands = np.minimum(-(-problem.demands // load_unit), problem.capacity // load_unit).tolist()
    durations, services, shift = np.zeros_like(distances), [0] * len(demands), {}
    if problem.duration_limit:
        (factor, terms), limit = problem.duration_limit
        time_unit = max(1, limit // LARGEST_LIMIT)
        durations = np.minimum(-(-factor * problem.distances // time_unit), limit // time_unit + 1)
        services = (-(-terms // time_unit)).tolist()
        shift = {"shift_duration": limit // time_unit}
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in demands],
        clients=[
            pyvrp.Client(stop, [demands[stop]], service_duration=services[stop]) for stop in range(1, len(demands))
        ],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType(problem.vehicles, [problem.capacity // load_unit], **shift)],
        distance_matrices=[distances],
        duration_matrices=[durations],
    )
