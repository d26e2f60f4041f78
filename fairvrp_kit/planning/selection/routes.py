"""Small changes to a selection's routes, and to who drives them."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from fairvrp_kit.kit import Clock, Problem
from fairvrp_kit.planning.selection.bounds import servable
from fairvrp_kit.problem.options import Duty, Options, Split

SEEDS_TRIED = 200  # of the customers, for one vehicle


def can_drive(problem: Problem, route: Sequence[int], vehicle: int) -> bool:
    kind = problem.types[vehicle]
    is_open = problem.fleet.can_drive(route, kind) and problem.length(route, kind) < problem.impassable
    return is_open and problem.obeys_rules(route)


def trimmed(problem: Problem, routes: Split, clock: Clock) -> list[list[int]]:
    """Without the stops that make a route break a limit."""

    def kept(vehicle: int, route: Sequence[int]) -> list[int]:
        if not route or can_drive(problem, route, vehicle):
            return list(route)
        part: list[int] = []
        for stop in route:
            clock.check()
            wanted = {*part, *problem.fleet.job_of(stop)}
            longer = [each for each in route if each in wanted]
            part = longer if can_drive(problem, longer, vehicle) else part
        return part

    return [kept(vehicle, route) for vehicle, route in enumerate(routes)]


def seeded(problem: Problem, options: Options, start: Split, clock: Clock) -> list[list[int]]:
    """While time lasts, a stop for each idle vehicle that should drive: at best a free one, and else the nearest."""
    fleet, routes = problem.fleet, [list(route) for route in start]
    holders = {stop: vehicle for vehicle, route in enumerate(routes) for stop in route}
    can_be_served = servable(problem).sum()

    def seed(vehicle: int, tried: set[int]) -> bool:
        """A vehicle may lose its only stop, if another is found for it."""
        stops = fleet.nearest_first(problem.types[vehicle])
        for stop in stops[np.lexsort((is_placed[stops], is_needed[stops]))][:SEEDS_TRIED].tolist():
            if not clock.remaining:
                break
            job = fleet.job_of(stop)
            if stop in tried or not can_drive(problem, job, vehicle):
                continue
            tried.update(job)
            if stop not in holders or gives_up(holders[stop], job, tried):
                routes[vehicle] = job
                holders.update(dict.fromkeys(job, vehicle))
                return True
        return False

    def gives_up(donor: int, job: list[int], tried: set[int]) -> bool:
        rest = [other for other in routes[donor] if other not in job]
        if not rest and options.duties[donor] is not Duty.OPTIONAL:
            return seed(donor, tried)
        if rest and not can_drive(problem, rest, donor):
            return False
        routes[donor] = rest
        return True

    for vehicle in (*options.idle(routes, Duty.ALWAYS), *options.idle(routes, Duty.IF_ABLE)):
        only_stops = [
            stop
            for route, duty in zip(routes, options.duties, strict=True)
            if route and route == fleet.job_of(route[0]) and duty is not Duty.OPTIONAL
            for stop in route
        ]
        if len(only_stops) == can_be_served or not clock.remaining:
            break
        is_placed, is_needed = (np.isin(np.arange(fleet.stops), stops) for stops in (list(holders), only_stops))
        seed(vehicle, set())
    return routes


def handed_over(
    problem: Problem, options: Options, start: Split, key: Callable[[Sequence[int], int], Any], clock: Clock
) -> Split:
    """Each optional vehicle's route goes to an idle one that has a lower key for it, and can drive it."""
    routes = list(start)
    for vehicle in options.driving(routes, Duty.OPTIONAL):
        if not clock.remaining:
            break
        route, idle = routes[vehicle], reversed(options.idle(routes, Duty.OPTIONAL))
        one_of_each = {problem.types[other]: other for other in idle}.values()
        better = [other for other in one_of_each if key(route, other) < key(route, vehicle)]
        for other in sorted(better, key=lambda other: key(route, other)):
            changed = [*routes]
            changed[vehicle], changed[other] = [], route
            if can_drive(problem, route, other) and problem.fleet.moves(changed) <= problem.fleet.max_moves:
                routes = changed
                break
    return routes


def least_carried_first(problem: Problem, options: Options, start: Split) -> Split:
    """Of optional vehicles that are alike, those who have carried least drive."""
    routes, kinds = list(start), problem.fleet.vehicles
    alike: dict[object, list[int]] = {}
    for vehicle, duty in enumerate(options.duties):
        if duty is not Duty.ALWAYS:
            alike.setdefault((duty, kinds[vehicle].without_share), []).append(vehicle)
    for vehicles in alike.values():
        vehicles.sort(key=lambda vehicle: (kinds[vehicle].carried / kinds[vehicle].rate, not start[vehicle]))
        count = sum(bool(start[vehicle]) for vehicle in vehicles)
        called = [vehicle for vehicle in vehicles[:count] if not start[vehicle]]
        excused = [vehicle for vehicle in vehicles[count:] if start[vehicle]]
        for one, other in zip(called, excused, strict=True):
            routes[one], routes[other] = start[other], []
    return routes
