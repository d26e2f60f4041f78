"""The phone numbers in a column. A link that dials a stranger is worse than none, so a doubtful number gets none."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import phonenumbers
from phonenumbers import Leniency, PhoneNumberMatch, PhoneNumberMatcher

SAMPLE = 12  # cells, which tell a column's country
MOST_COUNTRIES = 4  # that are asked about each cell, where several fit equally well
FEWEST_DIGITS = 8  # a few countries have numbers as short as a door code
_COUNTRIES = [regions[0] for regions in phonenumbers.COUNTRY_CODE_TO_REGION_CODE.values() if regions[0].isalpha()]
_LAST_GROUP = re.compile(r"\D+\d+$")
_DIGITS_BEFORE, _DIGITS_AFTER = re.compile(r"\d[ .)-]*\Z"), re.compile(r"[ .(-]*[\d@]")


class Piece(NamedTuple):
    text: str
    dials: str | None = None


class Link(NamedTuple):
    start: int
    end: int
    dials: str


def pieces(cell: str, column: tuple[str, ...]) -> list[Piece]:
    """The whole cell, cut into numbers and the text around them. All the likeliest countries must agree on a number."""
    found: list[Piece] = []
    done = 0
    for start, end, dials in sorted(set.intersection(*(_links(cell, country) for country in _countries(column)))):
        found += [Piece(cell[done:start]), Piece(cell[start:end], dials)]
        done = end
    return [piece for piece in (*found, Piece(cell[done:])) if piece.text]


@lru_cache(maxsize=16)
def _countries(column: tuple[str, ...]) -> Sequence[str]:
    """Those in which most of the column is valid, and grouped as is usual there. "ZZ" is the library's unknown one."""
    cells = [cell for cell in dict.fromkeys(column) if re.search(r"\d", cell) and "+" not in cell]
    sample = cells[:: len(cells) // SAMPLE + 1]
    digits = {
        country: sum(
            len(_digits(match)) for cell in sample for match in _matches(cell, country, Leniency.EXACT_GROUPING)
        )
        for country in _COUNTRIES
    }
    most = max(digits.values())
    return [country for country in digits if digits[country] == most][:MOST_COUNTRIES] if most else ["ZZ"]


@lru_cache(maxsize=2**15)  # a sheet is made once for its mark, and once more with it
def _links(cell: str, country: str) -> set[Link]:
    usual = _matches(cell, country, Leniency.EXACT_GROUPING)
    # Where numbers vary in length, a last group that is out of the usual may be a floor or a code.
    others = [
        match
        for match in _matches(cell, country, Leniency.VALID)
        if not any(match.start < each.end and each.start < match.end for each in usual)
        and not _matches(_LAST_GROUP.sub("", match.raw_string), country, Leniency.VALID)
    ]
    return {Link(match.start, match.end, _dialled(match)) for match in (*usual, *others)}


def _matches(text: str, country: str, leniency: int) -> list[PhoneNumberMatch]:
    """One that borders on other digits may be part of a number from elsewhere."""
    return [
        match
        for match in PhoneNumberMatcher(re.sub(r"[^\S\n]", " ", text), country, leniency)
        if len(_digits(match)) >= FEWEST_DIGITS
        and not _DIGITS_BEFORE.search(text, 0, match.start)
        and not _DIGITS_AFTER.match(text, match.end)
    ]


def _dialled(match: PhoneNumberMatch) -> str:
    """The column's country is a guess, so a national number is dialled as it is written."""
    if "+" in match.raw_string or "(0)" in match.raw_string[1:]:
        return phonenumbers.format_number(match.number, phonenumbers.PhoneNumberFormat.E164)
    return _digits(match)


def _digits(match: PhoneNumberMatch) -> str:
    """Without an extension, which may as well be a flat or a door code."""
    return phonenumbers.normalize_digits_only(match.raw_string).removesuffix(match.number.extension or "")
