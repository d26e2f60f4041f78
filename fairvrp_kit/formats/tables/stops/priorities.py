"""The stops' column `priority`. It binds only with `unserved=allow`, so only then is a doubtful one asked about."""

import math
import re
from collections.abc import Mapping, Sequence

from fairvrp_kit.formats.tables.cells.column import Column
from fairvrp_kit.formats.tables.cells.words import flag_of, is_blank
from fairvrp_kit.formats.tables.draft import DraftRow
from fairvrp_kit.formats.tables.stops.table import StopTable
from fairvrp_kit.formats.tables.vocabulary import says
from fairvrp_kit.model.priorities import MAX_PRIORITY, MUST, NORMAL, grade_of, read_priority
from fairvrp_kit.model.questions import Question
from fairvrp_kit.notes import Note

RANKS = range(1, 6)  # a scale that may run either way
_RANK = re.compile(r"\D*(\d{1,3})\D*")  # as in "P1" and "1 - High"
_HOW_TO_WRITE = f"Give whole numbers from 0 to {MAX_PRIORITY} and {MUST}, or only Low, Medium, High and Urgent."


def doubts_on_priorities(table: StopTable) -> tuple[Question, ...]:
    """A column that cannot be read loses its use."""
    column = table["priority"]
    if not column or table["rank"]:
        table.uses.pop("priority", None)
        return ()
    weights = _weights(column)
    if column not in table.chosen:
        if weights is None:
            del table.uses["priority"]
            uses = ["rank"] if all(map(_RANK.fullmatch, column.values)) else []
            table.ask(column, f"holds priorities that cannot be read. {_HOW_TO_WRITE}", *uses)
        elif len(weights) > 1 and all(cell[0].isdecimal() and weights[cell] in RANKS for cell in column.values):
            table.ask(column, "holds priorities that may run either way.", "rank", "priority")
        for rival in (other for other in table.free() if other.likely == "priority"):
            table.ask(rival, f"may mean the same as {column.header!r}.", "priority")
    asked = [each for each in table.questions if each.likely == "priority"]
    return tuple(map(table.questions.pop, asked))


def read_priorities(table: StopTable, stops: Sequence[DraftRow]) -> None:
    if not (column := table["rank"] or table["priority"]):
        return
    weights = _turned_round(column) if table["rank"] else _weights(column)
    if weights is None:
        raise table.header.line.error(f"the priorities under {column.header!r} cannot be read. {_HOW_TO_WRITE}")
    for stop, cell in zip(stops, column.cells, strict=True):
        stop.values["priority"] = weights.get("" if is_blank(cell) else cell)
    table.notes.append(on_priorities(column.header, weights, "lower" if table["rank"] else "higher"))


def _weights(column: Column) -> dict[str, float] | None:
    if column.holds_flags():
        return {cell: 1 if flag_of(cell) else 0 for cell in column.values}
    words = {cell: _in_english(cell) for cell in column.values}
    weights = {cell: weight for cell, word in words.items() if (weight := read_priority(word)) is not None}
    is_graded = any(grade_of(word) is not None for word in words.values())
    if len(weights) < len(words) or (is_graded and any(cell[0] in "123456789" for cell in words)):
        return None
    return weights | ({"": NORMAL} if is_graded else {})  # a stop that nobody has marked is not below those marked Low


def _in_english(cell: str) -> str:
    grades = (word for word in ("low", "normal", "high", "urgent") if cell.isalpha() and says(cell, word))
    return next(grades, cell)


def _turned_round(column: Column) -> dict[str, float] | None:
    ranks = {cell: int(found[1]) for cell in column.values if (found := _RANK.fullmatch(cell))}
    last = max([RANKS[-1], *ranks.values()])
    return {cell: last + 1 - rank for cell, rank in ranks.items()} if len(ranks) == len(column.values) else None


def on_priorities(header: str, weights: Mapping[str, float], better: str = "higher") -> Note:
    words = [
        f"{repr(cell) if cell else 'an empty cell'} is {MUST if value == math.inf else value}"
        for cell, value in sorted(weights.items(), key=lambda reading: reading[1])
        if not cell.lstrip("'")[:1].isdecimal() and cell.casefold() != MUST
    ]
    text = f"With unserved=allow, a {better} {header!r} counts more"
    if words:
        return Note("priority", f"{text}, and they add up: {', '.join(words)}. For other weights, write numbers.")
    return Note("priority", f"{text}." if better == "lower" else f"{text}. If 1 is your most urgent, its use is rank.")
