"""Cells that name a stop or a vehicle."""

import re
import unicodedata
from collections.abc import Iterable, Sequence


def label_key(label: str) -> str:
    """Case and spacing do not count, and neither does what a spreadsheet does to a number: 007 is 7 and 7.0."""
    if number := re.fullmatch(r"0*(\d+)(\.0+)?", label):
        return number[1]
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split())


def by_label(labels: Iterable[str]) -> dict[str, list[int]]:
    """The places in which each key stands."""
    places: dict[str, list[int]] = {}
    for place, label in enumerate(labels):
        if label:
            places.setdefault(label_key(label), []).append(place)
    return places


def is_counting(keys: Sequence[str]) -> bool:
    return any(list(keys) == [str(number) for number in range(first, first + len(keys))] for first in (0, 1))
