"""The plan checker. It shares no code with the solver, so one mistake cannot hide in both."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from weakref import WeakKeyDictionary

import numpy as np

from fairvrp_kit.problem.arrays import Ints
from fairvrp_kit.problem.checks.trip import Trip
from fairvrp_kit.problem.model.names import NUMBERS, Names
from fairvrp_kit.problem.problem import Plan, Problem
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.units import Units

# Up to here a tour's optimality is proved again. Longer tours are only searched for a shortcut.
REPROVED_STOPS = 12
# A run checks each new plan, and most of its routes are those of the last.
_SEARCHED = WeakKeyDictionary[Rounds, dict[tuple[int, tuple[int, ...]], int | None]]()


def faults(problem: Problem, plan: Plan, units: Units, names: Names = NUMBERS) -> list[str]:
    """Everything that is wrong with the plan or with what it claims about itself."""
    visits = Counter(stop for route in plan.routes for stop in route)
    customers = range(1, problem.customers + 1)
    if strangers := [stop for stop in visits if stop not in customers]:
        return [f"stop {stop} is not a customer" for stop in strangers]
    found = [
        f"{names.stop(stop)} is " + (f"visited {visits[stop]} times" if visits[stop] else "missing")
        for stop in customers
        if visits[stop] != 1
    ]
    if len(plan.routes) != problem.vehicles:
        found.append(f"there are {len(plan.routes)} routes for {problem.vehicles} vehicles")
    for index in range(len(plan.routes)):
        found += [f"{names.route(index)} {fault}" for fault in _route_faults(problem, plan, index, units, names)]
    if problem.budget is not None and plan.distance > problem.budget:
        total, budget = units.distance(plan.distance), units.distance(problem.budget)
        found.append(f"the total {units.travel} {total} is above the budget {budget}")
    return found


def _route_faults(problem: Problem, plan: Plan, index: int, units: Units, names: Names) -> Iterator[str]:
    route, optimal = plan.routes[index], plan.tsp_optimal[index]
    if not route:
        yield "is empty"
        return
    rounds, stops, carried, rate = problem.rounds, [0, *route, 0], 0, 1
    if rounds:
        kind = rounds.types[rounds.type_of[index]]
        trip = Trip(rounds, kind, route)
        yield from trip.faults(units, names)
        driven, carried, rate = trip.legs, kind.carried, kind.rate
    else:
        driven = problem.distances[stops[:-1], stops[1:]].tolist()
        yield from _plain_faults(problem, route, sum(driven), units)
    yield from (f"breaks the rule {name}" for name, rule in problem.rules.items() if not rule.allows(route))
    for position, leg in enumerate(driven):
        if leg >= problem.impassable:
            start, end = map(names.stop, stops[position : position + 2])
            yield f"goes from {start} to {end}, which cannot be driven"
    if (length := sum(driven)) != plan.lengths[index]:
        yield f"is {length} long, not {plan.lengths[index]}"
    work = problem.workload.factor * length + sum(int(problem.workload.terms[stop]) for stop in route)
    if (workload := carried + rate * work) != plan.workloads[index]:
        yield f"has the workload {workload}, not {plan.workloads[index]}"
    if optimal is False and problem.detours != "in_plan":
        yield "has a detour"
    if optimal:
        best = _shorter_trip(rounds, rounds.type_of[index], route) if rounds else _best_tour(problem, stops, length)
        if best is not None and best < length:
            yield f"is {length} long, but its customers can be served in {best}"


def _plain_faults(problem: Problem, route: Sequence[int], length: int, units: Units) -> Iterator[str]:
    load = sum(int(problem.demands[stop]) for stop in route)
    if load > problem.capacity:
        yield f"carries {units.load(load)}, above the capacity {units.load(problem.capacity)}"
    if problem.duration_limit is not None:
        (factor, services), limit = problem.duration_limit
        if factor * length + sum(int(services[stop]) for stop in route) > limit:
            yield "takes longer than max_duration"


def _shorter_trip(rounds: Rounds, vehicle_type: int, route: tuple[int, ...]) -> int | None:
    known = _SEARCHED.setdefault(rounds, {})
    if (vehicle_type, route) not in known:
        known[vehicle_type, route] = Trip(rounds, rounds.types[vehicle_type], route).shorter_length()
    return known[vehicle_type, route]


def _best_tour(problem: Problem, stops: list[int], length: int) -> int:
    legs = problem.distances[np.ix_(stops, stops)]
    return _shortest_tour(legs) if len(stops) - 2 <= REPROVED_STOPS else length - _best_shortcut(legs)


@cache
def _subsets_by_size(count: int) -> list[Ints]:
    subsets = np.arange(1 << count)
    return [subsets[np.bitwise_count(subsets) == size] for size in range(2, count + 1)]


def _shortest_tour(legs: Ints) -> int:
    """Held-Karp, one subset size at a time."""
    count = len(legs) - 2
    bits = 1 << np.arange(count)
    arriving = legs[1:-1, 1:-1].T
    paths = np.full((1 << count, count), np.inf)
    paths[bits, np.arange(count)] = legs[0, 1:-1]
    for subsets in _subsets_by_size(count):
        # For an end outside the subset this reads a larger subset, which is still infinite.
        paths[subsets] = (paths[subsets[:, None] ^ bits] + arriving).min(axis=2)
    return int((paths[-1] + legs[1:-1, 0]).min())


def _best_shortcut(legs: Ints) -> int:
    """The most that is saved by reversing one stretch of the tour or by moving one stop."""
    forward, backward = np.diagonal(legs, 1), np.diagonal(legs, -1)
    against = np.concatenate(([0], np.cumsum(backward - forward)))
    # Reversing stops i + 1 .. j replaces the legs that leave i and j.
    reversal = forward[:, None] + forward - legs[:-1, :-1] - legs[1:, 1:]
    reversal -= against[:-1] - against[1:, None]
    # Stop i + 1 moves onto leg j, which must not be one of its own two.
    removal = forward[:-1] + forward[1:] - np.diagonal(legs, 2)
    move = removal[:, None] + forward - legs[:-1, 1:-1].T - legs[1:-1, 1:]
    return int(max(np.triu(reversal, 2).max(), np.triu(move, 2).max(), np.tril(move, -1).max()))
