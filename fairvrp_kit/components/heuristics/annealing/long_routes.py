"""Annealing for long routes and large rounds."""

import math

from fairvrp_kit.components.heuristics.annealing.chains import CHAINS, Chains, suits_chains
from fairvrp_kit.components.heuristics.annealing.levelling import Levelling
from fairvrp_kit.components.heuristics.annealing.pressure import lifts_shortest
from fairvrp_kit.components.heuristics.neighbours import NEAREST
from fairvrp_kit.kit import Node, Plan, Scope, Search, Shared, register
from fairvrp_kit.problem.settings import number, whole

# Cycles grow quickly until they have this many moves per customer. From there, many restarts beat one long cycle.
FULL_CYCLE, QUICK_GROWTH, SLOW_GROWTH = 900, 3.0, 1.1
DISTANCE_CYCLE = 9000  # the minimum distance gets few turns, so each is a long one
LAST_CYCLE = 0.2  # a cycle that would take this share of the time left takes all of it
CYCLE_END = 0.95  # of the time left, so that the last plan's tours can still be polished
GIANT_ROUTE = 1000  # stops; in a short plan, one such route gains more from its own local search than from annealing

CYCLE_MOVES = Shared[float]("the moves per customer in the next cycle of long_routes")


@register("heuristics", "long_routes")
class LongRoutes:
    """Cools once on each thread, with moves that stay near a customer's neighbours. Then it levels the best plan."""

    scope = Scope.PLAIN
    provides = CHAINS, CYCLE_MOVES, NEAREST

    def __init__(self, moves_per_customer: int, distance_time_share: float, hot: float, cold: float) -> None:
        self._moves = whole("moves_per_customer", moves_per_customer)
        self._distance_time_share = number("distance_time_share", distance_time_share)
        self._hot, self._cold = number("hot", hot), number("cold", cold)

    def improve(self, search: Search, node: Node | None) -> bool:
        problem, plan, clock = search.problem, search.starting_plan, search.clock
        per_customer = search.share(CYCLE_MOVES, search.shared(CYCLE_MOVES) or self._moves)
        if node is not None or plan is None or problem.vehicles == 1:
            return False
        if not suits_chains(search):
            if problem.rules and search.incumbent and lifts_shortest(problem):
                Levelling(search, search.incumbent).run(LAST_CYCLE * clock.remaining)
            return False
        chains, seconds = Chains.of(search), CYCLE_END * clock.remaining
        moves = per_customer * problem.customers
        if problem.fairness is None:
            seconds = min(seconds, self._distance_time_share * clock.time_limit)
            if max(map(len, plan.routes)) > GIANT_ROUTE:
                _shorten_giants(search, plan, seconds)
                return False
            moves = DISTANCE_CYCLE * problem.customers
        elif moves > LAST_CYCLE * seconds * chains.moves_per_second:
            moves = math.inf
        search.share(CYCLE_MOVES, per_customer * (QUICK_GROWTH if per_customer < FULL_CYCLE else SLOW_GROWTH))
        chains.cool(moves, seconds, self._hot, self._cold, search.threads)
        return True


def _shorten_giants(search: Search, plan: Plan, seconds: float) -> None:
    with search.clock.within(seconds):
        routes = [search.tours.shortest(route).order if len(route) > GIANT_ROUTE else route for route in plan.routes]
    search.offer(routes)


def is_taken_over(search: Search) -> bool:
    """Whether `long_routes` is at work in this search, and better suited than other heuristics."""
    return search.shared(CYCLE_MOVES) is not None and suits_chains(search)
