"""Labels with resources. A set and a last stop can have several, since a longer path may use less."""

from typing import Any

import numpy as np

from fairvrp_kit.arrays import Ints, Records
from fairvrp_kit.kernels.jit import helper, inlined, kernel
from fairvrp_kit.kernels.masks import word_count
from fairvrp_kit.kernels.resources import route
from fairvrp_kit.kernels.resources.route import Resources

Labels = Records


def resource_label_type(customers: int, resources: Resources) -> np.dtype:
    """`use` is the front that ends at the place `last`. `next` chains the labels of one set."""
    rows = [("words", "i8", (word_count(customers),)), ("use", "i8", (resources.slots,))]
    links = [(name, "i4") for name in ("last", "next", "parent")]
    return np.dtype([*rows, ("length", "i8"), ("bound", "f8"), *links], align=True)


@kernel
def start_label(resources: Resources, vehicle_type: int, use: Ints) -> None:
    route.start(resources, resources.vehicles[vehicle_type], use)


@inlined
def add_rival(resources: Resources, vehicle: Any, made: Labels, first: int, count: int) -> int:
    """Let the label made[count] join made[first:count], which have its set and last stop. Returns the new count.

    A path that is no shorter than another, and that uses no less of any resource, is dropped.
    """
    new = made[count]
    for index in range(first, count):
        if made[index].length <= new.length and route.dominates(resources, vehicle, made[index].use, new.use):
            return count
    kept = first
    for index in range(first, count + 1):
        rival = made[index]
        if index == count or rival.length < new.length or not route.dominates(resources, vehicle, new.use, rival.use):
            if kept < index:
                made[kept] = rival
            kept += 1
    return kept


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
