"""A run's notes, sorted by where the page shows them."""

from typing import NamedTuple

from fairvrp_kit.model.result import Result
from fairvrp_kit.notes import Note


class Notices(NamedTuple):
    attention: list[str]
    why: list[str]
    baseline: list[str]
    reading: list[str]
    search: list[str]


def notices(result: Result) -> Notices:
    def section(note: str) -> str:
        return note.section if isinstance(note, Note) else "attention"

    return Notices(*([note for note in result.notes if section(note) == name] for name in Notices._fields))
