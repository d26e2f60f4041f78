"""Simulated annealing over which customers share a route."""

import math

from fairvrp_kit.components.heuristics.annealing.annealers import ANNEALERS, Annealers
from fairvrp_kit.components.heuristics.annealing.chains import CHAINS, Chains, has_long_routes, suits_chains
from fairvrp_kit.components.heuristics.annealing.long_routes import CYCLE_MOVES, is_taken_over
from fairvrp_kit.components.heuristics.neighbours import NEAREST
from fairvrp_kit.kit import Node, Plan, Search, register
from fairvrp_kit.problem.features import WITHIN_ROUTES
from fairvrp_kit.problem.settings import number, whole

CYCLE_GROWTH = 3
CYCLE_END = 0.9  # of the time left, so that the cycle's last plan can still be proved
LAST_CYCLE = 0.25  # a cycle that would take this share of the time left takes all of it
MOST_MOVES_PER_SECOND = 1_000_000
MOVES_PER_LP = 500  # about what an LP and its pricing cost
JUDGED_MOVE = 4  # plain moves, for one that the measure itself must judge
TIE_BREAK_CUSTOMERS = 200  # past this, it finds no other plan of long routes that is as fair
NEAR_FARTHEST_TRIP = 1.03
PREVIEW_SECONDS = 1.5  # for long routes, whose tours then take time too


@register("heuristics", "ruin_recreate")
class RuinRecreate:
    """Removes strings of nearby customers and puts them back. Each call cools once, for longer than the last."""

    handles = WITHIN_ROUTES
    provides = ANNEALERS, NEAREST
    uses = (CYCLE_MOVES,)

    def __init__(
        self,
        moves: int,
        doubling: float,
        time_share: float,
        tree_share: float,
        hot: float,
        cold: float,
        max_moves: int | None = None,
    ) -> None:
        self._moves = whole("moves", moves)
        self._max_moves = math.inf if max_moves is None else whole("max_moves", max_moves)
        self._doubling = number("doubling", doubling)
        self._time_share = number("time_share", time_share)
        self._tree_share = number("tree_share", tree_share)
        self._hot, self._cold = number("hot", hot), number("cold", cold)

    def improve(self, search: Search, node: Node | None) -> bool:
        plan, clock = search.starting_plan, search.clock
        if plan is None or _is_futile(search, plan):
            return False
        annealers = Annealers.of(search)
        growth = 1 if is_taken_over(search) else CYCLE_GROWTH**annealers.cycles
        moves = self._moves * 2 ** min(max(search.problem.customers - 20, 0) / self._doubling, 40)
        moves = min(moves, self._max_moves) * growth
        moves_per_lp = MOVES_PER_LP / (1 if search.problem.limits_suffice else JUDGED_MOVE)
        if node is not None and annealers.moves + moves > self._tree_share * moves_per_lp * search.work:
            return False
        seconds = min(CYCLE_END * clock.remaining, self._time_share * growth * clock.time_limit)
        # A cycle that ends by its moves stays on one thread, so that a proof's plan does not depend on their number.
        timed = node is None and moves > MOST_MOVES_PER_SECOND * seconds
        if timed and growth > 1 and seconds > LAST_CYCLE * clock.remaining:
            seconds = CYCLE_END * clock.remaining
        annealers.cycles = min(annealers.cycles + 1, 20)
        annealers.moves += annealers.cool(plan, moves, seconds, self._hot, self._cold, search.threads if timed else 1)
        return True


def _has_no_choice(search: Search) -> bool:
    """One vehicle takes everyone. Only under time windows may its order still be hard to find."""
    return search.problem.vehicles == 1 and (search.problem.rounds is None or search.incumbent is not None)


def _is_futile(search: Search, plan: Plan) -> bool:
    problem = search.problem
    if problem.fairness_limit:
        return has_long_routes(plan) and problem.customers > TIE_BREAK_CUSTOMERS
    # Once the farthest trips set the longest route, it is a puzzle of a few customers, and these moves solve it best.
    puzzle = problem.minds_longest and max(plan.workloads) <= NEAR_FARTHEST_TRIP * problem.farthest_trip
    return _has_no_choice(search) or (is_taken_over(search) and not puzzle and not problem.minds_next_longest)


@register("heuristics", "short_anneal")
class ShortAnneal:
    """Cools once, with the moves of `ruin_recreate` or of `long_routes`, within a second or two."""

    handles = WITHIN_ROUTES
    provides = ANNEALERS, CHAINS, NEAREST

    def __init__(self, moves_per_pair: int, max_moves: int, time_share: float, hot: float, cold: float) -> None:
        self._moves_per_pair, self._max_moves = whole("moves_per_pair", moves_per_pair), whole("max_moves", max_moves)
        self._time_share = number("time_share", time_share)
        self._hot, self._cold = number("hot", hot), number("cold", cold)

    def improve(self, search: Search, node: Node | None) -> None:
        plan, seconds = search.starting_plan, self._time_share * search.clock.remaining
        moves = min(self._moves_per_pair * search.problem.customers**2, self._max_moves)
        if plan is None or _has_no_choice(search):
            return
        if not suits_chains(search):
            Annealers.of(search).cool(plan, moves, seconds, self._hot, self._cold)
            return
        for _ in range(2):  # a start from even routes may not get back within a tight budget
            if Chains.of(search).cool(moves, min(seconds, PREVIEW_SECONDS), self._hot, self._cold, threads=1):
                return
