"""A plan as linked lists, and what its routes cost."""

from typing import Any, NamedTuple

import numpy as np

from fairvrp_kit.arrays import Ints, Records
from fairvrp_kit.kernels.callbacks import NOBODY, ask
from fairvrp_kit.kernels.jit import helper, inlined
from fairvrp_kit.kernels.linked_annealing.limits import RouteUses, forget_beyond, has_choices, true_idle
from fairvrp_kit.kernels.linked_annealing.nodes import NO_HOME, OFF_ROUTE
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.kernels.resources.order import UNDRIVABLE

# `length` includes `waiting`, by the quick tests, and `extra`: what the best choices have last added to that.
_SUMS = "count", "length", "waiting", "extra", "load", "workload", "duration"
_VEHICLE = "capacity", "carried", "rate"
# A route is charged for workload above `high` or below `low`.
ROUTE = np.dtype([*((name, "i8") for name in (*_SUMS, *_VEHICLE)), ("low", "f8"), ("high", "f8")])
# How many regulars are not on their vehicle, how many may be, and what each of them costs.
MOVED = np.dtype([("count", "i8"), ("most", "i8"), ("penalty", "f8")])


class LinkedPlan(NamedTuple):
    nodes: Records
    routes: Records
    limits: RouteUses
    spelt: Ints  # room for the customers of two routes
    rules: int  # the address of a `Callback` that says whether spelt[first:last] breaks a rule
    moved: Records  # of one record


class Charges(NamedTuple):
    """The charge for a unit of workload grows by `stiffness` with each unit outside a route's window, up to `most`.

    Below the window it also stops at `most_reward` for a unit of the route's own work. That is less than the distance
    costs, so no detour ever pays.
    """

    stiffness: float
    most: float
    most_reward: float
    temperature: float


@inlined
def depot_node(plan: LinkedPlan, vehicle: int) -> int:
    return len(plan.nodes) - len(plan.routes) + vehicle


@inlined
def move_penalty(plan: LinkedPlan, customer: int, vehicle: int) -> float:
    home = plan.nodes[customer].home
    return 0.0 if home in (NO_HOME, vehicle) else plan.moved[0].penalty


@inlined
def may_move(plan: LinkedPlan, before: int, after: int) -> bool:
    """A plan that is past the limit already may stay as far past it."""
    return after <= max(plan.moved[0].most, before)


@inlined
def needs_confirming(plan: LinkedPlan, vehicle: int) -> bool:
    return plan.rules != NOBODY or has_choices(plan.limits, vehicle)


@inlined
def confirmed_idle(plan: LinkedPlan, vehicle: int, first: int, last: int, waiting: int) -> int:
    """What spelt[first:last] adds to its legs, or `UNDRIVABLE`. It asks the rules, and tries every choice."""
    if plan.rules != NOBODY and ask(plan.rules, first * len(plan.spelt) + last):
        return UNDRIVABLE
    if not has_choices(plan.limits, vehicle):
        return waiting
    return true_idle(plan.limits, plan.nodes, vehicle, plan.spelt[first:last])


@inlined
def set_idle(data: ProblemData, route: Any, waiting: int, extra: int) -> None:
    added = waiting + extra - route.waiting - route.extra
    route.waiting, route.extra = waiting, extra
    route.length += added
    route.workload += route.rate * data.workload_factor * added


@inlined
def _steepest(charges: Charges, route: Any, is_under: bool) -> float:
    return min(charges.most, charges.most_reward / route.rate) if is_under else charges.most


@inlined
def route_cost(charges: Charges, route: Any, length: int, workload: int) -> float:
    outside = max(workload - route.high, route.low - workload)
    if outside <= 0:
        return length
    slope = min(charges.stiffness * outside, _steepest(charges, route, workload < route.low))
    return length + slope * (outside - slope / (2 * charges.stiffness))


@helper
def distance_price(workload_factor: int, charges: Charges, route: Any) -> float:
    """What a further unit of distance costs on this route. Heat scaled by it keeps all tours equally tidy."""
    is_under = route.workload < route.low
    outside = max(route.workload - route.high, route.low - route.workload, 0.0)
    slope = min(charges.stiffness * outside, _steepest(charges, route, is_under))
    return 1 + workload_factor * route.rate * (-slope if is_under else slope)


@inlined
def connect(data: ProblemData, nodes: Records, tail: int, head: int) -> None:
    nodes[tail].following, nodes[head].preceding = head, tail
    nodes[tail].leg = data.distances[nodes[tail].origin, nodes[head].stop]


@inlined
def _account(data: ProblemData, route: Any, customer: int, sign: int, added: int) -> None:
    route.count += sign
    route.length += added
    route.load += sign * data.demands[customer]
    route.workload += route.rate * (data.workload_factor * added + sign * data.workload_terms[customer])
    route.duration += data.duration_factor * added + sign * data.duration_terms[customer]


@inlined
def link(data: ProblemData, plan: LinkedPlan, customer: int, after: int) -> None:
    before, node = plan.nodes[after], plan.nodes[customer]
    replaced, node.vehicle = before.leg, before.vehicle
    plan.moved[0].count -= node.home == node.vehicle
    connect(data, plan.nodes, customer, before.following)
    connect(data, plan.nodes, after, customer)
    forget_beyond(plan.limits, plan.nodes, customer)
    _account(data, plan.routes[node.vehicle], customer, 1, before.leg + node.leg - replaced)


@inlined
def unlink(data: ProblemData, plan: LinkedPlan, customer: int) -> None:
    """The node keeps its `preceding`, so that it can be put back."""
    node = plan.nodes[customer]
    before = plan.nodes[node.preceding]
    replaced = before.leg + node.leg
    connect(data, plan.nodes, node.preceding, node.following)
    forget_beyond(plan.limits, plan.nodes, customer)
    _account(data, plan.routes[node.vehicle], customer, -1, before.leg - replaced)
    plan.moved[0].count += node.home == node.vehicle
    node.vehicle = OFF_ROUTE
