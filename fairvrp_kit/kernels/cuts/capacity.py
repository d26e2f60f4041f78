"""Searching for sets of customers that too few routes serve."""

import numpy as np

from fairvrp_kit.arrays import Bools, Floats, Ints
from fairvrp_kit.kernels.jit import helper, kernel


@helper
def vehicles_for(load: int, capacity: int) -> int:
    return max(1, (load + capacity - 1) // capacity)


@helper
def record(found: Bools, slot: int, inside: Bools, flipped: int) -> None:
    """Keep the set with one customer added or removed. The depot stands for no one."""
    for stop in range(1, len(inside)):
        found[slot, stop] = inside[stop] != (stop == flipped)


@kernel
def underserved_by_arcs(flows: Floats, demands: Ints, capacity: int) -> tuple[Bools, Floats]:
    """Grow a set from each customer, always adding the customer most strongly tied to it.

    Growth follows flow, so it passes through the seed's whole connected component. At each step the best
    single removal is tried too. Returns, for each seed and vehicle count, the set that lacks most inflow:
    a row that marks its customers, and the lack.
    """
    size, counts = len(demands), vehicles_for(int(demands.sum()), capacity) + 1
    found, violations = np.zeros((size * counts, size), np.bool_), np.zeros(size * counts)
    for seed in range(1, size):
        inside, ties = np.zeros(size, np.bool_), np.zeros(size)
        members, load, inflow, added = 0, 0, 0.0, seed
        while added:
            inside[added] = True
            members, load, inflow = members + 1, load + demands[added], inflow + 1 - ties[added]
            for customer in range(1, size):
                ties[customer] += flows[added, customer] + flows[customer, added]
            added = 0
            for customer in range(size):
                if customer and not inside[customer]:
                    if added == 0 or ties[customer] > ties[added]:
                        added = customer
                elif customer == 0 or members > 1:
                    needed = vehicles_for(load - demands[customer], capacity)
                    violation = needed - (inflow - 1 + ties[customer] if customer else inflow)
                    if violation > violations[seed * counts + needed]:
                        violations[seed * counts + needed] = violation
                        record(found, seed * counts + needed, inside, customer)
    return found, violations
