"""The kinds of column that a `Stop` or a `Vehicle` has. Each checks what it is given, and keeps it in one form."""

import math
import re
from collections.abc import Iterable, Mapping
from datetime import datetime, time, timedelta
from fractions import Fraction
from numbers import Real
from typing import Any, Generic, NamedTuple, Self, TypeVar

from fairvrp_kit.errors import InputError
from fairvrp_kit.model.priorities import MAX_PRIORITY, MUST, read_priority
from fairvrp_kit.model.times import DISTANCE_UNITS, on_clock
from fairvrp_kit.model.written import Form, Time, read_moment, read_span, read_windows

Given = TypeVar("Given")
Kept = TypeVar("Kept")
AnyTime = float | str | time | datetime | timedelta


class ServiceWindow(NamedTuple):
    opens: float | None
    closes: float | None


class ColumnKind(Generic[Given, Kept]):
    """A field of a dataclass. None stands for an empty cell, which reads as `default`."""

    wanted = ""

    def __init__(self, default: Kept) -> None:
        self.default = default

    def keep(self, given: Any) -> Kept | None:
        """None if it is not what is `wanted`."""
        raise NotImplementedError

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, row: object, owner: type) -> Kept:
        return self.default if row is None else row.__dict__.get(self.name, self.default)

    def __set__(self, row: object, given: Given | None) -> None:
        if given is None or given is self.default:
            return
        kept = self.keep(given)
        if kept is None:
            whose = f" of {row.__dict__['name']!r}" if "name" in row.__dict__ else ""
            raise InputError(f"{type(row).__name__}: {self.name}{whose} is {given!r:.60}. Give {self.wanted}.")
        row.__dict__[self.name] = kept


def columns_of(row_type: type) -> dict[str, ColumnKind[Any, Any]]:
    return {name: column for name, column in vars(row_type).items() if isinstance(column, ColumnKind)}


def _is_number(given: object) -> bool:
    return type(given) is float or (isinstance(given, Real) and not isinstance(given, bool))


def _at_least_zero(given: Any) -> Any:
    return given if _is_number(given) and given >= 0 else None


class Text(ColumnKind[str | int, str]):
    wanted = "text"

    def keep(self, given: Any) -> str | None:
        return str(given) if isinstance(given, str) or _is_number(given) else None


class Flag(ColumnKind[bool, bool]):
    wanted = "True or False"

    def keep(self, given: Any) -> bool | None:
        return bool(given) if given in (True, False) else None


class Coordinate(ColumnKind[float, float | None]):
    wanted = "a finite number"

    def keep(self, given: Any) -> float | None:
        return float(given) if _is_number(given) and math.isfinite(given) else None


class Amount(ColumnKind[float, float]):
    wanted = "a number of at least 0"

    def keep(self, given: Any) -> float | None:
        return None if _at_least_zero(given) is None else float(given)


class Count(ColumnKind[int, int | None]):
    wanted = "a whole number of at least 0"

    def keep(self, given: Any) -> int | None:
        return int(given) if _at_least_zero(given) is not None and given % 1 == 0 else None


class Trips(ColumnKind[float | str, float | None]):
    wanted = 'a whole number of at least 1, or "any"'

    def keep(self, given: Any) -> float | None:
        if given == math.inf or str(given).strip().lower() == "any":
            return math.inf
        return int(given) if _is_number(given) and given >= 1 and given % 1 == 0 else None


class Priority(ColumnKind[float | str, float | str]):
    """A word stays as it is written, so that a note can say how it is read."""

    wanted = f'a whole number from 0 to {MAX_PRIORITY}, "{MUST}", or a word such as "High"'

    def keep(self, given: Any) -> float | str | None:
        if _is_number(given):
            is_sound = given == math.inf or (0 <= given <= MAX_PRIORITY and given % 1 == 0)
            return float(given) if is_sound else None
        if not isinstance(given, str) or (value := read_priority(given)) is None:
            return None
        return given if given.strip()[0].isalpha() else value


class _Frozen(dict[str, float]):
    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))


class NamedAmounts(ColumnKind[Mapping[str, float], Mapping[str, float]]):
    """A table has a column for each name: `heading` and the name, as in "demand volume"."""

    wanted = 'numbers of at least 0 by name, as in {"volume": 2.5}'

    def __init__(self, heading: str) -> None:
        super().__init__(_Frozen())
        self.heading = heading

    def keep(self, given: Any) -> Mapping[str, float] | None:
        is_sound = isinstance(given, Mapping) and None not in map(_at_least_zero, given.values())
        return _Frozen(given) if is_sound else None


class Words(ColumnKind[str | Iterable[str], frozenset[str]]):
    wanted = "a word, or a list of them"

    def keep(self, given: Any) -> frozenset[str] | None:
        words = [given] if isinstance(given, str) or not isinstance(given, Iterable) else given
        return frozenset(filter(None, map(str, words)))


class Distance(float):
    """One that names its unit: m, km or mi."""

    unit: str

    def __new__(cls, value: float, unit: str) -> Self:
        distance = super().__new__(cls, value)
        distance.unit = unit
        return distance

    def __getnewargs__(self) -> tuple[float, str]:  # type: ignore[override]
        return float(self), self.unit

    def __eq__(self, other: object) -> bool:
        return isinstance(other, float) and float(self) == float(other) and self.unit == getattr(other, "unit", None)

    __hash__ = float.__hash__


class Length(ColumnKind[float | str, float]):
    wanted = 'a distance such as "150 km" or "90 mi", or a number of at least 0'

    def keep(self, given: Any) -> float | None:
        if _is_number(given):
            return _at_least_zero(given)
        written = re.fullmatch(r"(\d{1,15}(?:\.\d{1,15})?) ?([a-z]*)", str(given).strip().lower())
        if not written or not written[2]:
            return float(written[1]) if written else None
        return Distance(float(written[1]), DISTANCE_UNITS[written[2]]) if written[2] in DISTANCE_UNITS else None


def _elapsed(given: object, form: Form) -> Time | None:
    """A `timedelta`, or a `time` as what has elapsed since midnight."""
    if isinstance(given, time) and not given.tzinfo:
        given = datetime.combine(datetime.min, given) - datetime.min
    if not isinstance(given, timedelta) or given < timedelta():
        return None
    minutes = round(given.total_seconds()) / 60
    return Time(minutes, on_clock(minutes) if form == "clock" else f"{minutes:.15g} min", form)


class TimeSpan(ColumnKind[AnyTime | Fraction, float]):
    """A length of time."""

    wanted = 'a time such as "20 min" or "1:30", or a number of at least 0'

    def keep(self, given: Any) -> float | None:
        if _is_number(given):
            return _at_least_zero(given)
        return read_span(given.strip()) if isinstance(given, str) else _elapsed(given, "minutes")


def _moment(given: object) -> float | None:
    if _is_number(given):
        return _at_least_zero(given)
    if isinstance(given, datetime):
        offset = given.utcoffset()
        zone = None if offset is None else offset // timedelta(minutes=1)
        return Time(_elapsed(given.time(), "clock") or 0, str(given), "clock", given.date().isoformat(), zone)
    if isinstance(given, str):
        return read_moment(given.strip())
    return _elapsed(given, "clock" if isinstance(given, time) else "minutes")


class TimeOfDay(ColumnKind[AnyTime, float | None]):
    """A time of day."""

    wanted = 'a time such as "8:30", or a number of at least 0'

    def keep(self, given: Any) -> float | None:
        return _moment(given)


class ServiceWindows(ColumnKind[str | Iterable[tuple[AnyTime | None, AnyTime | None]], tuple[ServiceWindow, ...]]):
    wanted = 'windows such as "8:00-10:00; 14:00-16:00", or a list of pairs of times'

    def keep(self, given: Any) -> tuple[ServiceWindow, ...] | None:
        pairs = read_windows(given) if isinstance(given, str) else given
        if not isinstance(pairs, Iterable):
            return None
        windows = []
        for pair in pairs:
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                return None
            ends = [None if end is None else _moment(end) for end in pair]
            if ends.count(None) > pair.count(None):
                return None
            windows.append(ServiceWindow(*ends))
        return tuple(windows)
