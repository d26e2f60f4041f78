"""The first step of every run: the minimum distance, on which a percentage budget rests."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from fairvrp_kit import schedule
from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.engine import phases
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.kit import Number, Plan, Problem
from fairvrp_kit.model.packing import least_vehicles
from fairvrp_kit.problem.obstacles import obstacles
from fairvrp_kit.problem.scaling.budget import Budget


class Standing(NamedTuple):
    """What is known for one budget. `lower_bound` is infinite where it is proved that there is no plan."""

    plan: Plan | None
    lower_bound: Number
    budget: int | None
    shortest: Plan | None
    min_distance_proved: bool
    least_fair_travel: Number | None = None  # if the plan is fair enough: no such plan is shorter
    enough: Number | None = None  # the value that is fair enough


class ShortestRun:
    """`execute` works in one thread, while another may ask for the `standings` at any moment."""

    def __init__(self, problem: Problem, budget: Budget, config: Mapping[str, Any], workspace: Workspace) -> None:
        self.workspace = workspace
        self.advises = False  # whether to spend time on advice for a planner
        self.even_plan: Plan | None = None  # found without a budget, where the plan is very uneven
        self._problem, self._budget, self._config = problem, budget, config
        self._suggested: list[Sequence[Sequence[int]]] = []
        self._proves_minimum_last = False
        self._shortest = self._new_search("min_distance", problem.for_least_travel())
        fits = least_vehicles(problem.demands, problem.capacity) <= problem.vehicles <= problem.fleet.jobs
        is_impossible = not fits or (problem.features and any(obstacles(problem.fleet)))
        needs_tree = config.get("certify") and problem.vehicles <= problem.customers  # for a reason that can be checked
        if is_impossible and not needs_tree:
            self._shortest.raise_bound(math.inf)

    def suggest(self, routes: Sequence[Sequence[int]]) -> None:
        """A plan that is known already, for every search to start from."""
        self._suggested.append(routes)
        self._shortest.offer(routes)

    def execute(self) -> None:
        self._minimise_distance()
        self._prove_minimum_last()

    def standings(self) -> list[Standing]:
        no_plan = self._shortest.lower_bound == math.inf
        shortest = self._shortest_plan
        return [
            self._standing(
                shortest, math.inf if no_plan else self._problem.bound(UNLIMITED, 0, (0, UNLIMITED)), shortest
            )
        ]

    def _standing(self, plan: Plan | None, bound: Number, shortest: Plan | None) -> Standing:
        if shortest and plan and plan.distance < shortest.distance:
            shortest = plan  # the minimum was not proved, and the fair search came across a shorter plan
        budget = self._budget.limit(shortest.distance if shortest else None)
        if plan and budget is not None and plan.distance > budget:
            plan = None
        proved = shortest is not None and shortest.distance == self._shortest.lower_bound
        return Standing(plan, bound, budget, shortest, proved)

    def _minimise_distance(self) -> Plan | None:
        search, clock = self._shortest, self.workspace.clock
        phases.preview(search)
        self._pause_for_preview()
        # Where neither the budget nor a proof rests on it, the shortest plan is only there for comparison.
        spare = search.incumbent and not self._matters() and not phases.can_prove(search)
        with clock.within(schedule.OPTIONAL_MINIMUM_OF_LIMIT * clock.time_limit if spare else math.inf):
            phases.start(search)
        self._pause_for_preview()
        # A proof that needs the bound tree is slow, so it comes last if nothing rests on it.
        self._proves_minimum_last = bool(search.incumbent and not self._matters() and search.parts.bound)
        if self._proves_minimum_last:
            with clock.within(schedule.OPTIONAL_MINIMUM_OF_LIMIT * clock.time_limit):
                phases.bound_by_root(search)
        else:
            phases.prove(search)
        search.release()
        while search.incumbent is None and phases.take_turn(search):
            pass
        self._shorten()
        return self._shortest_plan

    def _prove_minimum_last(self) -> None:
        clock = self.workspace.clock
        if self._proves_minimum_last and clock.remaining:
            self._proves_minimum_last = False
            with clock.within(schedule.OPTIONAL_MINIMUM_OF_LIMIT * clock.time_limit):
                phases.prove(self._shortest)
            self._shortest.release()

    @property
    def _shortest_plan(self) -> Plan | None:
        """With the workloads that its routes have on the fleet, of which the search for it may know nothing."""
        plan = self._shortest.incumbent
        has_same_fleet = self._shortest.problem.fleet is self._problem.fleet
        return plan if plan is None or has_same_fleet else self._problem.dealt(plan)

    def _pause_for_preview(self) -> None:
        """There may be a new shortest plan, and a long wait for the next."""

    def _matters(self) -> bool:
        """Whether the budget depends on the shortest plan, or that plan is over the budget."""
        plan, limit = self._shortest.incumbent, self._budget.limit(None)
        return self._budget.share is not None or (plan is not None and limit is not None and plan.distance > limit)

    def _shorten(self) -> None:
        """Give an unproved shortest plan one more turn."""
        clock = self.workspace.clock
        if self._matters() and clock.remaining > schedule.LAST_MINIMUM_TURN_OF_LIMIT * clock.time_limit:
            with clock.within(schedule.MINIMUM_TURN_OF_REST * clock.remaining):
                phases.take_turn(self._shortest)

    def _new_search(self, name: str, problem: Problem) -> SearchState:
        """With fresh components: those under the key of that name, or else those at the config's top level."""
        own = self._config if name in ("fairness", "enough") else self._config.get(name) or {}
        if name == "enough" and own.get("formulation"):
            own = {**own, "formulation": {"min_distance": {}}}
        if name == "enough":
            own = {**own, "node_limit": None, "gap_limit": None}
        # All searches have the same backend and the same bound, whose keys each may change.
        bound = self._config.get("bound") and {**self._config["bound"], **(own.get("bound") or {})}
        return SearchState(name, problem, {**own, "backend": self._config["backend"], "bound": bound}, self.workspace)


class NoRun(ShortestRun):
    """For want of a selection, there is no problem to solve. Nothing that holds for this one says more."""

    def execute(self) -> None:
        pass

    def standings(self) -> list[Standing]:
        return [Standing(None, -math.inf, self._budget.limit(None), None, False)]
