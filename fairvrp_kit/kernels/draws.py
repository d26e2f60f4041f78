"""Random numbers for kernels. The state is an array of one integer, so that each thread can have its own."""

from fairvrp_kit.arrays import Ints
from fairvrp_kit.kernels.jit import helper


@helper
def uniform(state: Ints) -> float:
    """A number in (0, 1), from Knuth's linear congruential generator."""
    state[0] = state[0] * 6364136223846793005 + 1442695040888963407
    return ((state[0] >> 24 & 0xFFFFFFFFFF) + 0.5) / 2**40


@helper
def below(state: Ints, count: int) -> int:
    return int(uniform(state) * count)
