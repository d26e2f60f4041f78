"""Ruin and recreate by string removals (Christiaens and Vanden Berghe, 2020), on linked lists.

A customer is put back only beside one of its nearest neighbours or beside the depot.
"""

import math
from typing import NamedTuple

import numpy as np

from fairvrp_kit.kernels.bits import runtime
from fairvrp_kit.kernels.draws import below, uniform
from fairvrp_kit.kernels.jit import helper
from fairvrp_kit.kernels.local_search.ranking import insert_by_rank
from fairvrp_kit.kernels.long_routes.plan import (
    OFF_ROUTE,
    Charges,
    LinkedPlan,
    depot_node,
    distance_price,
    link,
    route_cost,
    unlink,
)
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.problem.arrays import Floats, Ints

LONGEST_STRING, MOST_STRINGS = 10, 3
MOST_REMOVED = LONGEST_STRING * MOST_STRINGS
NEIGHBOURS_TRIED = 12
FURTHER_ROUTES = 2  # beside whose depot a customer may go, apart from the routes that the move has changed
BLINK = 0.02  # the share of places that an insertion overlooks
NOWHERE = -1


class Scratch(NamedTuple):
    """What one move has done, so that it can be undone."""

    removed: Ints
    former_places: Ints
    order: Ints  # in which the removed customers are put back
    ranks: Floats
    vehicles: Ints  # those that the move has looked at, after their number
    random_state: Ints


@helper
def _consider(scratch: Scratch, vehicle: int) -> bool:
    """Add the vehicle to the move's. False if it is there already."""
    vehicles = scratch.vehicles
    for index in range(1, vehicles[0] + 1):
        if vehicles[index] == vehicle:
            return False
    vehicles[0] += 1
    vehicles[vehicles[0]] = vehicle
    return True


@helper
def _ruin(
    data: ProblemData, nearest: Ints, plan: LinkedPlan, charges: Charges, scratch: Scratch
) -> tuple[int, float, float]:
    """Remove strings near one customer. Returns their customers' number, the change in cost, and the heat."""
    nodes, random_state = plan.nodes, scratch.random_state
    wanted, strings, count, change, prices = 1 + below(random_state, runtime(MOST_STRINGS)), 0, 0, 0.0, 0.0
    for customer in nearest[1 + below(random_state, len(nearest) - 1)]:
        vehicle = nodes[customer].vehicle
        # A long route may pass by more than once, but other routes come first.
        if vehicle == OFF_ROUTE or not (_consider(scratch, vehicle) or uniform(random_state) < 0.15):
            continue
        route = plan.routes[vehicle]
        size = 1 + below(random_state, min(route.count, LONGEST_STRING))
        for _ in range(below(random_state, size)):
            customer = nodes[customer].preceding if nodes[nodes[customer].preceding].stop else customer
        prices += distance_price(data, charges, route)
        change -= route_cost(charges, route, route.length, route.workload)
        while size and nodes[customer].stop:
            scratch.removed[count], scratch.former_places[count] = customer, nodes[customer].preceding
            unlink(data, plan, customer)
            customer, size, count = nodes[customer].following, size - 1, count + 1
        change += route_cost(charges, route, route.length, route.workload)
        strings += 1
        if strings == wanted:
            break
    return count, change, charges.temperature * prices / strings


@helper
def _choose_order(data: ProblemData, scratch: Scratch, count: int) -> None:
    """At random, heaviest first, farthest first or nearest first."""
    kind = uniform(scratch.random_state)
    for index in range(count):
        customer, rank = scratch.removed[index], uniform(scratch.random_state)
        if kind > 0.45:
            rank += data.demands[customer] if kind < 0.7 else data.distances[0, customer] * (1 if kind < 0.9 else -1)
        insert_by_rank(scratch.order, scratch.ranks, index, customer, rank)


@helper
def _beside(data: ProblemData, plan: LinkedPlan, charges: Charges, customer: int, host: int) -> tuple[float, int]:
    """The cost of the cheaper place on either side of a node, and the node that the customer would then follow."""
    node = plan.nodes[host]
    route, before, distances = plan.routes[node.vehicle], plan.nodes[node.preceding], data.distances
    if route.load + data.demands[customer] > data.capacity:
        return np.inf, NOWHERE
    from_customer, after = distances[customer], plan.nodes[node.following].stop
    if data.symmetric:  # the customer's own row of the table is in the processor's cache
        from_before, from_host = from_customer[before.stop], from_customer[node.stop]
    else:
        from_before, from_host = distances[before.stop, customer], distances[node.stop, customer]
    in_front, behind = from_before + from_customer[node.stop] - before.leg, from_host + from_customer[after] - node.leg
    added = min(in_front, behind)
    if route.duration + data.duration_factor * added + data.duration_terms[customer] > data.max_duration:
        return np.inf, NOWHERE
    workload = route.workload + data.workload_factor * added + data.workload_terms[customer]
    cost = route_cost(charges, route, added, workload) - route_cost(charges, route, runtime(0), route.workload)
    return cost, node.preceding if in_front < behind else host


@helper
def _best_place(
    data: ProblemData, nearest: Ints, plan: LinkedPlan, charges: Charges, scratch: Scratch, customer: int
) -> tuple[float, int]:
    best, place, tried = np.inf, NOWHERE, 0
    for neighbour in nearest[customer]:
        if plan.nodes[neighbour].vehicle != OFF_ROUTE:
            cost, after = _beside(data, plan, charges, customer, neighbour)
            if cost < best and uniform(scratch.random_state) > BLINK:
                best, place = cost, after
            tried += 1
            if tried >= NEIGHBOURS_TRIED and place != NOWHERE:
                break
    for index in range(1, scratch.vehicles[0] + 1):
        cost, after = _beside(data, plan, charges, customer, depot_node(plan, scratch.vehicles[index]))
        if cost < best:
            best, place = cost, after
    return best, place


@helper
def ruin_and_recreate(data: ProblemData, nearest: Ints, plan: LinkedPlan, charges: Charges, scratch: Scratch) -> bool:
    """Try one move, and return whether it was kept."""
    scratch.vehicles[0] = 0
    count, change, heat = _ruin(data, nearest, plan, charges, scratch)
    ruined, allowed = scratch.vehicles[0], -heat * math.log(uniform(scratch.random_state))
    for _ in range(FURTHER_ROUTES):
        _consider(scratch, below(scratch.random_state, len(plan.routes)))
    _choose_order(data, scratch, count)
    placed = 0
    # An insertion hardly ever lowers the cost, so a move that is too dear already is given up.
    while placed < count and change <= allowed:
        cost, place = _best_place(data, nearest, plan, charges, scratch, scratch.order[placed])
        if place == NOWHERE:
            break
        link(data, plan, scratch.order[placed], place)
        change, placed = change + cost, placed + 1
    kept = placed == count and change <= allowed
    for index in range(1, ruined + 1):
        route = plan.routes[scratch.vehicles[index]]
        kept &= route.count > 0 and route.duration <= data.max_duration
    if not kept:
        for index in range(placed):
            unlink(data, plan, scratch.order[index])
        for index in range(count - 1, -1, -1):
            link(data, plan, scratch.removed[index], scratch.former_places[index])
    return kept
