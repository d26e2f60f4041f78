"""The trade-off between total distance and fairness."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from fairvrp_kit.engine import phases
from fairvrp_kit.engine.run import Run
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.shortest_run import Standing
from fairvrp_kit.kit import Number, Plan

FIRST_POINTS = 10  # each budget gets this share of the time, at first
LAST_POINTS = 3


class Gap(NamedTuple):
    """Budgets that are not yet explored. `quiet` means that the last look beside them found nothing new."""

    low: int
    high: int
    quiet: bool


class FrontierRun(Run):
    """Solves for one budget after another, always in the widest gap, so that a run cut short is evenly spread.

    A plan of distance d that is optimal for the budget b is optimal for every budget from d to b.
    """

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._points: list[Standing] = []

    def execute(self) -> None:
        shortest, clock = self._minimise_distance(), self.workspace.clock
        if shortest is None:
            return
        budget = self._budget.limit(shortest.distance)
        top = min(self._problem.max_distance, self._problem.max_distance if budget is None else budget)
        if top < shortest.distance:
            self._balance(budget, [])
            return
        gaps, plans = [Gap(shortest.distance, top, quiet=True)], [shortest]
        while gaps and clock.remaining:
            gap = max(gaps, key=lambda gap: gap.high - gap.low)
            gaps.remove(gap)
            # The two ends come first.
            middle = gap.high if gap.quiet else gap.low if len(self._points) == 1 else (gap.low + gap.high) // 2
            with clock.within(clock.remaining / max(FIRST_POINTS - len(self._points), LAST_POINTS)):
                search = self._balance(middle, plans)
            plan = search.incumbent or shortest
            self._points.append(Standing(plan, search.lower_bound, middle, shortest, self._shortest.proved))
            quiet = gap.low < middle and plan.distance < gap.low
            plans.append(plan)
            parts = Gap(gap.low, plan.distance - 1, quiet=False), Gap(middle + 1, gap.high, quiet)
            gaps += [part for part in parts if part.low <= part.high]
        if gaps or any(point.plan and point.lower_bound < self._value(point.plan) for point in self._points):
            self.workspace.note(
                "frontier_unproved", "The time did not allow a proof of the whole frontier. Points may be missing."
            )

    def standings(self) -> list[Standing]:
        """The points that no other dominates, by rising distance."""
        ranked = [((p.plan.distance, self._value(p.plan), -p.lower_bound), p) for p in list(self._points) if p.plan]
        kept: list[Standing] = []
        fairest: Number = math.inf
        for (_, fairness, _), point in sorted(ranked, key=lambda pair: pair[0]):
            if fairness < fairest:
                kept.append(point)
                fairest = fairness
        return kept or super().standings()

    def _pause_for_preview(self) -> None:
        """No single budget is worth one."""

    def _balance(self, budget: int | None, known: Sequence[Plan]) -> SearchState:
        fair = self._fair_search(budget, known)
        self._shown = fair, self._shortest.incumbent
        with self._leaving_time_for_ties():
            phases.complete(fair)
        self._break_tie(fair)
        return fair

    def _value(self, plan: Plan) -> Number:
        return self._problem.value(plan.workloads, plan.distance)
