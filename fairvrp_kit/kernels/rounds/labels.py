"""Labels under time windows. A longer path may be the only one in time, so a set and a last stop can have several."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairvrp_kit.kernels.jit import helper, inlined, kernel
from fairvrp_kit.kernels.masks import word_count

Labels = NDArray[Any]


def timed_label_type(customers: int) -> np.dtype:
    """`clock` is when service starts at the `last` customer. `next` chains the labels of one set."""
    amounts = [(name, "i8") for name in ("length", "clock", "duration")]
    links = [(name, "i4") for name in ("last", "next", "parent")]
    return np.dtype([("words", "i8", (word_count(customers),)), *amounts, ("bound", "f8"), *links], align=True)


@inlined
def add_rival(made: Labels, first: int, count: int, length: int, clock: int, duration: int) -> tuple[int, bool]:
    """Add a path to made[first:count], which have its set and last stop. Returns the new count, and if it was added.

    A path that is no shorter, no earlier and no less busy than another can do nothing that the other cannot.
    """
    kept = first
    for index in range(first, count):
        rival = made[index]
        if rival.length <= length and rival.clock <= clock and rival.duration <= duration:
            return count, False
    for index in range(first, count):
        rival = made[index]
        if rival.length < length or rival.clock < clock or rival.duration < duration:
            made[kept] = rival
            kept += 1
    made[kept].length, made[kept].clock, made[kept].duration = length, clock, duration
    return kept + 1, True


@helper
def chain_length(labels: Labels, index: int) -> int:
    count = 0
    while index >= 0:
        count, index = count + 1, labels[index].next
    return count


@kernel
def with_room(labels: Labels, count: int, more: int) -> Labels:
    """An array that starts with the first `count` labels, and has room for so many more."""
    if count + more <= len(labels):
        return labels
    larger = np.empty(2 * (count + more), labels.dtype)
    for index in range(count):
        larger[index] = labels[index]
    return larger
