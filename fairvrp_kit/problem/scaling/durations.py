"""An instance's times, and the keys about time, as whole numbers."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Floats, Ints
from fairvrp_kit.errors import InputError
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.times import KILOMETRES_IN, Speed
from fairvrp_kit.model.units import MAX_WHOLE, Balance, as_fraction, whole_amounts
from fairvrp_kit.model.written import Time
from fairvrp_kit.notes import Note
from fairvrp_kit.problem.scaling.loads import on_rounding


class Span(NamedTuple):
    length: float
    has_unit: bool = False  # which makes it minutes


class TimeKeys(NamedTuple):
    """None leaves it to the instance."""

    speed: Speed
    depart: Time | None
    max_duration: Span | None
    max_shift: Span | None
    margin: Span


class Durations(NamedTuple):
    """Driving and service times, counted so that both parts are whole: `per_unit` make one `unit`."""

    pace: int  # times a whole leg, its driving time
    services: Ints  # by stop
    max_duration: int
    max_shift: int
    margin: float  # in `unit`
    longest_idle: int  # no route spends more on waiting and a break
    per_unit: int
    unit: str | None
    speed: Speed
    depart: float
    clock_times: bool
    notes: tuple[Note, ...]

    def rounded_up(self, time: float) -> int:
        return math.ceil(as_fraction(time) * self.per_unit)

    def rounded_down(self, time: float) -> int:
        return _rounded_down(time, self.per_unit)

    def at_customers(self, times: Floats, places: int) -> Ints:
        """Rounded up, and 0 at every other place."""
        own = [self.rounded_up(time) if time else 0 for time in times[1 : len(self.services)].tolist()]
        return np.pad(own, (1, places - len(self.services)))

    def deadline(self, opens: float, closes: float) -> int:
        """Brought forward by the margin, but not before `opens`."""
        if not self.margin or closes == math.inf:
            return self.rounded_down(closes)
        sooner = math.floor((as_fraction(closes) - as_fraction(self.margin)) * self.per_unit)
        return min(max(sooner, self.rounded_up(opens)), self.rounded_down(closes))


def _rounded_down(time: float, per_unit: int) -> int:
    return min(math.floor(as_fraction(time) * per_unit), UNLIMITED) if time < math.inf else UNLIMITED


def whole_durations(instance: Instance, keys: TimeKeys, balance: Balance) -> Durations:
    speed, margin = keys.speed, keys.margin
    max_duration = keys.max_duration or Span(instance.max_duration)
    max_shift = keys.max_shift or Span(_shift_in_file(instance, keys))
    depart, depart_on_clock = _departure(instance, keys.depart)
    services, pace = np.append(0, instance.services[1 : instance.customers + 1]), speed.value
    if instance.durations is not None:
        pace = Fraction(1)
    elif speed.distance_unit and instance.distance_unit:
        pace *= KILOMETRES_IN[speed.distance_unit] / KILOMETRES_IN[instance.distance_unit]

    # Every clock reading is a sum of these and of driving times. So a deadline may be rounded down without loss,
    # unless the shift matters: then a deadline may set the departure.
    openings = [depart, *_other_times(instance)]
    least_max_shift = min([max_shift.length, *(vehicle.max_shift for vehicle in instance.fleet)])
    if balance == "shift" or least_max_shift < math.inf:
        openings += [float(as_fraction(end) % 1) for end in (margin.length, *_deadlines(instance)) if end < math.inf]
    driving, terms = 1 / (pace * 10**instance.decimals), whole_amounts(np.append(services, openings), "time")
    per_unit = math.lcm(driving.denominator, terms.per_unit)
    if int(terms.values.max()) * per_unit // terms.per_unit > MAX_WHOLE:
        raise InputError("Times would need too many digits. Give service times, windows, speed or decimals with fewer.")
    scale = min(per_unit // terms.per_unit, MAX_WHOLE)  # the limit bites only where all terms are zero
    return Durations(
        pace=int(driving * per_unit),
        services=terms.values[: len(services)] * scale,
        max_duration=_rounded_down(max_duration.length, per_unit),
        max_shift=_rounded_down(max_shift.length, per_unit),
        margin=margin.length,
        longest_idle=2 * int(terms.values[len(services) :].max()) * scale,
        per_unit=per_unit,
        unit=instance.time_unit,
        speed=speed,
        depart=depart,
        clock_times=instance.clock_times or depart_on_clock,
        notes=on_rounding(terms, "Service times" + " and openings" * any(openings), "a limit on time"),
    )


def _departure(instance: Instance, depart: Time | None) -> tuple[float, bool]:
    """The time, and whether it is one on the clock."""
    if depart is None:
        return 0, False
    is_doubtful = 0 < depart <= 24 or depart > 24 * 60 or (depart.text.startswith("0") and depart > 0)
    if depart.form == "bare" and instance.clock_times and is_doubtful:
        raise InputError(
            f"depart is {depart}, which would be minutes after midnight. "
            "Give the hour as on a clock, such as depart=8:00."
        )
    return float(depart), depart.form != "bare"


def _shift_in_file(instance: Instance, keys: TimeKeys) -> float:
    """VRPLIB calls it a duration, so the key `max_duration` replaces it too."""
    return instance.max_shift if keys.max_duration is None else math.inf


def _other_times(instance: Instance) -> Iterator[float]:
    for vehicle in instance.fleet:
        yield vehicle.earliest or 0
        yield from (vehicle.break_, vehicle.break_earliest or 0)
        fixed = instance.particulars_of(vehicle).breaks
        yield from (vehicle.reload, sum(each.length for each in fixed))
        yield from (time for each in fixed for opens, _ in each.windows for time in (each.length, opens))
    yield from (opens or 0 for stop in instance.model.stops for opens, _ in stop.window)
    own_times = [times for each in instance.profiles for times in (each.services, each.setups) if times is not None]
    for times in (instance.setups, instance.releases, instance.services[instance.tips], *own_times):
        yield from set(times.tolist())


def _deadlines(instance: Instance) -> Iterator[float]:
    yield from (vehicle.break_latest or 0 for vehicle in instance.fleet)
    yield from {float(closes or 0) for stop in instance.model.stops for _, closes in stop.window}
