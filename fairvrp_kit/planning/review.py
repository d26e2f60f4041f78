"""The baseline, as it would be driven today."""

from collections.abc import Iterator
from typing import NamedTuple

from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.registry import backend_maker
from fairvrp_kit.engine.tours.cache import TourCache
from fairvrp_kit.kit import Tour
from fairvrp_kit.model.names import Names
from fairvrp_kit.model.result import Baseline
from fairvrp_kit.model.units import quantity_of
from fairvrp_kit.planning.baseline import EarlierPlan
from fairvrp_kit.planning.request import Request
from fairvrp_kit.problem.checks.plan import faults
from fairvrp_kit.problem.narrowing import on_rounds, with_types
from fairvrp_kit.problem.options import Duty, Split
from fairvrp_kit.report.quantities import quantity


class Review(NamedTuple):
    baseline: Baseline  # still without its changes
    start: Split  # for each of today's vehicles, its route in the best order that was found


def review(request: Request, earlier: EarlierPlan, clock: Clock) -> Review:
    """A vehicle that is not in today's fleet is taken to be like its first."""
    available, units = request.available, request.units
    on_duty = [name for name in request.names if available[name].duty is Duty.ALWAYS and request.instance.fleet]
    drivers = [
        name for name in dict.fromkeys([*earlier.visits, *on_duty]) if earlier.as_written(name) or name in on_duty
    ]
    known = request.absent | {name: each.kind for name, each in available.items()}
    stand_in = next(iter(available.values())).kind.without_share._replace(barred=frozenset())
    kinds = [known.get(name, stand_in) for name in drivers]
    problem = on_rounds(request.problem, with_types(request.problem.fleet, kinds))
    plan = problem.plan(map(earlier.as_written, drivers), [None] * len(drivers))

    cache, names = TourCache(problem, clock, backend_maker(request.config)), Names(request.instance, drivers)
    found = [*_on_changes(request, earlier), *faults(problem, plan, units, names, request.spare_stops)]
    orders = {}
    for index, (driver, kind) in enumerate(zip(drivers, problem.types, strict=True)):
        if route := earlier.route_of(driver):
            tour = cache.polished(route, kind)
            is_shorter = tour.length < min(plan.lengths[index], problem.impassable)
            if is_shorter and sorted(route) == sorted(plan.routes[index]):
                found.append(detour_fault(request, names, index, plan.lengths[index], tour))
            orders[driver] = list(tour.order) if tour.length < problem.impassable else route

    workloads = list(map(units.workload, plan.workloads))
    baseline = Baseline(request.objective_of(plan), units.travelled(plan.distance), drivers, workloads, found, [], [])
    orphans = (order for driver, order in orders.items() if driver not in request.names)
    return Review(baseline, [orders.get(name) or next(orphans, []) for name in request.names])


def detour_fault(request: Request, names: Names, index: int, length: int, tour: Tour) -> str:
    unit = request.unit_names.get(quantity_of(request.units.travel))
    driven, best = (quantity(request.units.travelled(each), unit) for each in (length, tour.length))
    shorter = f"the order {names.order(tour.order)}" if tour.order else "its shortest tour"
    return f"{names.route(index)} is not TSP-optimal: it is {driven} long, and {shorter} is {best}"


def _on_changes(request: Request, earlier: EarlierPlan) -> Iterator[str]:
    for driver, visits in earlier.visits.items():
        if driver not in request.available:
            cause = "absent" if driver in request.absent or not request.instance.fleet else "not in the fleet"
            yield f"{Names(vehicles=[driver]).route(0)} has no driver: {cause}"
        for visit in visits:
            if visit.stop is None:
                label = visit.mention if visit.mention.name or visit.mention.id else f"stop {visit.mention.number}"
                yield f"{label} is in the plan, but not among the stops"
