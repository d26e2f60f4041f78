"""Sets of customers as bit masks of any width, outside the compiled code. Customer c is bit c - 1."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from fairvrp_kit.arrays import Bools, Ints, Masks
from fairvrp_kit.kernels.bits import WORD

MASK_CUSTOMERS = WORD  # past this, a mask is a Python integer, and compiled code takes it as several words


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


def word_count(customers: int) -> int:
    return -(-customers // WORD)


def words_of(masks: Masks, customers: int) -> Ints:
    """The masks as compiled code takes them: a row for each word, and a column for each set."""
    if customers <= WORD:
        return masks[None]
    parts = [masks.astype(object) >> WORD * word & (1 << WORD) - 1 for word in range(word_count(customers))]
    return np.array(parts, dtype=np.int64)


def masks_from(words: Ints) -> Masks:
    """The inverse of `words_of`."""
    masks = words[0]
    for word in range(1, len(words)):
        masks = masks.astype(object) | words[word].astype(object) << WORD * word
    return masks


@cache
def customer_words(customers: int) -> Ints:
    """The words of each stop's own set."""
    return words_of(customer_bits(customers), customers)


def chosen_sets(words: Ints, chosen: Ints | Bools | slice) -> Ints:
    """`words[:, chosen]`, but faster and contiguous."""
    return words[0][chosen][None] if len(words) == 1 else np.array([row[chosen] for row in words])


def holding(words: Ints, customer: int) -> Bools:
    """Which of the sets hold the customer."""
    word, place = divmod(customer - 1, WORD)
    return words[word] & 1 << place != 0


def common_counts(words: Ints, others: Ints) -> Ints:
    """[i, j]: how many customers set i has in common with set j of the others."""
    return np.bitwise_count(words[:, :, None] & others[:, None]).sum(axis=0, dtype=np.uint16)
