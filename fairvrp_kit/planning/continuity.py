"""Of plans that are equally good, the one that is most like the baseline."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from fairvrp_kit.planning.baseline import EarlierPlan
from fairvrp_kit.planning.request import Request
from fairvrp_kit.problem.matching import cheapest_matching
from fairvrp_kit.problem.plan import Plan


def in_familiar_order(request: Request, earlier: EarlierPlan, plan: Plan) -> Plan:
    """Each route as the baseline drove it, or turned round, where that is no longer and has more of its legs."""
    problem, rounds = request.problem, request.problem.fleet
    earlier_routes = list(map(earlier.route_of, earlier.visits))
    by_stops = {frozenset(route): tuple(route) for route in earlier_routes}
    known_legs = {leg for route in earlier_routes for leg in pairwise([0, *route, 0])}

    def figures(order: tuple[int, ...], kind: int) -> tuple[bool, int, int]:
        driving = int(rounds.along(rounds.travel, order, kind).sum())
        return not problem.features or rounds.can_drive(order, kind), problem.length(order, kind), driving

    def familiar(route: tuple[int, ...], kind: int) -> tuple[int, ...]:
        orders = route, route[::-1], by_stops.get(frozenset(route), route)
        as_good = (order for order in orders if figures(order, kind) == figures(route, kind))
        return max(as_good, key=lambda order: len(known_legs.intersection(pairwise([0, *order, 0]))))

    return replace(plan, routes=tuple(map(familiar, plan.routes, rounds.type_of)))


def familiar_drivers(request: Request, earlier: EarlierPlan, plan: Plan) -> list[str]:
    """For each route. Among vehicles that are alike, those on duty drive, and then they keep the most stops."""
    names = [
        name for name in request.available if request.instance.fleet or name in earlier.visits or name in request.names
    ]
    places, vehicles = {name: place for place, name in enumerate(names)}, [request.available[name] for name in names]
    per_stop = len(plan.routes) + 1.0  # where it makes no difference, a route stays where it is
    per_duty = per_stop * (request.problem.customers + 1)
    gains = np.tile([per_duty * each.duty for each in vehicles], (len(plan.routes), 1))
    kinds: dict[object, int] = {}
    kind_of = np.array([kinds.setdefault(each.kind, len(kinds)) for each in vehicles])
    for row, route, name in zip(gains, plan.routes, request.names, strict=True):
        for driver in filter(places.__contains__, (earlier.drivers.get(stop, "") for stop in route)):
            row[places[driver]] += per_stop
        row[places[name]] += 1
        row[kind_of != kind_of[places[name]]] = -3 * per_duty * len(plan.routes)
    return [names[place] for place in cheapest_matching(-gains)]
