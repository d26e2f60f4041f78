"""One call that checks a configuration against brute force."""

import math
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.api.run import watch
from fairvrp_kit.config.compose import Config
from fairvrp_kit.errors import InputError
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import Result
from fairvrp_kit.planning.request import Request
from fairvrp_kit.testing.auditor import Auditor, CheckFailed
from fairvrp_kit.testing.brute_force import MAX_CUSTOMERS, MAX_CUSTOMERS_IN_ROUNDS, AllPlans
from fairvrp_kit.testing.cases import BUDGETS, random_instance
from fairvrp_kit.testing.measures import contradictions
from fairvrp_kit.testing.variations import outsiders, variations

NODES_PER_CASE = 300
SAMPLED_PLANS = 100
LEAST_YIELD = 3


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
            The budget varies from case to case, and a case ends after 300 nodes, unless you give such a limit.

    Raises:
        CheckFailed: It names the component, the plan that was lost, and the case. Its attribute `instance` is the case.
    """
    cases = [random_instance(seed, n) for n in range(instances)] if isinstance(instances, int) else list(instances)
    proved, yields = 0, Counter[str]()
    limit = {} if "time_limit" in keys else {"node_limit": NODES_PER_CASE}
    for number, instance in enumerate(cases):
        settings = {"budget": BUDGETS[number % len(BUDGETS)], "threads": 1, **limit, **keys}
        request = request_from_keys("solve", instance, **settings)
        try:
            results = list(_checked_results(request, number))
        except CheckFailed as failure:
            failure.args = (f"{failure} The case is number {number}, with budget={request.settings.budget}.",)
            failure.instance = instance
            raise
        proved += results[0].status in ("optimal", "infeasible")
        for search in (search for result in results for search in result.stats["searches"]):
            yields.update({f"{part['slot']}.{part['name']}": part["yield"] for part in search["components"]})
    if cases:
        _warn_of_the_untested(request.config, yields)
    return Report(len(cases), proved, {name: count for name, count in yields.items() if not name.startswith("backend")})


def _all_plans(request: Request) -> AllPlans:
    if request.problem.customers > (most := MAX_CUSTOMERS_IN_ROUNDS if request.problem.rounds else MAX_CUSTOMERS):
        raise InputError(f"Brute force takes at most {most} customers. Give smaller instances.")
    if request.fleet.is_limit:
        raise InputError("Brute force needs to know which vehicles drive. Give vehicles, or a fleet.")
    if request.problem.detours != "never":
        raise InputError("Brute force knows only shortest tours. Check an algorithm with detours=never.")
    return AllPlans(request.problem)


def _checked_results(request: Request, number: int) -> Iterator[Result]:
    plans = _all_plans(request)
    _check_measure(request, plans)
    for config in variations(request.config, number):
        varied = replace(request, settings=replace(request.settings, config=config))
        (result,) = watch(varied, None, audit=Auditor(plans))
        _check_answer(request, plans, result)
        yield result


def _check_measure(request: Request, plans: AllPlans) -> None:
    fairness = request.problem.fairness
    assert fairness is not None
    for workloads in plans.workloads[:: 1 + len(plans.plans) // SAMPLED_PLANS].tolist():
        for declaration in contradictions(fairness, workloads):
            value = fairness.in_users_units(fairness.value(workloads))
            raise CheckFailed(
                f"objective.{fairness.name} has the value {value:g} for the workloads "
                f"{sorted(map(request.units.workload, workloads))}, which its {declaration} contradicts."
            )


def _warn_of_the_untested(config: Config, yields: Mapping[str, int]) -> None:
    names = (f"bound.{slot}.{name}" if key == "bound" else f"{slot}.{name}" for key, slot, name in outsiders(config))
    for name in dict.fromkeys(names):
        if (count := yields.get(name, 0)) < LEAST_YIELD and not name.startswith("backend"):
            text = f"{name} hardly acted, with a yield of {count}, so it is untested. Give more cases, or your own."
            warnings.warn(text, stacklevel=3)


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
