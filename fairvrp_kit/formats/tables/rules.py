"""The one matcher: which use a column has, by the meanings in its header and by its cells."""

from collections.abc import Callable, Sequence
from pathlib import Path
from string import Template
from typing import NamedTuple

import yaml

from fairvrp_kit.formats.tables.cells.column import Column
from fairvrp_kit.formats.tables.vocabulary import meanings, plain, says, terms, without_brackets


class Field(NamedTuple):
    kind: str
    label: str
    columns: str = "one"


class Rule(NamedTuple):
    use: str
    wanted: str
    beside: str
    cells: Callable[[Column], bool]


def read_columns(path: Path) -> tuple[dict[str, Field], list[Rule]]:
    """From a file such as `stops/columns.yaml`, which explains both."""
    content = yaml.load(path.read_bytes(), yaml.BaseLoader)
    rules = []
    for use, *meant, cells in content["rules"]:
        wanted, beside = (Template(text).substitute(content["groups"]) for text in meant)
        rules.append(Rule(use, wanted, beside.replace("|", " "), getattr(Column, f"holds_{cells}")))
    return {use: Field(*field) for use, field in content["fields"].items()}, rules


def first_fit(rules: Sequence[Rule], column: Column) -> int | None:
    """The place of the first rule that fits. What is in brackets counts only if it helps."""
    for text in dict.fromkeys((column.header, without_brackets(column.header))):
        for place, rule in enumerate(rules):
            if says(text, rule.wanted, rule.beside) and rule.cells(column):
                return place
    return None


def number_in(header: str) -> int:
    """2 for "TimeWindowStart2" and for "Second window"."""
    numbers = [int(term.text) for term in terms(without_brackets(header)) if "number" in term.meanings]
    return numbers[-1] if numbers else 2 if "second" in meanings(header) else 1


def places_among(wanted: str, headers: Sequence[str]) -> list[int]:
    """The columns with this header: as it is written, or else in any case and punctuation, or without its brackets."""
    for form in (str, plain, lambda text: plain(without_brackets(text))):
        key = wanted if form is str else plain(wanted)
        if key and (found := [index for index, cell in enumerate(headers) if form(cell) == key]):
            return found
    return []
