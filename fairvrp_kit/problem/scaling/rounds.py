"""An instance and its vehicles as rounds in whole numbers."""

import math
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from itertools import product

import numpy as np

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.errors import InputError
from fairvrp_kit.model.units import as_fraction
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.limit import Fields, Limit
from fairvrp_kit.problem.rounds import Legs, Rounds
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.vehicle_type import VehicleType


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
        fields["profile"] = scale.instance.profiles.index(scale.instance.particulars_of(vehicle).profile)
        return VehicleType(start, scale.places - 1 if end is None else end, carried=carried, rate=rate, **fields)

    known = {vehicle: type_of(vehicle) for vehicle in dict.fromkeys(vehicles)}
    numbers = {kind: number for number, kind in enumerate(dict.fromkeys(known.values()))}
    profiles = scale.tables.profiles
    least = _by_any_way(scale.tables.least, {reload.place for kind in numbers for reload in kind.reloads})
    is_shared = len(profiles) == 1 and least.travel is profiles[0].travel and not scale.instance.has_setups
    return Rounds(
        travel=least.travel,
        distances=least.distances,
        driving=least.driving,
        pace=scale.durations.pace,
        services=least.services,
        profiles=() if is_shared else tuple(profiles),
        travel_is_time=scale.units.travel_in_steps,
        types=tuple(numbers),
        type_of=tuple(numbers[known[vehicle]] for vehicle in vehicles),
        counts_waiting=scale.units.travel == "shift",
        limits=limits,
        **_merged(limit.of_places(scale) for limit in limits),
    )


def _by_any_way(legs: Legs, reload_places: Collection[int]) -> Legs:
    """Rounding alone can make a leg shorter by way of a depot, and no bound may charge more than that."""
    tables = {id(table): table for table in legs[:3]}
    least = dict(tables)
    for (key, table), place in product(tables.items(), reload_places):
        by_way_of = table[:, place, None] + table[place]
        by_way_of[:, list(reload_places)] = by_way_of[list(reload_places)] = UNLIMITED
        least[key] = np.minimum(least[key], by_way_of)
    if all(np.array_equal(least[key], tables[key]) for key in tables if reload_places):
        return legs
    return Legs(least[id(legs.travel)], least[id(legs.distances)], least[id(legs.driving)], legs.services)


def _merged(parts: Iterable[Fields]) -> Fields:
    return {name: value for fields in parts for name, value in fields.items()}
