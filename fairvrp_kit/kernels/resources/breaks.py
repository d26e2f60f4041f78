"""The break, which is part of the clock. It is taken at a customer, before or after the service."""

from typing import Any

from fairvrp_kit.kernels.jit import inlined
from fairvrp_kit.kernels.resources import time
from fairvrp_kit.kernels.resources.time import CLOCK, LEAVE, RESTED, Timing, Window
from fairvrp_kit.problem.arrays import Ints

# Where a leg has the break.
NOT_HERE, AT_TAIL, AT_HEAD = 0, 1, 2
PLACINGS = 3
IMPOSSIBLE = 1  # the violation of a placing that does not exist


@inlined
def extend(
    timing: Timing, vehicle: Any, front: Ints, tail: int, head: int, placing: int, skipped: int, longer: Ints
) -> int:
    """`time.extend`, with the break where the placing has it."""
    spent = time.leg(timing, tail, head)
    if placing == NOT_HERE:
        return time.extend(timing, front, spent, head, skipped, longer)
    if front[RESTED] or (placing == AT_TAIL and tail == vehicle.start):
        return IMPOSSIBLE
    before = timing.services[tail] if placing == AT_TAIL else spent
    delay = _begin(vehicle, front, before, longer)
    return delay + time.extend(timing, longer, vehicle.break_length + spent - before, head, skipped, longer)


@inlined
def close(timing: Timing, vehicle: Any, front: Ints, tail: int, placing: int, whole: Ints) -> int:
    """`time.close` likewise. Whoever has not rested must be done by the break's latest, or leave after its earliest."""
    spent = time.leg(timing, tail, vehicle.end)
    if placing == NOT_HERE:
        violation = time.close(vehicle, front, spent, whole)
        if vehicle.break_length and not whole[RESTED]:
            violation += max(min(whole[CLOCK] - vehicle.break_latest, vehicle.break_earliest - whole[LEAVE]), 0)
        return violation
    if front[RESTED] or placing == AT_HEAD or tail == vehicle.start:
        return IMPOSSIBLE
    delay = _begin(vehicle, front, timing.services[tail], whole)
    return delay + time.close(vehicle, whole, vehicle.break_length + spent - timing.services[tail], whole)


@inlined
def _begin(vehicle: Any, front: Ints, spent: int, resting: Ints) -> int:
    delay = time.advance(front, spent, Window(vehicle.break_earliest, vehicle.break_latest), resting)
    resting[RESTED] = vehicle.break_length
    return delay
