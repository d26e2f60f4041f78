"""A short plan from PyVRP (Wouda, Lan and Kool, 2024)."""

import itertools

from fairvrp_kit import schedule
from fairvrp_kit.components.heuristics.annealing.chains import can_link
from fairvrp_kit.components.heuristics.annealing.driver import typical_stops
from fairvrp_kit.components.heuristics.annealing.repair import with_each_vehicle
from fairvrp_kit.components.heuristics.first_plans.packing import with_whole_fleet
from fairvrp_kit.components.heuristics.first_plans.pyvrp_adapter import HANDLED, Effort, short_routes
from fairvrp_kit.kit import Feature, Node, Search, Shared, register
from fairvrp_kit.valid import number, whole

HAS_RUN = Shared[bool]("whether PyVRP has had a turn", whole_run=True)


@register("heuristics", "pyvrp")
class PyVrpStart:
    """Runs PyVRP for the least distance, and splits routes if it leaves vehicles unused."""

    handles = HANDLED
    provides = (HAS_RUN,)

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
        if plan and problem.customers > schedule.PYVRP_CUSTOMERS:
            return
        if plan and typical_stops(plan) > schedule.PYVRP_ROUTE_STOPS and can_link(search):
            return
        if plan and problem.features & (Feature.SHIFTS | Feature.PAIRS | Feature.TRIPS):
            return  # it would not mind the waiting, and with pairs or trips annealing gains more in the time
        if plan is None and search.shared(HAS_RUN) and can_link(search):
            return  # where it has failed once, `long_routes` is likelier to find a first plan
        search.share(HAS_RUN, True)
        seconds = self._time_share * clock.time_limit
        effort = Effort(self._iterations * problem.customers, seconds, search.seed + next(self._seeds))
        splits_freely = not problem.features
        routes = short_routes(problem, effort, clock, whole_fleet=not splits_freely)
        if routes and splits_freely:
            search.offer(with_whole_fleet(problem, list(filter(None, routes))))
        elif routes:
            search.offer(with_each_vehicle(problem, routes, clock))
