"""The unit of a table of driving times, tested against the speed that it implies."""

from collections.abc import Iterator

from fairvrp_kit.arrays import Floats
from fairvrp_kit.formats.earth import great_circles
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.times import KILOMETRES_IN, MINUTES_IN, PLAUSIBLE_SPEEDS
from fairvrp_kit.model.units import typical
from fairvrp_kit.notes import Guess, Note

SAMPLE = 100  # stops
LONGEST_TYPICAL_LEG = 300  # minutes, in a day with times on the clock
_OTHER_UNITS = {"seconds": 1 / 60, "hours": 60, "fractions of a day": 24 * 60}


def in_minutes(instance: Instance, times: Floats, unit: str | None, from_cells: bool) -> tuple[Floats, str, list[Note]]:
    """Also gives the name of the unit that they were in. A cell such as 14:30 has one, but may be 14 minutes."""
    times = times * float(MINUTES_IN[unit or "min"])
    leg, speed = typical(times), _implied_speed(instance, times)
    for name, factor in _OTHER_UNITS.items():
        could_be = unit is None or (from_cells and factor < 1)
        if could_be and (reason := _reason_for(factor, leg, speed, instance.clock_times)):
            name = "minutes and seconds" if from_cells else name
            text = f"The driving times are read as {name}, since as minutes {reason}."
            return times * factor, name, [Guess("unit_guess", f"{text} To settle it, name the unit in the corner.")]
    return times, unit or "min", list(_on_speed(speed))


def _reason_for(factor: float, leg: float, speed: float | None, on_clock: bool) -> str | None:
    slowest, fastest = PLAUSIBLE_SPEEDS
    if speed is None:
        too_long = factor < 1 and on_clock and leg >= LONGEST_TYPICAL_LEG
        too_short = factor == 60 and on_clock and 0 < leg < 1
        return f"a typical leg would take {leg:.3g}" if too_long or too_short else None
    is_off = (speed < slowest and leg >= 60) if factor < 1 else speed > 2 * fastest
    return f"they would mean {speed:.4g} km/h" if is_off and slowest <= speed / factor <= fastest else None


def _implied_speed(instance: Instance, times: Floats) -> float | None:
    """In km/h, where the distances have a unit."""
    if instance.distance_unit:
        kilometres = typical(instance.distances[:SAMPLE, :SAMPLE]) * float(KILOMETRES_IN[instance.distance_unit])
    elif instance.geographic and instance.coordinates is not None:
        kilometres = typical(great_circles(instance.coordinates[:SAMPLE]))
    else:
        return None
    leg = typical(times[:SAMPLE, :SAMPLE])
    return 60 * kilometres / leg if leg and kilometres else None


def _on_speed(speed: float | None) -> Iterator[Note]:
    if speed is not None and not PLAUSIBLE_SPEEDS[0] <= speed <= PLAUSIBLE_SPEEDS[1]:
        yield Guess(
            "implausible_speed", f"The driving times mean a speed of {speed:.4g} km/h. Check both tables' units."
        )
