"""One object of a request. Each value is checked as it is taken, and a fault names its path."""

import reprlib
from collections.abc import Collection, Mapping
from numbers import Real
from typing import Any, NamedTuple, Self

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import InputError, suggest

MAX_VALUE = 10**11  # above any time stamp in seconds, and below those in milliseconds
MAX_ID = 2**64 - 1
MAX_ITEMS = 100  # of amounts or windows, in one list
MAX_SKILLS = 10_000


class Period(NamedTuple):
    opens: int
    closes: int


class Fields:
    """A key that is null counts as left out."""

    def __init__(self, content: object, path: str) -> None:
        if not isinstance(content, Mapping):
            raise _wrong(path, content, "an object")
        self.path = path
        self._values = {key: value for key, value in content.items() if value is not None}

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def path_to(self, key: str) -> str:
        return f"{self.path}.{key}" if self.path else key

    def check_keys(self, honoured: Collection[str], refused: Mapping[str, str]) -> None:
        """`refused` has the cure for each such key. One that asks for nothing, such as 0 or [], may stay."""
        for key, value in self._values.items():
            if key in refused and value not in (0, [], {}):
                raise self.unsupported(key, refused[key])
            if key not in honoured and key not in refused:
                name = str(key)[:40]
                raise InputError(f"{self.path_to(name)} is not a known key. {suggest(name, honoured)}")

    def unsupported(self, key: str, cure: str) -> InputError:
        return InputError(f"{self.path_to(key)} is not supported. {cure}")

    def object(self, key: str) -> Self:
        return type(self)(self._values.get(key, {}), self.path_to(key))

    def objects(self, key: str, most: int = MAX_ITEMS) -> list[Self]:
        return [type(self)(item, path) for path, item in self._items(key, most)]

    def text(self, key: str) -> str | None:
        if not isinstance(value := self._values.get(key), str | None):
            raise _wrong(self.path_to(key), value, "text")
        return value

    def id(self) -> int:
        if "id" not in self:
            raise InputError(f"{self.path} has no id. Give it a whole number of its own.")
        return _whole(self.path_to("id"), self._values["id"], MAX_ID)

    def whole(self, key: str, most: int = MAX_VALUE) -> int | None:
        return _whole(self.path_to(key), self._values[key], most) if key in self else None

    def amounts(self, key: str) -> list[int]:
        return [_whole(path, item, MAX_VALUE) for path, item in self._items(key)]

    def skills(self) -> list[int]:
        return [_whole(path, item, MAX_ID) for path, item in self._items("skills", MAX_SKILLS)]

    def factor(self, key: str, most: int) -> float:
        value = self._values.get(key, 1)
        if not _is_number(value) or not 0.01 <= value <= most:
            raise _wrong(self.path_to(key), value, f"a number from 0.01 to {most}")
        return float(value)

    def position(self, key: str) -> list[float] | None:
        if (value := self._values.get(key)) is None:
            return None
        if not _is_pair(value) or not all(_is_number(part) and abs(part) <= MAX_VALUE for part in value):
            raise _wrong(self.path_to(key), value, "[longitude, latitude]")
        return list(map(float, value))

    def period(self, key: str) -> Period | None:
        return _period(self.path_to(key), self._values[key]) if key in self else None

    def periods(self, key: str) -> list[Period]:
        """By rising time, with those that overlap as one."""
        merged: list[Period] = []
        for period in sorted(_period(path, item) for path, item in self._items(key)):
            if merged and period.opens <= merged[-1].closes:
                merged[-1] = Period(merged[-1].opens, max(merged[-1].closes, period.closes))
            else:
                merged.append(period)
        if key in self and not merged:
            raise InputError(f"{self.path_to(key)} is empty, so no time would do. Give a window, or leave it out.")
        return merged

    def matrix(self, key: str) -> Floats | None:
        if key not in self:
            return None
        rows, path = self._values[key], self.path_to(key)
        if not isinstance(rows, list | tuple) or not rows:
            raise _wrong(path, rows, "a list of rows")
        for number, row in enumerate(rows):
            if not isinstance(row, list | tuple) or len(row) != len(rows):
                raise _wrong(f"{path}[{number}]", row, f"{len(rows)} numbers, so that the matrix is square")
            # One look at the whole row is much quicker than one at each cell.
            if set(map(type, row)) != {int} or min(row) < 0 or max(row) > MAX_VALUE:
                for column, cell in enumerate(row):
                    _whole(f"{path}[{number}][{column}]", cell, MAX_VALUE)
        return np.array(rows, dtype=float)

    def _items(self, key: str, most: int = MAX_ITEMS) -> list[tuple[str, Any]]:
        """Each with its path."""
        items, path = self._values.get(key, []), self.path_to(key)
        if not isinstance(items, list | tuple):
            raise _wrong(path, items, "a list")
        if len(items) > most:
            raise InputError(f"{path} has {len(items)} items, which is past the limit of {most}. Give fewer.")
        return [(f"{path}[{number}]", item) for number, item in enumerate(items)]


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _is_pair(value: object) -> bool:
    return isinstance(value, list | tuple) and len(value) == 2


def _whole(path: str, value: Any, most: int) -> int:
    if not _is_number(value) or not 0 <= value <= most or value % 1:
        raise _wrong(path, value, f"a whole number from 0 to {most}")
    return int(value)


def _period(path: str, value: Any) -> Period:
    if not _is_pair(value):
        raise _wrong(path, value, "[start, end] in seconds")
    if any(_is_number(end) and end > MAX_VALUE for end in value):
        raise _wrong(path, value, f"seconds up to {MAX_VALUE}, and not milliseconds")
    period = Period(*(_whole(f"{path}[{side}]", end, MAX_VALUE) for side, end in enumerate(value)))
    if period.opens > period.closes:
        raise _wrong(path, value, "a start that is not after the end")
    return period


def _wrong(path: str, value: object, wanted: str) -> InputError:
    return InputError(f"{path} is {'null' if value is None else reprlib.repr(value):.80}. Give {wanted}.")
