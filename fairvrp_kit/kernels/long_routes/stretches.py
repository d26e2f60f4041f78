"""Exchanging stretches of any length between routes, and reversing them within one.

Running sums along each route give the cost of a move at once. Only a move that is made walks its routes.
"""

import math
from typing import NamedTuple

import numpy as np

from fairvrp_kit.kernels.bits import runtime
from fairvrp_kit.kernels.draws import below, uniform
from fairvrp_kit.kernels.jit import helper, inlined
from fairvrp_kit.kernels.long_routes.limits import restart, takes_stretch
from fairvrp_kit.kernels.long_routes.nodes import OFF_ROUTE, Stretch
from fairvrp_kit.kernels.long_routes.plan import (
    Charges,
    LinkedPlan,
    connect,
    depot_node,
    distance_price,
    obeys_rules,
    route_cost,
)
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.problem.arrays import Ints, Records

NEIGHBOURS_TRIED = 10
DEPOT_SHARE = 0.05  # of moves that join a customer to the depot of any route, and not to a neighbour
LONGEST_INNER_STRETCH = 40  # one that reaches the depot may be of any length
# From the depot up to and including a node. `backward` is the length of the same way, driven the other way round.
SUMS = np.dtype([(name, "i8") for name in ("count", "length", "backward", "load", "workload", "duration")])


Splice = tuple[Stretch, Stretch, Stretch]  # a new route


class Running(NamedTuple):
    sums: Records  # by node; of workload and duration, only the customers' terms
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
    route.count, route.length, route.load = whole.count, whole.length + nodes[previous].leg, whole.load
    route.workload = route.carried + route.rate * (data.workload_factor * route.length + whole.workload)
    route.duration = data.duration_factor * route.length + whole.duration


@inlined
def _cost(data: ProblemData, plan: LinkedPlan, sums: Records, charges: Charges, vehicle: int, splice: Splice) -> float:
    """What the route would cost more if it were the splice. Infinite if its sums break a limit."""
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
        return np.inf
    cost = route_cost(charges, route, length, route.carried + route.rate * (data.workload_factor * length + workload))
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
def _around(plan: LinkedPlan, vehicle: int, gap: Stretch, filling: Stretch) -> Splice:
    depot = depot_node(plan, vehicle)
    return Stretch(depot, gap.before, False), filling, Stretch(gap.last, plan.nodes[depot].preceding, False)


@inlined
def _rejoining(nearest: Ints, plan: LinkedPlan, sums: Records, end: int, before: int) -> int:
    """The end of the gap that starts after `before`, such that what follows it is a neighbour of the node `end`."""
    for neighbour in nearest[end * plan.nodes[end].is_customer, :NEIGHBOURS_TRIED]:
        if plan.nodes[neighbour].vehicle == plan.nodes[before].vehicle and sums[neighbour].count > sums[before].count:
            return plan.nodes[neighbour].preceding
    return before


@inlined
def _stretches(nearest: Ints, plan: LinkedPlan, running: Running, one: int, other: int) -> tuple[Stretch, Stretch]:
    """Two stretches whose exchange makes the nodes neighbours. Half the time they run to the ends of their routes."""
    nodes, random_state = plan.nodes, running.random_state
    turned, ours_leads = uniform(random_state) < 0.5, uniform(random_state) < 0.5
    before = one if ours_leads else nodes[one].preceding
    near_end = far_end = other if turned == ours_leads else nodes[other].preceding
    if uniform(random_state) < 0.5:
        last, depot = nodes[depot_node(plan, nodes[one].vehicle)].preceding, depot_node(plan, nodes[other].vehicle)
        far_end = depot if turned else nodes[depot].preceding
    else:
        for _ in range(1 + int(LONGEST_INNER_STRETCH * uniform(random_state) ** 2)):
            if nodes[far_end if turned else nodes[far_end].following].is_customer:
                far_end = nodes[far_end].preceding if turned else nodes[far_end].following
        last = _rejoining(nearest, plan, running.sums, nodes[far_end].following if turned else far_end, before)
    taken = Stretch(far_end, near_end, True) if turned else Stretch(near_end, far_end, False)
    return Stretch(before, last, turned), taken


@inlined
def _reverse(data: ProblemData, plan: LinkedPlan, charges: Charges, running: Running, one: int, other: int) -> bool:
    """The 2-opt move."""
    vehicle, sums = plan.nodes[one].vehicle, running.sums
    if uniform(running.random_state) < 0.5:
        one, other = plan.nodes[one].preceding, plan.nodes[other].preceding
    if abs(sums[one].count - sums[other].count) < 2:
        return False
    stretch = Stretch(one, other, True) if sums[one].count < sums[other].count else Stretch(other, one, True)
    splice = _around(plan, vehicle, stretch, stretch)
    heat = charges.temperature * distance_price(data.workload_factor, charges, plan.routes[vehicle])
    if not _accepts(running, _cost(data, plan, sums, charges, vehicle, splice), heat):
        return False
    if not takes_stretch(plan.limits, plan.nodes, stretch, stretch):
        return False
    lay_route(data, plan, sums, vehicle, plan.spelt[: _spell(plan, splice, runtime(0))])
    return True


@helper
def _accepts(running: Running, change: float, heat: float) -> bool:
    """A move that changes nothing is not worth walking the routes for."""
    return change != 0 and change < 20 * heat + 1e-9 and change <= -heat * math.log(uniform(running.random_state))


@inlined
def exchange(data: ProblemData, nearest: Ints, plan: LinkedPlan, charges: Charges, running: Running) -> bool:
    """Try one move, and return whether it was made."""
    random_state, sums = running.random_state, running.sums
    one = 1 + below(random_state, len(nearest) - 1)
    other = nearest[one, below(random_state, min(NEIGHBOURS_TRIED, nearest.shape[1]))]
    if uniform(random_state) < DEPOT_SHARE:
        other = depot_node(plan, below(random_state, len(plan.routes)))
    ours, theirs = plan.nodes[one].vehicle, plan.nodes[other].vehicle
    if OFF_ROUTE in (ours, theirs):
        return False
    if ours == theirs:
        return _reverse(data, plan, charges, running, one, other)
    given, taken = _stretches(nearest, plan, running, one, other)
    our_splice, their_splice = _around(plan, ours, given, taken), _around(plan, theirs, taken, given)
    change = _cost(data, plan, sums, charges, ours, our_splice)
    if change < np.inf:
        change += _cost(data, plan, sums, charges, theirs, their_splice)
    prices = distance_price(data.workload_factor, charges, plan.routes[ours])
    prices += distance_price(data.workload_factor, charges, plan.routes[theirs])
    if not _accepts(running, change, charges.temperature * prices / 2):
        return False
    for gap, filling in ((given, taken), (taken, given)):
        if not takes_stretch(plan.limits, plan.nodes, gap, filling):
            return False
    middle = _spell(plan, our_splice, runtime(0))
    end = _spell(plan, their_splice, middle)
    if not (obeys_rules(plan, 0, middle) and obeys_rules(plan, middle, end)):
        return False
    lay_route(data, plan, sums, ours, plan.spelt[:middle])
    lay_route(data, plan, sums, theirs, plan.spelt[middle:end])
    return True
