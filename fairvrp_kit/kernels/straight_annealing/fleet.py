"""A plan that is being changed."""

from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Ints, Records
from fairvrp_kit.kernels.bits import NO_PATH
from fairvrp_kit.kernels.jit import inlined

# `key` is the exclusive or of the customers' keys, so it names the set whatever its order.
# `breach` is how far the route is past its vehicle's limits. `fault` adds its number of customers if it breaks a rule.
ROUTE = np.dtype(
    [(name, "i8") for name in ("count", "length", "load", "workload", "duration", "key", "breach", "fault")]
)
SPARE_POSITIONS = 2  # of a tour, for its start and its end
LAST_RESORT = NO_PATH / 1024  # the cost of an insertion that breaks a limit, which later ones may yet mend


class Fleet(NamedTuple):
    tours: Ints  # [vehicle]: the depot, the customers, the depot
    routes: Records
    vehicle_of: Ints
    keys: Ints  # [customer]: a random number


class Insertion(NamedTuple):
    place: int  # the position to insert after
    added: int  # to the length
    workload: int  # of the route, afterwards
    penalty: float


@inlined
def most_customers(fleet: Fleet) -> int:
    """That a tour has room for. A move may break a vehicle's limits, but never this one."""
    return fleet.tours.shape[1] - SPARE_POSITIONS


@inlined
def has_room(fleet: Fleet, vehicle: int, demand: int, capacity: int) -> bool:
    route = fleet.routes[vehicle]
    return route.count < most_customers(fleet) and route.load + demand <= capacity
