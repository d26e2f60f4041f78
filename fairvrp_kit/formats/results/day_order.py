"""Which of some results are of earlier days, each day once."""

from collections.abc import Container, Mapping, Sequence
from math import inf
from pathlib import Path
from typing import NamedTuple

from fairvrp_kit.formats.results.past_day import PastDay, first_planned
from fairvrp_kit.formats.results.stored import SET_ASIDE
from fairvrp_kit.formats.tables.cells.dates import days_after_the_first

_WEEKDAYS = "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"


class Today(NamedTuple):
    folder: Path | None
    date: str | None
    stops: frozenset[str]
    is_written: bool  # a check leaves its folder alone


def earlier_days(days: Sequence[PastDay], today: Today, neighbours: Container[Path | None]) -> list[PastDay]:
    """`neighbours` are the files that were not named, but found in folders beside today's."""
    dates = _in_days(set(filter(None, [today.date, *(day.date for day in days)])))
    places = _places([day.file.parent for day in days if day.file and day.file in neighbours], today.folder)

    def is_same_round(one: PastDay, other: PastDay | Today) -> bool:
        """A morning's and an afternoon's have one date, and other stops."""
        shares_stops = 2 * len(one.stops & other.stops) > min(len(one.stops), len(other.stops))
        return one.date in dates and dates[one.date] == dates.get(other.date) and shares_stops

    def is_earlier(day: PastDay) -> bool:
        if day.date in dates and today.date in dates:
            return dates[day.date] <= dates[today.date] and not is_same_round(day, today)
        if day.file and today.folder and day.file in neighbours:
            return day.file.parent != today.folder and places[day.file.parent] <= places[today.folder]
        return True

    kept: list[PastDay] = []
    for day in sorted(filter(is_earlier, days), key=_precedence, reverse=True):
        if not any(day.run == each.run or _was_replaced_by(day, each) or is_same_round(day, each) for each in kept):
            kept.append(day)
    return [day for day in days if any(day is each for each in kept)]


def _in_days(dates: set[str]) -> Mapping[str | None, int]:
    """Without those that are no real dates."""
    real = {date for date in dates if days_after_the_first([date])}
    return dict((days_after_the_first(real) or {}).items()) if real else {}


def _places(folders: Sequence[Path], own: Path | None) -> dict[Path, float]:
    """By their weekdays, from that which was planned first. With any other names, in the order of planning."""
    moments = {folder: first_planned(folder) or inf for folder in (*folders, own) if folder}
    weekdays = {folder: day for folder in moments if (day := _weekday(folder.name)) is not None}
    if not moments or len(weekdays) < len(moments):
        return moments
    first = weekdays[min(moments, key=moments.__getitem__)]
    return {folder: (day - first) % 7 for folder, day in weekdays.items()}


def _weekday(name: str) -> int | None:
    return next((day for day, full in enumerate(_WEEKDAYS) if len(name) > 2 and full.startswith(name.lower())), None)


def _precedence(day: PastDay) -> tuple[bool, float]:
    """Of two plans for a day, the one in force counts, and else the newer."""
    return (SET_ASIDE not in day.file.parts, day.file.stat().st_mtime) if day.file else (True, inf)


def _was_replaced_by(day: PastDay, other: PastDay) -> bool:
    return bool(day.file and other.file and day.file.is_relative_to(other.file.parent / SET_ASIDE))
