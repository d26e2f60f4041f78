"""What the resources say of changes to linked routes. A plain problem has `NoResources`, and its sums say it all.

A node's front and back are worked out when they are asked for, from the nearest that is known. A change forgets only
those beyond it. So moves that follow each other in one place cost the same however long the route is.
"""

from typing import Any, NamedTuple

from fairvrp_kit.arrays import Ints, Records
from fairvrp_kit.kernels.jit import by_kind, inlined
from fairvrp_kit.kernels.linked_annealing.nodes import Segment
from fairvrp_kit.kernels.resources import route, time
from fairvrp_kit.kernels.resources.order import UNDRIVABLE, best_day_with
from fairvrp_kit.kernels.resources.route import Resources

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
    room: Ints  # from `room_for_order`
    reloads: Ints  # room for those of one route


RouteUses = NoResources | NodeUses


class PairPlace(NamedTuple):
    """Where a drop-off goes best, once its pickup has a place."""

    after: int  # a node
    added: int  # to the legs, by both
    waiting: int  # on the route, afterwards


class Fitting(NamedTuple):
    """How a customer goes best between two nodes."""

    waiting: int  # on the route, afterwards
    reload: int  # on the way to it
    next_reload: int


@inlined
def _reload_between(vehicle: Any, tail: int, reload: int) -> int:
    """A node keeps its reload wherever it goes, but a route begins with none."""
    return 0 if tail == vehicle.start else min(reload, vehicle.reloads)


@inlined
def _extend(uses: NodeUses, vehicle: Any, front: Ints, tail: int, reload: int, head: int, longer: Ints) -> int:
    if reload and _reload_between(vehicle, tail, reload):
        return route.extend_by(uses.resources, vehicle, front, tail, min(reload, vehicle.reloads), head, longer)
    return route.extend(uses.resources, vehicle, front, tail, head, longer)


@inlined
def _know_front(uses: NodeUses, nodes: Records, node: int) -> int:
    """Returns its violation."""
    vehicle, violations, tail = uses.vehicles[nodes[node].vehicle], uses.front_violations, node
    while violations[tail] == UNKNOWN:
        tail = nodes[tail].preceding
    while tail != node:
        head = nodes[tail].following
        step = _extend(
            uses, vehicle, uses.fronts[tail], nodes[tail].origin, nodes[head].reload, head, uses.fronts[head]
        )
        violations[head] = violations[tail] + step
        tail = head
    return violations[node]


@inlined
def _know_back(uses: NodeUses, nodes: Records, node: int) -> int:
    vehicle, violations, head = uses.vehicles[nodes[node].vehicle], uses.back_violations, node
    while violations[head] == UNKNOWN:
        head = nodes[head].following
    while head != node:
        tail, back = nodes[head].preceding, uses.backs[head]
        reload = _reload_between(vehicle, tail, nodes[head].reload)
        if reload:
            step = route.extend_back_by(uses.resources, vehicle, back, tail, reload, head, uses.backs[tail])
        else:
            step = route.extend_back(uses.resources, vehicle, back, tail, nodes[head].stop, uses.backs[tail])
        violations[tail] = violations[head] + step
        head = tail
    return violations[node]


@inlined
def _waiting_from(uses: NodeUses, nodes: Records, front: Ints, tail: int, reload: int, node: int) -> int:
    """Of a front that ends at the place `tail`, followed by the reload, the node and the rest of its route."""
    vehicle, reloaded = uses.vehicles[nodes[node].vehicle], uses.room[0, 2]
    while reload and _reload_between(vehicle, tail, reload):  # a join is within a trip
        if route.extend_by(uses.resources, vehicle, front, tail, min(reload, vehicle.reloads), node, reloaded):
            return UNDRIVABLE
        front, tail, node = reloaded, node, nodes[node].following
        reload = nodes[node].reload
    if _know_back(uses, nodes, node):
        return UNDRIVABLE
    joined = route.join(uses.resources, vehicle, front, tail, nodes[node].stop, uses.backs[node])
    return UNDRIVABLE if joined.violation else joined.waiting


@inlined
def _restart(uses: NodeUses, nodes: Records, node: int) -> None:
    if nodes[node].is_customer:
        uses.front_violations[node] = uses.back_violations[node] = UNKNOWN
    else:
        vehicle = uses.vehicles[nodes[node].vehicle]
        route.start(uses.resources, vehicle, uses.fronts[node])
        route.start_back(uses.resources, vehicle, uses.backs[node])
        uses.front_violations[node] = uses.back_violations[node] = 0
        first = nodes[nodes[node].following]
        if vehicle.reloads and first.is_customer:  # so that its trip stays one wherever it is moved
            first.reload = max(first.reload, 1)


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
def _waiting(uses: NodeUses, nodes: Records, node: int) -> int:
    if _know_front(uses, nodes, node):
        return UNDRIVABLE
    following = nodes[node].following
    return _waiting_from(uses, nodes, uses.fronts[node], nodes[node].origin, nodes[following].reload, following)


@inlined
def _fitting(uses: NodeUses, nodes: Records, before: int, customer: int) -> Fitting:
    vehicle, tail, trial = uses.vehicles[nodes[before].vehicle], nodes[before].origin, uses.room[0, 0]
    best, following = Fitting(UNDRIVABLE, 0, 0), nodes[before].following
    if not route.may_pass(uses.resources, vehicle, tail, customer, nodes[following].stop):
        return best
    if _know_front(uses, nodes, before):
        return best
    for reload in range(1 + vehicle.reloads * nodes[before].is_customer):
        if _extend(uses, vehicle, uses.fronts[before], tail, reload, customer, trial):
            continue
        for next_reload in range(1 + vehicle.reloads * nodes[following].is_customer):
            waiting = _waiting_from(uses, nodes, trial, customer, next_reload, following)
            best = Fitting(waiting, reload, next_reload) if waiting < best.waiting else best
            if waiting < UNDRIVABLE and reload + next_reload == 0:
                return best
    return best


@inlined
def _waiting_with_segment(uses: NodeUses, nodes: Records, gap: Segment, filling: Segment) -> int:
    vehicle, tail, trial = uses.vehicles[nodes[gap.before].vehicle], nodes[gap.before].origin, uses.room[0, 0]
    if _know_front(uses, nodes, gap.before):
        return UNDRIVABLE
    front = uses.fronts[gap.before]
    node = filling.last if filling.turned else nodes[filling.before].following
    end = filling.before if filling.turned else nodes[filling.last].following
    while node != end:
        if _extend(uses, vehicle, front, tail, nodes[node].reload, node, trial):
            return UNDRIVABLE
        front, tail = trial, node
        node = nodes[node].preceding if filling.turned else nodes[node].following
    node = nodes[gap.last].following
    return _waiting_from(uses, nodes, front, tail, nodes[node].reload, node)


@inlined
def _place_for_pair(uses: NodeUses, nodes: Records, before: int, pickup: int, most: int) -> PairPlace:
    resources, vehicle, dropoff = uses.resources, uses.vehicles[nodes[before].vehicle], nodes[pickup].partner
    travel, loaded, unloaded = resources.travel, uses.room[0, 0], uses.room[0, 1]
    best, least = PairPlace(UNKNOWN, 0, UNDRIVABLE), most
    tail, following = nodes[before].origin, nodes[before].following
    so_far = travel[tail, pickup] + travel[pickup, nodes[following].stop] - nodes[before].leg
    if so_far >= most or _know_front(uses, nodes, before):
        return best
    violation, tail = route.extend(resources, vehicle, uses.fronts[before], tail, pickup, loaded), pickup
    while not violation and time.delay_at(resources.timing, loaded, dropoff) <= 0:
        head = nodes[following].stop
        added = so_far + travel[tail, dropoff] + travel[dropoff, head] - travel[tail, head]
        if added < least and not route.extend(resources, vehicle, loaded, tail, dropoff, unloaded):
            waiting = _waiting_from(uses, nodes, unloaded, dropoff, nodes[following].reload, following)
            if added + waiting < least:
                best, least = PairPlace(tail, added, waiting), added + waiting
        if not nodes[following].is_customer or _reload_between(vehicle, tail, nodes[following].reload):
            break
        violation = route.extend(resources, vehicle, loaded, tail, head, loaded)
        tail, following = head, nodes[following].following
    return best


@inlined
def _fits(_limits: NoResources, _nodes: Records, _before: int, _customer: int) -> Fitting:
    return Fitting(0, 0, 0)


@inlined
def _no_place(_limits: NoResources, _nodes: Records, _before: int, _pickup: int, _most: int) -> PairPlace:
    return PairPlace(UNKNOWN, 0, UNDRIVABLE)


@inlined
def _has_choices(uses: NodeUses, vehicle: int) -> bool:
    return route.needs_confirming(uses.resources, uses.vehicles[vehicle])


@inlined
def _true_idle(uses: NodeUses, nodes: Records, number: int, customers: Ints) -> int:
    vehicle, tail = uses.vehicles[number], uses.vehicles[number].start
    reloads = uses.reloads[: len(customers) * (vehicle.reloads > 0)]
    for position in range(len(reloads)):
        reloads[position], tail = _reload_between(vehicle, tail, nodes[customers[position]].reload), customers[position]
    return best_day_with(uses.resources, vehicle, customers, reloads, uses.room).idle


@inlined
def _never(_limits: NoResources, _vehicle: int) -> bool:
    return False


@inlined
def _none(_limits: NoResources, _first: object, _second: object) -> int:
    return 0


@inlined
def _none_with(_limits: NoResources, _nodes: Records, _place: object, _customers: object) -> int:
    return 0


# (limits, nodes, node): the node has a new route, or is a route's own.
restart = by_kind(_none, NodeUses, _restart)
# (limits, nodes, customer): it has just been linked or unlinked, and still points to its neighbours.
forget_beyond = by_kind(_none, NodeUses, _forget_beyond)

# These give a route's `waiting`: its travel beyond its legs, by the quick steps. Else they give `UNDRIVABLE`.
# (limits, nodes, node): of the node's route. That is quickest to tell near its last change.
waiting_on_route = by_kind(_none, NodeUses, _waiting)
# (limits, nodes, before, customer): with the customer put in, and the best reloads on either side.
fitting = by_kind(_fits, NodeUses, _fitting)
# (limits, nodes, gap, filling): with one segment in place of another.
waiting_with_segment = by_kind(_none_with, NodeUses, _waiting_with_segment)
# (limits, nodes, before, pickup, most): with both its stops, if they add less than `most` with the waiting.
place_for_pair = by_kind(_no_place, NodeUses, _place_for_pair)

# (limits, vehicle): whether its route must be tried with every choice before a change is kept.
has_choices = by_kind(_never, NodeUses, _has_choices)
# (limits, nodes, vehicle, customers): their travel beyond the legs, by the best breaks and windows, or `UNDRIVABLE`.
true_idle = by_kind(_none_with, NodeUses, _true_idle)
