"""An earlier plan on today's tables, with each route's timetable or its faults. No stop is moved but by a pin."""

from dataclasses import replace

from fairvrp_kit.api.result import ResultMaker
from fairvrp_kit.api.routes import RouteMaker
from fairvrp_kit.api.run import run_of
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.timekeeper import supervise
from fairvrp_kit.engine.tours.cache import TourCache
from fairvrp_kit.model.names import Names
from fairvrp_kit.model.result import Route
from fairvrp_kit.planning.preparation import Prepared
from fairvrp_kit.planning.request import Request
from fairvrp_kit.problem.checks.plan import faults
from fairvrp_kit.problem.narrowing import Narrowed
from fairvrp_kit.report.notebook import Evaluation


def evaluation(request: Request) -> Evaluation:
    if request.earlier and request.fleet.guessed:  # the plan knows better how many drive
        drivers = tuple(name for name in request.earlier.visits if name in request.available)
        request = replace(request.with_vehicles([0] * len(drivers)), names=drivers)
    problem, clock = request.problem, Clock(request.settings.time_limit)
    prepared = Prepared(request, Narrowed(problem, range(1, problem.customers + 1)), has_selection=False)
    run = run_of(prepared, clock, recorders=(), audit=None)
    tours, maker = run.workspace.tours, RouteMaker(request)
    orders = [request.earlier.route_of(name) if request.earlier else [] for name in request.names]

    def reorder() -> None:
        for vehicle, name in enumerate(request.names):
            if request.earlier and orders[vehicle]:
                orders[vehicle] = _in_order(request, tours, vehicle, request.earlier.as_written(name), orders[vehicle])

    supervise(reorder, clock)
    found = {name: _faults(request, each, orders[each]) for each, name in enumerate(request.names) if orders[each]}
    plan = problem.plan(orders, [None] * len(orders))
    routes = [
        Route(orders[vehicle], 0, 0, 0, None, vehicle=name) if found[name] else maker.route(plan, vehicle, name)
        for vehicle, name in enumerate(request.names)
        if name in found
    ]
    (planless,) = ResultMaker(prepared, run).results(final=False)
    return Evaluation(
        **vars(replace(planless, routes=routes)),
        faults={name: found[name] for name in found if found[name]},
        pins=request.pins,
    )


def _in_order(request: Request, tours: TourCache, vehicle: int, written: list[int], stops: list[int]) -> list[int]:
    """A route that still holds keeps its order, which is on its sheet."""
    problem, kind = request.problem, request.problem.types[vehicle]
    if stops == written and not _faults(request, vehicle, stops):
        return stops
    kept, added = [stop for stop in stops if stop in written], [stop for stop in stops if stop not in written]
    insertions = [[*kept[:place], *added, *kept[place:]] for place in range(len(kept) + 1)]
    tour = tours.polished(min(insertions, key=lambda order: tours.orders.as_given(order, kind).length), kind)
    if tour.length < problem.impassable:
        return list(tour.order)
    # The order with the fewest faults shows best what is in the way.
    driving = problem.fleet.travel
    insertions.sort(key=lambda order: int(problem.fleet.along(driving, order, kind).sum()))
    return min(insertions, key=lambda order: len(_faults(request, vehicle, order)))


def _faults(request: Request, vehicle: int, order: list[int]) -> list[str]:
    """The checker is slow on long days, so it is asked only to say what is wrong."""
    problem, kind = request.problem, request.problem.types[vehicle]
    length = problem.length(order, kind)
    if problem.features and length < problem.impassable and problem.can_drive(order, length, kind):
        return []
    alone = request.with_vehicles([vehicle])
    plan, names = alone.problem.plan([order], [None]), Names(request.instance, alone.names)
    return faults(alone.problem, plan, request.units, names, spare=range(request.instance.stops))
