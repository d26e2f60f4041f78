"""One run: the minimum distance, then the fairest plan within the budget, then the shortest that is as fair."""

from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from typing import Any

from fairvrp_kit import schedule
from fairvrp_kit.engine import phases
from fairvrp_kit.engine.enough import fair_enough, nearly_as_fair
from fairvrp_kit.engine.even_budget import even_plan, is_very_uneven
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.shortest_run import ShortestRun, Standing
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.errors import InputError
from fairvrp_kit.kit import Number, Plan, Problem
from fairvrp_kit.problem.scaling.budget import Budget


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
        if (problem.enough, problem.enough_share) != (None, None) and problem.detours != "never":
            raise InputError(f"detours={problem.detours} cannot honour enough. Use auto, window or heuristic.")
        self._spares_driving = problem.enough_share is not None  # where no plan is fair enough
        self._has_preview = bool(parts.preview)
        self._breaks_ties = bool(config.get("tie_break")) and problem.detours == "never"
        self._fair: SearchState | None = None
        self._shown: tuple[SearchState, Plan | None] | None = None  # with the plan that its budget rests on
        self._fair_enough: SearchState | None = None  # for the shortest such plan

    def execute(self) -> None:
        if self._minimise_distance() is None:
            return
        fair = self._answer()
        self._prove_minimum_last()
        shortest = self._shortest_plan
        assert shortest is not None
        if fair_enough(self._problem, shortest) == fair.problem.enough:
            self._shown = fair, shortest
        else:  # a share is one of the shortest plan's mean workload
            self._suggested += [each.plan.routes for each in self.standings() if each.plan]
            self._fair_enough = None
            fair = self._answer()
        for search in filter(None, (fair, self._fair_enough)):
            if search.patience.why_ended and not search.proved:
                self.workspace.note("ended_early", search.patience.why_ended, "told")
                break

    def _answer(self) -> SearchState:
        """Returns the search for fairness."""
        with self._leaving_time_for_ties(), phases.leaving_time_for_tours(self._shortest):
            fair = self._follow_shortest()
            phases.start(fair)
            phases.restart_until_fair_enough(fair)
            phases.prove(fair)
            while phases.take_turn(fair) and not fair.is_over:
                self._shorten()
                fair = self._follow_shortest()
        fair.release()
        if fair.is_over and not fair.proved and not fair.patience.why_ended:
            key = "node_limit" if fair.is_out_of_nodes else "gap_limit"
            self.workspace.note(key, f"The search for fairness stopped at {key}={self._config[key]}.")
        if not fair.is_fair_enough:
            phases.prove_tours(fair)
            self._weigh_budget(fair)
        self._shorten_as_fair(fair)
        return fair

    def standings(self) -> list[Standing]:
        if self._shown is None:
            return super().standings()
        return [self._standing_of(*self._shown)]

    def _standing_of(self, fair: SearchState, shortest: Plan | None) -> Standing:
        # Each bound is read before its plan: one found in between then leaves the pair true.
        bound, enough = fair.lower_bound, self._fair_enough
        least_travel = enough.lower_bound if enough else self._shortest.lower_bound
        plan = enough.incumbent if enough else fair.incumbent
        standing = self._standing(plan, bound, shortest)._replace(enough=fair.problem.enough)
        is_fair_enough = plan and fair.problem.is_fair_enough(fair.problem.value(plan.workloads, plan.distance))
        # What is nearly as fair is known only once the fairest is.
        if is_fair_enough or (enough and fair.proved):
            return standing._replace(least_fair_travel=least_travel)
        return standing

    def _pause_for_preview(self) -> None:
        if self._has_preview and self._shortest.incumbent:
            self._follow_shortest()

    def _follow_shortest(self) -> SearchState:
        """The search for fairness, brought up to date with the shortest plan and its bound."""
        earlier = fair = self._fair
        known = earlier.known.past_incumbents if earlier else ()
        if known:
            self._shortest.offer(min(known, key=lambda plan: plan.distance).routes)
        shortest = self._shortest_plan
        assert shortest is not None
        budget = self._budget.limit(shortest.distance)
        question = budget, fair_enough(self._problem, shortest), self._shortest.lower_bound
        if fair is None or (fair.problem.budget, fair.problem.enough, fair.problem.least_distance) != question:
            fair = self._fair = self._fair_search(budget, known)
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
        shortest = self._shortest_plan
        assert shortest is not None
        enough = fair_enough(self._problem, shortest)
        problem = self._problem.changed(budget=budget, enough=enough, least_distance=int(self._shortest.lower_bound))
        fitting = [plan for plan in known if plan.distance <= problem.max_distance]
        search = self._new_search("fairness", problem)
        for routes in self._suggested:
            search.offer(routes)
        for plan in sorted(fitting, key=lambda plan: problem.value(plan.workloads, plan.distance))[:1]:
            search.adopt(plan)
        search.start_from(self._shortest)
        return search

    def _leaving_time_for_ties(self) -> AbstractContextManager[None]:
        clock = self.workspace.clock
        kept = schedule.SHORTENING_OF_REST if self._spares_driving else schedule.TIE_BREAK_OF_REST * self._breaks_ties
        return clock.within((1 - kept) * clock.remaining)

    def _weigh_budget(self, fair: SearchState) -> None:
        if self.advises and fair.incumbent and is_very_uneven(fair.problem, fair.incumbent):
            self.even_plan = even_plan(fair, self._config)
            if self.even_plan:
                fair.adopt(self.even_plan)  # in case it is within the budget after all

    def _shorten_as_fair(self, fair: SearchState) -> None:
        """Look for the shortest plan that is fair enough, or else that is as fair as the incumbent."""
        plan, problem, shortest = fair.incumbent, fair.problem, self._shortest_plan
        self._fair_enough = None
        if plan and problem.enough is not None and fair.is_fair_enough:
            self._fair_enough = self._as_fair("enough", fair, problem.enough)
            phases.complete(self._fair_enough)
        elif plan and shortest and self._spares_driving:
            self._fair_enough = self._as_fair("enough", fair, nearly_as_fair(problem, shortest, plan))
            phases.complete(self._fair_enough)
        elif plan and self._breaks_ties:
            tie = self._as_fair("tie_break", fair, problem.value(plan.workloads, plan.distance))
            phases.complete(tie)
            shorter = tie.incumbent or plan
            if None in plan.tsp_optimal or None not in shorter.tsp_optimal:  # proved tours are worth more
                fair.adopt(shorter)

    def _as_fair(self, name: str, fair: SearchState, value: Number) -> SearchState:
        problem = fair.problem.changed(fairness=None, enough=None, fairness_limit=(fair.problem.fairness, value))
        search = self._new_search(name, problem)
        for routes in self._suggested:
            search.offer(routes)
        for plan in filter(None, (fair.incumbent, self._shortest_plan)):
            search.adopt(plan)
        search.start_from(self._shortest)
        return search
