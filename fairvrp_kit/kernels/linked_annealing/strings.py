"""Ruin and recreate by string removals (Christiaens and Vanden Berghe, 2020), on linked lists.

A customer is put back only beside one of its nearest neighbours or beside a depot. One who fits nowhere may stay
absent, at a price. The two stops of a pair are taken out and put back together.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from fairvrp_kit.arrays import Floats, Ints, Records
from fairvrp_kit.kernels.draws import below, uniform
from fairvrp_kit.kernels.jit import helper, inlined
from fairvrp_kit.kernels.linked_annealing.limits import Fitting, fitting, place_for_pair, waiting_on_route
from fairvrp_kit.kernels.linked_annealing.nodes import OFF_ROUTE
from fairvrp_kit.kernels.linked_annealing.plan import (
    Charges,
    LinkedPlan,
    confirmed_idle,
    depot_node,
    distance_price,
    link,
    may_move,
    move_penalty,
    needs_confirming,
    route_cost,
    set_idle,
    unlink,
)
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.kernels.resources.order import UNDRIVABLE
from fairvrp_kit.kernels.straight_annealing.ranking import insert_by_rank

LONGEST_STRING, MOST_STRINGS = 10, 3
MOST_RECALLED = 5  # of the absent customers, in one move
MOST_REMOVED = 2 * (LONGEST_STRING * MOST_STRINGS + MOST_RECALLED)  # with their partners
NEIGHBOURS_TRIED = 12
FURTHER_ROUTES = 2  # beside whose depot a customer may go, apart from the routes that the move has changed
MOST_CONSIDERED = MOST_STRINGS + FURTHER_ROUTES + MOST_REMOVED
MOST_RELOAD_CHANGES = 3 * MOST_REMOVED
BLINK = 0.02  # the share of places that an insertion overlooks
NOWHERE = -1
# A route that a move has looked at, a node near its change, and its idle time before the move.
CONSIDERED = np.dtype([(name, "i8") for name in ("vehicle", "node", "is_changed", "waiting", "extra")])


class MoveLog(NamedTuple):
    """What one move has done, so that it can be undone."""

    removed: Ints
    former_places: Ints
    order: Ints  # in which the removed customers are put back
    ranks: Floats
    considered: Records
    former_reloads: Ints  # rows of a node and its reload
    counts: Ints  # of those two
    random_state: Ints


class Absent(NamedTuple):
    """The customers who are on no route."""

    customers: Ints  # after their number
    prices: Floats  # by customer; infinite for one who may not be absent


class Ruin(NamedTuple):
    customers: int  # how many are removed
    change: float  # in cost
    heat: float


class LinkedPlace(NamedTuple):
    cost: float
    after: int  # a node
    fitting: Fitting
    partner_after: int


@inlined
def _consider(plan: LinkedPlan, scratch: MoveLog, node: int, changes: bool) -> bool:
    """Add the node's route to the move's. False if it is there already."""
    count, vehicle = scratch.counts[0], plan.nodes[node].vehicle
    for known in scratch.considered[:count]:
        if known.vehicle == vehicle:
            known.is_changed |= changes
            return False
    new, route = scratch.considered[count], plan.routes[vehicle]
    new.vehicle, new.node, new.is_changed = vehicle, node, changes
    new.waiting, new.extra = route.waiting, route.extra
    scratch.counts[0] += 1
    return True


@inlined
def _set_reload(plan: LinkedPlan, scratch: MoveLog, node: int, reload: int) -> None:
    """Only beside a link or an unlink, which makes the route forget its uses there."""
    if plan.nodes[node].reload != reload and plan.nodes[node].is_customer:
        former = scratch.former_reloads[scratch.counts[1]]
        former[0], former[1], plan.nodes[node].reload = node, plan.nodes[node].reload, reload
        scratch.counts[1] += 1


@inlined
def _recall(neighbours: Ints, plan: LinkedPlan, absent: Absent, scratch: MoveLog) -> Ruin:
    """Give the absent customers near the seed another chance."""
    count, change = 0, 0.0
    for customer in neighbours[: len(neighbours) * (absent.customers[0] > 0)]:
        if plan.nodes[customer].vehicle != OFF_ROUTE or count >= MOST_RECALLED:
            continue
        for stop in (customer, plan.nodes[customer].partner):
            if stop and stop not in scratch.removed[:count]:
                scratch.removed[count], scratch.former_places[count] = stop, NOWHERE
                change -= absent.prices[stop] + move_penalty(plan, stop, OFF_ROUTE)
                count += 1
    return Ruin(count, change, 0.0)


@inlined
def _remove(data: ProblemData, plan: LinkedPlan, scratch: MoveLog, count: int, customer: int) -> float:
    """Returns the penalty that this saves."""
    scratch.removed[count], scratch.former_places[count] = customer, plan.nodes[customer].preceding
    penalty = move_penalty(plan, customer, plan.nodes[customer].vehicle)
    if plan.nodes[customer].reload:
        _set_reload(plan, scratch, plan.nodes[customer].following, plan.nodes[customer].reload)
    unlink(data, plan, customer)
    return penalty


@inlined
def _ruin(
    data: ProblemData, neighbours: Ints, plan: LinkedPlan, charges: Charges, scratch: MoveLog, so_far: Ruin
) -> Ruin:
    """Remove strings that hold the seed's neighbours."""
    nodes, random_state = plan.nodes, scratch.random_state
    count, change = so_far.customers, so_far.change
    wanted = 1 + below(random_state, MOST_STRINGS)
    strings, prices = 0, 0.0
    # A move fails if a route stays empty. Among routes of one stop, the absent would then never get their turn.
    spared = int(count > 0 and uniform(random_state) < 0.5)
    for customer in neighbours:
        if nodes[customer].vehicle == OFF_ROUTE:
            continue
        route = plan.routes[nodes[customer].vehicle]
        if route.count <= spared * (1 + (nodes[customer].partner > 0)):
            continue
        # A long route may pass by more than once, but other routes come first.
        if not (_consider(plan, scratch, nodes[customer].preceding, True) or uniform(random_state) < 0.15):
            continue
        size = 1 + below(random_state, min(route.count - spared, LONGEST_STRING))
        for _ in range(below(random_state, size)):
            customer = nodes[customer].preceding if nodes[nodes[customer].preceding].is_customer else customer
        prices += distance_price(data.workload_factor, charges, route)
        change -= route_cost(charges, route, route.length, route.workload)
        first = count
        while size and nodes[customer].is_customer:
            change -= _remove(data, plan, scratch, count, customer)
            customer = nodes[customer].following
            size -= 1
            count += 1
        for customer in scratch.removed[first:count]:
            partner = nodes[customer].partner
            if partner and nodes[partner].vehicle != OFF_ROUTE:
                change -= _remove(data, plan, scratch, count, partner)
                count += 1
        waiting = waiting_on_route(plan.limits, nodes, scratch.former_places[count - 1])
        if waiting < UNDRIVABLE:
            set_idle(data, route, waiting, route.extra)
        change += route_cost(charges, route, route.length, route.workload)
        strings += 1
        if strings == wanted:
            break
    return Ruin(count, change, charges.temperature * prices / max(strings, 1))


@helper
def _choose_order(data: ProblemData, absent: Absent, scratch: MoveLog, count: int) -> None:
    """At random, heaviest first, farthest first or nearest first. While some are absent, often the dearest first."""
    kind = uniform(scratch.random_state)
    by_price = absent.customers[0] > 0 and uniform(scratch.random_state) < 0.7
    for index in range(count):
        customer, rank = scratch.removed[index], uniform(scratch.random_state)
        if by_price:
            rank = absent.prices[customer] * (1 + rank)
        elif kind > 0.45:
            rank += data.demands[customer] if kind < 0.7 else data.distances[0, customer] * (1 if kind < 0.9 else -1)
        insert_by_rank(scratch.order, scratch.ranks, index, customer, rank)


@inlined
def _insertion_cost(data: ProblemData, charges: Charges, route: Any, terms: int, added: int) -> float:
    workload = route.workload + route.rate * (data.workload_factor * added + terms)
    return route_cost(charges, route, added, workload) - route_cost(charges, route, 0, route.workload)


@inlined
def _beside(
    data: ProblemData, plan: LinkedPlan, charges: Charges, customer: int, host: int, best: LinkedPlace
) -> LinkedPlace:
    """The cheaper place on either side of a node, if it beats the best and can be driven."""
    node = plan.nodes[host]
    route, before = plan.routes[node.vehicle], plan.nodes[node.preceding]
    if route.load + data.demands[customer] > route.capacity:
        return best
    from_customer, penalty = data.distances[customer], move_penalty(plan, customer, node.vehicle)
    terms = data.workload_terms[customer]
    if data.symmetric:  # the customer's own row of the table is in the processor's cache
        from_before, from_host = from_customer[before.origin], from_customer[node.origin]
    else:
        from_before, from_host = data.distances[before.origin, customer], data.distances[node.origin, customer]
    in_front = from_before + from_customer[node.stop] - before.leg
    behind = from_host + from_customer[plan.nodes[node.following].stop] - node.leg
    for is_dearer in (False, True):
        goes_in_front = (in_front < behind) != is_dearer
        added, after = (in_front, node.preceding) if goes_in_front else (behind, host)
        cost = penalty + _insertion_cost(data, charges, route, terms, added - route.waiting)  # if it fills every wait
        duration = route.duration + data.duration_factor * added + data.duration_terms[customer]
        if cost >= best.cost or duration > data.max_duration:
            break
        fitted = fitting(plan.limits, plan.nodes, after, customer)
        waiting = fitted.waiting
        if waiting < UNDRIVABLE:
            if waiting:
                cost = penalty + _insertion_cost(data, charges, route, terms, added - route.waiting + waiting)
            best = LinkedPlace(cost, after, fitted, NOWHERE) if cost < best.cost else best
            if not waiting:
                break
    return best


@inlined
def _pair_beside(
    data: ProblemData, plan: LinkedPlan, charges: Charges, pickup: int, host: int, best: LinkedPlace
) -> LinkedPlace:
    """The same for a pickup, with its drop-off anywhere after it."""
    vehicle, dropoff = plan.nodes[host].vehicle, plan.nodes[pickup].partner
    route, terms = plan.routes[vehicle], data.workload_terms[pickup] + data.workload_terms[dropoff]
    if route.load + data.demands[pickup] + data.demands[dropoff] > route.capacity:
        return best
    penalty = move_penalty(plan, pickup, vehicle) + move_penalty(plan, dropoff, vehicle)
    # The cost is convex in what is added, so it lies above its tangent.
    at_least = penalty + _insertion_cost(data, charges, route, terms, 0)
    slope = penalty + _insertion_cost(data, charges, route, terms, 1) - at_least
    for after in (plan.nodes[host].preceding, host):
        most = int(min((best.cost - at_least) / max(slope, 1e-9) + route.waiting + 1, UNDRIVABLE // 2))
        place = place_for_pair(plan.limits, plan.nodes, after, pickup, most)
        if place.waiting < UNDRIVABLE:
            cost = penalty + _insertion_cost(data, charges, route, terms, place.added - route.waiting + place.waiting)
            fitted = Fitting(place.waiting, 0, plan.nodes[plan.nodes[after].following].reload)
            best = LinkedPlace(cost, after, fitted, place.after) if cost < best.cost else best
    return best


@inlined
def _best_place(
    data: ProblemData, neighbours: Ints, plan: LinkedPlan, charges: Charges, scratch: MoveLog, most: float
) -> LinkedPlace:
    """For the first of the neighbours, at a cost below `most`."""
    best, customer, tried = LinkedPlace(most, NOWHERE, Fitting(0, 0, 0), NOWHERE), neighbours[0], 0
    index = 0
    while index < len(neighbours) + scratch.counts[0]:
        if index >= len(neighbours):
            host = depot_node(plan, scratch.considered[index - len(neighbours)].vehicle)
        else:
            host = neighbours[index]
        if plan.nodes[host].vehicle != OFF_ROUTE:
            if plan.nodes[customer].partner:
                place = _pair_beside(data, plan, charges, customer, host, best)
            else:
                place = _beside(data, plan, charges, customer, host, best)
            if place.cost < best.cost and (index >= len(neighbours) or uniform(scratch.random_state) > BLINK):
                best = place
            tried += 1
        enough = tried >= NEIGHBOURS_TRIED and best.after != NOWHERE
        index = max(index + 1, len(neighbours)) if enough else index + 1
    return best


@inlined
def _insert(data: ProblemData, plan: LinkedPlan, scratch: MoveLog, customer: int, place: LinkedPlace) -> None:
    _consider(plan, scratch, place.after, True)
    _set_reload(plan, scratch, plan.nodes[place.after].following, place.fitting.next_reload)
    _set_reload(plan, scratch, customer, place.fitting.reload)
    link(data, plan, customer, place.after)
    partner = plan.nodes[customer].partner
    if partner:
        _set_reload(plan, scratch, partner, 0)
        link(data, plan, partner, place.partner_after)
    route = plan.routes[plan.nodes[customer].vehicle]
    set_idle(data, route, place.fitting.waiting, route.extra)


@inlined
def _cost_of_confirming(data: ProblemData, plan: LinkedPlan, charges: Charges, changed: Any) -> float:
    """What the quick tests have missed on a changed route. Where a table has shortcuts, even a removal can be late."""
    route, node = plan.routes[changed.vehicle], depot_node(plan, changed.vehicle)
    near_change = changed.node if plan.nodes[changed.node].vehicle == changed.vehicle else node
    if route.count == 0 or route.duration > data.max_duration:
        return np.inf
    if waiting_on_route(plan.limits, plan.nodes, near_change) == UNDRIVABLE:
        return np.inf
    if not needs_confirming(plan, changed.vehicle):
        return 0.0
    for position in range(route.count):
        plan.spelt[position] = node = plan.nodes[node].following
    idle = confirmed_idle(plan, changed.vehicle, 0, route.count, route.waiting)
    if idle == UNDRIVABLE:
        return np.inf
    before = route_cost(charges, route, route.length, route.workload)
    set_idle(data, route, route.waiting, idle - route.waiting)
    return route_cost(charges, route, route.length, route.workload) - before


@inlined
def _undo(data: ProblemData, plan: LinkedPlan, scratch: MoveLog, count: int) -> None:
    for customer in scratch.order[:count]:
        if plan.nodes[customer].vehicle != OFF_ROUTE:
            unlink(data, plan, customer)
    for index in range(count - 1, -1, -1):
        if scratch.former_places[index] != NOWHERE:
            link(data, plan, scratch.removed[index], scratch.former_places[index])
    for index in range(scratch.counts[1] - 1, -1, -1):
        plan.nodes[scratch.former_reloads[index, 0]].reload = scratch.former_reloads[index, 1]
    for known in scratch.considered[: scratch.counts[0]]:
        set_idle(data, plan.routes[known.vehicle], known.waiting, known.extra)


@inlined
def _update_absent(plan: LinkedPlan, absent: Absent, scratch: MoveLog, count: int) -> None:
    kept = 0
    for customer in absent.customers[1 : absent.customers[0] + 1]:
        if plan.nodes[customer].vehicle == OFF_ROUTE:
            kept += 1
            absent.customers[kept] = customer
    for index in range(count):
        customer = scratch.removed[index]
        if plan.nodes[customer].vehicle == OFF_ROUTE and scratch.former_places[index] != NOWHERE:
            kept += 1
            absent.customers[kept] = customer
    absent.customers[0] = kept


@inlined
def ruin_and_recreate(
    data: ProblemData, nearest: Ints, plan: LinkedPlan, charges: Charges, absent: Absent, scratch: MoveLog, seed: int
) -> bool:
    """Try one move around a customer, and return whether it was kept."""
    scratch.counts[0], scratch.counts[1], moved = 0, 0, plan.moved[0].count
    ruin = _ruin(data, nearest[seed], plan, charges, scratch, _recall(nearest[seed], plan, absent, scratch))
    to_spend = -ruin.heat * math.log(uniform(scratch.random_state)) - ruin.change
    for _ in range(FURTHER_ROUTES):
        _consider(plan, scratch, depot_node(plan, below(scratch.random_state, len(plan.routes))), False)
    _choose_order(data, absent, scratch, ruin.customers)
    for customer in scratch.order[: ruin.customers]:
        # An insertion hardly ever lowers the cost, so a move that is too dear already is given up.
        if to_spend < 0:
            break
        if plan.nodes[customer].is_dropoff:
            continue
        partner, price = plan.nodes[customer].partner, absent.prices[customer] + move_penalty(plan, customer, OFF_ROUTE)
        if partner:
            price += absent.prices[partner] + move_penalty(plan, partner, OFF_ROUTE)
        place = _best_place(data, nearest[customer], plan, charges, scratch, price)
        if place.after != NOWHERE:
            _insert(data, plan, scratch, customer, place)
        to_spend -= place.cost
    if not may_move(plan, moved, plan.moved[0].count):
        to_spend = -np.inf
    for known in scratch.considered[: scratch.counts[0]]:
        if known.is_changed and to_spend >= 0:
            to_spend -= _cost_of_confirming(data, plan, charges, known)
    if to_spend < 0:
        _undo(data, plan, scratch, ruin.customers)
        return False
    _update_absent(plan, absent, scratch, ruin.customers)
    return True
