"""A lower bound on the total length of K routes, from spanning forests (after Held and Karp, 1970).

Without the depot, K routes are a forest of K trees. The depot adds 2K edges, at most two to any customer. The
cheapest such graph is no longer than any plan, and stays so when each customer's edges are charged a penalty that is
paid back for two of them.
"""

import numpy as np

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.kernels.jit import kernel


@kernel
def spanning_tree(edges: Ints, penalties: Floats) -> tuple[Ints, Floats]:
    """Prim's algorithm on the customers. Returns each one's parent and the cost of that edge; customer 1 has none."""
    size = len(edges)
    parents, costs = np.zeros(size, np.int64), np.full(size, np.inf)
    closed = np.zeros(size)  # infinite once a customer is in the tree
    closed[0], newest = np.inf, 1
    for _ in range(size - 2):
        closed[newest], row, penalty = np.inf, edges[newest], penalties[newest]
        for customer in range(size):
            cost = row[customer] + penalty + penalties[customer] + closed[customer]
            parents[customer] = newest if cost < costs[customer] else parents[customer]
            costs[customer] = min(cost, costs[customer])
        least = np.inf
        for customer in range(size):
            if costs[customer] + closed[customer] < least:
                least, newest = costs[customer], customer
    return parents, costs
