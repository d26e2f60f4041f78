"""The least travel of every set of customers that a type of vehicle can drive."""

from typing import Any

import numpy as np

from fairvrp_kit.arrays import Ints
from fairvrp_kit.kernels.bits import NO_PATH
from fairvrp_kit.kernels.constrained_paths.labels import Labels, add_rival, with_room
from fairvrp_kit.kernels.jit import inlined, kernel
from fairvrp_kit.kernels.resources import route
from fairvrp_kit.kernels.resources.route import Resources


@inlined
def _extend_to(resources: Resources, vehicle: Any, labels: Labels, parents: Ints, stop: int, first: int) -> int:
    """Write the undominated paths from labels[parents[0]:parents[1]] to the stop. Returns where they end."""
    count = first
    for parent in labels[parents[0] : parents[1]]:
        for choice in range(route.choices(resources, vehicle)):
            new = labels[count]
            if route.take(resources, vehicle, parent.use, parent.last, stop, choice, new.use):
                new.last, new.length = stop, parent.length + resources.travel[parent.last, stop]
                count = add_rival(resources, vehicle, labels, first, count)
    return count


@inlined
def _least_travel(resources: Resources, vehicle: Any, paths: Labels, whole: Ints) -> int:
    least = NO_PATH
    for path in paths:
        for way in range(vehicle.direct_ways):
            if route.close(resources, vehicle, path.use, path.last, way, whole):
                driven = path.length + resources.travel[path.last, vehicle.end]
                least = min(least, driven + route.idle(resources, vehicle, whole))
    return least


@kernel
def travel_of_sets(
    resources: Resources, vehicle_type: int, labels: Labels, most_labels: int, travel: Ints, stop_flag: Ints
) -> bool:
    """Fill `travel` by mask, with `NO_PATH` where no order can be driven. False if it gave up. Give it one label."""
    vehicle = resources.vehicles[vehicle_type]
    route.start(resources, vehicle, labels[0].use)
    labels[0].last, labels[0].length = vehicle.start, 0
    firsts = np.zeros(len(travel) + 1, np.int64)  # by mask, where its labels begin
    whole = np.empty(resources.slots, np.int64)
    firsts[1] = count = 1
    travel[0] = NO_PATH
    for mask in range(1, len(travel)):
        bit, customer = 1, 1
        while bit <= mask:
            if mask & bit:
                parents = firsts[mask - bit :]
                labels = with_room(labels, count, (parents[1] - parents[0]) * route.choices(resources, vehicle))
                count = _extend_to(resources, vehicle, labels, parents, customer, count)
            bit, customer = 2 * bit, customer + 1
        firsts[mask + 1] = count
        travel[mask] = _least_travel(resources, vehicle, labels[firsts[mask] : count], whole)
        if count > most_labels or stop_flag[0]:
            return False
    return True
