"""Completion bounds from a backward pass over ng-paths: the cheapest way home, by customer and room left."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairvrp_kit.kernels.bits import bit, is_raised
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.problem.arrays import Floats, Ints

# A way home from a customer. `memory` holds those of the customer's neighbours that it is known to visit.
WAY = np.dtype([("cost", "f8"), ("memory", "i8")], align=True)
Ways = NDArray[Any]


@helper
def way_home(ways: Ways, steps: int, customer: int, visited: int) -> float:
    """A lower bound on getting home within the steps, through none of the visited customers."""
    position = 0
    while ways[steps, customer, position].memory & visited:
        position += 1
    return ways[steps, customer, position].cost


@helper
def _offer(ways: Ways, count: int, fresh: int, cost: float, memory: int) -> tuple[int, int]:
    """Add a way to a list that is sorted by cost and ends with a way that remembers no one.

    A way is useless beside one that is no dearer and remembers no more. Returns the new count and fresh mask.
    """
    place = 0
    while ways[place].cost <= cost:
        if ways[place].memory & ~memory == 0:
            return count, fresh
        place += 1
    kept, kept_fresh = place, fresh & ((1 << place) - 1)
    moving_cost, moving_memory, moving_fresh = cost, memory, 1
    for position in range(place, count):
        next_cost, next_memory = ways[position].cost, ways[position].memory
        if memory & ~next_memory:
            ways[kept].cost, ways[kept].memory = moving_cost, moving_memory
            kept_fresh |= moving_fresh << kept
            moving_cost, moving_memory, moving_fresh = next_cost, next_memory, fresh >> position & 1
            kept += 1
    if kept == len(ways):  # full: the last way forgets all, so that it stands in for the one dropped
        ways[kept - 1].memory = 0
        return kept, kept_fresh | 1 << (kept - 1)
    ways[kept].cost, ways[kept].memory = moving_cost, moving_memory
    return kept + 1, kept_fresh | moving_fresh << kept


@kernel
def fill_ways(arc_costs: Floats, sizes: Ints, neighbours: Ints, ways: Ways, flag: Ints) -> None:
    """ways[s, i]: the cheapest ng-paths from i to the depot whose customers take at most s steps."""
    levels, stops = ways.shape[0], ways.shape[1]
    # For each list: its length, and a mask of the positions whose way needs all the steps.
    counts, fresh = np.ones((levels, stops), np.int64), np.zeros((levels, stops), np.int64)
    for customer in range(1, stops):
        ways[0, customer, 0].cost, ways[0, customer, 0].memory = arc_costs[customer, 0], 0
        fresh[0, customer] = 1
    onward, cheapest = np.zeros(stops, np.int64), np.zeros(stops)
    for steps in range(1, levels):
        if is_raised(flag):
            return
        # Only a way that is new at its level can give a new way here. The others were tried a level down.
        active = 0
        for head in range(1, stops):
            if sizes[head] <= steps and fresh[steps - sizes[head], head]:
                onward[active], cheapest[active] = head, ways[steps - sizes[head], head, 0].cost
                active += 1
        for tail in range(1, stops):
            here, count, new = ways[steps, tail], counts[steps - 1, tail], 0
            for position in range(count):
                old = ways[steps - 1, tail, position]
                here[position].cost, here[position].memory = old.cost, old.memory
            for slot in range(active):
                head = onward[slot]
                arc, left = arc_costs[tail, head], steps - sizes[head]
                if arc + cheapest[slot] >= here[count - 1].cost:
                    continue
                for position in range(counts[left, head]):
                    way = ways[left, head, position]
                    if arc + way.cost >= here[count - 1].cost:
                        break
                    if fresh[left, head] >> position & 1 and not way.memory & bit(tail):
                        memory = (way.memory | bit(head)) & neighbours[tail]
                        count, new = _offer(here, count, new, arc + way.cost, memory)
            counts[steps, tail], fresh[steps, tail] = count, new
