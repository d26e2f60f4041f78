"""The annealer's steps on one route of real rounds. A tour then starts and ends at its vehicle's own places."""

from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Ints, Records
from fairvrp_kit.kernels.bits import NO_PATH
from fairvrp_kit.kernels.constrained_paths.insertion import Uses, best_place, confirmed, fill_uses
from fairvrp_kit.kernels.constrained_paths.moves import TrialTour, shorten_within_limits
from fairvrp_kit.kernels.draws import below, uniform
from fairvrp_kit.kernels.jit import helper, inlined, kernel
from fairvrp_kit.kernels.resources.route import Resources, join, may_take
from fairvrp_kit.kernels.straight_annealing.fleet import LAST_RESORT, Fleet, Insertion, has_room, most_customers
from fairvrp_kit.kernels.tours.moves import insert

TRADE_SHARE, WHOLE_SHARE = 0.1, 0.3  # of moves that exchange tails, and of those that exchange whole routes


class RoundData(NamedTuple):
    """It takes the place of `ProblemData`. The last three fields change, so each thread needs its own."""

    distances: Ints
    demands: Ints
    capacity: int  # the largest
    workload_factor: int
    workload_terms: Ints
    resources: Resources
    vehicles: Records  # one for each route
    fronts: Ints  # [vehicle, position]
    backs: Ints
    scratch: TrialTour


@inlined
def _uses(data: RoundData, vehicle: int) -> Uses:
    return Uses(data.fronts[vehicle], data.backs[vehicle], data.scratch.room)


@helper
def measure(data: RoundData, fleet: Fleet, vehicle: int) -> None:
    tour, route, own = fleet.tours[vehicle], fleet.routes[vehicle], data.vehicles[vehicle]
    tour[0], tour[route.count + 1] = own.start, own.end
    length = data.distances[tour[route.count], own.end]
    key = fleet.keys[0] * (own.type + 1)
    load = terms = 0
    for position in range(1, route.count + 1):
        customer = tour[position]
        length += data.distances[tour[position - 1], customer]
        load += data.demands[customer]
        terms += data.workload_terms[customer]
        key ^= fleet.keys[customer]
    driven = fill_uses(data.resources, own, tour, route.count, _uses(data, vehicle))
    driven = confirmed(data.resources, own, tour, route.count, data.scratch.room, driven)
    length += driven.idle
    route.length, route.load, route.key, route.breach = length, load, key, driven.violation
    route.workload = own.carried + own.rate * (data.workload_factor * length + terms)


@inlined
def best_insertion(data: RoundData, fleet: Fleet, vehicle: int, customer: int, faultless: bool) -> Insertion:
    """From a `faultless` plan, no move that breaks a limit would be accepted. So none is tried."""
    route, own, uses = fleet.routes[vehicle], data.vehicles[vehicle], _uses(data, vehicle)
    if faultless and not may_take(data.resources, own, uses.fronts[route.count], uses.backs[1], customer):
        return Insertion(0, 0, 0, np.inf)
    place = best_place(data.resources, own, fleet.tours[vehicle], route.count, uses, customer)
    workload = route.workload + own.rate * (data.workload_factor * place.travel + data.workload_terms[customer])
    if place.violation == 0:
        return Insertion(place.after, place.travel, workload, 0.0)
    severity = place.violation / (place.violation + data.resources.severity)
    return Insertion(place.after, place.travel, workload, np.inf if faultless else LAST_RESORT * (1 + severity))


@helper
def shorten_route(data: RoundData, fleet: Fleet, vehicle: int) -> None:
    tour, count, own = fleet.tours[vehicle], fleet.routes[vehicle].count, data.vehicles[vehicle]
    if fleet.routes[vehicle].breach == 0:
        shorten_within_limits(data.resources, own, tour, count, data.scratch)


@helper
def recall(data: RoundData, fleet: Fleet, vehicle: int) -> None:
    """Bring the uses up to date with a route that was put back, whose legs have all been looked at."""
    measure(data, fleet, vehicle)
    tour = fleet.tours[vehicle]
    for position in range(fleet.routes[vehicle].count + 1):
        data.scratch.seen_next[tour[position]] = tour[position + 1]


@helper
def _best_cut(data: RoundData, fleet: Fleet, one: int, cut: int, other: int) -> int:
    """Where to cut the other route, so that exchanging the tails adds least to violation and length."""
    travel, resources = data.distances, data.resources
    before, after = fleet.tours[one, cut], fleet.tours[one, cut + 1]
    our_front, our_back = data.fronts[one, cut], data.backs[one, cut + 1]
    least, best = NO_PATH, 0
    for position in range(fleet.routes[other].count + 1):
        left, right = fleet.tours[other, position], fleet.tours[other, position + 1]
        cost = travel[before, right] + travel[left, after] - travel[left, right]
        cost += join(resources, data.vehicles[one], our_front, before, right, data.backs[other, position + 1]).violation
        cost += join(resources, data.vehicles[other], data.fronts[other, position], left, after, our_back).violation
        if cost < least:
            least, best = cost, position
    return best


@helper
def trade(data: RoundData, fleet: Fleet, one: int, other: int, state: Ints) -> bool:
    """Now and then, exchange the tails of two routes. Strings alone would never move a route to another vehicle."""
    ours, theirs = fleet.routes[one].count, fleet.routes[other].count
    if one == other or uniform(state) > TRADE_SHARE:
        return False
    cut = other_cut = 0
    if data.vehicles[one].type == data.vehicles[other].type or uniform(state) > WHOLE_SHARE:
        cut = below(state, ours + 1)
        other_cut = _best_cut(data, fleet, one, cut, other)
    counts = cut + theirs - other_cut, other_cut + ours - cut
    if min(counts) == 0 or max(counts) > most_customers(fleet):
        return False
    for offset in range(1, max(ours - cut, theirs - other_cut) + 1):
        here, there = fleet.tours[one, cut + offset], fleet.tours[other, other_cut + offset]
        fleet.tours[one, cut + offset], fleet.tours[other, other_cut + offset] = there, here
    fleet.routes[one].count, fleet.routes[other].count = counts
    measure(data, fleet, one)
    measure(data, fleet, other)
    return True


@kernel
def insert_all(data: RoundData, fleet: Fleet, customers: Ints, crowding: float, stop_flag: Ints) -> bool:
    """Fill an empty fleet, each customer where that adds least. `crowding` is the price of a unit of workload above
    the lightest route's. False if someone fits nowhere, or the time is up.
    """
    empty = len(fleet.routes)
    for vehicle in range(len(fleet.routes)):
        measure(data, fleet, vehicle)
    for index, customer in enumerate(customers):
        least, chosen, place = np.inf, -1, 0
        for vehicle in range(len(fleet.routes)):
            if not has_room(fleet, vehicle, data.demands[customer], data.capacity):
                continue
            if fleet.routes[vehicle].count and empty == len(customers) - index:
                continue
            found = best_insertion(data, fleet, vehicle, customer, index < 0)
            cost = found.added + crowding * found.workload + found.penalty
            if cost < least:
                least = cost
                chosen, place = vehicle, found.place
        if chosen < 0 or stop_flag[0]:
            return False
        insert(fleet.tours[chosen], fleet.routes[chosen].count, place, customer)
        empty -= fleet.routes[chosen].count == 0
        fleet.routes[chosen].count += 1
        measure(data, fleet, chosen)
    return True
