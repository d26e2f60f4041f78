"""What bare numbers mean where times are real ones. Each function judges all the numbers of a kind together."""

import re
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from statistics import median
from typing import NamedTuple

from fairvrp_kit.model.written import DAY, Time

_QUARTERS = (0, 15, 30, 45, 59)
_SERIAL_DAYS = (40_000, 60_000)  # 2009 to 2064, as a spreadsheet counts
_STAND_INS = {float(10**digits - less) for digits in range(4, 19) for less in (0, 1)}  # 9999 or 10000, for no limit


class Notation(NamedTuple):
    name: str
    minutes: Callable[[float], float]
    day_zero: date | None = None

    def read(self, time: Time) -> Time:
        minutes = round(60 * self.minutes(time)) / 60
        if self.day_zero is None or not time:
            return Time(minutes, str(time), "clock")
        days, minutes = divmod(round(60 * minutes), 60 * DAY)
        return Time(minutes / 60, str(time), "clock", str(self.day_zero + timedelta(days)))


HOURS = Notation("hours", lambda number: 60 * number)
DOTTED = Notation("hours and minutes", lambda number: 60 * (number // 1) + round(number % 1 * 100))
DIGITS = Notation("hours and minutes", lambda number: 60 * (number // 100) + number % 100)
DAYS = Notation("fractions of a day", lambda number: DAY * number)
SECONDS = Notation("seconds", lambda number: number / 60)
SERIAL = Notation("a spreadsheet's dates", DAYS.minutes, date(1899, 12, 30))
UNIX = Notation("Unix time stamps, in UTC", SECONDS.minutes, date(1970, 1, 1))
UNIX_MILLISECONDS = Notation(UNIX.name, lambda number: number / 60_000, UNIX.day_zero)


def evident_notation(times: Sequence[Time]) -> Notation | None:
    """Nobody writes a count of minutes as 0900."""
    padded = any(re.fullmatch(r"0\d{3}", time.text) for time in times)
    return DIGITS if padded and all(map(_fits_digits, times)) else None


def notation_of_moments(times: Sequence[Time], beside_clock: bool) -> Notation | None:
    """None for minutes."""
    numbers = [time for time in times if time and time not in _STAND_INS]
    if not numbers:
        return None
    least, most = min(numbers), max(numbers)
    has_fractions = any(number % 1 for number in numbers)
    if least >= 1e9 and most < 5e9:
        return UNIX
    if least >= 1e12 and most < 5e12:
        return UNIX_MILLISECONDS
    if _SERIAL_DAYS[0] < least and most < min(least + 31, _SERIAL_DAYS[1]) and has_fractions:
        return SERIAL
    if most < 2 and has_fractions:
        return DAYS
    if most <= 24:
        return _hours_or_dotted(numbers)
    if _look_like_digits(numbers, beside_clock):
        return DIGITS
    whole_minutes = not any(number % 60 for number in numbers)
    return SECONDS if median(numbers) > (2 * DAY if whole_minutes else 10 * DAY) and most < 1e6 else None


def _hours_or_dotted(numbers: Sequence[float]) -> Notation:
    """9.30 and 9.45 are on the clock, and 9.5 and 9.75 are not."""
    hundredths = {round(number % 1 * 100, 6) for number in numbers}
    could_be_minutes = all(part < 60 and part % 1 == 0 for part in hundredths)
    return DOTTED if could_be_minutes and not hundredths <= {0, 25, 50} else HOURS


def _fits_digits(number: float) -> bool:
    return number % 1 == 0 and number % 100 < 60 and number <= 2400


def _look_like_digits(numbers: Sequence[float], beside_clock: bool) -> bool:
    """As minutes, 800 and 1700 would be 13:20 and 28:20."""
    if not all(map(_fits_digits, numbers)) or not (beside_clock or (min(numbers) >= 500 and len(set(numbers)) > 1)):
        return False
    are_round = all(number % 100 in _QUARTERS for number in numbers)
    return (beside_clock and max(numbers) > DAY) or (
        are_round and any(number % 15 or number > DAY for number in numbers)
    )


def notation_of_limits(spans: Sequence[float], in_seconds: bool) -> Notation | None:
    """For lengths of time such as a working day."""
    numbers = [span for span in spans if span and span not in _STAND_INS]
    if not numbers:
        return None
    if max(numbers) < 1:
        return DAYS
    if max(numbers) <= 16:
        return HOURS
    return SECONDS if min(numbers) > (DAY if in_seconds else 2 * DAY) else None


def notation_of_breaks(spans: Sequence[float], in_seconds: bool) -> Notation | None:
    """Nobody rests for a minute and a half, or less."""
    return notation_of_services(spans, in_seconds) or (HOURS if 0 < max(spans, default=0) <= 1.5 else None)


def notation_of_services(spans: Sequence[float], in_seconds: bool) -> Notation | None:
    """`in_seconds` says that the times of day are."""
    numbers = [span for span in spans if span]
    if not numbers:
        return None
    if max(numbers) < 0.2 and all(abs(DAY * number - round(DAY * number)) < 0.01 for number in numbers):
        return DAYS
    too_long = median(numbers) >= 300 and max(numbers) >= 600
    return SECONDS if too_long or (in_seconds and median(numbers) >= 60) else None
