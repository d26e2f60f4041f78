"""Dates: beside times, and in a column of their own."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from datetime import date, datetime

from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.tables.body import Body
from fairvrp_kit.formats.tables.headers import OF_RECORDS, main_words
from fairvrp_kit.model.written import DATE
from fairvrp_kit.notes import Note

_DAY_FIRST = ("%Y %m %d", "%d %m %Y", "%d %m %y", "%d %b %Y", "%d %B %Y", "%d %b %y", "%b %d %Y", "%B %d %Y")
_MONTH_FIRST = ("%m %d %Y", "%m %d %y")
_OF_THE_VISIT = {"date", "day", "weekday", "delivery", "visit", "service", "route", "planned"}
_A_DAY = re.compile(rf"{DATE}([ t]0?0:00(:00)?)?|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?", re.IGNORECASE)


def days_after_the_first(dates: Collection[str]) -> dict[str, int] | None:
    """03/04 is read whichever way brings the dates closest together. None if they are no dates."""
    readings = []
    for formats in (_DAY_FIRST, (*_MONTH_FIRST, *_DAY_FIRST)):
        days = {text: day for text in dates if (day := _parsed(text, formats))}
        if len(days) == len(dates):
            readings.append({text: (day - min(days.values())).days for text, day in days.items()})
    return min(readings, key=lambda days: max(days.values()), default=None)


def _parsed(text: str, formats: tuple[str, ...]) -> date | None:
    for form in formats:
        with suppress(ValueError):
            return datetime.strptime(" ".join(re.findall(r"\w+", text)), form).date()
    return None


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
