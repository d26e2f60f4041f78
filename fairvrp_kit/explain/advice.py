"""Notes on data that is probably wrong, and on settings that may not do what the user hopes."""

from collections.abc import Iterator

import numpy as np

from fairvrp_kit.arrays import Ints
from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.times import KILOMETRES_IN, MINUTES_IN, PLAUSIBLE_SPEEDS
from fairvrp_kit.model.units import is_whole, typical
from fairvrp_kit.notes import Guess, Note, Routine
from fairvrp_kit.planning.request import Request
from fairvrp_kit.problem.scaling.durations import Durations
from fairvrp_kit.report.sheet_columns import on_left_off


def input_notes(request: Request) -> Iterator[Note]:
    instance, settings, durations = request.instance, request.settings, request.scale.durations
    on_time = request.limits_on_time
    yield from instance.notes
    if settings.task != "verify":
        yield from on_left_off(instance, settings.sheet_columns)
    yield from request.fleet.notes
    if request.earlier:
        yield from request.earlier.notes
    yield from _on_distances(instance, on_time if request.budget.distance is None else [*on_time, "budget"])
    for load in request.scale.loads:
        yield from load.notes
    yield from _on_loads(instance, settings.balance == "load")
    yield from _on_durations(instance, durations, settings.balances_time or bool(on_time), settings.assumes_speed)
    yield from on_margin(durations.margin, durations.unit, request.problem.fleet.has_windows)
    yield from request.budget.doubts(_least_distance(request.problem.distances))


def _least_distance(distances: Ints) -> int:
    """Every stop is left once, at best for its nearest neighbour."""
    return sum(int(np.delete(row, stop).min()) for stop, row in enumerate(distances))


def _on_distances(instance: Instance, limits: list[str]) -> Iterator[Note]:
    """`limits` names the settings that the rounded distances are held against."""
    blocked = np.argwhere(np.isinf(instance.distances))
    if len(blocked):
        start, end = map(instance.label_of, blocked[0].tolist())
        yield Note("impassable", f"Legs that cannot be driven: {len(blocked)}, such as {start} to {end}.")
    leg, decimals = typical(instance.distances), instance.decimals
    if not leg:
        yield Note("zero_distances", "Every distance is 0, so any plan is as short as any other. Check the input.")
    elif not is_whole(instance.distances[np.isfinite(instance.distances)] * 10.0**decimals):
        if leg * 10**decimals < 3:
            yield Note(
                "coarse_distances",
                f"A typical distance is {leg:.3g}, so rounding to {decimals} decimals loses most of it. "
                "Raise decimals.",
                "reading",
            )
        # Whole distances are part of a benchmark's definition, and a table's are kept finer than they are known.
        elif limits and decimals and instance.origin != "table":
            yield Note(
                "rounded",
                f"Each leg is rounded to {10.0**-decimals:.{decimals}f} before it counts towards {listed(limits)}. "
                "If a plan just misses, raise decimals.",
                "reading",
            )


def _on_loads(instance: Instance, balanced: bool) -> Iterator[Note]:
    for dimension, name in enumerate(instance.further_demands, start=1):
        if all(instance.capacities_of(each)[dimension] == np.inf for each in instance.fleet):
            yield Note("no_capacity", f"demand {name} limits nothing, since no fleet has a column capacity {name}.")
    if instance.demands.any() or (instance.pickups is not None and instance.pickups[:, 0].any()):
        if instance.capacity is None and all(each.capacity == np.inf for each in instance.fleet):
            yield Note("no_capacity", "No capacity is given, so the demands do not limit the routes.")
        return
    if instance.capacity is not None:
        yield Note("no_demands", "capacity limits nothing, since no stop has a demand.")
    if balanced:
        yield Note("no_demands", f"balance=load evens out nothing: no stop has a demand.{_hint(instance, 'demand')}")


def _on_durations(instance: Instance, durations: Durations, matter: bool, assumes_speed: bool) -> Iterator[Note]:
    """They `matter` where they are balanced or limited."""
    has_speed = durations.speed.value != 1 or durations.speed.distance_unit
    if assumes_speed:
        hourly = f"{float(60 * durations.speed.value):g} {durations.speed.distance_unit}/h"
        yield Note("assumed_speed", f"Times are at an assumed {hourly}. For truer ones, give speed or roads.", "told")
    elif has_speed and instance.durations is not None:
        yield Note("idle_speed", "speed changes nothing, since the driving times come from a table.")
    if not matter:
        return
    yield from durations.notes
    yield from _on_speed(instance, durations) if instance.durations is None else ()
    yield from _on_bare_hours(instance, durations)
    if not durations.services.any() and instance.origin != "request":
        hint = _hint(instance, "service")
        yield Note("no_services", f"There are no service times, so a duration is driving time alone.{hint}")


def on_margin(margin: float, unit: str | None, has_deadlines: bool) -> Iterator[Note]:
    span = f"{margin:g} {unit or ''}".rstrip()
    if margin and has_deadlines:
        yield Note(
            "margin",
            f"With the margin, every window and every driver's hours count as ending {span} sooner.",
            "reading",
        )
    elif margin:
        yield Note("idle_margin", "margin changes nothing, since no stop or vehicle has a latest time.")


def _on_bare_hours(instance: Instance, durations: Durations) -> Iterator[Note]:
    deadlines = [each.latest for each in instance.fleet if each.latest is not None]
    deadlines += instance.deadlines
    first = min(deadlines, default=np.inf)
    if durations.unit != "min" and not (instance.geographic and durations.speed.value == 1):
        return
    if 0 < first <= 24 and not durations.clock_times:
        yield Guess("bare_hours", f"The latest time {first:g} is read as minutes. For an hour, write {int(first)}:00.")
    elif 10 * 24 * 60 < first < np.inf and instance.bare_times:
        yield Guess(
            "bare_hours", f"The latest time {first:.15g} is read as minutes. For seconds, end its header with (s)."
        )
    for name in ("max_duration", "max_shift"):
        limit = min([getattr(durations, name) / durations.per_unit, *(getattr(each, name) for each in instance.fleet)])
        if 0 < limit <= 16:
            yield Guess("bare_hours", f"{name} {limit:g} is read as minutes. For hours, write {limit:g}h.")


def _on_speed(instance: Instance, durations: Durations) -> Iterator[Note]:
    (speed, speed_unit), distance_unit, time_unit = durations.speed, instance.distance_unit, durations.unit
    setting = f"speed={float(speed):g}"
    if speed_unit:
        if not distance_unit:
            yield Routine("time_unit", f"The distances name no unit, and are taken to be in {speed_unit}.")
    elif distance_unit:
        hourly = float(speed * KILOMETRES_IN[distance_unit] * 60 / MINUTES_IN[time_unit or "min"])
        meaning = f"{setting} is in {distance_unit} per {time_unit or 'unit of time'}: {hourly:g} km/h"
        meaning += "." if time_unit else " if times are minutes."
        if PLAUSIBLE_SPEEDS[0] <= hourly <= PLAUSIBLE_SPEEDS[1]:
            yield Routine("time_unit", meaning)
        else:
            meant = f"{float(speed):g}" + ("mph" if distance_unit == "mi" else "km/h")
            doubt = f"{meaning} If you mean {meant}, write speed={meant}."
            if instance.geographic and time_unit:  # without one, the times may all be hours
                raise InputError(doubt)
            yield Guess("implausible_speed", doubt)
    elif time_unit:
        yield Routine("time_unit", f"{setting} is distance per {time_unit}. It may also have a unit: speed=30km/h.")


def _hint(instance: Instance, column: str) -> str:
    return f" {instance.reading.how_to_choose(column)}" if instance.reading.spare_columns else ""
