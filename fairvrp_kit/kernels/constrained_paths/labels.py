"""Labels with resources. A set and a last stop can have several, since a longer path may use less."""

from typing import Any

import numpy as np

from fairvrp_kit.arrays import Ints, Records
from fairvrp_kit.kernels.jit import helper, inlined, kernel
from fairvrp_kit.kernels.masks import word_count
from fairvrp_kit.kernels.resources import route, surplus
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
def _dominates(resources: Resources, vehicle: Any, label: Any, other: Any) -> bool:
    is_no_longer = label.length + surplus.of(vehicle, label.use) <= other.length + surplus.of(vehicle, other.use)
    return is_no_longer and route.dominates(resources, vehicle, label.use, other.use)


@inlined
def add_rival(resources: Resources, vehicle: Any, made: Labels, first: int, count: int) -> int:
    """Let the label made[count] join made[first:count], which have its set and last stop. Returns the new count."""
    new = made[count]
    for index in range(first, count):
        if _dominates(resources, vehicle, made[index], new):
            return count
    kept = first
    for index in range(first, count + 1):
        if index == count or not _dominates(resources, vehicle, new, made[index]):
            if kept < index:
                made[kept] = made[index]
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
