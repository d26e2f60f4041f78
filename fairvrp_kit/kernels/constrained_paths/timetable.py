"""Of the ways to drive one order that are equally good, those that a driver would like best.

Here a label's `last` is the choice that made it, and its `bound` says how much the driver dislikes its ways.
"""

from typing import Any

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Ints
from fairvrp_kit.kernels.constrained_paths.labels import Labels, with_room
from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.resources import breaks, route, surplus, time
from fairvrp_kit.kernels.resources.order import work_of
from fairvrp_kit.kernels.resources.route import DIRECT, NO_REST, Resources

INTERRUPTION = 10  # times the work: a further break or reload is worse than any timing of the others


@helper
def _dislike_fixed(vehicle: Any, front: Ints, count: int, service: int, leg: int, work: int) -> float:
    """Fixed breaks should lie among the customers, and cut the work into equal parts."""
    worked, dislike = time.work(front), 0.0
    for number in range(front[breaks.TAKEN], front[breaks.TAKEN] + count):
        ideal = work * (number + 1) / (vehicle.fixed_breaks + 1)
        dislike += max(worked + service - ideal, ideal - worked - leg, 0)
    return dislike


@helper
def _dislike_own(vehicle: Any, rest: Any, front: Ints, spent: int, work: int) -> float:
    """A break should lie in the middle of its hours, or else end one of equal stretches."""
    if rest.closes < UNLIMITED:
        return abs(max(front[time.CLOCK] + spent, rest.opens) - (rest.opens + rest.closes) / 2)
    worked = time.work(front) + spent
    since = worked - (front[breaks.DUE] - vehicle.break_after)
    ahead = work - worked + since  # at the last break, to be cut into as few stretches as will do
    return work + abs(since - ahead / max(-(-ahead // max(vehicle.break_after, 1)), 2))


@helper
def _dislike(resources: Resources, vehicle: Any, front: Ints, tail: int, head: int, choice: int, work: int) -> float:
    way, timing = route.way_of(resources, vehicle, choice), resources.timing
    service, leg = timing.own_services[vehicle.profile, tail], time.own_leg(timing, vehicle, tail, head)
    interruption = INTERRUPTION * (work + 1.0)
    dislike = interruption * (way.via != DIRECT)
    if vehicle.fixed_breaks:
        count = resources.rests[way.before_reload].counts + resources.rests[way.before_service].counts
        is_outside = tail == vehicle.start or head == vehicle.end
        return dislike + count * is_outside * work + _dislike_fixed(vehicle, front, count, service, leg, work)
    for point, rest in enumerate((way.after_service, way.before_reload, way.after_reload, way.before_service)):
        if rest != NO_REST:
            dislike += interruption + _dislike_own(
                vehicle, resources.rests[rest], front, leg if point else service, work
            )
    return dislike


@helper
def _is_no_worse(resources: Resources, vehicle: Any, label: Any, other: Any) -> bool:
    is_no_longer = surplus.of(vehicle, label.use) <= surplus.of(vehicle, other.use)
    return label.bound <= other.bound and is_no_longer and route.dominates(resources, vehicle, label.use, other.use)


@helper
def _add(resources: Resources, vehicle: Any, labels: Labels, first: int, count: int) -> int:
    for index in range(first, count):
        if _is_no_worse(resources, vehicle, labels[index], labels[count]):
            return count
    kept = first
    for index in range(first, count + 1):
        if index == count or not _is_no_worse(resources, vehicle, labels[count], labels[index]):
            labels[kept] = labels[index]
            kept += 1
    return kept


@kernel
def choose_ways(resources: Resources, vehicle_type: int, places: Ints, labels: Labels, ways: Ints) -> tuple[int, int]:
    """Write each leg's way. Returns the first and the last departure with the least shift. Give it one label."""
    vehicle: Any = resources.vehicles[vehicle_type]
    work, choices = work_of(resources.timing, vehicle, places[1:-1]), route.choices(resources, vehicle)
    route.start(resources, vehicle, labels[0].use)
    first, count = 0, 1
    for leg in range(len(ways)):
        tail, head, ends = places[leg], places[leg + 1], leg == len(ways) - 1
        labels = with_room(labels, count, (count - first) * choices)
        parents, first = range(first, count), count
        for parent in parents:
            for choice in range(vehicle.direct_ways if ends else choices):
                old, new = labels[parent], labels[count]
                new.last, new.parent = choice, parent
                new.bound = old.bound + _dislike(resources, vehicle, old.use, tail, head, choice, work)
                if ends:
                    count += route.close(resources, vehicle, old.use, tail, choice, new.use)
                elif route.take(resources, vehicle, old.use, tail, head, choice, new.use):
                    count = _add(resources, vehicle, labels, first, count)
    best, least = first, (UNLIMITED, UNLIMITED, np.inf, UNLIMITED)
    for index in range(first, count):
        whole, dislike = labels[index].use, labels[index].bound
        rank = route.idle(resources, vehicle, whole), time.shift(whole), dislike, breaks.first_departure(vehicle, whole)
        if rank < least:
            best, least = index, rank
    last_departure = labels[best].use[time.LEAVE]
    for leg in range(len(ways) - 1, -1, -1):
        ways[leg], best = labels[best].last % vehicle.ways, labels[best].parent
    return least[3], last_departure
