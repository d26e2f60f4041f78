"""A `Stop` or a `Vehicle` as a row of a draft."""

import math
from collections.abc import Iterator, Sequence
from typing import TypeVar

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.tables.cells.words import tidy_skills
from fairvrp_kit.formats.tables.draft import DraftRow
from fairvrp_kit.formats.tables.sources.sheets import IN_MEMORY
from fairvrp_kit.formats.tables.times.meaning import change_moments
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.columns import TimeSpan, columns_of
from fairvrp_kit.model.stop import Stop
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.model.written import Time

Typed = TypeVar("Typed", Stop, Vehicle)


def list_of(kind: type[Typed], source: object) -> list[Typed]:
    """Empty for any other kind of table."""
    if not isinstance(source, Sequence) or not any(isinstance(row, Stop | Vehicle) for row in source):
        return []
    if strangers := [row for row in source if not isinstance(row, kind)]:
        name = kind.__name__
        raise InputError(f"A list of {name}s is wanted, but it has a {type(strangers[0]).__name__}. Give only {name}s.")
    return list(source)


def draft_rows(rows: Sequence[Stop] | Sequence[Vehicle]) -> Iterator[DraftRow]:
    """With the fields that are given. They count from line 2, as they would under a header."""
    for number, row in enumerate(rows, start=2):
        yield DraftRow(Line(IN_MEMORY, number, ""), dict(vars(row)))


def unsettled_rows(rows: Sequence[Stop] | Sequence[Vehicle]) -> list[DraftRow]:
    """For the user's own rows, in which a bare number means what it would in a table."""
    spans = {name for name, column in columns_of(type(rows[0])).items() if isinstance(column, TimeSpan)}
    drafted = list(draft_rows(rows))
    for row in drafted:
        change_moments(row, _bare)
        row.values |= {name: _bare(span) for name, span in row.values.items() if name in spans and span < math.inf}
        row.values["skills"] = tidy_skills(row.values.get("skills", ()))
    return drafted


def _bare(time: float) -> Time | None:
    if time == math.inf:
        return None
    return time if isinstance(time, Time) else Time(time, "", "bare")
