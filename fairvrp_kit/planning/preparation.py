"""What comes before the search: a look at the baseline, the choice of stops and vehicles, and a first plan."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from fairvrp_kit import schedule
from fairvrp_kit.components.heuristics.first_plans.pyvrp_adapter import Effort, short_routes
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.timekeeper import supervise
from fairvrp_kit.model.result import Baseline, Unserved
from fairvrp_kit.notes import Routine
from fairvrp_kit.planning.left_over import left_over, on_light_day
from fairvrp_kit.planning.request import Request
from fairvrp_kit.planning.review import Review, review
from fairvrp_kit.planning.selection.selector import Selector
from fairvrp_kit.problem.narrowing import Narrowed
from fairvrp_kit.problem.obstacles import unservable
from fairvrp_kit.problem.options import Split

ITERATIONS_PER_CUSTOMER = 50  # of the search that chooses a fleet


@dataclass(frozen=True)
class Prepared:
    request: Request  # with only the vehicles that drive
    narrowed: Narrowed
    first_plans: Sequence[Split] = ()
    baseline: Baseline | None = None
    fewest_moves: int | None = None  # that a plan was found with, where that is above `max_moves`
    unserved: list[Unserved] = field(default_factory=list)
    selection_proved: bool | None = None
    has_selection: bool = True  # without one, there is nothing to search


def prepare(request: Request, clock: Clock, report: Callable[[bool], None] | None) -> Prepared:
    first_plans: list[Split] = []
    if request.fleet.is_limit:
        request, shortest = _with_fleet_chosen(request, clock)
        first_plans.append(shortest)
    if not request.options.has_choice and not request.earlier:
        required = np.flatnonzero(request.options.required).tolist()
        return Prepared(request, Narrowed(request.problem, required), first_plans)

    selector, reviewed = _select(request, clock, report)
    has_tried_all = selector.has_tried_all  # read first, since an overdue selector may still be at work
    routes, baseline = selector.routes, reviewed.baseline if reviewed else None
    proved = selector.proved if request.options.has_choice else None
    unserved = [] if routes is None else left_over(request, routes, has_tried_all)
    if not routes or not any(routes):
        whole = Narrowed(request.problem, range(1, request.problem.fleet.stops))
        return Prepared(request, whole, first_plans, baseline, selector.fewest_moves, unserved, proved, proved is None)

    pairs = sum(int(request.problem.fleet.is_dropoff[list(route)].sum()) for route in routes)
    request = replace(request, notes=(*request.notes, *on_light_day(request.options, routes, pairs)))
    request = request.with_vehicles([vehicle for vehicle, route in enumerate(routes) if route])
    narrowed = Narrowed(request.problem, sorted(stop for route in routes for stop in route))
    first_plans.append(narrowed.inwards([route for route in routes if route]))
    return Prepared(request, narrowed, first_plans, baseline, None, unserved, proved)


def _with_fleet_chosen(request: Request, clock: Clock) -> tuple[Request, Split]:
    """Of a fleet that is only an upper limit, those drive that the shortest plan uses. Also returns that plan."""
    problem, rounds = request.problem, request.problem.fleet
    seconds = schedule.FLEET_SIZE_OF_LIMIT * clock.time_limit
    effort = Effort(ITERATIONS_PER_CUSTOMER * problem.customers, seconds, request.settings.seed)
    routes = [] if unservable(rounds) else short_routes(problem, effort, clock, whole_fleet=False) or []
    used = [vehicle for vehicle, route in enumerate(routes) if route]
    if used and all(rounds.can_drive(routes[vehicle], rounds.type_of[vehicle]) for vehicle in used):
        limit = f", of the {problem.vehicles} allowed" if request.instance.vehicles or request.instance.fleet else ""
        text = f"Vehicles: {len(used)}, as many as the shortest plan found uses{limit}."
    else:
        used, routes = list(range(problem.vehicles)), []
        text = f"Vehicles: {len(used)}, the most allowed, since no plan with fewer was found."
    request = replace(request.with_vehicles(used), notes=(*request.notes, Routine("vehicles", text)))
    return request, [route for route in routes if route]


def _select(request: Request, clock: Clock, report: Callable[[bool], None] | None) -> tuple[Selector, Review | None]:
    selector = Selector(request.problem, request.options, clock, request.settings.seed, request.settings.threads)
    reviewed = None

    def work() -> None:
        nonlocal reviewed
        if request.earlier:
            with clock.within(schedule.BASELINE_REVIEW_OF_LIMIT * clock.time_limit):
                reviewed = review(request, request.earlier, clock)
        selector.run(reviewed.start if reviewed else [()] * len(request.options.duties))

    supervise(work, clock, report)
    return selector, reviewed
