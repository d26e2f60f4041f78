"""Dates: beside times, and in a column of their own."""

import re
from collections.abc import Collection, Mapping
from datetime import date, timedelta

from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.tables.vocabulary import says
from fairvrp_kit.model.written import DATE

DAYS_AHEAD = {"today": 0, "tomorrow": 1}
_A_DATE = re.compile(rf"{DATE}([ t]0?0:00(:00)?)?", re.IGNORECASE)


def days_after_the_first(dates: Collection[str]) -> dict[str, int] | None:
    """None if they are no dates."""
    if not (readings := _readings(dates)):
        return None
    first = min(readings[0].values())
    return {text: (day - first).days for text, day in readings[0].items()}


def dates_meant_by(word: str, cells: Collection[str]) -> list[str]:
    """The cells that have the date of one of `DAYS_AHEAD`, by this computer's clock."""
    wanted = date.today() + timedelta(DAYS_AHEAD[word])
    readings = _readings(list(filter(_A_DATE.fullmatch, cells)))
    found = [own for days in readings if (own := [text for text, day in days.items() if day == wanted])]
    if found and found[0] != found[-1]:
        raise InputError(f"{listed(own[0] for own in found)} may each be {word}. Write the dates like {wanted}.")
    return found[0] if found else []


def _readings(dates: Collection[str]) -> list[dict[str, date]]:
    """03/04 is read in the order that the other dates show, or else whichever way brings them closest together.

    Where nothing tells, there are two readings, and the one with the day first leads.
    """

    def strain(days: Mapping[str, date]) -> tuple[bool, timedelta]:
        return _mixes_orders(days), max(days.values()) - min(days.values())

    try:
        readings = [{text: _parsed(text, day_first) for text in dates} for day_first in (True, False)]
    except ValueError:
        return []
    return [days for days in readings if days and strain(days) == min(map(strain, readings))]


def _mixes_orders(days: Mapping[str, date]) -> bool:
    """dateutil puts the month first in 03/13, whatever it is told."""
    leads = [(int(lead[1]), day) for text, day in days.items() if (lead := re.match(r"(\d\d?)\D\d", text))]
    return any(lead != day.day for lead, day in leads) and any(lead != day.month for lead, day in leads)


def _parsed(text: str, day_first: bool) -> date:
    from dateutil.parser import parse

    # After a year comes the month, where dateutil would put the day first there too.
    return parse(text, dayfirst=day_first and not text[:4].isdecimal()).date()


def holds_days(cells: Collection[str]) -> bool:
    return bool(cells) and all(_A_DATE.fullmatch(cell[:60]) or says(cell, "weekday") for cell in cells)
