"""The trade-off between total distance and fairness."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from fairvrp_kit import schedule
from fairvrp_kit.engine import phases
from fairvrp_kit.engine.enough import fair_enough
from fairvrp_kit.engine.run import Run
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.shortest_run import Standing
from fairvrp_kit.kit import Number, Plan


class Gap(NamedTuple):
    """Budgets that are not yet explored. `quiet` means that the last look beside them found nothing new."""

    low: int
    high: int
    quiet: bool


class Attempt(NamedTuple):
    """A search for one budget that ended without a proof."""

    budget: int
    plan: Plan
    lower_bound: Number
    allowed: float  # seconds
    lacked_time: bool


class FrontierRun(Run):
    """Solves for one budget after another, always in the widest gap, so that a run cut short is evenly spread.

    A plan of distance d that is optimal for the budget b is optimal for every budget from d to b. Time that is left
    goes back to the budgets without a proof, where a better plan may open a new gap.
    """

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._spares_driving = False  # each point is the fairest for its budget
        self._enough: Number | None = None
        self._points: list[Standing] = []
        self._gaps: list[Gap] = []
        self._unproved: dict[int, Attempt] = {}  # by budget

    def execute(self) -> None:
        self._minimise_distance()
        self._prove_minimum_last()  # the frontier begins at it
        shortest, clock = self._shortest_plan, self.workspace.clock
        if shortest is None:
            return
        budget, self._enough = self._budget.limit(shortest.distance), fair_enough(self._problem, shortest)
        top = min(self._problem.max_distance, self._problem.max_distance if budget is None else budget)
        if top < shortest.distance:
            self._balance(budget, [])
            return
        self._gaps.append(Gap(shortest.distance, top, quiet=True))
        while clock.remaining:
            if self._gaps:
                self._explore_widest_gap(shortest)
            elif attempts := self._worth_repeating():
                self._repeat_briefest(attempts, shortest)
            else:
                break
        if self._gaps or self._unproved:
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

    def _explore_widest_gap(self, shortest: Plan) -> None:
        gap = max(self._gaps, key=lambda gap: gap.high - gap.low)
        self._gaps.remove(gap)
        # The two ends come first.
        middle = gap.high if gap.quiet else gap.low if len(self._points) == 1 else (gap.low + gap.high) // 2
        to_come = max(schedule.FIRST_FRONTIER_POINTS - len(self._points), schedule.LAST_FRONTIER_POINTS)
        plan = self._add_point(middle, self.workspace.clock.remaining / to_come, shortest)
        quiet = gap.low < middle and plan.distance < gap.low
        self._add_gaps(Gap(gap.low, plan.distance - 1, quiet=False), Gap(middle + 1, gap.high, quiet))

    def _worth_repeating(self) -> list[Attempt]:
        remaining = self.workspace.clock.remaining
        return [each for each in self._unproved.values() if each.lacked_time or remaining > 2 * each.allowed]

    def _repeat_briefest(self, attempts: Sequence[Attempt], shortest: Plan) -> None:
        attempt = min(attempts, key=lambda each: each.allowed)
        # A search starts afresh, so a proof needs more time than it had.
        seconds = max(self.workspace.clock.remaining / len(attempts), 2 * attempt.allowed)
        plan = self._add_point(attempt.budget, seconds, shortest)
        self._add_gaps(Gap(attempt.plan.distance, plan.distance - 1, quiet=False))

    def _add_gaps(self, *gaps: Gap) -> None:
        self._gaps += [gap for gap in gaps if gap.low <= gap.high]

    def _add_point(self, budget: int, seconds: float, shortest: Plan) -> Plan:
        clock = self.workspace.clock
        started = clock.elapsed
        with clock.within(seconds):
            search = self._balance(budget, [shortest, *(point.plan for point in self._points if point.plan)])
        found = self._standing_of(search, shortest)
        plan = (self._fair_enough or search).incumbent or shortest
        earlier = self._unproved.pop(budget, None)
        bound = max(search.lower_bound, earlier.lower_bound) if earlier else search.lower_bound
        proved = self._shortest.proved
        self._points.append(Standing(plan, bound, budget, shortest, proved, found.least_fair_travel, self._enough))
        is_open = (
            bound < self._value(plan) if found.least_fair_travel is None else found.least_fair_travel < plan.distance
        )
        if is_open:
            lacked_time = clock.elapsed - started > schedule.BUSY_POINT_OF_ALLOWED * seconds
            self._unproved[budget] = Attempt(budget, plan, bound, seconds, lacked_time)
        return plan

    def _balance(self, budget: int | None, known: Sequence[Plan]) -> SearchState:
        fair = self._fair_search(budget, known)
        self._shown, self._fair_enough = (fair, self._shortest_plan), None
        with self._leaving_time_for_ties():
            phases.complete(fair)
        self._shorten_as_fair(fair)
        return fair

    def _value(self, plan: Plan) -> Number:
        """All plans that are fair enough count as equally fair."""
        value = self._problem.value(plan.workloads, plan.distance)
        return value if self._enough is None else max(value, self._enough)
