"""Chains that anneal side by side, one on each thread."""

import math
from functools import partial

from fairvrp_kit.components.heuristics.annealing.chain import Chain
from fairvrp_kit.components.heuristics.annealing.levelling import Levelling, polished_plan
from fairvrp_kit.components.heuristics.annealing.pressure import lifts_shortest
from fairvrp_kit.components.heuristics.first_plans.split import split_evenly
from fairvrp_kit.components.heuristics.neighbours import nearest_customers
from fairvrp_kit.kit import Plan, Search, Shared

FEWEST_CUSTOMERS = 64  # for fewer, ruin_recreate finds the optimum about as soon
LONG_ROUTE = 30  # stops
BATCHES, SMALLEST_BATCH = 400, 200  # in a cycle, at least; a batch has at most one move for each customer
# In moves per customer. Heat reshapes the routes, and polishing can do what cold does. So a short cycle first gives up
# its cold end, and only a very short one starts cooler, since it could not repair as much.
FULL_COLD_MOVES, FULL_HEAT_MOVES, MOST_WARMING = 1500, 100, 4
FIRST_SOFTNESS, LAST_SOFTNESS = 0.3, 0.3  # as a share of a route, and in arcs
RECORDED_FROM = 0.5  # of a cycle; warmer plans may owe their balance to detours
LEG_SECONDS = 10  # after each such stretch of a cycle, its best plan is shown
LEVELLING_SHARE = 0.2  # of a cycle's time
SPLIT_OVERDRAFT = 1.3  # a split that is further above the budget is no good start

CHAINS = Shared["Chains"]("the chains that anneal long routes")


def suits_chains(search: Search) -> bool:
    """Chains know neither rules nor real rounds, and never lengthen a route on purpose, as short routes call for."""
    problem, plan = search.problem, search.starting_plan
    if (
        plan is None
        or problem.customers < FEWEST_CUSTOMERS
        or problem.rules
        or problem.rounds
        or problem.fairness_limit
    ):
        return False
    in_time = all(map(problem.is_in_time, plan.routes, plan.lengths))
    return in_time and (has_long_routes(plan) or not lifts_shortest(problem))


def has_long_routes(plan: Plan) -> bool:
    """Whether the route of the average customer is long."""
    sizes = list(map(len, plan.routes))
    return sum(size * size for size in sizes) > LONG_ROUTE * sum(sizes)


class Chains:
    def __init__(self, search: Search) -> None:
        self._search = search
        assert search.starting_plan is not None
        self._first, self._starts = search.starting_plan, 0
        self._busy = search.problem.vehicles  # the number of even routes that the budget is thought to pay for
        self.moves_per_second = 100_000.0  # of one chain: a guess, until it is measured

    @classmethod
    def of(cls, search: Search) -> "Chains":
        return search.shared(CHAINS) or search.share(CHAINS, cls(search))

    def cool(self, moves: float, seconds: float, hot: float, cold: float, threads: int) -> bool:
        """One cycle, which ends cold when its moves or its seconds are spent. False if it ended over the budget."""
        search, problem = self._search, self._search.problem
        levelling_seconds = LEVELLING_SHARE * seconds * lifts_shortest(problem)
        seconds = max(seconds - levelling_seconds, 1e-3)
        expected = min(moves, seconds * self.moves_per_second)
        cold *= min(math.sqrt(max(FULL_COLD_MOVES * problem.customers / expected, 1)), MOST_WARMING)
        hot = max(hot * math.sqrt(min(expected / problem.customers / FULL_HEAT_MOVES, 1)), cold)
        batch = int(max(min(problem.customers, expected / BATCHES), SMALLEST_BATCH))
        soft = max(FIRST_SOFTNESS * problem.customers / problem.vehicles, LAST_SOFTNESS)
        chains, started = [self._new_chain() for _ in range(threads)], search.clock.elapsed

        def advance(until: float, chain: Chain) -> float:
            while (progress := max(chain.moves / moves, (search.clock.elapsed - started) / seconds)) < 1:
                if search.clock.elapsed > until or not search.clock.remaining:
                    break
                heat, softness = hot * (cold / hot) ** progress, soft * (LAST_SOFTNESS / soft) ** progress
                chain.step(batch, heat, softness, recording=progress > RECORDED_FROM)
            return progress

        while min(search.map(partial(advance, search.clock.elapsed + LEG_SECONDS), chains)) < 1:
            search.clock.check()
            if plan := self._best(chains):
                search.offer(plan.routes)
        self.moves_per_second = max(chains[0].moves, 1) / max(search.clock.elapsed - started, 1e-3)
        search.count("moves", sum(chain.moves for chain in chains))
        plan = self._best(chains)
        self._rethink_busy(min(chain.distance for chain in chains) if plan is None else plan.distance)
        if plan is None:
            return False
        search.offer(plan.routes)
        if levelling_seconds:
            Levelling(search, plan).run(min(levelling_seconds, search.clock.elapsed - started))
        return True

    def _new_chain(self) -> Chain:
        """Every other chain takes up the best plan, unless it is unbalanced. The rest start from splits of it."""
        search, problem, plan = self._search, self._search.problem, self._search.starting_plan
        assert plan is not None
        self._starts += 1
        turn = self._starts * math.tau % 1  # a new place each time
        split = split_evenly(problem, plan, turn, problem.vehicles - self._busy) if problem.fairness else None
        if split and split.distance <= SPLIT_OVERDRAFT * problem.max_distance:
            plan = split if self._starts % 2 or max(split.workloads) < max(plan.workloads) else plan
        chain = Chain(problem, nearest_customers(search), [search.seed, self._starts])
        chain.move_to(plan.routes)
        chain.keep_busy(self._busy)
        return chain

    def _rethink_busy(self, distance: int) -> None:
        """A tight budget pays for only so many long routes, and no move joins two that have been cut apart.

        Their number is read off the line from the first plan to the distance at which this cycle ended.
        """
        problem, first = self._search.problem, self._first
        if problem.fairness is None or first.distance > problem.max_distance:
            return
        at_first = min(round(sum(first.workloads) / max(*first.workloads, 1)), self._busy)
        paid_for = (problem.max_distance - first.distance) / max(distance - first.distance, 1)
        estimate = int(at_first + paid_for * (self._busy - at_first))
        fits = distance <= problem.max_distance
        self._busy = min(max(estimate, self._busy + 1 if fits else 1), problem.vehicles)

    def _best(self, chains: list[Chain]) -> Plan | None:
        """The best plan that the chains have recorded since the last call, with its tours polished."""
        chain = min(chains, key=lambda chain: chain.score)
        routes = chain.best_routes()
        for each in chains:
            each.forget_best()
        return polished_plan(self._search, routes) if routes else None
