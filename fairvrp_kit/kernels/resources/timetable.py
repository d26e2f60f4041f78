"""When a route leaves and serves: it finishes as early as it can, and leaves as late as that allows."""

from typing import Any

import numpy as np

from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.resources import time
from fairvrp_kit.problem.arrays import Ints, Records


@helper
def _fill(timing: time.Timing, places: Ints, use: Ints, moments: Ints) -> None:
    for position in range(1, len(places)):
        time.extend(timing, use, places[position - 1], places[position], use)
        moments[position] = use[time.CLOCK]


@kernel
def moments_along(timing: time.Timing, vehicles: Records, vehicle_type: int, places: Ints) -> Ints:
    """The departure, the start of each service, and the finish."""
    vehicle: Any = vehicles[vehicle_type]
    moments = np.empty(len(places), np.int64)
    use = np.empty(time.SLOTS, np.int64)
    time.start(vehicle, use)
    _fill(timing, places, use, moments)

    for position in range(len(places) - 1, 0, -1):  # the front that has finished serves as a back
        time.extend_back(timing, use, places[position - 1], places[position], use)
    moments[0] = use[time.CLOCK] = max(min(use[time.CLOCK], vehicle.last_departure), vehicle.opens)
    _fill(timing, places, use, moments)
    return moments
