"""The coefficients of limited-memory cuts."""

import numpy as np

from fairvrp_kit.arrays import Bools, Floats, Ints
from fairvrp_kit.kernels.jit import kernel


@kernel
def count_pairs(members: Bools, memory: Bools, stops: Ints) -> Floats:
    """[cut, route]: the pairs of visits to the cut's members that have only stops of its memory between them."""
    counts = np.zeros((len(members), len(stops)))
    for cut in range(len(members)):
        for route in range(len(stops)):
            pending, pairs = False, 0
            for stop in stops[route]:
                pending &= memory[cut, stop]
                pairs += pending & members[cut, stop]
                pending ^= members[cut, stop]
            counts[cut, route] = pairs
    return counts
