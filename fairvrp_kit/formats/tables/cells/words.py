"""Cells that hold words: nothing, yes and no, skills, and windows in any language."""

import re
import unicodedata
from collections.abc import Collection

from fairvrp_kit.formats.tables.vocabulary import meanings, says, terms
from fairvrp_kit.model.written import ANY_TIME, WrittenWindow, read_windows

TICKS = {"x", "\u2713", "\u2714"}
_BLANKS = {"", "-", "\u2013", "\u2014", "n/a", "na", "null", "none", "nan", "[]"}
_SEPARATOR = re.compile(r"[,;|\n]")
_GRADE = re.compile(r"\d+\w?|[a-z]")  # as in "Level 2" and "Class C"
_BESIDE_TIMES = re.compile(r"(?<!\S)[^\W\d]+(?:[' ][^\W\d]+)*(?= ?\d)")


def is_blank(cell: str) -> bool:
    return cell.casefold() in _BLANKS


def is_nothing(cell: str) -> bool:
    """Such as 0, 0:00 or no."""
    return is_blank(cell) or flag_of(cell) is False or bool(re.fullmatch(r"0[0.,:]* ?[a-z]{0,7}", cell))


def flag_of(cell: str) -> bool | None:
    """None unless it says yes or no."""
    if cell in ("0", "1") or cell.casefold() in TICKS:
        return cell != "0"
    said = meanings(cell) & {"yes", "no"} if len(terms(cell)) == 1 else ()
    return "yes" in said if said else None


def is_any_time(cell: str) -> bool:
    return cell.casefold() in ANY_TIME - {"24h", "open"} or (cell[:1].isalpha() and says(cell, "anytime"))


def windows_in(cell: str) -> tuple[WrittenWindow, ...] | None:
    """Also reads "de 9h à 12h" and "antes de las 10:00"."""

    def in_english(found: re.Match[str]) -> str:
        first = terms(found[0])[0].meanings
        return "to" if "until" in first else "from" if "start" in first else found[0]

    if is_any_time(cell):
        return ()
    windows = read_windows(cell)
    return read_windows(_BESIDE_TIMES.sub(in_english, cell[:400])) if windows is None else windows


def skills_in(cell: str) -> set[str]:
    """Where nothing else parts them, spaces do."""
    text = _folded(cell)
    if _SEPARATOR.search(text):
        return _phrases(text)
    skills: list[str] = []
    for word in () if is_blank(text.strip()) else text.split():
        if skills and _GRADE.fullmatch(word) and skills[-1].isalpha() and len(skills[-1]) > 1:
            skills[-1] += f" {word}"
        else:
            skills.append(word)
    return set(skills)


def tidy_skills(given: Collection[str]) -> set[str]:
    """One on its own may list several, as a cell does."""
    if len(given) == 1:
        return skills_in(*given)
    return {phrase for skill in given for phrase in _phrases(_folded(skill))}


def _folded(text: str) -> str:
    return re.sub(r"[\[\]{}'\"]", "", unicodedata.normalize("NFKC", text).casefold()).removesuffix(".")


def _phrases(text: str) -> set[str]:
    return {" ".join(part.split()) for part in _SEPARATOR.split(text)} - {""}
