"""Cells that hold degrees, or both halves of a position."""

import re

from fairvrp_kit.errors import listed
from fairvrp_kit.formats.tables.cells.numbers import NumberStyle, is_numeric
from fairvrp_kit.formats.text import Line

_ANGLES = {"lat": ("latitude", 90, "NS"), "lon": ("longitude", 180, "EW")}
_PART = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"([NSEW]?)\s*([-+\u2212]?)({_PART})\s*(?:[°º]\s*(?:({_PART})\s*['\u2032\u2019]\s*"
    rf"(?:({_PART})\s*(?:[\"\u2033\u201d]|''))?)?)?\s*([NSEW]?)"
)
# What parts two numbers in one cell, the surest sign first.
_SEPARATORS = (r"\s*[;/|]\s*", r",\s+", r"(?<=[NSEW])[\s,]+(?=[\dNSEW])", r"\s+(?=[NSEW]\s*\d)", r"\s+", ",")


def is_angle(cell: str) -> bool:
    return is_numeric(cell) or bool(_ANGLE.fullmatch(cell[:100].upper()))


def split_position(cell: str) -> list[str] | None:
    text = cell[:100].upper().removeprefix("POINT").strip(" ()[]")
    for separator in _SEPARATORS:
        parts = re.split(separator, text)
        if len(parts) == 2 and all(_ANGLE.fullmatch(part) or is_numeric(part) for part in parts):
            return parts
    return None


def read_angle(axis: str, line: Line, cell: str, style: NumberStyle) -> float:
    """From 5.12, 5.12° E or 5°7'12"E."""
    what, _, compass = _ANGLES[axis]
    if match := _ANGLE.fullmatch(cell[:100].upper()):
        before, sign, *parts, after = match.groups(default="0")
        letter = before + after
        if letter and (letter not in list(compass) or sign):
            raise line.error(f"the {what} is {cell!r}. Give it a sign or one of {listed(compass)}, in its own column.")
        value = sum(float(part.replace(",", ".")) / 60**place for place, part in enumerate(parts))
        value = -value if sign.strip("+") or letter == compass[1] else value
    else:
        value = style.number(line, cell, f"the {what}", signed=True)
    return checked_angle(axis, line, value)


def checked_angle(axis: str, line: Line, value: float) -> float:
    what, limit, _ = _ANGLES[axis]
    if abs(value) > limit:
        raise line.error(f"the {what} {value:g} is past {limit}. Check that lat and lon are not swapped.")
    return value
