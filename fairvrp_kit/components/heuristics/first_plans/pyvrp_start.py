"""A short plan from PyVRP (Wouda, Lan and Kool, 2024)."""

import itertools

from fairvrp_kit.components.heuristics.annealing.chains import has_long_routes, suits_chains
from fairvrp_kit.components.heuristics.first_plans.packing import with_whole_fleet
from fairvrp_kit.components.heuristics.first_plans.pyvrp_adapter import HANDLED, Effort, short_routes
from fairvrp_kit.kit import Node, Search, register
from fairvrp_kit.problem.settings import number, whole

MOST_CUSTOMERS = 1500  # past this, and on long routes, annealing gains more in the time


@register("heuristics", "pyvrp")
class PyVrpStart:
    """Runs PyVRP for the least distance, and splits routes if it leaves vehicles unused."""

    handles = HANDLED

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
        seconds = self._time_share * clock.time_limit
        effort = Effort(self._iterations * problem.customers, seconds, search.seed + next(self._seeds))
        splits_freely = not problem.features
        routes = short_routes(problem, effort, clock, whole_fleet=not splits_freely)
        if routes:
            search.offer(with_whole_fleet(problem, list(filter(None, routes))) if splits_freely else routes)
