"""Cycles of annealing on linked routes, with one chain on each thread."""

import math

from fairvrp_kit import schedule
from fairvrp_kit.components.heuristics.annealing import repair
from fairvrp_kit.components.heuristics.annealing.chain import Chain
from fairvrp_kit.components.heuristics.annealing.driver import Cooling, cool, lifts_shortest
from fairvrp_kit.components.heuristics.annealing.levelling import Levelling, polished_plan
from fairvrp_kit.components.heuristics.annealing.pressure import pressures_for
from fairvrp_kit.components.heuristics.first_plans.split import split_evenly
from fairvrp_kit.components.heuristics.neighbours import nearest_customers
from fairvrp_kit.kit import Feature, Plan, Search, Shared
from fairvrp_kit.problem.features import ONE_BY_ONE
from fairvrp_kit.problem.linked import Linked

BATCHES, SMALLEST_BATCH = 800, 200  # in a cycle, at least; a batch has at most one move for each customer
# In moves per customer. Heat reshapes the routes, and polishing can do what cold does. So a short cycle first gives up
# its cold end, and only a very short one starts cooler, since it could not repair as much.
FULL_COLD_MOVES, FULL_HEAT_MOVES, MOST_WARMING = 1500, 100, 4
MOVES_PER_LEVELLING_STEP = 200
SPLIT_OVERDRAFT = 1.3  # a split that is further above the budget is no good start
POLISHING_GAIN = 0.03  # at most, as a share of the objective
POLISHING_MARGIN = 1.5  # times `POLISHING_SECONDS`
REPAIR_MOVES = 1000  # per customer, in one cycle

CHAINS = Shared["Chains"]("the chains that anneal linked routes")
POLISHING_SECONDS = Shared[float]("the longest that polishing a plan has taken", whole_run=True)


def can_link(search: Search) -> bool:
    """Linked routes always obey the rules and `max_moves`, so they need a start that does."""
    problem, plan = search.problem, search.starting_plan
    if Feature.MAX_MOVES in problem.features:  # straight routes know nothing of it
        return plan is not None and _can_be_driven(search, plan)
    has_start = not problem.rules or (plan is not None and _can_be_driven(search, plan))
    is_wanted = problem.customers >= schedule.LINKED_ANNEALING_CUSTOMERS or problem.features not in ONE_BY_ONE
    return is_wanted and has_start


def _can_be_driven(search: Search, plan: Plan) -> bool:
    problem = search.problem
    routes = zip(plan.routes, plan.lengths, problem.types, strict=True)
    has_few_moves = problem.fleet.moves(plan.routes) <= problem.fleet.max_moves
    return plan is search.incumbent or (has_few_moves and all(problem.can_drive(*route) for route in routes))


class Chains:
    def __init__(self, search: Search) -> None:
        self._search = search
        self._starts = 0
        self._repairs: list[repair.Repair] = []
        self.moves_per_second = 100_000.0  # of one chain: a guess, until it is measured

    @classmethod
    def of(cls, search: Search) -> "Chains":
        return search.shared(CHAINS) or search.share(CHAINS, cls(search))

    def cycle(self, cooling: Cooling, threads: int) -> int:
        """Returns the moves of one thread."""
        plan = self._search.starting_plan
        if plan and _can_be_driven(self._search, plan):
            return self._improve(plan, cooling, threads)
        return self._repair(cooling.seconds, threads)

    def _improve(self, start: Plan, cooling: Cooling, threads: int) -> int:
        search, problem = self._search, self._search.problem
        levels = lifts_shortest(problem) and problem.fairness is not None and not problem.features
        levelling_seconds = schedule.LEVELLING_OF_CYCLE * cooling.seconds * levels
        cooling = cooling._replace(seconds=min(cooling.seconds - levelling_seconds, self._seconds_before_polishing()))
        expected = max(min(cooling.moves, cooling.seconds * self.moves_per_second), 1)
        batch = int(max(min(problem.customers, expected / BATCHES), SMALLEST_BATCH))
        chains = [self._new_chain(start, batch) for _ in range(threads)]
        started = search.clock.elapsed
        moves = cool(search, chains, _fitted(cooling, expected / problem.customers))
        self.moves_per_second = max(moves, 1) / max(search.clock.elapsed - started, 1e-3)
        routes = min(chains, key=lambda chain: chain.score).best_routes()
        if routes and (levels or self._may_win(routes)):
            plan = self._polished(routes)
            search.offer(plan.routes)
            if levels:
                Levelling(search, plan).run(levelling_seconds, moves // MOVES_PER_LEVELLING_STEP)
        return moves

    @property
    def _polishing_seconds(self) -> float:
        return self._search.shared(POLISHING_SECONDS) or 0.0

    def _seconds_before_polishing(self) -> float:
        """A plan whose polishing is cut short does not count, and its whole cycle is lost."""
        remaining = self._search.clock.remaining
        return remaining - min(POLISHING_MARGIN * self._polishing_seconds, remaining / 2)

    def _polished(self, routes: list[list[int]]) -> Plan:
        clock, started = self._search.clock, self._search.clock.elapsed
        plan = polished_plan(self._search, routes)
        self._search.share(POLISHING_SECONDS, max(self._polishing_seconds, clock.elapsed - started))
        return plan

    def _may_win(self, routes: list[list[int]]) -> bool:
        """Whether polishing the routes could make them better than the incumbent."""
        problem, rival = self._search.problem, self._search.incumbent
        plan = problem.plan(routes, [None] * len(routes))
        to_beat = problem.value(rival.workloads, rival.distance) if rival else math.inf
        return problem.value(plan.workloads, plan.distance) <= to_beat + POLISHING_GAIN * math.fabs(to_beat)

    def _new_chain(self, plan: Plan, batch: int) -> Chain:
        """The pressures take turns, and so do the best plan and a new split of it as the start."""
        problem, number = self._search.problem, self._starts
        pressures = pressures_for(problem)
        splits = problem.fairness is not None and not problem.features and not problem.rules
        split = split_evenly(problem, plan, turn=number * math.tau % 1) if splits else None
        if split and split.distance <= SPLIT_OVERDRAFT * problem.max_distance:
            is_its_turn = number // len(pressures) % 2 == 0
            plan = split if is_its_turn or max(split.workloads) < max(plan.workloads) else plan
        linked = self._new_linked()
        linked.move_to(plan.routes)
        return Chain(problem, linked, pressures[number % len(pressures)], batch)

    def _repair(self, seconds: float, threads: int) -> int:
        search, problem = self._search, self._search.problem
        self._repairs += [repair.Repair(problem, self._new_linked()) for _ in range(len(self._repairs), threads)]
        repairs = self._repairs[:threads]
        for each in repairs:
            each.rivals = repairs
        moves = cool(search, repairs, Cooling(REPAIR_MOVES * problem.customers, seconds, repair.HOT, repair.COLD))
        for each in [each for each in repairs if each.is_done]:
            self._repairs.remove(each)
            search.offer(each.routes(search.clock))
        return moves

    def _new_linked(self) -> Linked:
        self._starts += 1
        seed = [self._search.seed, self._starts, self._search.problem.max_distance]
        return Linked(self._search.problem, nearest_customers(self._search), seed)


def _fitted(cooling: Cooling, moves_per_customer: float) -> Cooling:
    cold = cooling.cold * min(math.sqrt(max(FULL_COLD_MOVES / moves_per_customer, 1)), MOST_WARMING)
    hot = cooling.hot * math.sqrt(min(moves_per_customer / FULL_HEAT_MOVES, 1))
    return cooling._replace(hot=max(hot, cold), cold=cold)
