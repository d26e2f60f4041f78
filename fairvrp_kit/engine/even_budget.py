"""What budget would even out a plan that is still very uneven? A brief search without a budget gives an estimate."""

from collections.abc import Mapping
from typing import Any

from fairvrp_kit import schedule
from fairvrp_kit.engine import phases
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.kit import Plan, Problem

VERY_UNEVEN = 0.25  # a range, as a share of the mean workload
EVEN = 0.25  # a value of the measure, as a share of the uneven plan's


def is_very_uneven(problem: Problem, plan: Plan) -> bool:
    """Where a budget could be the cause."""
    could_gain = problem.budget is not None and problem.minds_range
    return could_gain and plan.range > VERY_UNEVEN * sum(plan.workloads) / problem.vehicles


def even_plan(fair: SearchState, config: Mapping[str, Any]) -> Plan | None:
    """A short plan that is far fairer than the incumbent, if the heuristics of `finish` find one."""
    problem, plan, clock = fair.problem, fair.incumbent, fair.workspace.clock
    assert plan is not None
    assert problem.fairness is not None
    mean = sum(plan.workloads) // problem.vehicles
    wanted = problem.fairness.value(mean + int(EVEN * (workload - mean)) for workload in plan.workloads)
    unbounded = problem.changed(fairness=None, enough=None, budget=None, fairness_limit=(problem.fairness, wanted))
    search = SearchState("even", unbounded, {key: config.get(key) for key in ("backend", "finish")}, fair.workspace)
    del fair.workspace.records["even"]  # it is advice, and no part of the answer
    search.adopt(plan)
    seconds = max(schedule.EVEN_BUDGET_SECONDS, schedule.EVEN_BUDGET_OF_ELAPSED * clock.elapsed)
    with clock.within(min(seconds, schedule.EVEN_BUDGET_OF_REST * clock.remaining)):
        while phases.take_turn(search):
            pass
    search.release()
    return search.incumbent
