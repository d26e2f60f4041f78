"""Tabu search for padded routes of negative reduced cost."""

import numpy as np

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.kernels.jit import helper, inlined, kernel
from fairvrp_kit.kernels.padded.costs import CUT_WORDS, PaddedCosts, padding_for, visit
from fairvrp_kit.kernels.problem_data import ProblemData
from fairvrp_kit.kernels.tours.moves import insert, remove, shorten

TENURE = 5  # the steps for which a customer who has joined or left may not move again
IN_ROUTE = 1 << 40
OVERRUN_WEIGHT = 4.0  # against the padding; it lets a route that starts above the window find its way in


@inlined
def _window_cost(costs: PaddedCosts, workload: int) -> float:
    return padding_for(costs, workload) + OVERRUN_WEIGHT * costs.padding * max(workload - costs.high, 0)


@inlined
def _penalties(costs: PaddedCosts, tour: Ints, count: int, place: int, joining: int, pending: Ints) -> float:
    """Of the cuts, for the tour with a customer put in after the place."""
    for word in range(CUT_WORDS):
        pending[word] = 0
    penalty = 0.0
    for position in range(count + 1):
        penalty += visit(costs.cuts, tour[position], pending, pending)
        if position == place and joining:
            penalty += visit(costs.cuts, joining, pending, pending)
    return penalty


@inlined
def _measure(data: ProblemData, costs: PaddedCosts, tour: Ints, count: int) -> tuple[float, int, int]:
    """The cost of the tour's arcs and visits, its workload and its load."""
    cost, workload, load = 0.0, 0, 0
    for position in range(count + 1):
        stop, following = tour[position], tour[position + 1]
        cost, load = cost + costs.arcs[stop, following] - costs.prizes[stop], load + data.demands[stop]
        workload += data.workload_factor * data.distances[stop, following] + data.workload_terms[stop]
    return cost, workload, load


@helper
def _best_move(
    data: ProblemData, costs: PaddedCosts, tour: Ints, count: int, free_from: Ints, step: int, pending: Ints
) -> tuple[int, int, int]:
    """The position to empty, the customer to add and its place, with 0 for no position or no customer.

    A customer who replaces another takes the same place.
    """
    best, move, distances = np.inf, (0, 0, 0), data.distances
    for position in range(count + 1):
        leaving, size = tour[position], count - (position > 0)
        if position and (size == 0 or free_from[leaving] - IN_ROUTE > step):
            continue
        if position:
            remove(tour, count, position, 1)
        cost, workload, load = _measure(data, costs, tour, size)
        alone = cost + _window_cost(costs, workload) if position else np.inf
        if alone < best:
            alone += _penalties(costs, tour, size, 0, 0, pending)
        if alone < best:
            best, move = alone, (position, 0, 0)
        for place in range(position - 1, position) if position else range(count + 1):
            before, after = tour[place], tour[place + 1]
            opened = cost - costs.arcs[before, after]
            for joining in range(1, len(data.demands)):
                changed = opened + costs.arcs[before, joining] + costs.arcs[joining, after] - costs.prizes[joining]
                if not changed < best or free_from[joining] > step or load + data.demands[joining] > data.capacity:
                    continue
                added = distances[before, joining] + distances[joining, after] - distances[before, after]
                changed += _window_cost(costs, workload + data.workload_factor * added + data.workload_terms[joining])
                if changed < best:
                    changed += _penalties(costs, tour, size, place, joining, pending)
                if changed < best:
                    best, move = changed, (position, joining, place)
        if position:
            insert(tour, size, position - 1, leaving)
    return move


@kernel
def tabu_search(data: ProblemData, costs: PaddedCosts, starts: Ints, steps: int, best: Ints, least: Floats) -> None:
    """From each start, add, drop or swap a customer at each step. Keep the cheapest route that is below `least`."""
    stops = len(data.demands)
    tour, pending = np.zeros(stops + 2, np.int64), np.zeros(CUT_WORDS, np.int64)
    for index in range(len(starts)):
        free_from, count = np.zeros(stops, np.int64), 0
        tour[1] = 0
        for stop in starts[index]:
            if stop and not free_from[stop]:  # a start may repeat customers
                insert(tour, count, count, stop)
                free_from[stop], count = IN_ROUTE, count + 1
        for step in range(steps):
            shorten(data.distances, tour, count)
            cost, workload, _ = _measure(data, costs, tour, count)
            cost += padding_for(costs, workload) + _penalties(costs, tour, count, 0, 0, pending)
            if cost < least[index] and workload <= costs.high:
                least[index] = cost
                for position in range(best.shape[1]):
                    best[index, position] = tour[position] if position <= count else 0
            position, joining, place = _best_move(data, costs, tour, count, free_from, step, pending)
            if position:
                free_from[tour[position]] = step + TENURE
                remove(tour, count, position, 1)
                count -= 1
            if joining:
                insert(tour, count, place, joining)
                free_from[joining], count = IN_ROUTE + step + TENURE // 2, count + 1
