"""What the words of headers and cells mean, by the files in `words/`. All languages are known at once."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import yaml

LONGEST_PHRASE = 4  # words
_ENDINGS = ("", "s", "es", "n", "en")  # of plurals, which also join the parts of a compound
_FILLER, _NUMBER, _UNKNOWN = (frozenset({meaning}) for meaning in ("filler", "number", "unknown"))
IDLE = _FILLER | _NUMBER  # the meanings that may stand beside any other


class Term(NamedTuple):
    """A word, a phrase or a part of a compound."""

    text: str
    meanings: frozenset[str]


def words(text: str) -> list[str]:
    """In lower case and without accents. Capitals part words too, as in "ServiceTime"."""
    text = re.sub(r"#(?! ?\d)", " no ", text[:100])
    letters = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", letters).casefold())


def plain(text: str) -> str:
    """Without case, spaces or punctuation."""
    return "".join(words(text))


def without_brackets(header: str) -> str:
    return re.sub(r"(?<=.)[(\[].*", "", header[:100], flags=re.DOTALL)


def unit_in(header: str, units: Mapping[str, str]) -> str | None:
    return next((units[word] for word in reversed(words(header)) if word in units), None)


@lru_cache(maxsize=2**14)
def terms(text: str) -> tuple[Term, ...]:
    found: list[Term] = []
    rest = words(text)
    while rest:
        length = next((n for n in range(LONGEST_PHRASE, 1, -1) if rest[n - 1 :] and "".join(rest[:n]) in _known()), 1)
        phrase, rest = rest[:length], rest[length:]
        found += [Term(" ".join(phrase), _known()["".join(phrase)])] if length > 1 else _terms_of_word(*phrase)
    # Between other words, "de" and "to" only join them. At either end they may mean from and until.
    inner = range(1, len(found) - 1)
    return tuple(
        term._replace(meanings=_FILLER) if place in inner and "filler" in term.meanings else term
        for place, term in enumerate(found)
    )


@lru_cache(maxsize=2**14)
def meanings(text: str) -> frozenset[str]:
    return frozenset().union(*(term.meanings for term in terms(text)))


def mentions(text: str, wanted: str) -> bool:
    """Whether any word has one of the `wanted` meanings, which are parted by spaces."""
    return not meanings(text).isdisjoint(wanted.split())


def says(text: str, wanted: str, beside: str = "") -> bool:
    """Whether the text has each of the `wanted` meanings, and none but those `beside`. "a|b" is a or b."""
    groups = _groups(wanted)
    if any(map(meanings(text).isdisjoint, groups)):
        return False
    allowed = IDLE.union(beside.split(), *groups)
    return all(term.meanings & allowed for term in terms(text))


@cache
def _groups(wanted: str) -> list[set[str]]:
    return [set(group.split("|")) for group in wanted.split()]


@lru_cache(maxsize=2**14)
def _terms_of_word(word: str) -> tuple[Term, ...]:
    if word.isdecimal():
        return (Term(word, _NUMBER),)
    if found := _compound(word):
        return found
    if (stem := word.rstrip("0123456789")) != word and (found := _compound(stem)):
        return *found, Term(word[len(stem) :], _NUMBER)
    return (Term(word, _UNKNOWN),)


@lru_cache(maxsize=2**14)
def _compound(word: str) -> tuple[Term, ...]:
    """Empty unless all of the word is known."""
    if whole := _inflected(word):
        return (whole,)
    for cut in range(len(word) - 2, 1, -1):
        if (head := _inflected(word[:cut])) and (parts := _compound(word[cut:])) and all(map(_joins, (head, *parts))):
            return head, *parts
    return ()


def _joins(term: Term) -> bool:
    """Shorter words turn up in others by chance."""
    return len(term.text) > 2 or term.text in ("id", "nr", "tw", "kg")


def _inflected(word: str) -> Term | None:
    for stem in map(word.removesuffix, _ENDINGS):
        if stem in _known() and (stem == word or len(stem) > 2):
            return Term(word, _known()[stem])
    return None


@cache
def _known() -> dict[str, frozenset[str]]:
    known = defaultdict(set)
    for file in Path(__file__).with_name("words").glob("*.yaml"):
        for meaning, phrases in yaml.load(file.read_bytes(), yaml.BaseLoader).items():
            for phrase in phrases.split(","):
                known[plain(phrase)].add(meaning)
    return {phrase: frozenset(own) for phrase, own in known.items()}
