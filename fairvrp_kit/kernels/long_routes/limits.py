"""What the resources say of changes to linked routes. A plain problem has `NoResources`, and its sums say it all.

A node's front and back are worked out when they are asked for, from the nearest that is known. A change forgets only
those beyond it. So moves that follow each other in one place cost the same however long the route is.
"""

from typing import NamedTuple

from fairvrp_kit.kernels.jit import by_kind, inlined
from fairvrp_kit.kernels.long_routes.nodes import Stretch
from fairvrp_kit.kernels.resources import route
from fairvrp_kit.kernels.resources.route import Resources
from fairvrp_kit.problem.arrays import Ints, Records

UNKNOWN = -1


class NoResources(NamedTuple):
    unused: int = 0


class NodeUses(NamedTuple):
    """By node. Those of a route's own node are always known."""

    resources: Resources
    vehicles: Records  # one for each route
    fronts: Ints
    backs: Ints
    front_violations: Ints
    back_violations: Ints
    trial: Ints


Limits = NoResources | NodeUses


@inlined
def _know_front(uses: NodeUses, nodes: Records, node: int) -> int:
    """Returns its violation."""
    vehicle, violations, tail = uses.vehicles[nodes[node].vehicle], uses.front_violations, node
    while violations[tail] == UNKNOWN:
        tail = nodes[tail].preceding
    while tail != node:
        head = nodes[tail].following
        step = route.extend(uses.resources, vehicle, uses.fronts[tail], nodes[tail].origin, head, uses.fronts[head])
        violations[head] = violations[tail] + step
        tail = head
    return violations[node]


@inlined
def _know_back(uses: NodeUses, nodes: Records, node: int) -> int:
    vehicle, violations, head = uses.vehicles[nodes[node].vehicle], uses.back_violations, node
    while violations[head] == UNKNOWN:
        head = nodes[head].following
    while head != node:
        tail = nodes[head].preceding
        step = route.extend_back(uses.resources, vehicle, uses.backs[head], tail, nodes[head].stop, uses.backs[tail])
        violations[tail] = violations[head] + step
        head = tail
    return violations[node]


@inlined
def _goes_on(uses: NodeUses, nodes: Records, front: Ints, tail: int, node: int) -> bool:
    """Whether a front that ends at the place `tail` can be followed by the node and the rest of its route."""
    if _know_back(uses, nodes, node):
        return False
    vehicle = uses.vehicles[nodes[node].vehicle]
    return route.join(uses.resources, vehicle, front, tail, nodes[node].stop, uses.backs[node]) == 0


@inlined
def _restart(uses: NodeUses, nodes: Records, node: int) -> None:
    if nodes[node].is_customer:
        uses.front_violations[node] = uses.back_violations[node] = UNKNOWN
    else:
        vehicle = uses.vehicles[nodes[node].vehicle]
        route.start(uses.resources, vehicle, uses.fronts[node])
        route.start_back(uses.resources, vehicle, uses.backs[node])
        uses.front_violations[node] = uses.back_violations[node] = 0


@inlined
def _forget_beyond(uses: NodeUses, nodes: Records, node: int) -> None:
    later, earlier = nodes[node].following, nodes[node].preceding
    uses.front_violations[node] = uses.back_violations[node] = UNKNOWN
    while nodes[later].is_customer and uses.front_violations[later] != UNKNOWN:
        uses.front_violations[later] = UNKNOWN
        later = nodes[later].following
    while nodes[earlier].is_customer and uses.back_violations[earlier] != UNKNOWN:
        uses.back_violations[earlier] = UNKNOWN
        earlier = nodes[earlier].preceding


@inlined
def _is_drivable(uses: NodeUses, nodes: Records, node: int) -> bool:
    if _know_front(uses, nodes, node):
        return False
    return _goes_on(uses, nodes, uses.fronts[node], nodes[node].origin, nodes[node].following)


@inlined
def _takes_customer(uses: NodeUses, nodes: Records, before: int, customer: int) -> bool:
    vehicle, tail = uses.vehicles[nodes[before].vehicle], nodes[before].origin
    if not route.may_pass(uses.resources, vehicle, tail, customer, nodes[nodes[before].following].stop):
        return False
    if _know_front(uses, nodes, before):
        return False
    if route.extend(uses.resources, vehicle, uses.fronts[before], tail, customer, uses.trial):
        return False
    return _goes_on(uses, nodes, uses.trial, customer, nodes[before].following)


@inlined
def _takes_stretch(uses: NodeUses, nodes: Records, gap: Stretch, filling: Stretch) -> bool:
    vehicle, tail = uses.vehicles[nodes[gap.before].vehicle], nodes[gap.before].origin
    if _know_front(uses, nodes, gap.before):
        return False
    front = uses.fronts[gap.before]
    node = filling.last if filling.turned else nodes[filling.before].following
    end = filling.before if filling.turned else nodes[filling.last].following
    while node != end:
        if route.extend(uses.resources, vehicle, front, tail, node, uses.trial):
            return False
        front, tail = uses.trial, node
        node = nodes[node].preceding if filling.turned else nodes[node].following
    return _goes_on(uses, nodes, front, tail, nodes[gap.last].following)


@inlined
def _nothing(_limits: NoResources, _nodes: Records, _node: int) -> bool:
    return True


@inlined
def _anything(_limits: NoResources, _nodes: Records, _place: object, _customers: object) -> bool:
    return True


# (limits, nodes, node): the node has a new route, or is a route's own.
restart = by_kind(_nothing, NodeUses, _restart)
# (limits, nodes, customer): it has just been linked or unlinked, and still points to its neighbours.
forget_beyond = by_kind(_nothing, NodeUses, _forget_beyond)
# (limits, nodes, node): whether the node's route keeps its limits. That is quickest to tell near its last change.
is_drivable = by_kind(_nothing, NodeUses, _is_drivable)
# (limits, nodes, before, customer): whether it would with the customer put in.
takes_customer = by_kind(_anything, NodeUses, _takes_customer)
# (limits, nodes, gap, filling): whether it would with one stretch in place of another.
takes_stretch = by_kind(_anything, NodeUses, _takes_stretch)
