"""Checks for the values that users set, on the command line or in a component's YAML file."""

import math
import re
from collections.abc import Collection
from numbers import Real
from typing import Any

from fairvrp_kit.errors import InputError, suggest


def whole(key: str, value: Any, least: int = 1, most: int = 10**15) -> int:
    if not is_number(value) or not least <= value <= most or value % 1:
        raise InputError(f"{key} is {value!r}. Give a whole number from {least} to {most:.10g}.")
    return int(value)


def number(key: str, value: Any, above: float = 0, below: float = math.inf) -> float:
    if not is_number(value) or not above < value < below:
        limits = f"above {above:g}" + (f" and below {below:g}" if below < math.inf else "")
        raise InputError(f"{key} is {value!r}. Give a number {limits}.")
    return float(value)


def share(key: str, value: Any) -> float:
    if not is_number(value) or not 0 < value <= 1:
        raise InputError(f"{key} is {value!r}. Give a number above 0 and at most 1.")
    return float(value)


def positive(key: str, value: Any, wanted: str = "a number") -> float:
    """A positive amount, where `none` means no limit."""
    if value is None or value == "none":
        return math.inf
    if not is_number(value) or not value > 0:
        raise InputError(f"{key} is {value!r}. {comma_cure(key, value) or f'Give {wanted} above 0.'}")
    return float(min(value, 1e300)) if value < math.inf else math.inf


def switch(key: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{key} is {value!r}. Give true or false.")
    return value


def choice(key: str, value: Any, choices: Collection[str]) -> Any:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{key} is {value!r}. {suggest(str(value), choices)}")
    return value


def as_list(value: Any) -> list[Any]:
    """For a key that takes nothing, one item or several."""
    if value is None:
        return []
    return list(value) if isinstance(value, list | tuple) else [value]


def comma_cure(key: str, value: object) -> str | None:
    """What to write instead, if the value is a number with a comma in it."""
    match = re.fullmatch(r"(\d+),(\d+)(%?)", value) if isinstance(value, str) else None
    if not match:
        return None
    thousands = f", or {key}={match[1]}{match[2]} for thousands" if len(match[2]) == 3 else ""
    return f"Write it without a comma: {key}={match[1]}.{match[2]}{match[3]}{thousands}."


def is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)
