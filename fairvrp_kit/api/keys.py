"""Checked values of the user's keys."""

import math
from collections.abc import Collection, Mapping
from numbers import Real
from typing import Any

from fairvrp_kit.problem.errors import InputError, suggest


def whole(config: Mapping[str, Any], key: str, least: int, most: int = 10**9) -> int:
    value = config[key]
    if not _is_number(value) or not least <= value <= most or value % 1:
        raise InputError(f"{key} is {value!r}. Give a whole number from {least} to {most}.")
    return int(value)


def positive(config: Mapping[str, Any], key: str, wanted: str = "a number") -> float:
    """An amount, where `none` means no limit."""
    value = config[key]
    if value is None or value == "none":
        return math.inf
    if not _is_number(value) or not value > 0:
        raise InputError(f"{key} is {value!r}. Give {wanted} above 0.")
    return float(min(value, 1e300)) if value < math.inf else math.inf


def choice(config: Mapping[str, Any], key: str, choices: Collection[str]) -> Any:
    if not isinstance(config[key], str) or config[key] not in choices:
        raise InputError(f"{key} is {config[key]!r}. {suggest(str(config[key]), choices)}")
    return config[key]


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)
