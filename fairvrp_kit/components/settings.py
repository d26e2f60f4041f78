"""Checks for the values in a component's YAML file."""

import math


def whole(name: str, value: object, least: int = 1, most: int = 10**15) -> int:
    if isinstance(value, bool) or not isinstance(value, int | float) or value % 1 or not least <= value <= most:
        raise ValueError(f"{name} must be a whole number from {least} to {most:g}, not {value!r}")
    return int(value)


def number(name: str, value: object, above: float = 0, below: float = math.inf) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not above < value < below:
        limits = f"above {above:g}" + (f" and below {below:g}" if below < math.inf else "")
        raise ValueError(f"{name} must be a number {limits}, not {value!r}")
    return float(value)


def switch(name: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise ValueError(f"{name} must be true or false, not {value!r}")
    return value
