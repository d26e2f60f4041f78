"""Which of a table's further columns go on the drivers' sheets. These leave the office, so unknown ones stay off."""

import re
from collections.abc import Iterator, Sequence
from fnmatch import translate
from functools import cache
from pathlib import Path
from typing import Literal

import yaml

from fairvrp_kit.errors import InputError, suggest
from fairvrp_kit.formats.tables.rules import places_among
from fairvrp_kit.formats.tables.vocabulary import words
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.notes import Note
from fairvrp_kit.report.plan_date import date_headers

Kind = Literal["phone", "quantity", "needed", "private", "label", "plain"]
_OF_UNSERVED = {"customer", "reason"}  # what unserved.csv says about an earlier run


def sheet_columns(instance: Instance, asked: Sequence[str]) -> dict[str, tuple[str, ...]]:
    """By header and stop. `asked` is the key `sheet_columns`."""
    unused = set(instance.reading.ignored) - set(date_headers(instance))
    if unused >= _OF_UNSERVED:
        unused -= _OF_UNSERVED
    shown = {*filter(_is_needed, unused), *_named(instance, asked)}
    return {header: cells for header, cells in instance.own_columns.items() if header in shown}


def on_left_off(instance: Instance, asked: Sequence[str]) -> Iterator[Note]:
    shown = {*sheet_columns(instance, asked), *date_headers(instance)}
    left_off = [header for header, cells in instance.details.items() if header not in shown and any(cells)]
    if headers := ", ".join(" ".join(header.split()) for header in left_off).removesuffix("."):
        cure = "To print some, give 'sheet_columns=[HEADER, ...]'."
        yield Note("left_off_sheets", f"These columns are left off the drivers' sheets: {headers}. {cure}", "reading")


def holds(kind: Literal["phone", "quantity"], header: str) -> bool:
    """A "Phone number" holds phones, but a "Contact id" does not, and a "Box number" holds no quantity."""
    parts = words(header)
    if kind == "phone":
        return _has(kind, parts) and not {"id", "fax"} & set(parts)
    return _has(kind, parts) and not _has("label", parts[-1:])


def _is_needed(header: str) -> bool:
    parts = [word.rstrip("0123456789") if len(word) > 2 else word for word in words(header) if not word.isdecimal()]
    is_plain = bool(parts) and all(_has("plain", [word]) or _has("label", [word]) for word in parts)
    is_wanted = is_plain or _has("needed", parts) or _has("phone", parts) or _has("quantity", parts)
    return is_wanted and not _has("private", parts)


def _named(instance: Instance, asked: Sequence[str]) -> Iterator[str]:
    headers = list(instance.reading.table[0] if instance.reading.table else instance.own_columns)
    for name in asked:
        places = places_among(name, headers)
        if not places:
            cure = suggest(name, filter(None, headers)) if headers else "Leave the key out."
            raise InputError(f"sheet_columns names {name!r}, but the stops have no such column. {cure}")
        yield from (headers[place] for place in places)


def _has(kind: Kind, parts: list[str]) -> bool:
    return any(map(_vocabulary(kind).match, parts))


@cache
def _vocabulary(kind: Kind) -> re.Pattern[str]:
    patterns = (word for language in _languages().values() for word in language.get(kind, "").split())
    return re.compile("|".join(map(translate, patterns)))


@cache
def _languages() -> dict[str, dict[Kind, str]]:
    return dict(yaml.safe_load(Path(__file__).with_name("sheet_words.yaml").read_text(encoding="utf-8")))
