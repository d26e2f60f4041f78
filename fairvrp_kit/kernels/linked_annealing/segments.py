"""Exchanging segments of any length between routes, and reversing them within one.

Running sums along each route give the cost of a move at once. Only a move that is made walks its routes.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from fairvrp_kit.arrays import Ints, Records
from fairvrp_kit.kernels.draws import below, uniform
from fairvrp_kit.kernels.jit import helper, inlined
from fairvrp_kit.kernels.linked_annealing.limits import restart, waiting_with_segment
from fairvrp_kit.kernels.linked_annealing.nodes import OFF_ROUTE, Segment
from fairvrp_kit.kernels.linked_annealing.plan import (
    Charges,
    LinkedPlan,
    confirmed_idle,
    connect,
    depot_node,
    distance_price,
    may_move,
    route_cost,
    set_idle,
)
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.kernels.resources.order import UNDRIVABLE

NEIGHBOURS_TRIED = 10
DEPOT_SHARE = 0.05  # of moves that join a customer to the depot of any route, and not to a neighbour
TRIP_SHARE = 0.15  # of moves that hand over a whole trip, or exchange two, where vehicles reload
HOPELESS = 20  # temperatures
LONGEST_INNER_SEGMENT = 40  # one that reaches the depot may be of any length
# From the depot up to and including a node. `backward` is the length of the same way, driven the other way round.
SUMS = np.dtype([(name, "i8") for name in ("count", "length", "backward", "load", "workload", "duration")])


Splice = tuple[Segment, Segment, Segment]  # a new route


class Sums(NamedTuple):
    """Of a splice. Its `driving` is `UNDRIVABLE` if they break a limit."""

    driving: int
    terms: int  # of the workload


class Running(NamedTuple):
    sums: Records  # by node; of workload and duration, only the customers' terms
    by_side: Ints  # room for three rows of three numbers
    random_state: Ints


@helper
def measure_route(data: ProblemData, plan: LinkedPlan, sums: Records, vehicle: int) -> None:
    """Fill in the route's running sums and totals, from its links."""
    nodes, previous = plan.nodes, depot_node(plan, vehicle)
    node = nodes[previous].following
    restart(plan.limits, nodes, previous)
    while nodes[node].is_customer:
        here, so_far, leg = sums[node], sums[previous], nodes[previous].leg
        nodes[node].vehicle = vehicle
        restart(plan.limits, nodes, node)
        here.count = so_far.count + 1
        here.length = so_far.length + leg
        here.backward = so_far.backward + (leg if data.symmetric else data.distances[node, nodes[previous].stop])
        here.load = so_far.load + data.demands[node]
        here.workload = so_far.workload + data.workload_terms[node]
        here.duration = so_far.duration + data.duration_terms[node]
        previous, node = node, nodes[node].following
    route, whole = plan.routes[vehicle], sums[previous]
    route.count, route.load = whole.count, whole.load
    route.length = whole.length + nodes[previous].leg + route.waiting + route.extra
    route.workload = route.carried + route.rate * (data.workload_factor * route.length + whole.workload)
    route.duration = data.duration_factor * route.length + whole.duration


@inlined
def _sums_of(data: ProblemData, plan: LinkedPlan, sums: Records, vehicle: int, splice: Splice) -> Sums:
    route, depot = plan.routes[vehicle], plan.nodes[depot_node(plan, vehicle)]
    length = load = workload = duration = 0
    previous = depot.origin
    for before, last, turned in splice:
        if before != last:
            first = plan.nodes[before].following
            inner = sums[last].backward - sums[first].backward if turned else sums[last].length - sums[first].length
            length += data.distances[previous, last if turned else first] + inner
            load += sums[last].load - sums[before].load
            workload += sums[last].workload - sums[before].workload
            duration += sums[last].duration - sums[before].duration
            previous = first if turned else last
    length += data.distances[previous, depot.stop]
    is_empty = previous == depot.origin
    if is_empty or load > route.capacity or data.duration_factor * length + duration > data.max_duration:
        return Sums(UNDRIVABLE, 0)
    return Sums(length, workload)


@inlined
def _cost(data: ProblemData, charges: Charges, route: Any, new: Sums, idle: int) -> float:
    """What the route would cost more."""
    if UNDRIVABLE in (new.driving, idle):
        return np.inf
    length = new.driving + idle
    cost = route_cost(charges, route, length, route.carried + route.rate * (data.workload_factor * length + new.terms))
    return cost - route_cost(charges, route, route.length, route.workload)


@inlined
def _spell(plan: LinkedPlan, splice: Splice, count: int) -> int:
    """Append the splice's customers to the first `count` that are spelt, and return how many there are then."""
    for before, last, turned in splice:
        node, end = (last, before) if turned else (plan.nodes[before].following, plan.nodes[last].following)
        while node != end:
            plan.spelt[count] = node
            count += 1
            node = plan.nodes[node].preceding if turned else plan.nodes[node].following
    return count


@helper
def lay_route(data: ProblemData, plan: LinkedPlan, sums: Records, vehicle: int, customers: Ints) -> None:
    previous = depot = depot_node(plan, vehicle)
    for customer in customers:
        if plan.nodes[previous].following != customer or plan.nodes[customer].preceding != previous:
            connect(data, plan.nodes, previous, customer)
        previous = customer
    connect(data, plan.nodes, previous, depot)
    measure_route(data, plan, sums, vehicle)


@inlined
def _around(plan: LinkedPlan, vehicle: int, gap: Segment, filling: Segment) -> Splice:
    depot = depot_node(plan, vehicle)
    return Segment(depot, gap.before, False), filling, Segment(gap.last, plan.nodes[depot].preceding, False)


@inlined
def _rejoining(nearest: Ints, plan: LinkedPlan, sums: Records, end: int, before: int) -> int:
    """The end of the gap that starts after `before`, such that what follows it is a neighbour of the node `end`."""
    for neighbour in nearest[end * plan.nodes[end].is_customer, :NEIGHBOURS_TRIED]:
        if plan.nodes[neighbour].vehicle == plan.nodes[before].vehicle and sums[neighbour].count > sums[before].count:
            return plan.nodes[neighbour].preceding
    return before


@inlined
def _segments(nearest: Ints, plan: LinkedPlan, running: Running, one: int, other: int) -> tuple[Segment, Segment]:
    """Two segments whose exchange makes the nodes neighbours. Half the time they run to the ends of their routes."""
    nodes, random_state = plan.nodes, running.random_state
    turned, ours_leads = uniform(random_state) < 0.5, uniform(random_state) < 0.5
    before = one if ours_leads else nodes[one].preceding
    near_end = far_end = other if turned == ours_leads else nodes[other].preceding
    if uniform(random_state) < 0.5:
        last, depot = nodes[depot_node(plan, nodes[one].vehicle)].preceding, depot_node(plan, nodes[other].vehicle)
        far_end = depot if turned else nodes[depot].preceding
    else:
        for _ in range(1 + int(LONGEST_INNER_SEGMENT * uniform(random_state) ** 2)):
            if nodes[far_end if turned else nodes[far_end].following].is_customer:
                far_end = nodes[far_end].preceding if turned else nodes[far_end].following
        last = _rejoining(nearest, plan, running.sums, nodes[far_end].following if turned else far_end, before)
    taken = Segment(far_end, near_end, True) if turned else Segment(near_end, far_end, False)
    return Segment(before, last, turned), taken


@inlined
def _reversed(plan: LinkedPlan, running: Running, one: int, other: int) -> Segment:
    """The segment of the 2-opt move."""
    if uniform(running.random_state) < 0.5:
        one, other = plan.nodes[one].preceding, plan.nodes[other].preceding
    is_first = running.sums[one].count < running.sums[other].count
    return Segment(one, other, True) if is_first else Segment(other, one, True)


@inlined
def _trip_of(nodes: Records, customer: int) -> Segment:
    first = last = customer
    while not nodes[first].reload and nodes[nodes[first].preceding].is_customer:
        first = nodes[first].preceding
    while nodes[nodes[last].following].is_customer and not nodes[nodes[last].following].reload:
        last = nodes[last].following
    return Segment(nodes[first].preceding, last, False)


@inlined
def _trips(nodes: Records, random_state: Ints, one: int, other: int) -> tuple[Segment, Segment]:
    """That costs next to no driving, however far apart they lie."""
    theirs = _trip_of(nodes, other)
    if uniform(random_state) < 0.5:
        gap = theirs.before if uniform(random_state) < 0.5 else theirs.last
        theirs = Segment(gap, gap, False)
    return _trip_of(nodes, one), theirs


@inlined
def _moves_added(plan: LinkedPlan, segment: Segment, vehicle: int) -> int:
    """By handing the segment to that vehicle."""
    added, node = 0, segment.before
    while node != segment.last:
        node = plan.nodes[node].following
        added += int(plan.nodes[node].home == plan.nodes[node].vehicle) - int(plan.nodes[node].home == vehicle)
    return added


@inlined
def _try(
    data: ProblemData, plan: LinkedPlan, charges: Charges, running: Running, segments: tuple[Segment, Segment]
) -> bool:
    """Put each segment in the other's place, or turn one round. The tests go from the cheapest to the dearest."""
    vehicles = plan.nodes[segments[0].before].vehicle, plan.nodes[segments[1].before].vehicle
    sides = 1 if vehicles[0] == vehicles[1] else 2
    splices = (
        _around(plan, vehicles[0], segments[0], segments[1]),
        _around(plan, vehicles[1], segments[1], segments[0]),
    )
    first = _sums_of(data, plan, running.sums, vehicles[0], splices[0])
    if first.driving == UNDRIVABLE:
        return False
    new = first, _sums_of(data, plan, running.sums, vehicles[1], splices[1]) if sides == 2 else first

    change = heat = 0.0
    for side in range(sides):
        route = plan.routes[vehicles[side]]
        change += _cost(data, charges, route, new[side], route.extra)
        heat += charges.temperature * distance_price(data.workload_factor, charges, route) / sides
    if change == 0 or change > HOPELESS * heat + 1e-9:  # a move that changes nothing is not worth walking the routes
        return False
    moved, count = plan.moved[0], plan.moved[0].count
    for side in range(sides if moved.penalty else 0):
        count += _moves_added(plan, segments[side], vehicles[1 - side])
    if not may_move(plan, moved.count, count):
        return False
    change += moved.penalty * (count - moved.count)
    allowed = -heat * math.log(uniform(running.random_state))
    waiting, idle, ends = running.by_side[0], running.by_side[1], running.by_side[2]
    for side in range(sides):
        if change <= allowed:
            route = plan.routes[vehicles[side]]
            waiting[side] = waiting_with_segment(plan.limits, plan.nodes, segments[side], segments[1 - side])
            idle[side] = min(waiting[side] + max(route.extra, 0), UNDRIVABLE)
            change += _cost(data, charges, route, new[side], idle[side])
            change -= _cost(data, charges, route, new[side], route.extra)
    for side in range(sides):
        if change <= allowed:
            route = plan.routes[vehicles[side]]
            ends[side + 1] = _spell(plan, splices[side], ends[side])
            change -= _cost(data, charges, route, new[side], idle[side])
            idle[side] = confirmed_idle(plan, vehicles[side], ends[side], ends[side + 1], waiting[side])
            change += _cost(data, charges, route, new[side], idle[side])
    for side in range(sides if change <= allowed else 0):
        lay_route(data, plan, running.sums, vehicles[side], plan.spelt[ends[side] : ends[side + 1]])
        set_idle(data, plan.routes[vehicles[side]], waiting[side], idle[side] - waiting[side])
        moved.count = count
    return change <= allowed


@inlined
def exchange(data: ProblemData, nearest: Ints, plan: LinkedPlan, charges: Charges, running: Running) -> bool:
    """Try one move, and return whether it was made."""
    random_state, sums = running.random_state, running.sums
    one = 1 + below(random_state, len(nearest) - 1)
    other = nearest[one, below(random_state, min(NEIGHBOURS_TRIED, nearest.shape[1]))]
    if uniform(random_state) < DEPOT_SHARE:
        other = depot_node(plan, below(random_state, len(plan.routes)))
    ours = plan.nodes[one].vehicle
    if ours == OFF_ROUTE:
        return False
    has_trips = plan.nodes[plan.nodes[depot_node(plan, ours)].following].reload > 0
    moves_trip = has_trips and uniform(random_state) < TRIP_SHARE
    if moves_trip:
        other = 1 + below(random_state, len(nearest) - 1)
    theirs = plan.nodes[other].vehicle
    if theirs == OFF_ROUTE or (moves_trip and ours == theirs):
        return False
    if moves_trip:
        segments = _trips(plan.nodes, random_state, one, other)
    elif ours != theirs:
        segments = _segments(nearest, plan, running, one, other)
    else:
        segment = _reversed(plan, running, one, other)
        if sums[segment.last].count - sums[segment.before].count < 2:
            return False
        segments = segment, segment
    return _try(data, plan, charges, running, segments)
