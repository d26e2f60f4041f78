"""Priorities, as people write them."""

import math
import re

MUST = "must"
MAX_PRIORITY = 10**6
NORMAL = 10
# Priorities are added up. Each grade is ten times the one below, so that a few lesser stops do not outweigh it.
GRADES = {
    **dict.fromkeys(("lowest", "very low"), 0),
    **dict.fromkeys(("low", "l"), 1),
    **dict.fromkeys(("normal", "medium", "med", "m", "standard", "regular", "routine"), NORMAL),
    **dict.fromkeys(("high", "h", "important"), 100),
    **dict.fromkeys(("urgent", "very high", "highest"), 1000),
    **dict.fromkeys(("critical", "emergency"), 10_000),
}
_FOR_MUST = (MUST, "mandatory", "required")
_WHOLE = re.compile(r"'?([0-9]{1,7})(?:[.,]00?)?")


def grade_of(text: str) -> int | None:
    return GRADES.get(" ".join(text.casefold().removesuffix("priority").split()))


def read_priority(text: str) -> float | None:
    """Infinite for `must`, and None for what is no priority."""
    if text.strip().casefold() in _FOR_MUST:
        return math.inf
    if number := _WHOLE.fullmatch(text.strip()):
        return int(number[1]) if int(number[1]) <= MAX_PRIORITY else None
    return grade_of(text)


def weight_of(priority: float | str) -> float:
    """Of a `Stop`'s priority, which may be a word."""
    return (read_priority(priority) or 0) if isinstance(priority, str) else priority
