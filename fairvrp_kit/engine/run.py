"""One run: the minimum distance, then the fairest plan within the budget, then the shortest equally fair one."""

from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from typing import Any

from fairvrp_kit.engine import phases
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.shortest_run import ShortestRun, Standing
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.kit import Plan, Problem
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.scaling.budget import Budget

TIE_BREAK_SHARE = 0.05  # of the time left, kept for the tie-break if no proof comes


class Run(ShortestRun):
    """The search for fairness follows the shortest plan: each new budget begins it again, from the plans that fit."""

    def __init__(self, problem: Problem, budget: Budget, config: Mapping[str, Any], workspace: Workspace) -> None:
        super().__init__(problem, budget, config, workspace)
        # A configuration that does not fit is refused before any work is done.
        parts = self._new_search("fairness", problem).parts
        self._new_search("tie_break", problem.changed(fairness=None, detours="never"))
        if not any(config.get(slot) for slot in ("preview", "start", "formulation", "finish")):
            raise InputError(
                f"The algorithm {config.get('algorithm')} cannot search for fairness: it has no formulation, and no "
                "heuristic under preview, start or finish. Add one, or use another algorithm."
            )
        self._has_preview = bool(parts.preview)
        self._breaks_ties = bool(config.get("tie_break")) and problem.detours == "never"
        self._fair: SearchState | None = None
        self._shown: tuple[SearchState, Plan | None] | None = None  # with the plan that its budget rests on

    def execute(self) -> None:
        if self._minimise_distance() is None:
            return
        with self._leaving_time_for_ties(), phases.leaving_time_for_tours(self._shortest):
            fair = self._follow_shortest()
            phases.start(fair)
            phases.prove(fair)
            while phases.take_turn(fair) and not fair.proved:
                self._shorten()
                fair = self._follow_shortest()
        fair.release()
        phases.prove_tours(fair)
        self._break_tie(fair)

    def standings(self) -> list[Standing]:
        if self._shown is None:
            return super().standings()
        fair, shortest = self._shown
        bound = fair.lower_bound  # read before the plan: one found in between then leaves the pair true
        return [self._standing(fair.incumbent, bound, shortest)]

    def _pause_for_preview(self) -> None:
        if self._has_preview and self._shortest.incumbent:
            self._follow_shortest()

    def _follow_shortest(self) -> SearchState:
        """The search for fairness, brought up to date with the shortest plan and its bound."""
        earlier = fair = self._fair
        if earlier and earlier.ledger.past_incumbents:
            self._shortest.offer(min(earlier.ledger.past_incumbents, key=lambda plan: plan.distance).routes)
        shortest = self._shortest_plan
        assert shortest is not None
        budget = self._budget.limit(shortest.distance)
        if fair is None or (fair.problem.budget, fair.problem.least_distance) != (budget, self._shortest.lower_bound):
            fair = self._fair = self._fair_search(budget, earlier.ledger.past_incumbents if earlier else ())
        fair.adopt(shortest)
        if earlier and earlier is not fair:
            # Budgets only fall, so what was proved still holds.
            fair.raise_bound(earlier.lower_bound)
            earlier.release()
        # Until the preview has found a fair plan for the new budget, the user keeps the one for the old budget.
        self._shown = self._shown or (fair, shortest)
        shown = earlier.incumbent if earlier else None
        if shown is None or shown.distance > fair.problem.max_distance:
            phases.preview(fair)
        if not self.workspace.clock.interrupted:
            self._shown = fair, shortest
        return fair

    def _fair_search(self, budget: int | None, known: Iterable[Plan]) -> SearchState:
        problem = self._problem.changed(budget=budget, least_distance=int(self._shortest.lower_bound))
        fitting = [plan for plan in known if plan.distance <= problem.max_distance]
        search = self._new_search("fairness", problem)
        for plan in sorted(fitting, key=lambda plan: problem.value(plan.workloads, plan.distance))[:1]:
            search.offer(plan.routes)
        search.start_from(self._shortest)
        return search

    def _leaving_time_for_ties(self) -> AbstractContextManager[None]:
        clock = self.workspace.clock
        return clock.within((1 - TIE_BREAK_SHARE * self._breaks_ties) * clock.remaining)

    def _break_tie(self, fair: SearchState) -> None:
        plan, fairness = fair.incumbent, fair.problem.fairness
        if self._breaks_ties and plan and fairness:
            as_fair = fair.problem.changed(fairness=None, fairness_limit=(fairness, fairness.value(plan.workloads)))
            tie = self._new_search("tie_break", as_fair)
            tie.offer(plan.routes)
            tie.start_from(self._shortest)
            phases.complete(tie)
            fair.offer((tie.incumbent or plan).routes)
