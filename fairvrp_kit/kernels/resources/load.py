"""The load, in each dimension of capacity. A limit on stops is a dimension in which each customer weighs 1.

A trip leaves with all its deliveries, and carries each pickup to its end. A pair's drop-off is a negative pickup.
"""

from typing import Any, NamedTuple

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.kernels.jit import inlined
from fairvrp_kit.kernels.resources import time

# Each dimension has two slots. A back is a front in a mirror, where deliveries and pickups change places.
PEAK = time.SLOTS  # the highest load, if the path's customers were the only ones
ONWARD = time.SLOTS + 1  # what rides on the rest of the route: a front's pickups, or a back's deliveries
SLOTS_PER_DIMENSION = 2


class Loading(NamedTuple):
    deliveries: Ints  # [place, dimension]
    pickups: Ints
    capacities: Ints  # [type, dimension]
    hauls: Ints  # likewise, on all trips together
    trip_dimensions: int  # so many of the first are emptied by a reload
    reserves: Ints  # [rest, dimension]: the room that must be free then
    severity: Floats  # [dimension]: the delay that is as bad as a unit too much


@inlined
def start(loading: Loading, use: Ints) -> None:
    """Of a front or a back."""
    for slot in range(SLOTS_PER_DIMENSION * len(loading.severity)):
        use[PEAK + slot] = 0


@inlined
def extend(loading: Loading, vehicle: Any, knows_trips: int, front: Ints, head: int, longer: Ints) -> int:
    limits = loading.capacities[vehicle.type] if knows_trips else loading.hauls[vehicle.type]
    return _add(loading, limits, front, loading.deliveries[head], loading.pickups[head], longer)


@inlined
def reload(loading: Loading, use: Ints) -> None:
    for slot in range(SLOTS_PER_DIMENSION * loading.trip_dimensions):
        use[PEAK + slot] = 0


@inlined
def reserve(loading: Loading, vehicle: Any, rest: int, front: Ints) -> bool:
    """The room is a load that is picked up and dropped at once, so the deliveries to come count against it too."""
    fits = True
    for dimension in range(len(loading.severity)):
        slot = SLOTS_PER_DIMENSION * dimension
        front[PEAK + slot] = max(front[PEAK + slot], front[ONWARD + slot] + loading.reserves[rest, dimension])
        fits &= front[PEAK + slot] <= loading.capacities[vehicle.type, dimension]
    return fits


@inlined
def dominates(loading: Loading, front: Ints, other: Ints) -> bool:
    lighter = True
    for slot in range(SLOTS_PER_DIMENSION * len(loading.severity)):
        lighter &= front[PEAK + slot] <= other[PEAK + slot]
    return lighter


@inlined
def extend_back(loading: Loading, vehicle: Any, back: Ints, tail: int, longer: Ints) -> int:
    limits = loading.capacities[vehicle.type] if vehicle.knows_trips else loading.hauls[vehicle.type]
    return _add(loading, limits, back, loading.pickups[tail], loading.deliveries[tail], longer)


@inlined
def join(loading: Loading, vehicle: Any, front: Ints, back: Ints) -> int:
    limits = loading.capacities[vehicle.type] if vehicle.knows_trips else loading.hauls[vehicle.type]
    violation = 0
    for dimension in range(len(loading.severity)):
        slot = SLOTS_PER_DIMENSION * dimension
        in_front = front[PEAK + slot] + back[ONWARD + slot]
        in_back = back[PEAK + slot] + front[ONWARD + slot]
        violation += _overload(loading, limits, dimension, max(in_front, in_back))
        violation -= _overload(loading, limits, dimension, front[PEAK + slot])
        violation -= _overload(loading, limits, dimension, back[PEAK + slot])
    return violation


@inlined
def may_take(loading: Loading, vehicle: Any, front: Ints, back: Ints, customer: int) -> bool:
    """A quick test, from the front and the back of one whole route: is there room when it leaves and when it ends?"""
    room = True
    for dimension in range(len(loading.severity)):
        slot = SLOTS_PER_DIMENSION * dimension
        leaving = back[ONWARD + slot] + loading.deliveries[customer, dimension]
        ending = front[ONWARD + slot] + loading.pickups[customer, dimension]
        room &= max(leaving, ending) <= loading.hauls[vehicle.type, dimension]
    return room


@inlined
def _add(loading: Loading, limits: Ints, use: Ints, along_path: Ints, onward: Ints, longer: Ints) -> int:
    violation = 0
    for dimension in range(len(loading.severity)):
        slot = SLOTS_PER_DIMENSION * dimension
        peak = use[PEAK + slot]
        longer[ONWARD + slot] = use[ONWARD + slot] + onward[dimension]
        longer[PEAK + slot] = max(peak + along_path[dimension], longer[ONWARD + slot])
        violation += _overload(loading, limits, dimension, longer[PEAK + slot])
        violation -= _overload(loading, limits, dimension, peak)
    return violation


@inlined
def _overload(loading: Loading, limits: Ints, dimension: int, load: int) -> int:
    excess = load - limits[dimension]
    return 1 + int(excess * loading.severity[dimension]) if excess > 0 else 0
