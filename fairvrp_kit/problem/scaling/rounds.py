"""An instance and its vehicles as rounds in whole numbers."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

import numpy as np

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.errors import InputError
from fairvrp_kit.model.units import as_fraction
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.limit import Fields, Limit
from fairvrp_kit.problem.rounds import Rounds, VehicleType
from fairvrp_kit.problem.scaling.scale import Scale


class WorkloadScale:
    """Counts (carried + work) / share in whole numbers. `per_unit` make one of the user's units."""

    def __init__(self, vehicles: Sequence[Vehicle], per_work: int, full_share: float) -> None:
        self._per_work, self._full_share = per_work, as_fraction(full_share)
        weights = (amount for vehicle in vehicles for amount in self._weights(vehicle))
        self.per_unit = math.lcm(*(weight.denominator for weight in weights))

    def carried_and_rate(self, vehicle: Vehicle) -> tuple[int, int]:
        carried, rate = (int(weight * self.per_unit) for weight in self._weights(vehicle))
        check_workload(carried + rate)
        return carried, rate

    def _weights(self, vehicle: Vehicle) -> tuple[Fraction, Fraction]:
        share = as_fraction(vehicle.share) / self._full_share
        return as_fraction(vehicle.carried) / share, Fraction(1, self._per_work) / share


def check_workload(most: int) -> None:
    if most > UNLIMITED // 4:
        raise InputError("Workloads would need too many digits. Round share, carried or speed, or give fewer decimals.")


def whole_rounds(
    scale: Scale, vehicles: Sequence[Vehicle], workloads: WorkloadScale, limits: Sequence[Limit]
) -> Rounds:
    def type_of(vehicle: Vehicle) -> VehicleType:
        start, end = scale.instance.ends_of(vehicle)
        carried, rate = workloads.carried_and_rate(vehicle)
        fields = _merged(limit.of_vehicle(vehicle, scale) for limit in limits)
        return VehicleType(start, scale.places - 1 if end is None else end, carried=carried, rate=rate, **fields)

    known = {vehicle: type_of(vehicle) for vehicle in dict.fromkeys(vehicles)}
    numbers = {kind: number for number, kind in enumerate(dict.fromkeys(known.values()))}
    pace, services = scale.durations.measure
    return Rounds(
        travel=scale.tables.travel,
        distances=scale.tables.distances,
        driving=scale.tables.driving,
        pace=pace,
        services=np.pad(services, (0, scale.places - len(services))),
        types=tuple(numbers),
        type_of=tuple(numbers[known[vehicle]] for vehicle in vehicles),
        counts_waiting=scale.units.travel == "shift",
        limits=limits,
        **_merged(limit.of_places(scale) for limit in limits),
    )


def _merged(parts: Iterable[Fields]) -> Fields:
    return {name: value for fields in parts for name, value in fields.items()}
