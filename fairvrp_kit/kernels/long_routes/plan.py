"""A plan as linked lists, and what its routes cost.

Node c is customer c. Each route has a node of its own for the depot, after the customers', which closes it into a ring.
"""

from typing import Any, NamedTuple

import numpy as np

from fairvrp_kit.kernels.bits import runtime
from fairvrp_kit.kernels.jit import helper
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.problem.arrays import Records

OFF_ROUTE = -1
# `leg` is the length of the arc to the following node.
NODE = np.dtype([(name, "i8") for name in ("stop", "following", "preceding", "vehicle", "leg")])
# A route is charged for workload above `high` or below `low`.
ROUTE = np.dtype(
    [*((name, "i8") for name in ("count", "length", "load", "workload", "duration")), ("low", "f8"), ("high", "f8")]
)


class LinkedPlan(NamedTuple):
    nodes: Records
    routes: Records


class Charges(NamedTuple):
    """The charge for a unit of workload grows by `stiffness` with each unit outside a route's window.

    Below the window it stops at `most_reward`. That is less than the distance costs, so no detour ever pays.
    """

    stiffness: float
    most_reward: float
    temperature: float


@helper
def depot_node(plan: LinkedPlan, vehicle: int) -> int:
    return len(plan.nodes) - len(plan.routes) + vehicle


@helper
def route_cost(charges: Charges, route: Any, length: int, workload: int) -> float:
    over, under = max(workload - route.high, 0.0), max(route.low - workload, 0.0)
    growing = min(under, charges.most_reward / charges.stiffness)
    return length + charges.stiffness * (over * over / 2 + growing * (under - growing / 2))


@helper
def distance_price(data: ProblemData, charges: Charges, route: Any) -> float:
    """What a further unit of distance costs on this route. Heat scaled by it keeps all tours equally tidy."""
    over, under = max(route.workload - route.high, 0.0), max(route.low - route.workload, 0.0)
    return 1 + data.workload_factor * (charges.stiffness * over - min(charges.stiffness * under, charges.most_reward))


@helper
def connect(data: ProblemData, plan: LinkedPlan, tail: int, head: int) -> None:
    nodes = plan.nodes
    nodes[tail].following, nodes[head].preceding = head, tail
    nodes[tail].leg = data.distances[nodes[tail].stop, nodes[head].stop]


@helper
def _account(data: ProblemData, route: Any, customer: int, sign: int, added: int) -> None:
    route.count += sign
    route.length += added
    route.load += sign * data.demands[customer]
    route.workload += data.workload_factor * added + sign * data.workload_terms[customer]
    route.duration += data.duration_factor * added + sign * data.duration_terms[customer]


@helper
def link(data: ProblemData, plan: LinkedPlan, customer: int, after: int) -> None:
    before, node = plan.nodes[after], plan.nodes[customer]
    replaced, node.vehicle = before.leg, before.vehicle
    connect(data, plan, customer, before.following)
    connect(data, plan, after, customer)
    _account(data, plan.routes[node.vehicle], customer, runtime(1), before.leg + node.leg - replaced)


@helper
def unlink(data: ProblemData, plan: LinkedPlan, customer: int) -> None:
    """The node keeps its `preceding`, so that it can be put back."""
    node = plan.nodes[customer]
    before = plan.nodes[node.preceding]
    replaced = before.leg + node.leg
    connect(data, plan, node.preceding, node.following)
    _account(data, plan.routes[node.vehicle], customer, runtime(-1), before.leg - replaced)
    node.vehicle = OFF_ROUTE
