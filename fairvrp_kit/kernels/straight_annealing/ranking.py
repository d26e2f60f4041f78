"""Ordering the few customers that a move has removed."""

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.kernels.jit import helper


@helper
def insert_by_rank(order: Ints, ranks: Floats, count: int, customer: int, rank: float) -> None:
    """Add the customer to the first `count` of `order`, which stay sorted by falling rank."""
    place = count
    while place and ranks[place - 1] < rank:
        order[place], ranks[place] = order[place - 1], ranks[place - 1]
        place -= 1
    order[place], ranks[place] = customer, rank
