"""One call that checks a configuration against brute force."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.api.request import Request
from fairvrp_kit.api.run import watch
from fairvrp_kit.kit import Outline
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.model.instance import Instance
from fairvrp_kit.problem.result import Result
from fairvrp_kit.testing.auditor import Auditor, CheckFailed
from fairvrp_kit.testing.brute_force import MAX_CUSTOMERS, MAX_CUSTOMERS_IN_ROUNDS, AllPlans
from fairvrp_kit.testing.cases import BUDGETS, random_instance

SECONDS_PER_CASE = 2
# On small cases, heuristics and reductions leave the other components nothing to do. So some cases go without.
LEFT_OUT = ((), ("start", "heuristics"), ("start", "heuristics", "reductions"))


@dataclass(frozen=True)
class Report:
    """What a check that passed has covered."""

    cases: int
    proved: int
    """How many cases ended in a proof."""
    yields: dict[str, int]
    """For each component, such as "separators.capacity", the cuts, routes, plans or nodes that it gave. At 0, it
    has not been put to the test."""


def check(instances: int | Sequence[Instance] = 60, *, seed: int = 0, **keys: Any) -> Report:
    """Solve small cases, and hold every cut, bound, child and answer against the list of all their plans.

    Args:
        instances: How many random cases of 8 to 11 customers, or your own instances of at most 11.
            Real rounds may have 9.
        seed: Chooses the random cases.
        **keys: As for `fairvrp_kit.solve`: `algorithm`, `overrides`, `config_dir`, `objective`, `rules` and so on.
            The budget varies from case to case, unless it is given.

    Raises:
        CheckFailed: It names the component, the plan that was lost, and the case. Its attribute `instance` is the case.
    """
    cases = [random_instance(seed, n) for n in range(instances)] if isinstance(instances, int) else list(instances)
    proved, yields = 0, Counter[str]()
    for number, instance in enumerate(cases):
        settings = {"budget": BUDGETS[number % len(BUDGETS)], "time_limit": SECONDS_PER_CASE, "threads": 1, **keys}
        request = request_from_keys("solve", instance, **settings)
        try:
            result = _checked_result(_without(request, LEFT_OUT[number % len(LEFT_OUT)]))
        except CheckFailed as failure:
            failure.args = (f"{failure} The case is number {number}, with budget={request.config['budget']}.",)
            failure.instance = instance
            raise
        proved += result.status in ("optimal", "infeasible")
        for search in result.stats["searches"]:
            yields.update({f"{part['slot']}.{part['name']}": part["yield"] for part in search["components"]})
    return Report(len(cases), proved, {name: count for name, count in yields.items() if not name.startswith("backend")})


def _without(request: Request, slots: Sequence[str]) -> Request:
    def stripped(search: dict[str, Any] | None) -> dict[str, Any] | None:
        return search | dict.fromkeys(slots) if search and search.get("formulation") else search

    config = request.config | {"min_distance": stripped(request.config["min_distance"])}
    if slots and (window := (config.get("formulation") or {}).get("window")):
        config["formulation"] = {"window": window | {"hopeless_gap": 1}}  # else most boxes are split before any cut
    return replace(request, config=stripped(config) or config)


def _checked_result(request: Request) -> Result:
    if request.problem.customers > (most := MAX_CUSTOMERS_IN_ROUNDS if request.problem.rounds else MAX_CUSTOMERS):
        raise InputError(f"Brute force takes at most {most} customers. Give smaller instances.")
    if request.fleet.is_limit:
        raise InputError("Brute force needs to know which vehicles drive. Give vehicles, or a fleet.")
    if request.problem.detours != "never":
        raise InputError("Brute force knows only shortest tours. Check an algorithm with detours=never.")
    plans = AllPlans(request.problem)
    _check_measure(request, plans)
    (result,) = watch(request, None, audit=Auditor(plans))
    _check_answer(request, plans, result)
    return result


def _check_measure(request: Request, plans: AllPlans) -> None:
    fairness = request.problem.fairness
    assert fairness is not None
    for workloads in plans.workloads[:: 1 + len(plans.plans) // 500].tolist():
        longest, *others = sorted(workloads, reverse=True)
        count, shortest, total = len(workloads), min(workloads), sum(workloads)
        value, bound = fairness.value(workloads), fairness.bound(Outline(count, longest - shortest, longest))
        bounds = [fairness.bound(Outline(count, 0, longest, next_longest=tuple(others)))]
        for slack, totals in product((0, (longest - shortest) // 4), ((total, total), (total // 2, 2 * total))):
            bounds.append(fairness.least(count, shortest + slack, longest - slack, totals))
        if max(bound, *bounds) > value or (fairness.exact_bound and bound != value):
            shown = sorted(map(request.units.workload, workloads))
            raise CheckFailed(
                f"objective.{fairness.name} has the value {fairness.in_users_units(value):g} for the workloads "
                f"{shown}, which its bound{' or exact_bound' * fairness.exact_bound} contradicts."
            )


def _check_answer(request: Request, plans: AllPlans, result: Result) -> None:
    units, fairness = request.units, request.problem.fairness
    assert fairness is not None
    if result.min_distance_proved and result.min_travel != (least := units.travelled(int(plans.distances.min()))):
        raise CheckFailed(f"The minimum distance is {least}, but the run proved {result.min_travel}.")
    budget = None if result.budget is None else round(result.budget * units.per_travel)
    optimum = plans.values(request.problem.changed(budget=budget)).min(initial=math.inf)
    optimum = optimum if optimum == math.inf else fairness.in_users_units(optimum)
    bound = math.inf if result.status == "infeasible" else result.lower_bound
    if bound is not None and bound > optimum:
        raise CheckFailed(f"The optimum is {optimum}, but the run ended as {result.status} with the bound {bound}.")
    if result.objective is not None and result.objective < optimum:
        raise CheckFailed(f"The optimum is {optimum}, but the run gave a plan of {result.objective}.")
