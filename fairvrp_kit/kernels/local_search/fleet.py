"""A plan that is being changed."""

from typing import NamedTuple

import numpy as np

from fairvrp_kit.kernels.bits import NO_PATH
from fairvrp_kit.problem.arrays import Ints, Records

# `key` is the exclusive or of the customers' keys, so it names the set whatever its order.
# `breach` is how far the route is past its vehicle's limits. `fault` adds its number of customers if it breaks a rule.
ROUTE = np.dtype(
    [(name, "i8") for name in ("count", "length", "load", "workload", "duration", "key", "breach", "fault")]
)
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
