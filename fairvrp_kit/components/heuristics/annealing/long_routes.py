"""Annealing for long routes and large rounds."""

import math

from fairvrp_kit import schedule
from fairvrp_kit.components.heuristics.annealing.chains import CHAINS, POLISHING_SECONDS, Chains, can_link
from fairvrp_kit.components.heuristics.annealing.driver import TURNS, Cooling, Kind, Turn, Turns
from fairvrp_kit.components.heuristics.neighbours import NEAREST
from fairvrp_kit.kit import Feature, Node, Plan, Search, register
from fairvrp_kit.problem.features import WITHIN_ROUTES
from fairvrp_kit.valid import number, whole

# Cycles grow quickly at first. From there, many restarts beat one long cycle.
QUICK_CYCLES, QUICK_GROWTH, SLOW_GROWTH = 2, 3.0, 1.1
DISTANCE_CYCLE = 9000  # moves per customer. The minimum distance gets few turns, so each is a long one.
FIRST_DISTANCE_CYCLE = 25  # moves per pair of customers. A small problem's proof should not wait for more.
LAST_CYCLE = 0.2  # a cycle that would take this share of the time left takes all of it
CYCLE_END = 0.95  # of the time left, at most


@register("heuristics", "long_routes")
class LongRoutes:
    """Cools once on each thread, with moves that stay near a customer's neighbours."""

    handles = WITHIN_ROUTES | Feature.MAX_MOVES
    provides = CHAINS, POLISHING_SECONDS, TURNS, NEAREST

    def __init__(self, moves_per_customer: int, distance_time_share: float, hot: float, cold: float) -> None:
        self._moves = whole("moves_per_customer", moves_per_customer)
        self._distance_time_share = number("distance_time_share", distance_time_share)
        self._hot, self._cold = number("hot", hot), number("cold", cold)

    def improve(self, search: Search, node: Node | None) -> bool:
        problem, plan, turns = search.problem, search.incumbent, Turns.of(search)
        if node is not None or not can_link(search) or (plan and problem.vehicles == 1):
            turns.stand_aside(Kind.LINKED)
            return False
        if plan and problem.binding_fairness is None and max(map(len, plan.routes)) > schedule.GIANT_ROUTE_STOPS:
            _shorten_giants(search, plan, self._distance_time_share * search.clock.time_limit)
            return False
        if turns.is_due(Kind.LINKED):
            cycles = turns.cycles[Kind.LINKED]
            with turns.take(search, Kind.LINKED) as turn:
                # The first cycle may come before a proof, whose plan must not depend on the number of threads.
                threads = search.threads if cycles or problem.binding_fairness is None else 1
                turn.moves = Chains.of(search).cycle(self._cooling(search, turn, cycles), threads)
        return True

    def _cooling(self, search: Search, turn: Turn, earlier_cycles: int) -> Cooling:
        problem, limit = search.problem, search.clock.time_limit
        cooling = Cooling(DISTANCE_CYCLE * problem.customers, CYCLE_END * turn.seconds, self._hot, self._cold)
        if problem.binding_fairness is None:
            share = self._distance_time_share if search.incumbent else schedule.REPAIR_OF_LIMIT
            moves = cooling.moves if earlier_cycles else min(cooling.moves, FIRST_DISTANCE_CYCLE * problem.customers**2)
            return cooling._replace(moves=moves, seconds=min(cooling.seconds, share * limit))
        quick = min(earlier_cycles, QUICK_CYCLES)
        moves = self._moves * problem.customers * QUICK_GROWTH**quick * SLOW_GROWTH ** min(earlier_cycles - quick, 100)
        is_last = turn.share >= 0.5 and moves > LAST_CYCLE * cooling.seconds * Chains.of(search).moves_per_second
        return cooling._replace(moves=math.inf if is_last else moves)


def _shorten_giants(search: Search, plan: Plan, seconds: float) -> None:
    with search.clock.within(seconds):
        routes = [
            search.tours.shortest(route, kind).order if len(route) > schedule.GIANT_ROUTE_STOPS else route
            for route, kind in zip(plan.routes, search.problem.types, strict=True)
        ]
    search.offer(routes)
