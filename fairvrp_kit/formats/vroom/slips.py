"""Telling a slip for one of VROOM's keys from a key of the caller's own."""

import re
from collections.abc import Collection, Container
from difflib import SequenceMatcher

ONE_WRONG_IN_SIX = 0.83  # as a ratio of difflib's
_OTHER_WORDS = {
    "capacities": "capacity",
    "deliveries": "delivery",
    "demand": "delivery",
    "maxjobs": "max_tasks",
    "maxstops": "max_tasks",
    "serviceduration": "service",
    "servicetime": "service",
    "setuptime": "setup",
}


def meant_by(key: str, known: Collection[str], given: Container[str]) -> str | None:
    """Nothing is lost by a slip for an `id`, which is required."""
    word = _letters(key)
    if (other := _OTHER_WORDS.get(word)) in known and other not in given:
        return other
    return next((name for name in known if name != "id" and _is_misspelt(word, _letters(name))), None)


def _letters(key: str) -> str:
    return re.sub(r"[\W_]", "", key[:100].casefold())


def _is_misspelt(word: str, right: str) -> bool:
    if abs(len(word) - len(right)) > 1:
        return False
    return sorted(word) == sorted(right) or SequenceMatcher(None, word, right).ratio() >= ONE_WRONG_IN_SIX
