"""Sets of customers as bit masks of any width, outside the compiled code. Customer c is bit c - 1."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from fairvrp_kit.problem.arrays import Bools, Ints, Masks

MASK_CUSTOMERS = 63  # as many as one signed word holds, and so the most that compiled code takes


def mask_of(customers: Iterable[int]) -> int:
    return sum(1 << (customer - 1) for customer in set(map(int, customers)))


def mask_array(masks: Iterable[int], customers: int) -> Masks:
    """Machine words where they suffice. Numpy does the same arithmetic on Python's integers, only slower."""
    return np.array(list(masks), dtype=np.int64 if customers <= MASK_CUSTOMERS else object)


@cache
def customer_bits(customers: int) -> Masks:
    """The mask of each stop. The depot's is empty."""
    return mask_array((1 << stop >> 1 for stop in range(customers + 1)), customers)


def members(masks: Masks, customers: int) -> Ints:
    """A row per mask and a column per stop: 1 where the mask holds the stop."""
    return (masks[:, None] & customer_bits(customers) != 0).astype(np.int64)


def masks_of(table: Bools) -> Masks:
    """The inverse of `members`."""
    return table @ customer_bits(table.shape[1] - 1)


def nearest_masks(distances: Ints, count: int) -> Masks:
    """For each stop, the customers nearest to it: its ng-neighbourhood."""
    nearest = np.argsort((distances + distances.T)[:, 1:], axis=1, kind="stable") + 1
    return mask_array((mask_of(row[row != stop][:count]) for stop, row in enumerate(nearest)), len(distances) - 1)
