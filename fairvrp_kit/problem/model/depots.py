"""Giving an instance its fleet, whose starts and ends decide which stops are depots."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.model.instance import Instance, check_size
from fairvrp_kit.problem.model.vehicle import Vehicle

_BY_STOP = ("demands", "coordinates", "names", "services", "ids", "windows", "gaps", "pickups", "skills", "ties")


def with_fleet(instance: Instance, fleet: Sequence[Vehicle]) -> Instance:
    """The stops are numbered afresh: one depot, the customers in the order of their file, and the other depots."""
    used = {stop for vehicle in fleet for stop in (vehicle.start, vehicle.end) if stop is not None}
    first, *others = sorted(used)
    for depot in used:
        if instance.demands[depot] or any(demands[depot] for demands in instance.further_demands.values()):
            raise InputError(
                f"A vehicle starts or ends at {instance.label_of(depot)}, which has a demand. "
                "Clear the demand, or add a row for a depot at the same place."
            )
    order = [first, *(stop for stop in instance.file_order if stop not in used), *others]
    check_size(len(order) - len(used))
    number = {stop: new for new, stop in enumerate(order)}

    def ordered(values: Any) -> Any:
        return tuple(values[stop] for stop in order) if isinstance(values, tuple) else values[order]

    return replace(
        instance,
        **{name: ordered(values) for name in _BY_STOP if (values := getattr(instance, name)) is not None},
        distances=instance.distances[np.ix_(order, order)],
        durations=None if instance.durations is None else instance.durations[np.ix_(order, order)],
        details={header: ordered(cells) for header, cells in instance.details.items()},
        cells={header: ordered(cells) for header, cells in instance.cells.items()},
        further_demands={name: ordered(demands) for name, demands in instance.further_demands.items()},
        rows=tuple(number[stop] for stop in instance.file_order),
        other_depots=len(others),
        fleet=tuple(
            replace(vehicle, start=number[vehicle.start], end=None if vehicle.end is None else number[vehicle.end])
            for vehicle in fleet
        ),
    )
