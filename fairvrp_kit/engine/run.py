"""One run: the minimum distance first, then the fairest plan within the budget."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from fairvrp_kit.engine import tree_search
from fairvrp_kit.engine.parts import assemble
from fairvrp_kit.engine.search import Search
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.problem.budget import Budget
from fairvrp_kit.problem.fleet import least_vehicles
from fairvrp_kit.problem.problem import Plan, Problem


class Standing(NamedTuple):
    """What a run knows. `lower_bound` is infinite where it is proved that there is no plan."""

    plan: Plan | None
    lower_bound: float
    budget: int | None
    min_distance: int | None
    min_distance_proved: bool


class Run:
    """`execute` works in one thread, while another may ask for the `standing` at any moment."""

    def __init__(
        self, problem: Problem, budget: Budget, decimals: int, config: Mapping[str, Any], workspace: Workspace
    ) -> None:
        self.workspace = workspace
        self._problem, self._budget, self._decimals = problem, budget, decimals
        shortest = replace(problem, objective="distance", detours="never")
        self._shortest_parts = assemble(config.get("min_distance") or {}, config["backend"], shortest)
        self._fair_parts = assemble(config, config["backend"], problem)
        self._shortest = Search(shortest, workspace, self._shortest_parts.backend)
        self._fair: Search | None = None

    def execute(self) -> None:
        shortest, problem = self._shortest, self._problem
        if not least_vehicles(problem.demands, problem.capacity) <= problem.vehicles <= problem.customers:
            shortest.open_bound = math.inf
            return
        tree_search.run(shortest, self._shortest_parts)
        if shortest.incumbent is None:
            return
        budget = self._budget.ticks(shortest.incumbent.distance, self._decimals)
        problem = replace(problem, budget=budget, least_distance=int(shortest.lower_bound))
        fair = Search(problem, self.workspace, self._fair_parts.backend)
        fair.offer(shortest.incumbent.routes)
        if shortest.root_relaxation and self._fair_parts.supports == self._shortest_parts.supports:
            fair.start_from(shortest.root_relaxation)
        self._fair = fair
        tree_search.run(fair, self._fair_parts)

    def standing(self) -> Standing:
        # Each bound is read before its plan: a plan found in between then leaves the pair true.
        fair, first = self._fair, self._shortest
        least_distance, shortest = first.lower_bound, first.incumbent
        if fair is None:
            bound, plan = math.inf if least_distance == math.inf else 0, shortest
        else:
            bound, plan = fair.lower_bound, fair.incumbent
        # The fair search can come across a plan that is shorter than an unproved minimum.
        min_distance = min((found.distance for found in (shortest, plan) if found), default=None)
        budget = self._budget.ticks(min_distance, self._decimals)
        if plan and budget is not None and plan.distance > budget:
            plan = None
        return Standing(plan, bound, budget, min_distance, min_distance == least_distance)
