"""The annealer's steps on one route of real rounds. A tour then starts and ends at its vehicle's own places."""

from typing import NamedTuple

import numpy as np

from fairvrp_kit.kernels.bits import NO_PATH
from fairvrp_kit.kernels.draws import below, uniform
from fairvrp_kit.kernels.jit import helper, inlined, kernel
from fairvrp_kit.kernels.local_search.fleet import LAST_RESORT, Fleet, Insertion, Records
from fairvrp_kit.kernels.rounds.moves import Scratch, shorten_in_time
from fairvrp_kit.kernels.rounds.timing import Legs, Schedule, Shift, fill_schedule, is_in_time, timely_place
from fairvrp_kit.kernels.tours.moves import insert
from fairvrp_kit.problem.arrays import Bools, Floats, Ints
from fairvrp_kit.problem.problem import Problem

_FIELDS = "start", "end", "opens", "closes", "max_duration", "carried", "rate"
VEHICLE = np.dtype([(name, "i8") for name in (*_FIELDS, "type")])
MISFIT_LEGS = 4  # a customer on a vehicle that cannot serve them is as bad as a delay of so many mean legs
TRADE_SHARE, WHOLE_SHARE = 0.1, 0.3  # of moves that exchange tails, and of those that exchange whole routes


class RoundData(NamedTuple):
    """It takes the place of `ProblemData`. The last four fields change, so each thread needs its own."""

    distances: Ints
    demands: Ints
    capacity: int  # the largest
    workload_factor: int
    workload_terms: Ints
    legs: Legs
    vehicles: Records
    serves: Bools  # [type, stop]
    all_demands: Ints  # [dimension, stop]
    capacities: Ints  # [type, dimension]
    delay_per_load: Floats  # [dimension]: what a unit too much counts as
    misfit: int
    loads: Ints  # [vehicle, dimension]
    starts: Ints  # [vehicle, position]
    deadlines: Ints
    scratch: Scratch


def round_data_of(problem: Problem, width: int) -> RoundData:
    rounds = problem.rounds
    assert rounds is not None
    vehicles = [(*(getattr(rounds.types[kind], name) for name in _FIELDS), kind) for kind in rounds.type_of]
    mean_time = max(float(np.median(rounds.times[:300, :300])), 1)
    starts, deadlines = np.zeros((2, problem.vehicles, width), dtype=np.int64)
    return RoundData(
        rounds.travel,
        problem.demands,
        problem.capacity,
        *problem.workload,
        Legs(rounds.travel, rounds.times, rounds.earliest, rounds.latest),
        np.array(vehicles, VEHICLE),
        rounds.serves,
        rounds.demands,
        np.array([kind.capacities for kind in rounds.types]),
        mean_time / np.maximum(rounds.demands.mean(axis=1), 1e-3),
        int(MISFIT_LEGS * mean_time),
        np.zeros((problem.vehicles, len(rounds.demands)), dtype=np.int64),
        starts,
        deadlines,
        Scratch(np.zeros(width, dtype=np.int64), np.full(len(rounds.travel), -1)),
    )


@inlined
def _shift(data: RoundData, vehicle: int) -> Shift:
    return Shift(data.vehicles[vehicle].opens, data.vehicles[vehicle].closes, data.vehicles[vehicle].max_duration)


@inlined
def _overload(data: RoundData, vehicle: int, dimension: int, load: int) -> int:
    excess = load - data.capacities[data.vehicles[vehicle].type, dimension]
    return 1 + int(excess * data.delay_per_load[dimension]) if excess > 0 else 0


@helper
def measure(data: RoundData, fleet: Fleet, vehicle: int) -> None:
    tour, route, own = fleet.tours[vehicle], fleet.routes[vehicle], data.vehicles[vehicle]
    tour[0], tour[route.count + 1] = own.start, own.end
    length, terms, breach, key = data.distances[tour[route.count], own.end], 0, 0, fleet.keys[0] * (own.type + 1)
    for position in range(1, route.count + 1):
        customer = tour[position]
        length, terms = length + data.distances[tour[position - 1], customer], terms + data.workload_terms[customer]
        breach, key = breach + data.misfit * (not data.serves[own.type, customer]), key ^ fleet.keys[customer]
    for dimension in range(len(data.all_demands)):
        load = 0
        for position in range(1, route.count + 1):
            load += data.all_demands[dimension, tour[position]]
        data.loads[vehicle, dimension], breach = load, breach + _overload(data, vehicle, dimension, load)
    schedule = Schedule(data.starts[vehicle], data.deadlines[vehicle])
    delay, route.duration = fill_schedule(data.legs, _shift(data, vehicle), tour, route.count, schedule)
    route.length, route.load, route.key = length, data.loads[vehicle, 0], key
    route.workload = own.carried + own.rate * (data.workload_factor * length + terms)
    route.breach = breach + delay + max(route.duration - own.max_duration, 0)


@inlined
def best_insertion(data: RoundData, fleet: Fleet, vehicle: int, customer: int, faultless: bool) -> Insertion:
    """From a `faultless` plan, no move that breaks a limit would be accepted. So none is tried."""
    route, own = fleet.routes[vehicle], data.vehicles[vehicle]
    breach = data.misfit * (not data.serves[own.type, customer])
    for dimension in range(len(data.all_demands)):
        load = data.loads[vehicle, dimension]
        breach += _overload(data, vehicle, dimension, load + data.all_demands[dimension, customer])
        breach -= _overload(data, vehicle, dimension, load)
    if breach and faultless:
        return Insertion(0, 0, 0, np.inf)
    schedule, spare = Schedule(data.starts[vehicle], data.deadlines[vehicle]), max(own.max_duration - route.duration, 0)
    place, added, delay = timely_place(data.legs, fleet.tours[vehicle], route.count, schedule, spare, customer)
    workload = route.workload + own.rate * (data.workload_factor * added + data.workload_terms[customer])
    if breach + delay == 0:
        return Insertion(place, added, workload, 0.0)
    severity = (breach + delay) / (breach + delay + data.misfit)
    return Insertion(place, added, workload, np.inf if faultless else LAST_RESORT * (1 + severity))


@helper
def shorten_route(data: RoundData, fleet: Fleet, vehicle: int) -> None:
    tour, count, shift = fleet.tours[vehicle], fleet.routes[vehicle].count, _shift(data, vehicle)
    if is_in_time(data.legs, shift, tour, count):
        shorten_in_time(data.legs, shift, tour, count, data.scratch)


@helper
def recall(data: RoundData, fleet: Fleet, vehicle: int) -> None:
    """Bring the schedule up to date with a route that was put back, whose legs have all been looked at."""
    measure(data, fleet, vehicle)
    tour = fleet.tours[vehicle]
    for position in range(fleet.routes[vehicle].count + 1):
        data.scratch.seen_next[tour[position]] = tour[position + 1]


@helper
def _best_cut(data: RoundData, fleet: Fleet, one: int, cut: int, other: int) -> int:
    """Where to cut the other route, so that exchanging the tails adds least to delays and length."""
    legs, before, after = data.legs, fleet.tours[one, cut], fleet.tours[one, cut + 1]
    least, best = NO_PATH, 0
    for position in range(fleet.routes[other].count + 1):
        left, right = fleet.tours[other, position], fleet.tours[other, position + 1]
        cost = legs.distances[before, right] + legs.distances[left, after] - legs.distances[left, right]
        cost += max(data.starts[one, cut] + legs.times[before, right] - data.deadlines[other, position + 1], 0)
        cost += max(data.starts[other, position] + legs.times[left, after] - data.deadlines[one, cut + 1], 0)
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
    if min(counts) == 0 or max(counts) + 3 > fleet.tours.shape[1]:
        return False
    for offset in range(1, max(ours - cut, theirs - other_cut) + 1):
        here, there = fleet.tours[one, cut + offset], fleet.tours[other, other_cut + offset]
        fleet.tours[one, cut + offset], fleet.tours[other, other_cut + offset] = there, here
    fleet.routes[one].count, fleet.routes[other].count = counts
    measure(data, fleet, one)
    measure(data, fleet, other)
    return True


@kernel
def insert_all(data: RoundData, fleet: Fleet, customers: Ints, crowding: float) -> bool:
    """Fill an empty fleet, each customer where that adds least. `crowding` is the price of a unit of workload above
    the lightest route's. False if someone fits nowhere.
    """
    empty = len(fleet.routes)
    for vehicle in range(len(fleet.routes)):
        measure(data, fleet, vehicle)
    for index, customer in enumerate(customers):
        least, chosen, place = np.inf, -1, 0
        for vehicle in range(len(fleet.routes)):
            route = fleet.routes[vehicle]
            if route.load + data.demands[customer] > data.capacity or (route.count and empty == len(customers) - index):
                continue
            found = best_insertion(data, fleet, vehicle, customer, index < 0)
            cost = found.added + crowding * found.workload + found.penalty
            if cost < least:
                least = cost
                chosen, place = vehicle, found.place
        if chosen < 0:
            return False
        insert(fleet.tours[chosen], fleet.routes[chosen].count, place, customer)
        empty -= fleet.routes[chosen].count == 0
        fleet.routes[chosen].count += 1
        measure(data, fleet, chosen)
    return True
