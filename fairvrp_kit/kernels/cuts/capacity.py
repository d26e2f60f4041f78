"""Searching for sets of customers that too few routes serve."""

import numpy as np

from fairvrp_kit.kernels.bits import bit
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.problem.arrays import Floats, Ints


@helper
def vehicles_for(load: int, capacity: int) -> int:
    return max(1, (load + capacity - 1) // capacity)


@kernel
def underserved_by_arcs(flows: Floats, demands: Ints, capacity: int) -> tuple[Ints, Floats]:
    """Grow a set from each customer, always adding the customer most strongly tied to it.

    Growth follows flow, so it passes through the seed's whole connected component. At each step the best
    single removal is tried too. Returns, for each seed and vehicle count, the set that lacks most inflow.
    """
    size = len(demands)
    masks, violations = np.zeros(size * size, np.int64), np.zeros(size * size)
    ties = np.zeros(size)
    for seed in range(1, size):
        for customer in range(size):
            ties[customer] = 0.0
        mask, load, inflow, added = 0, 0, 0.0, seed
        while added:
            mask, load, inflow = mask | bit(added), load + demands[added], inflow + 1 - ties[added]
            for customer in range(1, size):
                ties[customer] += flows[added, customer] + flows[customer, added]
            added = 0
            for customer in range(size):
                if customer and not mask & bit(customer):
                    if added == 0 or ties[customer] > ties[added]:
                        added = customer
                elif mask != bit(customer):  # the depot stands for removing no one
                    needed = vehicles_for(load - demands[customer], capacity)
                    violation = needed - (inflow - 1 + ties[customer] if customer else inflow)
                    slot = seed * size + needed
                    if violation > violations[slot]:
                        masks[slot], violations[slot] = mask ^ bit(customer), violation
    return masks, violations
