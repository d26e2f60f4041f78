"""When a route serves and rests, once it is known when it leaves."""

from typing import Any

import numpy as np

from fairvrp_kit.kernels.jit import helper, kernel
from fairvrp_kit.kernels.resources import breaks, time
from fairvrp_kit.problem.arrays import Ints, Records


@helper
def _drive(timing: time.Timing, vehicle: Any, places: Ints, leg: int, placing: int, use: Ints, moments: Ints) -> int:
    """Fill in the moments, with the break on that leg. Returns the violation."""
    time.start(vehicle, use)
    use[time.CLOCK] = use[time.LEAVE] = moments[0]
    violation, last = 0, len(places) - 2
    for each in range(last + 1):
        here = placing if each == leg else breaks.NOT_HERE
        if each < last:
            violation += breaks.extend(timing, vehicle, use, places[each], places[each + 1], here, 0, use)
        else:
            violation += breaks.close(timing, vehicle, use, places[each], here, use)
        moments[each + 1] = use[time.CLOCK]
    return violation


@kernel
def fill_moments(timing: time.Timing, vehicles: Records, vehicle_type: int, places: Ints, moments: Ints) -> int:
    """From the departure in moments[0], write the start of each service and the finish. Returns when the break starts,
    or -1. Of the places for it that finish soonest, it takes the nearest to the middle of its hours.
    """
    vehicle: Any = vehicles[vehicle_type]
    use = np.empty(time.SLOTS, np.int64)
    violation = _drive(timing, vehicle, places, 0, breaks.NOT_HERE, use, moments)
    best, best_leg, best_placing, best_start = (violation, moments[-1], -1), 0, breaks.NOT_HERE, -1
    for leg in range(len(places) - 1 if vehicle.break_length else 0):
        for placing in (breaks.AT_TAIL, breaks.AT_HEAD):
            violation = _drive(timing, vehicle, places, leg, placing, use, moments)
            tail, head = places[leg], places[leg + 1]
            spent = timing.services[tail] if placing == breaks.AT_TAIL else time.leg(timing, tail, head)
            start = max(moments[leg] + spent, vehicle.break_earliest)
            rank = violation, moments[-1], abs(2 * start - vehicle.break_earliest - vehicle.break_latest)
            if rank < best:
                best, best_leg, best_placing, best_start = rank, leg, placing, start
    _drive(timing, vehicle, places, best_leg, best_placing, use, moments)
    return best_start
