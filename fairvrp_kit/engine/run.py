"""One run: the minimum distance, then the fairest plan within the budget, then the shortest equally fair one."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from fairvrp_kit.engine import tree_search
from fairvrp_kit.engine.parts import Parts, assemble
from fairvrp_kit.engine.search import Search
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.problem.budget import Budget
from fairvrp_kit.problem.fleet import least_vehicles
from fairvrp_kit.problem.problem import Plan, Problem

TIE_BREAK_SHARE = 0.05  # of the time left, kept for the tie-break if no proof comes


class Standing(NamedTuple):
    """What is known for one budget. `lower_bound` is infinite where it is proved that there is no plan."""

    plan: Plan | None
    lower_bound: float
    budget: int | None
    shortest: Plan | None
    min_distance_proved: bool


class Run:
    """`execute` works in one thread, while another may ask for the `standings` at any moment."""

    def __init__(self, problem: Problem, budget: Budget, config: Mapping[str, Any], workspace: Workspace) -> None:
        self.workspace = workspace
        self._problem, self._budget, self._config = problem, budget, config
        shortest = replace(problem, objective="distance", detours="never")
        self._shortest_parts = self._assemble("min_distance", shortest)
        self._shortest = Search(shortest, workspace, self._shortest_parts.backend)
        self._fair: Search | None = None
        # A configuration that does not fit is refused before any work is done.
        self._assemble("tie_break", shortest)
        self._assemble(None, problem)

    def execute(self) -> None:
        if shortest := self._minimise_distance():
            self._balance(self._budget.ticks(shortest.distance), [shortest])

    def standings(self) -> list[Standing]:
        # Each bound is read before its plan: a plan found in between then leaves the pair true.
        fair, first = self._fair, self._shortest
        least_distance, shortest = first.lower_bound, first.incumbent
        if fair is None:
            bound, plan = math.inf if least_distance == math.inf else 0, shortest
        else:
            bound, plan = fair.lower_bound, fair.incumbent
        if shortest and plan and plan.distance < shortest.distance:
            shortest = plan  # the minimum was not proved, and the fair search came across a shorter plan
        budget = self._budget.ticks(shortest.distance if shortest else None)
        if plan and budget is not None and plan.distance > budget:
            plan = None
        proved = shortest is not None and shortest.distance == least_distance
        return [Standing(plan, bound, budget, shortest, proved)]

    def _minimise_distance(self) -> Plan | None:
        problem = self._problem
        if least_vehicles(problem.demands, problem.capacity) <= problem.vehicles <= problem.customers:
            tree_search.run(self._shortest, self._shortest_parts)
        else:
            self._shortest.open_bound = math.inf
        return self._shortest.incumbent

    def _balance(self, budget: int | None, known: Sequence[Plan]) -> Search:
        clock = self.workspace.clock
        problem = replace(self._problem, budget=budget, least_distance=int(self._shortest.lower_bound))
        fair, parts = self._start(None, problem, known)
        self._fair = fair
        breaks_ties = bool(self._config.get("tie_break")) and problem.detours == "never"
        with clock.within((1 - TIE_BREAK_SHARE * breaks_ties) * clock.remaining):
            tree_search.run(fair, parts)
        if breaks_ties and (plan := fair.incumbent):
            caps = {"max_range" if problem.objective == "range" else "max_workload": problem.value(plan)}
            tie, parts = self._start("tie_break", replace(problem, objective="distance", **caps), [plan])  # type: ignore[arg-type]
            tree_search.run(tie, parts)
            fair.offer((tie.incumbent or plan).routes)
        return fair

    def _start(self, key: str | None, problem: Problem, known: Sequence[Plan]) -> tuple[Search, Parts]:
        parts = self._assemble(key, problem)
        search = Search(problem, self.workspace, parts.backend)
        for plan in known:
            search.offer(plan.routes)
        if self._shortest.root_relaxation and parts.supports == self._shortest_parts.supports:
            search.start_from(self._shortest.root_relaxation)
        return search, parts

    def _assemble(self, key: str | None, problem: Problem) -> Parts:
        """Fresh components, from under a key of the config or from its top level."""
        return assemble((self._config.get(key) or {}) if key else self._config, self._config["backend"], problem)
