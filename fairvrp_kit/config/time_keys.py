"""The keys about time, as people write them."""

from datetime import time, timedelta
from numbers import Real

from fairvrp_kit.config.compose import Config
from fairvrp_kit.errors import InputError
from fairvrp_kit.model.times import Speed, minutes
from fairvrp_kit.model.units import MAX_WHOLE
from fairvrp_kit.model.written import Time, read_moment
from fairvrp_kit.problem.scaling.durations import Span, TimeKeys
from fairvrp_kit.valid import comma_cure, is_number, positive


def time_keys(config: Config) -> TimeKeys:
    return TimeKeys(
        speed=Speed.parse(config["speed"]),
        depart=departure(config["depart"]),
        max_duration=_limit("max_duration", config["max_duration"]),
        max_shift=_limit("max_shift", config["max_shift"]),
        margin=_margin(config["margin"]),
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


def _in_minutes(given: object) -> float | None:
    """None for a bare number."""
    text = f"{given.total_seconds()}s" if isinstance(given, timedelta) else str(given)
    return None if (span := minutes(text)) is None else float(span)


def _limit(key: str, given: object) -> Span | None:
    if given is None:
        return None
    if span := _in_minutes(given):
        return Span(span, has_unit=True)
    return Span(positive(key, given, "a time such as 8:00, 8h or 480min, or a number"))


def _margin(given: object) -> Span:
    if given is None or given == "none":
        return Span(0)
    if (span := _in_minutes(given)) is not None:
        return Span(span, has_unit=span > 0)
    if isinstance(given, Real) and is_number(given) and 0 <= float(given) <= MAX_WHOLE:
        return Span(float(given))
    cure = comma_cure("margin", given) or "Give a time such as 10min, or a number of at least 0."
    raise InputError(f"margin is {given!r}. {cure}")
