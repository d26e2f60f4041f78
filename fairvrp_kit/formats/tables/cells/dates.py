"""Dates: beside times, and in a column of their own."""

import re
from collections.abc import Collection, Mapping
from datetime import date

from fairvrp_kit.formats.tables.vocabulary import says
from fairvrp_kit.model.written import DATE

_A_DATE = re.compile(rf"{DATE}([ t]0?0:00(:00)?)?", re.IGNORECASE)


def days_after_the_first(dates: Collection[str]) -> dict[str, int] | None:
    """03/04 is read in the order that the other dates show, or else whichever way brings them closest together.

    None if they are no dates.
    """
    try:
        readings = [{text: _parsed(text, day_first) for text in dates} for day_first in (True, False)]
    except ValueError:
        return None
    days = min(readings, key=lambda days: (_mixes_orders(days), max(days.values()) - min(days.values())))
    first = min(days.values())
    return {text: (day - first).days for text, day in days.items()}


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
