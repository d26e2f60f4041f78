"""Checking anyone's plan."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

import numpy as np

from fairvrp_kit.api.routes import time_faults
from fairvrp_kit.api.run import watch
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.registry import backend_maker
from fairvrp_kit.engine.timekeeper import supervise
from fairvrp_kit.engine.tours.cache import TourCache
from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.results.plans import read_plan
from fairvrp_kit.formats.results.solutions import Solution
from fairvrp_kit.kit import Tour
from fairvrp_kit.model.names import Names
from fairvrp_kit.model.units import Units
from fairvrp_kit.notes import Note
from fairvrp_kit.planning.request import Request
from fairvrp_kit.planning.review import detour_fault
from fairvrp_kit.problem.checks.plan import faults
from fairvrp_kit.problem.features import OF_THE_SHIFT, Feature
from fairvrp_kit.problem.options import Duty
from fairvrp_kit.problem.plan import Plan

_COST_SCALES = 10, 100, 1000  # by which solvers that work in whole numbers multiply distances

DetourCheck = Callable[[Request, Plan, Names, list[str]], Iterator[str]]  # it gives faults, and may add notes


@dataclass(frozen=True)
class Verdict:
    """True if the plan has no fault. `notes` says what could not be checked, and what looks doubtful in the input."""

    faults: list[str]
    notes: list[str]
    objective: float | None
    total_distance: float | None
    workloads: dict[str, float] = field(default_factory=dict)  # by vehicle
    claim: str | None = None  # "optimal" or "infeasible", where a certificate has proved it

    def __bool__(self) -> bool:
        return not self.faults


def check(request: Request, solution: object) -> Verdict:
    if request.settings.certificate is None:
        return check_solution(request, solution, _detours)
    from fairvrp_kit.api.claims import check_claim  # no other run pays for loading the checker

    return check_claim(request, solution)


def check_solution(request: Request, source: object, detours: DetourCheck) -> Verdict:
    if source is None:
        raise InputError("There is no plan to verify. Give solution=PATH, or certificate=PATH.")
    numbered = not (request.names and any(_may_idle(request)))
    solution = read_plan(source, request.instance, request.names, numbered, usual=request.settings.usual_vehicle)
    if Feature.TRIPS in request.problem.features:
        solution = _without_reloads(solution)
    problem, units, routes = request.problem, request.units, solution.routes
    gone = [f"{stop} is in the plan, but not among the stops" for stop in solution.gone]
    strangers = sorted({stop for route in routes for stop in route if not 1 <= stop <= problem.customers})
    if strangers or not any(routes):
        unknown = [f"stop {stop} is not a customer" for stop in strangers]
        return Verdict([*gone, *unknown] or ["there is no route"], [], None, None)

    notes: list[str] = [*(note for note in request.notes if not note.is_routine), *solution.notes]
    if (assigned := _with_drivers(request, solution, notes)) is None:
        return Verdict([*gone, f"there are {len(routes)} routes for {problem.vehicles} vehicles"], notes, None, None)
    timetables, (request, solution) = solution.timetables, assigned
    problem = replace(request.problem, budget=_budget(request, solution, notes))
    plan = problem.plan(solution.routes, [None] * len(solution.routes))
    distances = request.distances_of(plan)
    if request.instance.reading.has_costs:
        solution = solution._replace(total=None)  # it is a cost, and no distance
    solution = _with_total_unscaled(solution, units.distance(sum(distances)), notes)
    names = Names(request.instance, request.names)
    found = [
        *gone,
        *faults(problem, plan, units, names, request.spare_stops),
        *detours(request, plan, names, notes),
        *_false_lengths(solution, distances, units, names),
    ]
    if left_over := sorted(request.spare_stops.difference([0], *plan.routes)):
        notes.append(f"The plan leaves over {listed(map(names.stop, left_over))}.")
    # Elsewhere any timetable will do, so a stale one is no fault.
    if problem.features & (OF_THE_SHIFT | Feature.TRIPS | Feature.RELEASES) and not found:
        for index, route in enumerate(plan.routes):
            late = time_faults(request, index, route, timetables[route]) if route in timetables else []
            found += [f"by its stated times, {names.route(index)} {fault}" for fault in late]
    workloads = {request.vehicle_name(index): units.workload(work) for index, work in enumerate(plan.workloads)}
    return Verdict(found, notes, request.objective_of(plan), units.distance(sum(distances)), workloads)


def _without_reloads(solution: Solution) -> Solution:
    """A route settles its own trips."""
    if not any(0 in route for route in solution.routes):
        return solution
    note = Note("reloads", "Each route is checked in its order, and reloads where that order needs it.")
    routes = [[stop for stop in route if stop] for route in solution.routes]
    return solution._replace(routes=routes, notes=[*solution.notes, note])


def _may_idle(request: Request) -> list[bool]:
    return [request.fleet.is_limit or duty < Duty.ALWAYS for duty in request.options.duties]


def _with_drivers(request: Request, solution: Solution, notes: list[str]) -> tuple[Request, Solution] | None:
    """The request with a vehicle for each route: the one that it names, or else the next. None if there is none."""
    fleet, names, count = request.fleet, request.names, len(solution.routes)
    may_idle = _may_idle(request)
    is_named = len(set(solution.vehicles) & set(names)) == count
    places = [names.index(name) for name in solution.vehicles] if is_named else range(count)
    spare = {place for place, idles in enumerate(may_idle) if idles}
    kept = [
        index for index, route in enumerate(solution.routes) if route or not (all(may_idle) or places[index] in spare)
    ]
    driven = Solution([solution.routes[i] for i in kept], [solution.lengths[i] for i in kept], solution.total)
    drivers = tuple(solution.vehicles[index] for index in kept if solution.vehicles)
    has_names = all(drivers) and len(set(drivers)) == len(kept) and not all(map(str.isdecimal, drivers))
    if not names:
        if len(kept) == fleet.size or (len(kept) < fleet.size if spare else fleet.guessed):
            request = request.with_vehicles([0] * len(kept))
        elif request.problem.rounds:  # elsewhere the checker names the wrong count
            return None
        if has_names:
            notes.append(f"Without fleet=FILE, the vehicles of {listed(drivers)} are taken to be alike.")
            request = replace(request, names=drivers)
        return request, driven
    if count > len(names) or set(range(len(names))).difference(places, spare):
        return None
    if is_named:
        return request.with_vehicles([names.index(driver) for driver in drivers]), driven
    if has_names:
        strangers = listed(driver for driver in drivers if driver not in names)
        notes.append(f"The fleet has no {strangers}, so the routes go to its vehicles in their order.")
    return request.with_vehicles(kept), driven


def _with_total_unscaled(solution: Solution, distance: float, notes: list[str]) -> Solution:
    """PyVRP states a cost in its own steps, such as thousandths."""
    if solution.total and not any(solution.lengths):
        for scale in _COST_SCALES:
            if math.isclose(solution.total / scale, distance, rel_tol=0.05):
                notes.append(f"The stated cost is taken to be {scale} times the distance.")
                return solution._replace(total=solution.total / scale)
    return solution


def shortest_tours(request: Request, routes: Sequence[Sequence[int]], clock: Clock) -> list[Tour]:
    """A tour that the clock left no time for is the route itself, unproved."""
    tours = TourCache(request.problem, clock, backend_maker(request.config))
    types = request.problem.types_for(len(routes))
    found = [
        Tour(tuple(r), request.problem.length(r, kind), proved=not r) for r, kind in zip(routes, types, strict=True)
    ]

    def work() -> None:
        for index, route in enumerate(routes):
            if route:
                found[index] = tours.shortest(route, types[index])

    supervise(work, clock)
    if clock.interrupted:
        raise KeyboardInterrupt
    return found


def _detours(request: Request, plan: Plan, names: Names, notes: list[str]) -> Iterator[str]:
    # A route that repeats a customer has its fault named already.
    routes = [route if len(set(route)) == len(route) else () for route in plan.routes]
    problem, clock = request.problem, Clock(request.settings.time_limit)
    tours = shortest_tours(request, routes, clock)
    has_finished = clock.remaining > 0
    for index, (tour, route, length) in enumerate(zip(tours, plan.routes, plan.lengths, strict=True)):
        order = names.order(tour.order)
        if tour.order and tour.length < length:
            yield detour_fault(request, names, index, length, tour)
        elif problem.rounds and tour.order and not problem.rounds.can_drive(route, problem.types[index]):
            if tour.length < problem.impassable:
                notes.append(f"An order that {names.route(index)} can keep is {order}.")
        elif not tour.proved and not has_finished:
            yield f"the check of the order of {names.route(index)} did not finish. Raise time_limit"
        elif not tour.proved:
            notes.append(f"No shorter order was found for {names.route(index)}, but none is ruled out.")


def _false_lengths(solution: Solution, distances: Sequence[int], units: Units, names: Names) -> Iterator[str]:
    # Where decimals are kept, a stated figure may have been summed unrounded, and then printed with two.
    arcs = sum(len(route) + 1 for route in solution.routes)
    slack = arcs * 10.0**-units.decimals / 2 + 0.005 if units.decimals else 0.0
    subjects = [*(f"{names.route(index)} is" for index in range(len(distances))), "the routes are in all"]
    claims = zip(subjects, (*distances, sum(distances)), (*solution.lengths, solution.total), strict=True)
    for subject, length, stated in claims:
        if stated is not None and not abs(units.distance(length) - stated) <= slack:
            cure = ", which may need more decimals" if stated % 1 and not units.decimals else ""
            yield f"{subject} {units.distance(length)} long, not the stated {stated:.15g}{cure}"


def _budget(request: Request, solution: Solution, notes: list[str]) -> int | None:
    """A percentage needs a search for the minimum distance."""
    if request.budget.share is None:
        return request.budget.limit(None)
    options = request.options
    served = options.required | np.isin(np.arange(len(options.required)), list(chain(*solution.routes)))
    request = replace(request, earlier=None, options=options._replace(required=served, allows_unserved=False))
    (result,) = watch(request, None)  # for this task it finds only the shortest plan
    if result.budget is None and result.status != "infeasible":
        raise InputError("The budget cannot be checked, since no shortest plan was found in time. Raise time_limit.")
    if not result.min_distance_proved:
        notes.append("The minimum distance is not proved, so the true budget may be lower.")
    return None if result.budget is None else round(result.budget * request.units.per_travel)
