"""The travel beyond that of the shared table: by way of a reload, or by a slower vehicle. A back is like a front."""

from typing import Any

from fairvrp_kit.arrays import Ints
from fairvrp_kit.kernels.jit import inlined
from fairvrp_kit.kernels.resources import mileage

SURPLUS = -mileage.SLOTS - 1  # counted from the end
SLOTS = mileage.SLOTS + 1


@inlined
def start(vehicle: Any, use: Ints) -> None:
    if vehicle.has_surplus:
        use[SURPLUS] = 0


@inlined
def of(vehicle: Any, use: Ints) -> int:
    return use[SURPLUS] if vehicle.has_surplus else 0
