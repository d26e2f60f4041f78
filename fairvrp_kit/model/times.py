"""Durations, times of day and speeds, as people write them."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple, Self, TypeVar

from fairvrp_kit.errors import InputError
from fairvrp_kit.valid import comma_cure, is_number

MINUTES_IN = {"s": Fraction(1, 60), "min": Fraction(1), "h": Fraction(60)}
KILOMETRES_IN = {"m": Fraction(1, 1000), "km": Fraction(1), "mi": Fraction("1.609344")}
TIME_UNITS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), "s"),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), "min"),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), "h"),
}
DISTANCE_UNITS = {
    **dict.fromkeys(("m", "metre", "metres", "meter", "meters"), "m"),
    **dict.fromkeys(("km", "kms", "kilometre", "kilometres", "kilometer", "kilometers"), "km"),
    **dict.fromkeys(("mi", "mile", "miles"), "mi"),
}
PLAUSIBLE_SPEEDS = (2, 150)  # km/h, from a slow walk to a motorway
SPEED_DENOMINATOR = 10_000  # a speed is taken as the nearest such fraction, so that 0.833333 is 5/6

_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,9})?))?")
# A comma before three digits may mark thousands, so it is not taken for a decimal mark.
_NUMBER = r"\d{1,9}(?:\.\d{1,15}|,\d{1,2})?|\.\d{1,15}"
_PART = re.compile(rf"({_NUMBER})\s*([a-z]+)\.?\s*")
_SPEED = re.compile(rf"({_NUMBER})\s*(?:([a-z]+)\s*(?:/|per)\s*([a-z]+))?")
_HALF_DAY = re.compile(r"(0?\d|1[0-2])(?:[:.]([0-5]\d))?(?::([0-5]\d))?\s*([ap])\.?\s?m\.?")
_SPEED_NAMES = {"kmh": "km/h", "kph": "km/h", "kmph": "km/h", "mph": "mi/h"}

Moment = TypeVar("Moment", bound=float)


def minutes(text: str) -> Fraction | None:
    """The minutes in 8:00, 0:07:30, 8h, 480min or 1h30. None for anything else, a bare number too."""
    text = text.strip().lower()
    if clock := _CLOCK.fullmatch(text.removesuffix("h").rstrip()):
        return 60 * int(clock[1]) + int(clock[2]) + Fraction(clock[3] or 0) / 60
    text = re.sub(r"^pt(?=\d)", "", text)  # ISO 8601, as in PT1H30M
    if re.fullmatch(r"\d+ ?h ?[0-5]\d", text):
        text += "min"
    parts = _PART.findall(text[:60])
    if not parts or _PART.sub("", text[:61]) or any(unit not in TIME_UNITS for _, unit in parts):
        return None
    return sum((Fraction(count.replace(",", ".")) * MINUTES_IN[TIME_UNITS[unit]] for count, unit in parts), Fraction())


def time_of_day(text: str) -> Fraction | None:
    """The minutes since midnight at 8:30, 8h30 or 8:30 AM. None for anything else, a bare number too."""
    if match := _HALF_DAY.fullmatch(text.strip().lower()):
        hours = int(match[1]) % 12 + 12 * (match[4] == "p")
        return 60 * hours + int(match[2] or 0) + Fraction(int(match[3] or 0), 60)
    return minutes(text)


def on_clock(moment: float) -> str:
    """Minutes since midnight as 8:05, or 8:05:30. The next day goes on from 24:00."""
    seconds = round(60 * moment)
    return f"{seconds // 3600}:{seconds // 60 % 60:02}" + (f":{seconds % 60:02}" if seconds % 60 else "")


def merged(windows: Iterable[tuple[Moment, Moment]]) -> list[tuple[Moment, Moment]]:
    """By rising time, with those that overlap as one."""
    apart: list[tuple[Moment, Moment]] = []
    for opens, closes in sorted(windows):
        if apart and opens <= apart[-1][1]:
            apart[-1] = apart[-1][0], max(apart[-1][1], closes)
        else:
            apart.append((opens, closes))
    return apart


class Speed(NamedTuple):
    """`distance_unit`s a minute. Without a unit, it is the instance's distance per unit of its time."""

    value: Fraction
    distance_unit: str | None = None

    @classmethod
    def parse(cls, given: object) -> Self:
        text = f"{given:.15f}" if is_number(given) else str(given).strip().lower()
        match = _SPEED.fullmatch(re.sub(r"[a-z]+$", lambda word: _SPEED_NAMES.get(word[0], word[0]), text))
        if match and 1 / SPEED_DENOMINATOR <= float(match[1].replace(",", ".")) <= 10**6:
            value = Fraction(match[1].replace(",", ".")).limit_denominator(SPEED_DENOMINATOR)
            if not match[2] and "," not in text:
                return cls(value)
            if match[2] in DISTANCE_UNITS and match[3] in TIME_UNITS:
                return cls(value / MINUTES_IN[TIME_UNITS[match[3]]], DISTANCE_UNITS[match[2]])
        cure = "Give one such as 30km/h or 20mph, or a number from 0.0001 to 1000000."
        raise InputError(f"speed is {given!r}. {comma_cure('speed', given) or cure}")
