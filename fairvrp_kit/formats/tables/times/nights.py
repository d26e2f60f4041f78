"""Windows and shifts on one time line, which may run past midnight."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fairvrp_kit.errors import listed
from fairvrp_kit.formats.tables.draft import Draft, DraftRow
from fairvrp_kit.model.times import merged
from fairvrp_kit.model.vehicle import HOW_TO_GIVE_A_BREAK
from fairvrp_kit.model.written import DAY
from fairvrp_kit.notes import Guess

HOUR = 60
NOON = 12 * HOUR
EVENING = 15 * HOUR
LONGEST_NIGHT = 10 * HOUR  # of a shift that has no end


class Interval(NamedTuple):
    opens: float
    closes: float


ALWAYS = Interval(0, math.inf)


def arrange(draft: Draft, depart: float | None, dated: Sequence[DraftRow]) -> None:
    """Leave each stop its windows by rising time, and each vehicle its shift. `dated` rows have said which day."""
    moved: list[DraftRow] = []
    written = [_written(stop, draft) for stop in draft.stops]
    for vehicle in draft.fleet:
        _settle_shift(vehicle, draft)
    night = _night(draft, written, depart) if draft.clock_times else None
    depots = {id(draft.stops[row]) for row in draft.depots}
    fixed = set(map(id, dated))
    for vehicle in draft.fleet:
        moved += [vehicle] * _settle_break(vehicle, draft, None if id(vehicle) in fixed else night)
    for stop, windows in zip(draft.stops, written, strict=True):
        if night and id(stop) not in fixed:
            is_unlimited = windows == [ALWAYS] and (stop.values.get("earliest") is None or id(stop) in depots)
            repeated = windows if is_unlimited else [day for window in windows for day in _within(window, night)]
            moved += [stop] * (repeated != windows)
            windows = repeated
            if (release := stop.values.get("release")) and release < night.opens < release + DAY < night.closes:
                stop.values["release"] = release + DAY
        kept = [(opens or None, closes if closes < math.inf else None) for opens, closes in merged(windows)]
        stop.values |= {"earliest": None, "latest": None, "window": [] if windows == [ALWAYS] else kept}
    if moved:
        names = listed(stop.label for stop in moved)
        draft.notes.append(
            Guess("time_guess", f"The work runs past midnight, so times are the next day's for {names}.")
        )


def _written(stop: DraftRow, draft: Draft) -> list[Interval]:
    """Its windows, within its earliest and latest."""
    outer = _in_order(stop, stop.values.get("earliest"), stop.values.get("latest"), draft)
    if (finish := stop.values.pop("finish_by", None)) is not None:
        work = sum(stop.values.get(name) or 0 for name in ("setup", "service"))
        outer = Interval(outer.opens, min(outer.closes, _in_order(stop, outer.opens, finish, draft).closes - work))
        if outer.closes < outer.opens:
            raise stop.line.error(f"the service takes too long to be finished by {finish}. Correct one of them.")
    inner = [_in_order(stop, opens, closes, draft) for opens, closes in stop.values.get("window", ())]
    clipped = [Interval(max(each.opens, outer.opens), min(each.closes, outer.closes)) for each in inner or [ALWAYS]]
    if not (windows := [each for each in clipped if each.opens <= each.closes]):
        raise stop.line.error("the window is not between the earliest and the latest time. Correct one of them.")
    return windows


def _in_order(record: DraftRow, opens: float | None, closes: float | None, draft: Draft) -> Interval:
    hours = Interval(float(opens or 0), math.inf if closes is None else float(closes))
    if draft.clock_times and hours.closes == 0:
        return Interval(hours.opens, DAY)
    if hours.opens <= hours.closes:
        return hours
    is_night = hours.closes <= (NOON if hours.opens >= EVENING else 6 * HOUR if hours.opens > NOON else 3 * HOUR)
    is_afternoon = hours.opens <= NOON and hours.closes <= 9 * HOUR and re.fullmatch(r"[1-9]([.,]\d\d)?", str(closes))
    if not draft.clock_times or hours.opens >= DAY or not (is_night or is_afternoon):
        raise record.line.error(
            "the latest time is before the earliest. Swap them, or write 2 AM of the next day as 26:00."
        )
    guess = "in the afternoon" if is_afternoon else "on the next day"
    note = Guess("time_guess", f"A time that would end before it starts is taken to end {guess}.")
    draft.notes += [note] * (note not in draft.notes)
    return Interval(hours.opens, hours.closes + (NOON if is_afternoon else DAY))


def _settle_shift(vehicle: DraftRow, draft: Draft) -> None:
    (opens, closes), *others = merged(_written(vehicle, draft))
    if others:
        raise vehicle.line.error("a shift in several parts is not supported. Give one, or a row for each part.")
    has_start = vehicle.values.pop("window", None) or opens or vehicle.values.get("earliest") is not None
    vehicle.values |= {"earliest": opens if has_start else None, "latest": closes if closes < math.inf else None}


def _settle_break(vehicle: DraftRow, draft: Draft, night: Interval | None) -> bool:
    """Tells whether its hours turn out to be the next day's."""
    values = vehicle.values
    until, end = values.pop("break_until", None), values.pop("break_end", None)
    opens = values.get("break_earliest")
    closes = next((time for time in (end, until, values.get("break_latest")) if time is not None), None)
    if not values.get("break_", (until, end) != (None, None)) or (opens, closes) == (None, None):
        return False
    if opens is None or closes is None:
        missing = "earliest" if opens is None else "latest"
        raise vehicle.line.error(f"the break has hours, but no break {missing}. {HOW_TO_GIVE_A_BREAK}")
    hours = _in_order(vehicle, opens, closes, draft)
    span = hours.closes - hours.opens
    length = values["break_"] = values.get("break_") or span
    if end is not None or (until is not None and length == span):  # the whole break lies within its hours
        if length > span:
            raise vehicle.line.error(f"the break is longer than its hours. {HOW_TO_GIVE_A_BREAK}")
        hours = Interval(hours.opens, hours.closes - length)
    own = night and Interval(values["earliest"] or night.opens, values["latest"] or night.closes)
    is_tomorrow = own is not None and hours.closes < own.opens and hours.opens + DAY < own.closes
    values["break_earliest"] = hours.opens + DAY * is_tomorrow
    values["break_latest"] = hours.closes + DAY * is_tomorrow
    return is_tomorrow


def _night(draft: Draft, written: list[list[Interval]], depart: float | None) -> Interval | None:
    """From the first departure to the last return, if midnight lies between."""
    depot = written[draft.depots[0]][0]
    usual = Interval(max(depart or 0, depot.opens), depot.closes if depot.closes > DAY else math.inf)
    shifts = [
        Interval(
            usual.opens if each.values["earliest"] is None else each.values["earliest"],
            each.values["latest"] or usual.closes,
        )
        for each in draft.fleet
    ] or [usual]
    if any(shift.opens >= EVENING and DAY < shift.closes < math.inf for shift in shifts):
        shifts = list(_after_midnight(draft, shifts))
    first = min(shift.opens for shift in shifts)
    last = max(shift.closes if shift.closes < math.inf else shift.opens + LONGEST_NIGHT for shift in shifts)
    if first:
        return Interval(first, last) if last > DAY else None
    # Nothing says when the work starts, so the windows have to.
    windows = [window for own in written for window in own if window != ALWAYS]
    crosses = any(EVENING <= window.opens < DAY < window.closes < math.inf for window in windows)
    by_day = any(7 * HOUR <= window.opens < EVENING or NOON < window.closes < EVENING for window in windows)
    return Interval(EVENING, DAY + 7 * HOUR) if crosses and not by_day and depart is None else None


def _after_midnight(draft: Draft, shifts: list[Interval]) -> Iterator[Interval]:
    """Beside a night shift, one that starts in the small hours belongs to the same night."""
    if not draft.fleet:
        yield from shifts
    for vehicle, shift in zip(draft.fleet, shifts, strict=False):
        if vehicle.values["earliest"] is not None and shift.opens < 3 * HOUR and shift.closes <= NOON:
            shift = Interval(shift.opens + DAY, shift.closes + DAY)
            vehicle.values |= {"earliest": shift.opens, "latest": shift.closes}
            draft.notes.append(Guess("time_guess", f"The shift of {vehicle.label} is taken to be after midnight."))
        yield shift


def _within(window: Interval, night: Interval) -> list[Interval]:
    """A window comes round each day. These are the times that it does in this night."""
    tomorrow = Interval(window.opens + DAY, window.closes + DAY)
    if window.closes == math.inf:
        is_small_hour = night.opens >= EVENING and window.opens < NOON and tomorrow.opens <= night.closes
        return [tomorrow if is_small_hour else window]
    if tomorrow.opens >= night.closes:
        return [window]
    if window.closes < night.opens:
        return [tomorrow]
    return [window._replace(closes=DAY) if DAY - 1 <= window.closes < DAY else window, tomorrow]
