"""ng-neighbourhoods (Baldacci, Mingozzi and Roberti, 2011) whose memories fit one word, whatever the problem's size.

A path remembers a customer for as long as it stays among stops that have that customer as a neighbour. So a memory
only ever holds neighbours of one stop, and customers who are never neighbours of the same stop can share a bit.
"""

from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Ints
from fairvrp_kit.kernels.bits import WORD


class Neighbourhoods(NamedTuple):
    """A path that moves on from i to j remembers `memory & kept[j, i] | bits[j, i]`."""

    bits: Ints  # [stop, customer]: the customer's bit if it is a neighbour of the stop, else 0
    kept: Ints  # [stop, other]: the bits of the neighbours that they have in common


def neighbourhoods(distances: Ints, count: int) -> Neighbourhoods:
    """Each customer's nearest `count` others. One for whom no bit is free is forgotten, which only relaxes more."""
    stops = len(distances)
    both_ways = np.where(np.eye(stops, dtype=bool), np.inf, distances + distances.T)
    near = np.zeros((stops, stops), dtype=bool)
    for stop in range(1, stops):
        near[stop, np.argsort(both_ways[stop, 1:], kind="stable")[: min(count, stops - 2)] + 1] = True
    colours = np.zeros(stops, dtype=np.int64)
    for customer in range(1, stops):
        free = ~int(np.bitwise_or.reduce(colours[near[near[:, customer]].any(axis=0)], initial=0)) & (1 << WORD) - 1
        colours[customer] = free & -free
    bits = near * colours
    return Neighbourhoods(bits, bits @ near.T)
