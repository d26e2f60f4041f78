"""An instance's distances, loads and durations as whole numbers, with a note wherever that changes them."""

import math
from datetime import time, timedelta
from fractions import Fraction
from numbers import Real
from typing import NamedTuple

import numpy as np

from fairvrp_kit.problem.arrays import UNLIMITED, Bools, Floats, Ints
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.problem.legs import check_connected
from fairvrp_kit.problem.model.instance import Instance
from fairvrp_kit.problem.model.times import KILOMETRES_IN, Speed, minutes
from fairvrp_kit.problem.model.vehicle import OPEN_END
from fairvrp_kit.problem.model.written import Time, read_moment
from fairvrp_kit.problem.notes import Note
from fairvrp_kit.problem.problem import Measure
from fairvrp_kit.problem.scaling.units import (
    MAX_WHOLE,
    SAVED_NOISE,
    Amounts,
    Travel,
    as_fraction,
    to_whole,
    whole_amounts,
)
from fairvrp_kit.problem.settings import is_number, positive


class Tables(NamedTuple):
    """By place, as in `Rounds`. Without a table of durations, all three are the same array."""

    distances: Ints
    driving: Ints
    travel: Ints
    impassable: int  # the travel on a leg that cannot be driven: more than any plan without one


def whole_tables(instance: Instance, travel: Travel) -> Tables:
    given = {"distance": instance.distances} | ({} if instance.durations is None else {"time": instance.durations})
    if any(vehicle.end == OPEN_END for vehicle in instance.fleet):
        given = {what: np.pad(table, (0, 1)) for what, table in given.items()}
    drivable = np.all([np.isfinite(table) for table in given.values()], axis=0)
    complete = drivable.all()
    whole = {
        what: to_whole(table if complete else np.where(drivable, table, 0), instance.decimals, instance.rounding, what)
        for what, table in given.items()
    }
    impassable = UNLIMITED if complete else _impassable(instance, drivable, whole[travel])
    whole[travel][~drivable] = impassable
    return Tables(whole["distance"], whole.get("time", whole["distance"]), whole[travel], impassable)


def _impassable(instance: Instance, drivable: Bools, travel: Ints) -> int:
    stops, longest = instance.customers + 1, travel.max(axis=1)
    ends = [(start, -1 if end is None else end) for start, end in map(instance.ends_of, instance.fleet)] or [(0, 0)]
    legs = drivable[:stops, :stops].copy()
    legs[0] = drivable[[start for start, _ in ends], :stops].any(axis=0)
    legs[:, 0] = drivable[:stops, [end for _, end in ends]].any(axis=1)
    try:
        check_connected(legs, instance.label_of)
    except InputError as fault:
        raise InputError(
            " ".join([str(fault), *(note for note in instance.notes if note.kind == "sentinel")])
        ) from None
    impassable = 1 + int(longest[1:stops].sum()) + instance.customers * max(int(longest[start]) for start, _ in ends)
    if impassable > MAX_WHOLE:
        raise InputError("With legs that cannot be driven, these distances have too many digits. Give fewer decimals.")
    return impassable


class Loads(NamedTuple):
    """One dimension of capacity."""

    given: Floats  # two rows: the demands and the pickups
    whole: Ints  # likewise
    per_unit: int
    notes: tuple[Note, ...]

    @property
    def demands(self) -> Ints:
        return self.whole[0]

    @property
    def pickups(self) -> Ints:
        return self.whole[1]

    def room(self, capacity: float) -> int:
        """At most all the goods together. An amount that was rounded up still fits where it truly does."""
        total = int(self.whole.sum())
        if capacity * (1 + SAVED_NOISE) >= self.given.sum():
            return max(total, 1)
        fitting = self.whole.max(where=self.given <= capacity * (1 + SAVED_NOISE), initial=0)
        return max(min(total, math.floor(as_fraction(capacity) * self.per_unit)), int(fitting))


def whole_loads(instance: Instance) -> list[Loads]:
    """For each dimension of capacity."""
    demands = np.array([instance.demands, *instance.further_demands.values()])
    pickups = np.zeros_like(demands) if instance.pickups is None else instance.pickups.T
    loads = []
    for given in np.stack([demands, pickups], axis=1)[:, :, : instance.customers + 1]:
        amounts = whole_amounts(given.ravel(), "demand")
        notes = _rounded(amounts, "Demands", "capacity")
        loads.append(Loads(given, amounts.values.reshape(given.shape), amounts.per_unit, notes))
    return loads


class Durations(NamedTuple):
    """Driving and service times, counted so that both parts are whole: `per_unit` make one `unit`."""

    measure: Measure
    limit: int | None
    per_unit: int
    unit: str | None
    speed: Speed
    depart: float
    clock_times: bool
    notes: tuple[Note, ...]

    def rounded_up(self, time: float) -> int:
        return math.ceil(as_fraction(time) * self.per_unit)

    def rounded_down(self, time: float) -> int:
        return min(math.floor(as_fraction(time) * self.per_unit), UNLIMITED) if time < math.inf else UNLIMITED


def whole_durations(instance: Instance, given_speed: object, max_duration: object, given_depart: object) -> Durations:
    speed, (limit, limit_has_unit) = Speed.parse(given_speed), _limit(instance, max_duration)
    depart, depart_on_clock = _departure(instance, given_depart)
    if speed.distance_unit or limit_has_unit or depart_on_clock:
        instance = instance.in_minutes()
    services = np.zeros(instance.stops) if instance.services is None else instance.services
    services, pace = np.append(0, services[1 : instance.customers + 1]), speed.value
    if instance.durations is not None:
        pace = Fraction(1)
    elif speed.distance_unit and instance.distance_unit:
        pace *= KILOMETRES_IN[speed.distance_unit] / KILOMETRES_IN[instance.distance_unit]

    # Every clock reading is a sum of these and of driving times. So a deadline may be rounded down without loss.
    openings = [depart, *(each.earliest or 0 for each in instance.fleet)]
    openings += [] if instance.windows is None else instance.windows[:, 0].tolist()
    openings += [reopens for gaps in instance.gaps or () for _, reopens in gaps]
    driving, terms = 1 / (pace * 10**instance.decimals), whole_amounts(np.append(services, openings), "time")
    per_unit = math.lcm(driving.denominator, terms.per_unit)
    if int(terms.values.max()) * per_unit // terms.per_unit > MAX_WHOLE:
        raise InputError("Times would need too many digits. Give service times, windows, speed or decimals with fewer.")
    scale = min(per_unit // terms.per_unit, MAX_WHOLE)  # the limit bites only where all terms are zero
    return Durations(
        measure=Measure(int(driving * per_unit), terms.values[: len(services)] * scale),
        limit=None if limit is None else min(math.floor(limit * per_unit), UNLIMITED),
        per_unit=per_unit,
        unit=instance.time_unit,
        speed=speed,
        depart=depart,
        clock_times=instance.clock_times or depart_on_clock,
        notes=_rounded(terms, "Service times" + " and openings" * any(openings), "a limit on time"),
    )


def departure(given: object) -> Time | None:
    if given is None:
        return None
    if (
        isinstance(given, str | time | timedelta)
        and (moment := read_moment(str(given))) is not None
        and not moment.date
    ):
        return moment
    if not (isinstance(given, Real) and is_number(given) and 0 <= float(given) <= MAX_WHOLE):
        raise InputError(f"depart is {given!r}. Give a time such as 8:30, or a number of at least 0.")
    return Time(float(given), f"{float(given):g}", "bare")


def _departure(instance: Instance, given: object) -> tuple[float, bool]:
    """The time, and whether it is one on the clock."""
    if (depart := departure(given)) is None:
        return 0, False
    is_doubtful = 0 < depart <= 24 or depart > 24 * 60 or (depart.text.startswith("0") and depart > 0)
    if depart.form == "bare" and instance.clock_times and is_doubtful:
        raise InputError(
            f"depart is {depart}, which would be minutes after midnight. "
            "Give the hour as on a clock, such as depart=8:00."
        )
    return float(depart), depart.form != "bare"


def _limit(instance: Instance, given: object) -> tuple[Fraction | None, bool]:
    """The limit on a route's duration, and whether it came with a unit, which makes it minutes."""
    if isinstance(given, timedelta):
        given = f"{given.total_seconds()}s"
    if isinstance(given, str | time) and (span := minutes(str(given))):
        return span, True
    if given is None and (away := instance.reading.limit_with_waiting) is not None:
        raise InputError(
            "The file's VEHICLES_MAX_DURATION counts waiting, which is not supported. To limit driving and service "
            f"alone, give max_duration={away:g}, or for no limit max_duration=none."
        )
    wanted = "a time such as 8:00, 8h or 480min, or a number"
    limit = instance.max_duration if given is None else positive("max_duration", given, wanted)
    return as_fraction(limit) if limit < math.inf else None, False


def _rounded(amounts: Amounts, subject: str, limit: str) -> tuple[Note, ...]:
    if amounts.exact:
        return ()
    step = 1 / amounts.per_unit
    return (Note("rounded", f"{subject} are rounded up to steps of {step:g}, so an exact fit to {limit} may be lost."),)
