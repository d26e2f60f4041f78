"""What an instance's distances and times are in, and how finely they are counted."""

from dataclasses import replace

from fairvrp_kit.config.settings import Settings
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.times import Speed
from fairvrp_kit.model.units import typical
from fairvrp_kit.model.written import Time
from fairvrp_kit.notes import Guess

LEAST_IN_METRES = 500  # of a typical leg
LONGEST_LEG = 12 * 60  # minutes


def with_units(instance: Instance, settings: Settings) -> Instance:
    if settings.decimals is not None:
        instance = replace(instance, decimals=settings.decimals)
    if settings.rounding is not None:
        instance = replace(instance, rounding=settings.rounding)
    if _names_time_unit(settings):
        instance = instance.in_minutes()
    return _with_metres_known(instance, settings.times.speed)


def _names_time_unit(settings: Settings) -> bool:
    speed, depart, *spans = settings.times
    times = (time for time in (depart, *vars(settings.usual_vehicle).values()) if isinstance(time, Time))
    has_unit = any(span and span.has_unit for span in spans) or any(time.form != "bare" for time in times)
    return has_unit or bool(speed.distance_unit)


def _with_metres_known(instance: Instance, speed: Speed) -> Instance:
    """Distances with no unit are in the speed's, unless a typical leg would then take all day."""
    if instance.distance_unit or speed.distance_unit not in ("km", "mi") or instance.durations is not None:
        return instance
    leg = typical(instance.distances)
    if leg < max(LEAST_IN_METRES, LONGEST_LEG * float(speed.value)):
        return instance
    text = (
        f"The distances name no unit, and are read as metres, since a typical one is {leg:.0f}. "
        f"If they are in {speed.distance_unit}, say so in the matrix's corner or in the header of x."
    )
    return replace(instance, distance_unit="m").noting(Guess("unit_guess", text))
