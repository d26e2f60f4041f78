"""Dates: beside times, and in a column of their own."""

import re
from collections.abc import Collection, Iterator, Mapping
from datetime import date

from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.tables.body import Body
from fairvrp_kit.formats.tables.headers import OF_RECORDS, main_words
from fairvrp_kit.model.written import DATE
from fairvrp_kit.notes import Note

_OF_THE_VISIT = {"date", "day", "weekday", "delivery", "visit", "service", "route", "planned"}
_A_DAY = re.compile(rf"{DATE}([ t]0?0:00(:00)?)?|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?", re.IGNORECASE)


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
    return bool(cells) and all(_A_DAY.fullmatch(cell[:60]) for cell in cells)


def on_several_days(table: Body, index: int) -> Iterator[Note]:
    header, days = table.header.cells[index], table.values(index)
    if len(days) > 1 and holds_days(days) and not OF_RECORDS & set(main_words(header)):
        shown = listed(day.removesuffix(" 00:00:00") for day in days)
        if (parts := set(main_words(header))) and parts <= _OF_THE_VISIT:
            raise InputError(
                f"{header!r} has {len(days)} dates, {shown}, and a plan is for one day. Give each day a table. "
                f"To plan all rows as one day, give {table.setting({header: 'none'})}."
            )
        yield Note(
            "several_days",
            f"{header!r} has {len(days)} dates, {shown}, but all its rows are planned as one day. "
            "To plan the days apart, give each a table.",
        )
