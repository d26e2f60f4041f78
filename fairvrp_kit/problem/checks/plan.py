"""A whole plan: its customers, its budget, and what it claims about each route."""

from collections import Counter
from collections.abc import Container, Iterator
from weakref import WeakKeyDictionary

import numpy as np

from fairvrp_kit.model.names import NUMBERS, Names
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.checks.route import CheckedRoute
from fairvrp_kit.problem.checks.tours import best_length
from fairvrp_kit.problem.features import ON_THE_ORDER
from fairvrp_kit.problem.plan import Plan
from fairvrp_kit.problem.problem import Problem
from fairvrp_kit.problem.rounds import Rounds

# A run checks each new plan, and most of its routes are those of the last.
_SEARCHED = WeakKeyDictionary[Rounds, dict[tuple[int, tuple[int, ...]], int | None]]()


def faults(problem: Problem, plan: Plan, units: Units, names: Names = NUMBERS, spare: Container[int] = ()) -> list[str]:
    """Everything that is wrong with the plan or with what it claims about itself. `spare` stops may be left over."""
    visits = Counter(stop for route in plan.routes for stop in route)
    customers = range(1, problem.customers + 1)
    if strangers := [stop for stop in visits if stop not in customers]:
        return [f"stop {stop} is not a customer" for stop in strangers]
    found = [
        f"{names.stop(stop)} is " + (f"visited {visits[stop]} times" if visits[stop] else "missing")
        for stop in customers
        if visits[stop] > 1 or (not visits[stop] and stop not in spare)
    ]
    if len(plan.routes) != problem.vehicles:
        found.append(f"there are {len(plan.routes)} routes for {problem.vehicles} vehicles")
    for index in range(len(plan.routes)):
        found += [f"{names.route(index)} {fault}" for fault in _route_faults(problem, plan, index, units, names)]
    if (moves := _moves(problem, plan)) > problem.fleet.max_moves:
        found.append(f"{moves} stops of the baseline have moved, above the max_moves of {problem.fleet.max_moves}")
    if problem.budget is not None and plan.distance > problem.budget:
        total, budget = units.travelled(plan.distance), units.travelled(problem.budget)
        found.append(f"the total {units.travel} {total} is above the budget {budget}")
    return found


def _moves(problem: Problem, plan: Plan) -> int:
    driven = dict(zip(problem.types_for(len(plan.routes)), plan.routes, strict=True))
    regulars = ((number, stop) for number, kind in enumerate(problem.fleet.types) for stop in kind.regulars)
    return sum(stop not in driven.get(number, ()) for number, stop in regulars)


def _route_faults(problem: Problem, plan: Plan, index: int, units: Units, names: Names) -> Iterator[str]:
    route, optimal = plan.routes[index], plan.tsp_optimal[index]
    if not route:
        yield "is empty"
        return
    vehicle_type = problem.types_for(len(plan.routes))[index]
    kind, stops = problem.fleet.types[vehicle_type], [0, *route, 0]
    checked = CheckedRoute(problem.fleet, kind, route)
    yield from checked.faults(units, names)
    yield from (f"breaks the rule {name}" for name, rule in problem.rules.items() if not rule.allows(route))
    for position, leg in enumerate(checked.legs):
        if leg >= problem.impassable:
            start, end = map(names.stop, stops[position : position + 2])
            yield f"goes from {start} to {end}, which cannot be driven"
    if (length := checked.length) != plan.lengths[index]:
        yield f"is {length} long, not {plan.lengths[index]}"
    work = problem.workload.factor * length + sum(int(problem.workload.terms[stop]) for stop in route)
    if (workload := kind.carried + kind.rate * work) != plan.workloads[index]:
        yield f"has the workload {workload}, not {plan.workloads[index]}"
    if optimal is False and problem.detours != "in_plan":
        yield "has a detour"
    if optimal:
        best = _best_length(problem.fleet, vehicle_type, route)
        if best is not None and best < length:
            yield f"is {length} long, but its customers can be served in {best}"


def _best_length(fleet: Rounds, vehicle_type: int, route: tuple[int, ...]) -> int | None:
    known = _SEARCHED.setdefault(fleet, {})
    if (vehicle_type, route) not in known:
        kind = fleet.types[vehicle_type]
        if fleet.features & ON_THE_ORDER:
            known[vehicle_type, route] = CheckedRoute(fleet, kind, route).shorter_length()
        else:
            places = [kind.start, *route, kind.end]
            known[vehicle_type, route] = best_length(fleet.travel[np.ix_(places, places)])
    return known[vehicle_type, route]
