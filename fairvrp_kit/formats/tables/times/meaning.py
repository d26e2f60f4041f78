"""Settling what the times mean, once, for the stops and the fleet together."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.tables.cells.dates import days_after_the_first
from fairvrp_kit.formats.tables.draft import Draft, DraftRow
from fairvrp_kit.formats.tables.times import notations
from fairvrp_kit.formats.tables.times.nights import HOUR, arrange
from fairvrp_kit.formats.tables.times.notations import Notation
from fairvrp_kit.model.columns import TimeOfDay, TimeSpan, columns_of
from fairvrp_kit.model.times import MINUTES_IN, on_clock
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.model.written import DAY, Time
from fairvrp_kit.notes import Guess, Note

MOMENTS = [name for name, column in columns_of(Vehicle).items() if isinstance(column, TimeOfDay)]
MOMENTS += ["release", "finish_by", "break_until", "break_end"]  # `arrange` turns the last three into others
# Earlier work is a time only where time is balanced.
LIMITS = [name for name, column in columns_of(Vehicle).items() if isinstance(column, TimeSpan) and name != "carried"]
AT_A_STOP = ("service", "setup")
LONGEST_DAY = 20 * HOUR  # between the first stop's opening and the last's


class Setting(NamedTuple):
    """What the other keys say about time."""

    depart: Time | None = None
    real_speed: bool = False  # driving takes real minutes, and not any unit that the user likes


def settle_times(draft: Draft, setting: Setting) -> None:
    tables = {"stops": draft.stops, "fleet": draft.fleet}
    departs_on_clock = setting.depart is not None and setting.depart.form == "clock"
    is_clock = departs_on_clock or any(time.form in ("clock", "hours") for time in _moments(draft.stops + draft.fleet))
    bare = {what: [time for time in _moments(records) if _is_bare(time)] for what, records in tables.items()}
    found = _notations(bare, is_clock, setting.real_speed)
    for what, notation in found.items():
        _read_moments(draft, tables[what], what, notation)
    draft.clock_times |= is_clock or bool(found)
    for what, times in bare.items():
        if what not in found and (is_clock or found) and any(times):
            _check_minutes(draft, tables[what], what)

    draft.carries_time |= any(not _is_bare(work) for vehicle in draft.fleet for work in _times(vehicle, "carried"))
    spans = [time for vehicle in draft.fleet for name in (*LIMITS, "carried") for time in _times(vehicle, name)]
    has_units = any(not _is_bare(time) for time in (*spans, *_moments(draft.stops + draft.fleet)))
    if is_clock or found or setting.real_speed:
        _read_spans(draft, in_seconds=any(notation.minutes(60) == 1 for notation in found.values()))
    if has_units:
        _services_in_minutes(draft)
    draft.bare_times = not draft.clock_times and any(map(any, bare.values()))
    arrange(draft, setting.depart if departs_on_clock else None, _count_days(draft))


def _is_bare(time: Time) -> bool:
    return time.form in ("bare", "hours")


def _times(record: DraftRow, name: str) -> list[Time]:
    return [time] if isinstance(time := record.values.get(name), Time) else []


def _moments(records: Sequence[DraftRow]) -> Iterator[Time]:
    for record in records:
        yield from (time for name in MOMENTS for time in _times(record, name))
        yield from (end for window in record.values.get("window", ()) for end in window if isinstance(end, Time))


def change_moments(record: DraftRow, change: Callable[[Time], float | None]) -> None:
    values = record.values
    values |= {name: change(values[name]) for name in MOMENTS if values.get(name) is not None}
    if values.get("window"):
        values["window"] = [tuple(None if end is None else change(end) for end in ends) for ends in values["window"]]


def _notations(bare: dict[str, list[Time]], is_clock: bool, real_speed: bool) -> dict[str, Notation]:
    """For each table whose bare times are not minutes."""
    evident = {what: notation for what, times in bare.items() if (notation := notations.evident_notation(times))}
    if is_clock or evident:
        guesses = {what: notations.notation_of_moments(times, beside_clock=True) for what, times in bare.items()}
        return {what: notation for what, notation in guesses.items() if notation} | evident
    # With no clock to go by, the tables have to agree.
    together = [time for times in bare.values() for time in times]
    if real_speed and (notation := notations.notation_of_moments(together, beside_clock=False)):
        return {what: notation for what, times in bare.items() if any(times)}
    return {}


def _read_moments(draft: Draft, records: list[DraftRow], what: str, notation: Notation) -> None:
    example = max(filter(_is_bare, _moments(records)), key=lambda time: (bool(time), bool(time % 1), -time))
    for record in records:
        change_moments(record, lambda time: notation.read(time) if _is_bare(time) else time)
    draft.notes.append(
        Guess(
            "time_guess",
            f"Bare times of the {what} are read as {notation.name}: {example} is {on_clock(notation.read(example))}. "
            "If they are minutes, end their headers with (min).",
        )
    )


def _check_minutes(draft: Draft, records: list[DraftRow], what: str) -> None:
    """Bare times beside clock times, which fit no other notation."""
    for record in records:
        for time in _moments([record]):
            if _is_bare(time) and (0 < time <= 24 or (time > 3 * DAY and time % 10 not in (0, 9))):
                raise record.line.error(
                    f"the time {time} may be hours, minutes or seconds, and the others do not tell. "
                    "Write all times as on a clock, such as 8:00."
                )
    example = next(time for time in _moments(records) if _is_bare(time) and time)
    text = f"Bare times of the {what} are read as minutes since midnight: {example} is {on_clock(example)}."
    draft.notes.append(Guess("time_guess", text))


def _read_spans(draft: Draft, in_seconds: bool) -> None:
    columns = [(draft.fleet, name, notations.notation_of_limits) for name in LIMITS if name not in ("break_", "reload")]
    columns += [(draft.fleet, "reload", notations.notation_of_services)]
    columns += [(draft.fleet, "break_", notations.notation_of_breaks)]
    if draft.time_unit is None:
        columns += [(draft.customers, name, notations.notation_of_services) for name in AT_A_STOP]
    for records, name, notation_of in columns:
        column = name.rstrip("_")
        bare = [record for record in records if any(map(_is_bare, _times(record, name)))]
        spans = [record.values[name] for record in bare]
        if not (notation := notation_of(spans, in_seconds)):
            if 0 < max(spans, default=0) <= 4 and any(span % 1 for span in spans):
                text = f"{column} is read as minutes, and is at most {max(spans)}. For hours, end its header with (h)."
                draft.notes.append(Guess("bare_hours", text))
            continue
        example = max(spans)
        for record in bare:
            record.values[name] = float(notation.read(record.values[name]))
        text = f"{column} is read as {notation.name}: {example} is {notation.read(example):g} min."
        draft.notes.append(Guess("time_guess", f"{text} If it is minutes, end its header with (min)."))
        _services_in_minutes(draft)


def _services_in_minutes(draft: Draft) -> None:
    factor = float(MINUTES_IN[draft.time_unit or "min"])
    for stop in draft.stops if factor != 1 else ():
        stop.values |= {name: factor * stop.values[name] for name in AT_A_STOP if stop.values.get(name)}
    draft.time_unit = "min"


def _count_days(draft: Draft) -> list[DraftRow]:
    """Count dated times from the first date's midnight. Gives the rows whose day is thereby fixed."""
    dated = [record for record in draft.stops + draft.fleet if any(time.date for time in _moments([record]))]
    times = [time for time in _moments(dated) if time.date]
    if not times:
        return []
    dates = list(dict.fromkeys(time.date for time in times))
    if not any(times):
        raise dated[0].line.error(f"the times are only dates, such as {dates[0]}. Add the time of day, or remove them.")
    if (days := days_after_the_first(dates)) is None:
        raise dated[0].line.error(f"not all of {listed(dates)} are dates. Write them like 2026-03-31.")
    zones = Counter(time.zone for time in times if time.zone is not None)
    zone = max(zones, key=zones.__getitem__, default=0)

    def on_time_line(time: Time) -> Time:
        later = DAY * days.get(time.date, 0) + (0 if time.zone is None else zone - time.zone)
        return Time(max(time + later, 0), time.text, time.form)

    for record in dated:
        change_moments(record, on_time_line)
    if zones:
        name = f"UTC{zone / HOUR:+g}" if zone else "UTC"
        draft.notes.append(Guess("time_guess", f"Times are in {name}, and so is any that names no time zone."))
    if not any(days.values()):
        return []
    _check_one_day(draft, sorted(days, key=days.__getitem__))
    return dated


def _check_one_day(draft: Draft, dates: list[str]) -> None:
    firsts = [min(times) for stop in draft.customers if (times := list(_moments([stop])))]
    if firsts and max(firsts) - min(firsts) >= LONGEST_DAY:
        raise InputError(
            f"The stops have several dates, {listed(dates)}, and a plan is for one day. Give each day a table. "
            "For one long trip, count the hours on, so that 9:00 of the next day is 33:00."
        )
    text = f"The times have several dates, and count from midnight of {dates[0]}: 2:00 of the next day is 26:00."
    draft.notes.append(Note("several_days", text))
