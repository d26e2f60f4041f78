"""Simulated annealing over which customers share a route."""

import math

from fairvrp_kit import schedule
from fairvrp_kit.components.heuristics.annealing.annealers import ANNEALERS, Annealers
from fairvrp_kit.components.heuristics.annealing.chains import CHAINS, POLISHING_SECONDS, Chains, can_link
from fairvrp_kit.components.heuristics.annealing.driver import TURNS, Cooling, Kind, Turn, Turns, typical_stops
from fairvrp_kit.components.heuristics.neighbours import NEAREST
from fairvrp_kit.kit import Feature, Node, Plan, Search, register
from fairvrp_kit.problem.features import ONE_BY_ONE, WITHIN_ROUTES
from fairvrp_kit.valid import number, whole

CYCLE_GROWTH = 3
CYCLE_END = 0.9  # of the time left, so that the cycle's last plan can still be proved
LAST_CYCLE = 0.25  # a cycle that would take this share of the time left takes all of it
MOST_MOVES_PER_SECOND = 1_000_000
MOVES_PER_LP = 500  # about what an LP and its pricing cost
JUDGED_MOVE = 4  # plain moves, for one that the measure itself must judge
MOST_GROWTHS = 20


@register("heuristics", "ruin_recreate")
class RuinRecreate:
    """Removes strings of nearby customers and puts them back. Each call cools once, for longer than the last."""

    handles = ONE_BY_ONE
    provides = ANNEALERS, TURNS, NEAREST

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
        plan, turns = search.starting_plan, Turns.of(search)
        if plan is None or _has_no_choice(search) or _is_too_long(search, plan):
            turns.stand_aside(Kind.STRAIGHT)
            return False
        annealers = Annealers.of(search)
        growth = CYCLE_GROWTH ** min(annealers.cycles, MOST_GROWTHS)
        moves = self._moves * 2 ** min(max(search.problem.customers - 20, 0) / self._doubling, 40)
        moves = min(moves, self._max_moves) * growth
        if node is not None and not self._fits_tree(search, annealers.moves + moves):
            return False
        if turns.is_due(Kind.STRAIGHT) or node is not None:
            with turns.take(search, Kind.STRAIGHT) as turn:
                seconds = self._seconds(search, turn, growth)
                # A cycle that ends by its moves stays on one thread, so that a proof's plan does not depend on them.
                timed = node is None and moves > MOST_MOVES_PER_SECOND * seconds
                if timed and growth > 1 and seconds > LAST_CYCLE * search.clock.remaining:
                    seconds = CYCLE_END * turn.seconds
                annealers.cycles += 1
                cooling = Cooling(moves, seconds, self._hot, self._cold)
                turn.moves = annealers.cycle(plan, cooling, search.threads if timed else 1)
                annealers.moves += turn.moves
        return True

    def _fits_tree(self, search: Search, moves: float) -> bool:
        moves_per_lp = MOVES_PER_LP / (1 if search.problem.limits_suffice else JUDGED_MOVE)
        return moves <= self._tree_share * moves_per_lp * search.work

    def _seconds(self, search: Search, turn: Turn, growth: int) -> float:
        return min(CYCLE_END * turn.seconds, self._time_share * growth * search.clock.time_limit)


def _has_no_choice(search: Search) -> bool:
    """One vehicle takes everyone. Only under its limits may the order still be hard to find."""
    return search.problem.vehicles == 1 and (not search.problem.features or search.incumbent is not None)


def _is_too_long(search: Search, plan: Plan) -> bool:
    """Whether its routes are better left to `long_routes`."""
    return typical_stops(plan) > schedule.STRAIGHT_ANNEALING_ROUTE_STOPS and can_link(search)


@register("heuristics", "short_anneal")
class ShortAnneal:
    """Cools once, with the moves of `ruin_recreate` or of `long_routes`, within a second or two."""

    handles = WITHIN_ROUTES | Feature.MAX_MOVES
    provides = ANNEALERS, CHAINS, POLISHING_SECONDS, TURNS, NEAREST

    def __init__(self, moves_per_pair: int, max_moves: int, time_share: float, hot: float, cold: float) -> None:
        self._moves_per_pair, self._max_moves = whole("moves_per_pair", moves_per_pair), whole("max_moves", max_moves)
        self._time_share = number("time_share", time_share)
        self._hot, self._cold = number("hot", hot), number("cold", cold)

    def improve(self, search: Search, node: Node | None) -> None:
        plan, problem = search.starting_plan, search.problem
        moves = min(self._moves_per_pair * problem.customers**2, self._max_moves)
        cooling = Cooling(moves, self._time_share * search.clock.remaining, self._hot, self._cold)
        needs_links = problem.features not in ONE_BY_ONE
        if (plan is None and not needs_links) or _has_no_choice(search):
            return
        if can_link(search) and (needs_links or Turns.of(search).share(search, Kind.LINKED) >= 0.5):
            seconds = min(cooling.seconds, schedule.LINKED_PREVIEW_SECONDS)
            Chains.of(search).cycle(cooling._replace(seconds=seconds), threads=1)
        elif plan and not needs_links:
            Annealers.of(search).cycle(plan, cooling, threads=1)
