"""Ruin and recreate by string removals (Christiaens and Vanden Berghe, 2020), steered towards a window.

The range is flat under most moves, so the search does not anneal on it. It looks for a short plan whose
workloads fit a window, and pays for each amount by which a route falls outside.
"""

import math
from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Bools, Floats, Ints
from fairvrp_kit.kernels.bits import NO_PATH
from fairvrp_kit.kernels.callbacks import NOBODY, ask
from fairvrp_kit.kernels.draws import below, uniform
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.straight_annealing.fleet import LAST_RESORT, Fleet, has_room
from fairvrp_kit.kernels.straight_annealing.ranking import insert_by_rank
from fairvrp_kit.kernels.straight_annealing.routes import Data, best_insertion, measure, recall, trade
from fairvrp_kit.kernels.straight_annealing.solution import (
    OrderCache,
    Rules,
    breaks_rules,
    copy_route,
    entry_of,
    settle,
)
from fairvrp_kit.kernels.tours.moves import insert, remove

LONGEST_STRING = 7
MOST_RUINED_ROUTES = 3
AIMED_SHARE = 0.3  # of moves that start on the longest or shortest route, and of those that rob the shortest
SKIPPED_SHARE = 0.03  # of routes that an insertion overlooks
SMALL_FLEET, NEIGHBOURS_TRIED = 10, 15
NOWHERE = -1
HOPELESS = 10  # temperatures


class Target(NamedTuple):
    """A better plan keeps within all three limits. `weight` is the price of a unit outside the window."""

    distance: int
    range: int
    workload: int
    weight: float
    temperature: float
    # Where limits do not tell which plans are better, a `Callback` adds how far the plan is from being so.
    shortfall: int


class Move(NamedTuple):
    nearest: Ints  # [customer]: the customer, then those nearest to it
    removed: Ints
    ranks: Floats
    touched: Bools  # by vehicle
    nearby: Ints  # by vehicle: the last customer found to have a neighbour on its route
    random_state: Ints


class Judgement(NamedTuple):
    distance: int
    outside: float
    fault: int
    low: int  # of the window that fits best


@helper
def _fit_window(fleet: Fleet, target: Target, low: int) -> tuple[int, int]:
    """Slide the window while more routes come nearer than fall further out. Returns the excess, and its low end."""
    while True:
        outside, gain_down, gain_up, step_down, step_up = 0, 0, 0, low, NO_PATH
        for route in fleet.routes:
            under, over = low - route.workload, route.workload - low - target.range
            outside += max(under, 0) + max(over, route.workload - target.workload, 0)
            gain_down += (under > 0) - (over >= 0)
            gain_up += (over > 0) - (under >= 0)
            step_down = min(step_down, under) if under > 0 else step_down
            step_down = min(step_down, -over) if over < 0 else step_down
            step_up = min(step_up, over) if over > 0 else step_up
            step_up = min(step_up, -under) if under < 0 else step_up
        if gain_down <= 0 and gain_up <= 0:
            return outside, low
        low += step_up if gain_up > 0 else -step_down


@helper
def _judge(fleet: Fleet, target: Target, low: int) -> Judgement:
    distance, fault, workload = 0, 0, 0
    for route in fleet.routes:
        distance, fault, workload = distance + route.length, fault + route.fault, workload + route.workload
    outside, low = _fit_window(fleet, target, low)
    if target.shortfall == NOBODY:
        return Judgement(distance, float(outside), fault, low)
    # Nothing is known of the measure, so insertions aim at the mean workload.
    return Judgement(distance, outside + min(ask(target.shortfall, 0), NO_PATH), fault, workload // len(fleet.routes))


@helper
def _judge_move(fleet: Fleet, backup: Fleet, target: Target, now: Judgement) -> Judgement:
    """A callback is dear. Most moves can do without: they change nothing, or add more distance than any gain repays."""
    if target.shortfall != NOBODY:
        added, same = 0, True
        for vehicle in range(len(fleet.routes)):
            new, old = fleet.routes[vehicle], backup.routes[vehicle]
            added += new.length - old.length
            same &= new.workload == old.workload and new.fault == old.fault
        if same:
            return Judgement(now.distance + added, now.outside, now.fault, now.low)
        past_budget = now.fault == 0 and now.distance + added > target.distance
        if past_budget and added - target.weight * now.outside > HOPELESS * target.temperature:
            return Judgement(now.distance + added, np.inf, 0, now.low)
    return _judge(fleet, target, now.low)


@helper
def _remove_string(data: Data, fleet: Fleet, move: Move, count: int, customer: int, longest: int) -> int:
    """Take a string that holds the customer out of its route. Returns how many customers are now removed."""
    vehicle = fleet.vehicle_of[customer]
    tour, route = fleet.tours[vehicle], fleet.routes[vehicle]
    position = 1
    while tour[position] != customer:
        position += 1
    size = 1 + below(move.random_state, min(longest, route.count))
    first = min(max(position - below(move.random_state, size), 1), route.count - size + 1)
    for offset in range(size):
        move.removed[count + offset] = tour[first + offset]
    remove(tour, route.count, first, size)
    route.count -= size
    measure(data, fleet, vehicle)
    move.touched[vehicle] = True
    return count + size


@helper
def _ruin(data: Data, fleet: Fleet, move: Move, balancing: bool) -> int:
    shortest, longest = 0, 0
    for vehicle in range(len(fleet.routes)):
        shortest = vehicle if fleet.routes[vehicle].workload < fleet.routes[shortest].workload else shortest
        longest = vehicle if fleet.routes[vehicle].workload > fleet.routes[longest].workload else longest
    seed = 1 + below(move.random_state, len(data.demands) - 1)
    if balancing and uniform(move.random_state) < AIMED_SHARE:
        aimed = shortest if uniform(move.random_state) < 0.5 else longest
        seed = fleet.tours[aimed, 1 + below(move.random_state, fleet.routes[aimed].count)]
    count, strings = 0, 1 + below(move.random_state, MOST_RUINED_ROUTES)
    for customer in move.nearest[seed]:
        if strings and not move.touched[fleet.vehicle_of[customer]]:
            count = _remove_string(data, fleet, move, count, customer, LONGEST_STRING)
            strings -= 1
    # A full short route has no room for the customer who would lengthen it.
    if balancing and not move.touched[shortest] and uniform(move.random_state) < AIMED_SHARE:
        customer = fleet.tours[shortest, 1 + below(move.random_state, fleet.routes[shortest].count)]
        count = _remove_string(data, fleet, move, count, customer, 1)
    one, other = fleet.vehicle_of[move.removed[0]], fleet.vehicle_of[move.removed[count - 1]]
    other = (one + 1 + move.removed[0]) % len(fleet.routes) if other == one else other
    move.touched[other] |= trade(data, fleet, one, other, move.random_state)
    return count


@helper
def _sort_removed(data: Data, move: Move, count: int) -> None:
    """At random, heaviest first, or farthest first."""
    order = uniform(move.random_state)
    for index in range(count):
        customer = move.removed[index]
        rank = uniform(move.random_state)
        if order > 0.45:
            rank += data.demands[customer] if order < 0.75 else data.distances[0, customer]
        insert_by_rank(move.removed, move.ranks, index, customer, rank)


@helper
def _recreate(data: Data, rules: Rules, fleet: Fleet, move: Move, count: int, target: Target, now: Judgement) -> bool:
    """Insert the removed customers one by one. False if one of them fits nowhere."""
    low = now.low
    high = min(low + target.range, target.workload) if target.shortfall == NOBODY else low
    eagerness = uniform(move.random_state)
    # A rule may forbid a part of a route that it allows, so half the moves judge only the finished routes.
    minds_rules = rules.judge != NOBODY and uniform(move.random_state) < 0.5
    # In a large fleet, most moves try only the routes that are near, just ruined, or too short.
    neighbours = NEIGHBOURS_TRIED if len(fleet.routes) > SMALL_FLEET and uniform(move.random_state) > 0.1 else 0
    empty = 0
    for route in fleet.routes:
        empty += route.count == 0
    for index in range(count):
        customer = move.removed[index]
        best, chosen, chosen_place = np.inf, NOWHERE, 0
        for neighbour in move.nearest[customer, :neighbours]:
            move.nearby[fleet.vehicle_of[neighbour]] = customer
        for vehicle in range(len(fleet.routes)):
            route = fleet.routes[vehicle]
            if neighbours and not (move.nearby[vehicle] == customer or move.touched[vehicle] or route.workload < low):
                continue
            if not has_room(fleet, vehicle, data.demands[customer], data.capacity):
                continue
            if route.count and empty == count - index:
                continue
            place, added, workload, penalty = best_insertion(data, fleet, vehicle, customer, now.fault == 0)
            excess = max(workload - high, 0) - max(route.workload - high, 0)
            filled = max(low - route.workload, 0) - max(low - workload, 0)
            cost = added + target.weight * (excess - eagerness * filled) + penalty
            if minds_rules and cost < best and breaks_rules(rules, fleet, vehicle, customer):
                cost += LAST_RESORT
            if cost < best and (chosen == NOWHERE or uniform(move.random_state) > SKIPPED_SHARE):
                best, chosen, chosen_place = cost, vehicle, place
        if chosen == NOWHERE:
            return False
        tour, route = fleet.tours[chosen], fleet.routes[chosen]
        insert(tour, route.count, chosen_place, customer)
        move.touched[chosen] = True
        empty -= route.count == 0
        route.count += 1
        measure(data, fleet, chosen)
    return True


@helper
def _conclude(data: Data, cache: OrderCache, fleet: Fleet, backup: Fleet, move: Move, accepted: bool) -> None:
    """Keep the touched routes, or put them back as they were."""
    for vehicle in range(len(fleet.routes)):
        if move.touched[vehicle] and accepted:
            copy_route(fleet, backup, vehicle)
            cache.entries[entry_of(cache, fleet.routes[vehicle])].used = fleet.routes[vehicle].fault == 0
        if move.touched[vehicle]:
            copy_route(backup, fleet, vehicle)
            recall(data, fleet, vehicle)
            move.touched[vehicle] = False


@kernel
def anneal(
    data: Data,
    rules: Rules,
    cache: OrderCache,
    fleet: Fleet,
    backup: Fleet,
    move: Move,
    target: Target,
    moves: int,
) -> tuple[int, Judgement, bool]:
    """Try moves until a new plan meets the target. Returns their number, the plan's judgement, and if it does."""
    current = _judge(fleet, target, 0)
    balancing = min(target.range, target.workload) < NO_PATH or target.shortfall != NOBODY
    for done in range(1, moves + 1):
        count = _ruin(data, fleet, move, balancing)
        _sort_removed(data, move, count)
        accepted = found = False
        if _recreate(data, rules, fleet, move, count, target, current):
            for vehicle in range(len(fleet.routes)):
                if move.touched[vehicle]:
                    settle(data, rules, cache, fleet, vehicle)
            trial = _judge_move(fleet, backup, target, current)
            worsening = trial.distance - current.distance + target.weight * (trial.outside - current.outside)
            found = trial.fault + trial.outside == 0 and trial.distance <= target.distance and trial != current
            if trial.fault == current.fault:
                accepted = found or worsening < -target.temperature * math.log(uniform(move.random_state))
            else:
                accepted = trial.fault < current.fault
            current = trial if accepted else current
        _conclude(data, cache, fleet, backup, move, accepted)
        if found:
            return done, current, True
    return moves, current, False
