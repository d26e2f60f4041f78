"""Searching for violated cuts on customer sets."""

import numpy as np

from fairvrp_kit.kernels.bits import bit
from fairvrp_kit.kernels.cuts.capacity import vehicles_for
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.problem.arrays import Floats, Ints


@helper
def _touching(masks: Ints, weights: Floats, customers: int) -> float:
    weight = 0.0
    for route in range(len(masks)):
        weight += weights[route] if masks[route] & customers else 0.0
    return weight


@kernel
def underserved_by_sets(masks: Ints, weights: Floats, demands: Ints, capacity: int) -> tuple[Ints, Floats]:
    """Grow a set from each customer, and shrink the set of everyone from each customer.

    A step takes the customer that leaves the set's demand highest against the weight of the routes that
    touch it. Returns, for each start and vehicle count, the set that lacks most weight.
    """
    size = len(demands)
    found, violations = np.zeros(2 * size * size, np.int64), np.zeros(2 * size * size)
    for start in range(2 * (size - 1)):
        growing, step = start % 2 == 0, start // 2 + 1
        mask, load = (0, 0) if growing else ((1 << (size - 1)) - 1, demands.sum())
        sign = 1 if growing else -1
        while step:
            mask, load = mask ^ bit(step), load + sign * demands[step]
            step, best = 0, -np.inf
            for customer in range(1, size):
                other = mask ^ bit(customer)
                if (other > mask) != growing or other == 0:
                    continue
                weight, demand = _touching(masks, weights, other), load + sign * demands[customer]
                needed = vehicles_for(demand, capacity)
                if needed - weight > violations[start * size + needed]:
                    found[start * size + needed], violations[start * size + needed] = other, needed - weight
                if demand / capacity - weight > best:
                    step, best = customer, demand / capacity - weight
    return found, violations


@kernel
def crowded_triples(masks: Ints, weights: Floats, pairs: Floats) -> tuple[Ints, Floats]:
    """For each pair of customers, the third with which routes that hold two of the three weigh most.

    pairs[i, j] is the weight of the routes that hold both i and j. Returns the triples and that weight less 1.
    """
    size = len(pairs)
    found, violations = np.zeros(size * size, np.int64), np.zeros(size * size)
    for first in range(1, size):
        for second in range(first + 1, size):
            slot = first * size + second
            for third in range(second + 1, size):
                violation = pairs[first, second] + pairs[first, third] + pairs[second, third] - 1
                if violation <= violations[slot]:
                    continue
                triple = bit(first) | bit(second) | bit(third)
                for route in range(len(masks)):  # a route with all three was counted three times
                    violation -= 2 * weights[route] if masks[route] & triple == triple else 0.0
                if violation > violations[slot] + 1e-9:
                    found[slot], violations[slot] = triple, violation
    return found, violations
