"""Searching for violated cuts on customer sets. `served[c, r]` says whether route r of the LP serves customer c."""

import numpy as np

from fairvrp_kit.arrays import Bools, Floats, Ints
from fairvrp_kit.kernels.cuts.capacity import record, vehicles_for
from fairvrp_kit.kernels.jit import helper, kernel


@helper
def _touching(held: Ints, weights: Floats, serving: Bools, sign: int) -> float:
    """The weight of the routes that touch a set, of which they hold `held`, once a customer joins or leaves it."""
    weight = 0.0
    for route in range(len(weights)):
        weight += weights[route] if held[route] + sign * serving[route] else 0.0
    return weight


@kernel
def underserved_by_sets(served: Bools, weights: Floats, demands: Ints, capacity: int) -> tuple[Bools, Floats]:
    """Grow a set from each customer, and shrink the set of everyone from each customer.

    A step takes the customer that leaves the set's demand highest against the weight of the routes that
    touch it. Returns, for each start and vehicle count, the set that lacks most weight: a row that marks its
    customers, and the lack.
    """
    size, counts = len(demands), vehicles_for(int(demands.sum()), capacity) + 1
    found, violations = np.zeros((2 * size * counts, size), np.bool_), np.zeros(2 * size * counts)
    for start in range(2 * (size - 1)):
        growing, step = start % 2 == 0, start // 2 + 1
        inside, held = np.full(size, not growing), np.zeros(len(weights), np.int64)
        sign, members, load = (1, 0, 0) if growing else (-1, size - 1, demands.sum())
        for customer in range(1, members + 1):
            for route in range(len(weights)):
                held[route] += served[customer, route]
        while step:
            inside[step], members, load = growing, members + sign, load + sign * demands[step]
            for route in range(len(weights)):
                held[route] += sign * served[step, route]
            step, best = 0, -np.inf
            for customer in range(1, size):
                if inside[customer] == growing or members + sign <= 0:
                    continue
                weight, demand = _touching(held, weights, served[customer], sign), load + sign * demands[customer]
                needed = vehicles_for(demand, capacity)
                if needed - weight > violations[start * counts + needed]:
                    violations[start * counts + needed] = needed - weight
                    record(found, start * counts + needed, inside, customer)
                if demand / capacity - weight > best:
                    step, best = customer, demand / capacity - weight
    return found, violations


@kernel
def crowded_triples(served: Bools, weights: Floats, pairs: Floats) -> tuple[Ints, Floats]:
    """For each pair of customers, the third with which routes that hold two of the three weigh most.

    pairs[i, j] is the weight of the routes that hold both i and j. Returns that third and that weight less 1.
    """
    size = len(pairs)
    thirds, violations = np.zeros((size, size), np.int64), np.zeros((size, size))
    for first in range(1, size):
        for second in range(first + 1, size):
            for third in range(second + 1, size):
                violation = pairs[first, second] + pairs[first, third] + pairs[second, third] - 1
                if violation <= violations[first, second]:
                    continue
                for route in range(len(weights)):  # a route with all three was counted three times
                    if served[first, route] and served[second, route] and served[third, route]:
                        violation -= 2 * weights[route]
                if violation > violations[first, second] + 1e-9:
                    thirds[first, second], violations[first, second] = third, violation
    return thirds, violations
