"""Ruin and recreate by string removals (Christiaens and Vanden Berghe, 2020), on linked lists.

A customer is put back only beside one of its nearest neighbours or beside a depot. One who fits nowhere may wait
off the routes, at a price.
"""

import math
from typing import NamedTuple

from fairvrp_kit.kernels.bits import runtime
from fairvrp_kit.kernels.callbacks import NOBODY
from fairvrp_kit.kernels.draws import below, uniform
from fairvrp_kit.kernels.jit import helper, inlined
from fairvrp_kit.kernels.local_search.ranking import insert_by_rank
from fairvrp_kit.kernels.long_routes.limits import is_drivable, takes_customer
from fairvrp_kit.kernels.long_routes.nodes import OFF_ROUTE
from fairvrp_kit.kernels.long_routes.plan import (
    Charges,
    LinkedPlan,
    depot_node,
    distance_price,
    link,
    obeys_rules,
    route_cost,
    unlink,
)
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.problem.arrays import Floats, Ints

LONGEST_STRING, MOST_STRINGS = 10, 3
MOST_RECALLED = 5  # of the waiting customers, in one move
MOST_REMOVED = LONGEST_STRING * MOST_STRINGS + MOST_RECALLED
NEIGHBOURS_TRIED = 12
FURTHER_ROUTES = 2  # beside whose depot a customer may go, apart from the routes that the move has changed
MOST_CONSIDERED = MOST_STRINGS + FURTHER_ROUTES + MOST_REMOVED
BLINK = 0.02  # the share of places that an insertion overlooks
NOWHERE = -1


class Scratch(NamedTuple):
    """What one move has done, so that it can be undone."""

    removed: Ints
    former_places: Ints
    order: Ints  # in which the removed customers are put back
    ranks: Floats
    considered: Ints  # a node of each route that the move has looked at, near its change; first, their number
    vehicles: Ints  # of those routes
    random_state: Ints


class Waiting(NamedTuple):
    """The customers who are on no route."""

    customers: Ints  # after their number
    prices: Floats  # by customer; infinite for one who may not wait


class Ruin(NamedTuple):
    customers: int  # how many are removed
    change: float  # in cost
    heat: float


class Place(NamedTuple):
    cost: float
    after: int  # a node


@inlined
def _consider(plan: LinkedPlan, scratch: Scratch, node: int) -> bool:
    """Add the node's route to the move's. False if it is there already."""
    count, vehicle = scratch.considered[0], plan.nodes[node].vehicle
    for index in range(1, count + 1):
        if scratch.vehicles[index] == vehicle:
            return False
    scratch.considered[0] = count + 1
    scratch.considered[count + 1], scratch.vehicles[count + 1] = node, vehicle
    return True


@inlined
def _recall(neighbours: Ints, plan: LinkedPlan, waiting: Waiting, scratch: Scratch) -> Ruin:
    """Give the waiting customers near the seed another chance."""
    count, change = 0, 0.0
    for customer in neighbours[: len(neighbours) * (waiting.customers[0] > 0)]:
        if plan.nodes[customer].vehicle == OFF_ROUTE and count < MOST_RECALLED:
            scratch.removed[count], scratch.former_places[count] = customer, NOWHERE
            change -= waiting.prices[customer]
            count += 1
    return Ruin(count, change, 0.0)


@inlined
def _ruin(
    data: ProblemData, neighbours: Ints, plan: LinkedPlan, charges: Charges, scratch: Scratch, so_far: Ruin
) -> Ruin:
    """Remove strings that hold the seed's neighbours."""
    nodes, random_state = plan.nodes, scratch.random_state
    count, change = so_far.customers, so_far.change
    wanted = 1 + below(random_state, runtime(MOST_STRINGS))
    strings, prices = 0, 0.0
    for customer in neighbours:
        if nodes[customer].vehicle == OFF_ROUTE:
            continue
        # A long route may pass by more than once, but other routes come first.
        if not (_consider(plan, scratch, nodes[customer].preceding) or uniform(random_state) < 0.15):
            continue
        route = plan.routes[nodes[customer].vehicle]
        size = 1 + below(random_state, min(route.count, LONGEST_STRING))
        for _ in range(below(random_state, size)):
            customer = nodes[customer].preceding if nodes[nodes[customer].preceding].is_customer else customer
        prices += distance_price(data.workload_factor, charges, route)
        change -= route_cost(charges, route, route.length, route.workload)
        while size and nodes[customer].is_customer:
            scratch.removed[count], scratch.former_places[count] = customer, nodes[customer].preceding
            unlink(data, plan, customer)
            customer = nodes[customer].following
            size -= 1
            count += 1
        change += route_cost(charges, route, route.length, route.workload)
        strings += 1
        if strings == wanted:
            break
    return Ruin(count, change, charges.temperature * prices / max(strings, 1))


@helper
def _choose_order(data: ProblemData, waiting: Waiting, scratch: Scratch, count: int) -> None:
    """At random, heaviest first, farthest first or nearest first. While some wait, often the dearest first."""
    kind = uniform(scratch.random_state)
    by_price = waiting.customers[0] > 0 and uniform(scratch.random_state) < 0.7
    for index in range(count):
        customer, rank = scratch.removed[index], uniform(scratch.random_state)
        if by_price:
            rank = waiting.prices[customer] * (1 + rank)
        elif kind > 0.45:
            rank += data.demands[customer] if kind < 0.7 else data.distances[0, customer] * (1 if kind < 0.9 else -1)
        insert_by_rank(scratch.order, scratch.ranks, index, customer, rank)


@inlined
def _beside(data: ProblemData, plan: LinkedPlan, charges: Charges, customer: int, host: int, best: Place) -> Place:
    """The cheaper place on either side of a node, if it beats the best and can be driven."""
    node = plan.nodes[host]
    route, before = plan.routes[node.vehicle], plan.nodes[node.preceding]
    if route.load + data.demands[customer] > route.capacity:
        return best
    from_customer = data.distances[customer]
    if data.symmetric:  # the customer's own row of the table is in the processor's cache
        from_before, from_host = from_customer[before.origin], from_customer[node.origin]
    else:
        from_before, from_host = data.distances[before.origin, customer], data.distances[node.origin, customer]
    in_front = from_before + from_customer[node.stop] - before.leg
    behind = from_host + from_customer[plan.nodes[node.following].stop] - node.leg
    present_cost = route_cost(charges, route, runtime(0), route.workload)
    for is_dearer in (False, True):
        goes_in_front = (in_front < behind) != is_dearer
        added, after = (in_front, node.preceding) if goes_in_front else (behind, host)
        workload = route.workload + route.rate * (data.workload_factor * added + data.workload_terms[customer])
        cost = route_cost(charges, route, added, workload) - present_cost
        duration = route.duration + data.duration_factor * added + data.duration_terms[customer]
        if cost >= best.cost or duration > data.max_duration:
            break
        if takes_customer(plan.limits, plan.nodes, after, customer):
            return Place(cost, after)
    return best


@inlined
def _best_place(
    data: ProblemData, neighbours: Ints, plan: LinkedPlan, charges: Charges, scratch: Scratch, most: float
) -> Place:
    """For the first of the neighbours, at a cost below `most`."""
    best, customer, tried = Place(most, NOWHERE), neighbours[0], 0
    index = 0
    while index < len(neighbours) + scratch.considered[0]:
        if index >= len(neighbours):
            host = depot_node(plan, scratch.vehicles[index - len(neighbours) + 1])
        else:
            host = neighbours[index]
        if plan.nodes[host].vehicle != OFF_ROUTE:
            place = _beside(data, plan, charges, customer, host, best)
            if place.cost < best.cost and (index >= len(neighbours) or uniform(scratch.random_state) > BLINK):
                best = place
            tried += 1
        enough = tried >= NEIGHBOURS_TRIED and best.after != NOWHERE
        index = max(index + 1, len(neighbours)) if enough else index + 1
    return best


@inlined
def _keeps_limits(data: ProblemData, plan: LinkedPlan, scratch: Scratch, ruined: int) -> bool:
    """Where a table has shortcuts, a route can break a limit by losing a customer."""
    for index in range(1, ruined + 1):
        vehicle, node = scratch.vehicles[index], scratch.considered[index]
        route = plan.routes[vehicle]
        near_change = node if plan.nodes[node].vehicle == vehicle else depot_node(plan, vehicle)
        if route.count == 0 or route.duration > data.max_duration:
            return False
        if not is_drivable(plan.limits, plan.nodes, near_change):
            return False
    return True


@inlined
def _keeps_rules(plan: LinkedPlan, scratch: Scratch, count: int) -> bool:
    if plan.rules == NOBODY:
        return True
    for customer in scratch.removed[:count]:
        if plan.nodes[customer].vehicle != OFF_ROUTE:
            _consider(plan, scratch, customer)
    for vehicle in scratch.vehicles[1 : scratch.considered[0] + 1]:
        node = depot_node(plan, vehicle)
        for position in range(plan.routes[vehicle].count):
            plan.spelt[position] = node = plan.nodes[node].following
        if not obeys_rules(plan, 0, plan.routes[vehicle].count):
            return False
    return True


@inlined
def _update_waiting(plan: LinkedPlan, waiting: Waiting, scratch: Scratch, count: int) -> None:
    kept = 0
    for customer in waiting.customers[1 : waiting.customers[0] + 1]:
        if plan.nodes[customer].vehicle == OFF_ROUTE:
            kept += 1
            waiting.customers[kept] = customer
    for index in range(count):
        customer = scratch.removed[index]
        if plan.nodes[customer].vehicle == OFF_ROUTE and scratch.former_places[index] != NOWHERE:
            kept += 1
            waiting.customers[kept] = customer
    waiting.customers[0] = kept


@inlined
def ruin_and_recreate(
    data: ProblemData, nearest: Ints, plan: LinkedPlan, charges: Charges, waiting: Waiting, scratch: Scratch, seed: int
) -> bool:
    """Try one move around a customer, and return whether it was kept."""
    scratch.considered[0] = 0
    ruin = _ruin(data, nearest[seed], plan, charges, scratch, _recall(nearest[seed], plan, waiting, scratch))
    ruined = scratch.considered[0]
    to_spend = -ruin.heat * math.log(uniform(scratch.random_state)) - ruin.change
    for _ in range(FURTHER_ROUTES):
        _consider(plan, scratch, depot_node(plan, below(scratch.random_state, len(plan.routes))))
    _choose_order(data, waiting, scratch, ruin.customers)
    for customer in scratch.order[: ruin.customers]:
        # An insertion hardly ever lowers the cost, so a move that is too dear already is given up.
        if to_spend < 0:
            break
        place = _best_place(data, nearest[customer], plan, charges, scratch, waiting.prices[customer])
        if place.after != NOWHERE:
            link(data, plan, customer, place.after)
        to_spend -= place.cost
    if to_spend >= 0 and _keeps_limits(data, plan, scratch, ruined) and _keeps_rules(plan, scratch, ruin.customers):
        _update_waiting(plan, waiting, scratch, ruin.customers)
        return True
    for customer in scratch.order[: ruin.customers]:
        if plan.nodes[customer].vehicle != OFF_ROUTE:
            unlink(data, plan, customer)
    for index in range(ruin.customers - 1, -1, -1):
        if scratch.former_places[index] != NOWHERE:
            link(data, plan, scratch.removed[index], scratch.former_places[index])
    return False
