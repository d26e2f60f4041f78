"""An instance's distances, loads and durations as whole numbers, with a note wherever that changes them."""

import math
from datetime import time, timedelta
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fairvrp_kit.problem.arrays import Ints
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.instance import Instance
from fairvrp_kit.problem.legs import check_connected
from fairvrp_kit.problem.notes import Note
from fairvrp_kit.problem.problem import UNLIMITED, Measure
from fairvrp_kit.problem.settings import positive
from fairvrp_kit.problem.times import KILOMETRES_IN, MINUTES_IN, Speed, minutes
from fairvrp_kit.problem.units import MAX_WHOLE, SAVED_NOISE, Amounts, as_fraction, to_whole, whole_amounts


def whole_distances(instance: Instance) -> tuple[Ints, int]:
    """The distances, and the length given to a leg that cannot be driven: more than any plan without one."""
    drivable = np.isfinite(instance.distances)
    if drivable.all():
        return to_whole(instance.distances, instance.decimals, instance.rounding, "distance"), UNLIMITED
    check_connected(instance.distances, instance.label_of)
    distances = to_whole(np.where(drivable, instance.distances, 0), instance.decimals, instance.rounding, "distance")
    longest = distances.max(axis=1)
    impassable = 1 + int(longest[1:].sum()) + instance.customers * int(longest[0])
    if impassable > MAX_WHOLE:
        raise InputError("With legs that cannot be driven, these distances have too many digits. Give fewer decimals.")
    return np.where(drivable, distances, impassable), impassable


class Loads(NamedTuple):
    demands: Ints
    capacity: int
    per_unit: int
    notes: tuple[Note, ...]


def whole_loads(instance: Instance) -> Loads:
    demands = whole_amounts(instance.demands, "demand")
    capacity = int(demands.values.sum())
    if instance.capacity is not None and instance.capacity * (1 + SAVED_NOISE) < math.fsum(instance.demands):
        capacity = min(capacity, math.floor(as_fraction(instance.capacity) * demands.per_unit))
    capacity = max(capacity, int(demands.values.max()), 1)
    return Loads(demands.values, capacity, demands.per_unit, _rounded(demands, "Demands", "capacity"))


class Durations(NamedTuple):
    """distance / speed + service times, counted so that both parts are whole: `per_unit` make one `unit`."""

    measure: Measure
    limit: int | None
    per_unit: int
    unit: str | None
    speed: Speed
    notes: tuple[Note, ...]


def whole_durations(instance: Instance, given_speed: object, max_duration: object) -> Durations:
    speed, (limit, limit_has_unit) = Speed.parse(given_speed), _limit(instance, max_duration)
    services = np.zeros_like(instance.demands) if instance.services is None else instance.services
    unit, pace = instance.time_unit, speed.value
    if speed.distance_unit or limit_has_unit:
        services, unit = services * float(MINUTES_IN[unit or "min"]), "min"
    if speed.distance_unit and instance.distance_unit:
        pace *= KILOMETRES_IN[speed.distance_unit] / KILOMETRES_IN[instance.distance_unit]

    driving, terms = 1 / (pace * 10**instance.decimals), whole_amounts(services, "service time")
    per_unit = math.lcm(driving.denominator, terms.per_unit)
    if int(terms.values.max()) * per_unit // terms.per_unit > MAX_WHOLE:
        raise InputError("Service times would need too many digits. Give them, speed or decimals with fewer.")
    scale = min(per_unit // terms.per_unit, MAX_WHOLE)  # the limit bites only where all terms are zero
    return Durations(
        measure=Measure(int(driving * per_unit), terms.values * scale),
        limit=None if limit is None else min(math.floor(limit * per_unit), UNLIMITED),
        per_unit=per_unit,
        unit=unit,
        speed=speed,
        notes=_rounded(terms, "Service times", "max_duration"),
    )


def _limit(instance: Instance, given: object) -> tuple[Fraction | None, bool]:
    """The limit on a route's duration, and whether it came with a unit, which makes it minutes."""
    if isinstance(given, timedelta):
        given = f"{given.total_seconds()}s"
    if isinstance(given, str | time) and (span := minutes(str(given))):
        return span, True
    wanted = "a time such as 8:00, 8h or 480min, or a number"
    limit = instance.max_duration if given is None else positive("max_duration", given, wanted)
    return as_fraction(limit) if limit < math.inf else None, False


def _rounded(amounts: Amounts, subject: str, limit: str) -> tuple[Note, ...]:
    if amounts.exact:
        return ()
    step = 1 / amounts.per_unit
    return (Note("rounded", f"{subject} are rounded up to steps of {step:g}, so an exact fit to {limit} may be lost."),)
