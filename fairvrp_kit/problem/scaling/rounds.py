"""An instance and its vehicles as rounds in whole numbers."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Ints
from fairvrp_kit.errors import InputError
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.times import MINUTES_IN
from fairvrp_kit.model.units import as_fraction
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.rounds import Rounds, VehicleType
from fairvrp_kit.problem.scaling.amounts import Loads, Tables
from fairvrp_kit.problem.scaling.durations import Durations

USUAL_STRETCH = 6 * 60  # minutes of work before a break is due, as in the EU, Germany and the UK


class Workloads:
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
    instance: Instance,
    vehicles: Sequence[Vehicle],
    tables: Tables,
    loads: Sequence[Loads],
    durations: Durations,
    workloads: Workloads,
    counts_waiting: bool,
) -> Rounds:
    places, stops = len(tables.travel), instance.customers + 1
    opening, closing = _hours(instance, durations, places)
    needy = [stop for stop in range(1, stops) if instance.needs_of(stop) != (frozenset(), "")] if instance.fleet else []

    def type_of(vehicle: Vehicle) -> VehicleType:
        start, end = instance.ends_of(vehicle)
        end = places - 1 if end is None else end
        earliest = durations.depart if vehicle.earliest is None else vehicle.earliest
        latest = math.inf if vehicle.latest is None else vehicle.latest
        carried, rate = workloads.carried_and_rate(vehicle)
        max_stops = UNLIMITED if vehicle.max_stops is None else vehicle.max_stops
        kind = VehicleType(
            start=start,
            end=end,
            capacities=tuple(map(Loads.room, loads, instance.capacities_of(vehicle))),
            opens=max(durations.rounded_up(earliest), int(opening[start])),
            last_departure=int(closing[start]),
            closes=min(durations.deadline(earliest, latest), int(closing[end])),
            max_duration=min(durations.rounded_down(vehicle.max_duration), durations.max_duration),
            carried=carried,
            rate=rate,
            barred=frozenset(stop for stop in needy if not _may_serve(vehicle, *instance.needs_of(stop))),
            max_stops=max_stops if max_stops < instance.customers else UNLIMITED,
            max_shift=min(durations.rounded_down(vehicle.max_shift), durations.max_shift),
        )
        return _with_break(kind, vehicle, durations, by_vrooms_rule=instance.origin == "request")

    known = {vehicle: type_of(vehicle) for vehicle in dict.fromkeys(vehicles)}
    numbers = {kind: number for number, kind in enumerate(dict.fromkeys(known.values()))}
    is_customer = np.isin(np.arange(places), range(1, stops))
    return Rounds(
        travel=tables.travel,
        distances=tables.distances,
        driving=tables.driving,
        pace=durations.measure.factor,
        services=np.pad(durations.measure.terms, (0, places - stops)),
        earliest=np.where(is_customer, opening, 0),
        latest=np.where(is_customer, closing, UNLIMITED),
        demands=np.array([load.demands for load in loads]),
        types=tuple(numbers),
        type_of=tuple(numbers[known[vehicle]] for vehicle in vehicles),
        pickups=np.array([load.pickups for load in loads]),
        gaps=_gaps(instance, durations, places),
        counts_waiting=counts_waiting,
    )


def _with_break(kind: VehicleType, vehicle: Vehicle, durations: Durations, by_vrooms_rule: bool) -> VehicleType:
    always_breaks = by_vrooms_rule and vehicle.break_latest is not None  # even one of no length
    if not (vehicle.break_ or always_breaks):
        return kind
    return kind._replace(
        break_length=durations.rounded_up(vehicle.break_),
        break_earliest=durations.rounded_up(vehicle.break_earliest or 0),
        break_latest=durations.rounded_down(math.inf if vehicle.break_latest is None else vehicle.break_latest),
        break_after=UNLIMITED if always_breaks else durations.rounded_down(_stretch(vehicle, durations.unit)),
        always_breaks=always_breaks,
    )


def _stretch(vehicle: Vehicle, unit: str | None) -> float:
    """Times that name no unit are taken for minutes."""
    if vehicle.break_after:
        return vehicle.break_after
    usual = float(USUAL_STRETCH / MINUTES_IN[unit or "min"])
    if unit is None and vehicle.break_ >= usual:
        raise InputError(
            f"The break of {vehicle.name!r} is {vehicle.break_:g}, so the times are no minutes. "
            "Give the fleet a column break after, with the most work before a break is due."
        )
    return usual


def _hours(instance: Instance, durations: Durations, places: int) -> tuple[Ints, Ints]:
    opening, closing = np.zeros(places, dtype=np.int64), np.full(places, UNLIMITED)
    if instance.windows is not None:
        opening[: instance.stops] = list(map(durations.rounded_up, instance.windows[:, 0].tolist()))
        closing[: instance.stops] = [_deadlines(instance, durations, stop)[-1] for stop in range(instance.stops)]
    return opening, closing


def _gaps(instance: Instance, durations: Durations, places: int) -> Ints:
    given = instance.gaps or ()
    gaps = np.zeros((places, max(map(len, given), default=0), 2), dtype=np.int64)
    for stop, own in enumerate(given):
        deadlines = _deadlines(instance, durations, stop)
        for number, (_, reopens) in enumerate(own):
            gaps[stop, number] = deadlines[number], durations.rounded_up(reopens)
    return gaps


def _deadlines(instance: Instance, durations: Durations, stop: int) -> list[int]:
    """The end of each of its windows."""
    windows = instance.windows_of(stop)
    return [durations.deadline(opens or 0, math.inf if closes is None else closes) for opens, closes in windows]


def _may_serve(vehicle: Vehicle, skills: frozenset[str], tie: str) -> bool:
    return skills <= vehicle.skills and (not tie or vehicle.answers_to(tie))
