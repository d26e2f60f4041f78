"""The stops' column `priority`. It binds only with `unserved=allow`, so only then is an odd one refused."""

import math
from collections.abc import Iterator, Mapping, Sequence

from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.formats.tables.body import Body
from fairvrp_kit.formats.tables.draft import DraftRow
from fairvrp_kit.formats.tables.headers import main_words
from fairvrp_kit.formats.tables.sources.rows import NO, YES, is_blank
from fairvrp_kit.model.priorities import MAX_PRIORITY, MUST, NORMAL, grade_of, read_priority
from fairvrp_kit.notes import Note

_OF_PRIORITY = {"priority", "priorities", "prio", "prioritat", "priorite", "urgency", "importance"}
_BESIDE = {"stop", "order", "job", "task", "delivery", "customer", "level", "score", "is"}


class Priorities:
    """Takes the table's column if it can be read. Else the column stays unused, and `fault` says why."""

    def __init__(self, table: Body) -> None:
        self._table = table
        self._by_cell: dict[str, float] = {}
        self.fault = ""
        try:
            self._take_column()
        except InputError as fault:
            if "priority" in table.places:  # the user has chosen it
                raise
            self.fault = str(fault)

    def read_into(self, stops: Sequence[DraftRow]) -> None:
        for row, stop in zip(self._table.rows, stops, strict=True):
            cell = self._table.cell(row, "priority")
            stop.values["priority"] = self._by_cell.get("" if is_blank(cell) else cell)

    def notes(self) -> Iterator[Note]:
        if self._by_cell:
            yield on_priorities(self._table.heading("priority"), self._by_cell)

    def _take_column(self) -> None:
        table = self._table
        indices = [table.places["priority"]] if "priority" in table.places else self._candidates()
        if len(indices) > 1:
            headers = [table.header.cells[index] for index in indices]
            raise table.header.line.error(
                f"there are two columns for priority: {listed(map(repr, headers))}. "
                f"Keep one, or choose with {table.setting({'priority': headers[0]})}."
            )
        if indices:
            self._by_cell = self._meanings(indices[0])
            table.places["priority"] = indices[0]

    def _candidates(self) -> list[int]:
        table = self._table
        if table.choices.leaves_out("priority"):
            return []
        return [index for index, header in table.free() if _names_priority(header) and table.values(index)]

    def _meanings(self, index: int) -> dict[str, float]:
        cells = self._table.values(index)
        if all(cell.casefold() in YES | NO for cell in cells):
            return {cell: int(cell.casefold() in YES) for cell in cells}
        is_graded = any(grade_of(cell) is not None for cell in cells)
        meanings: dict[str, float] = {}
        for cell in cells:
            if (value := read_priority(cell)) is None:
                cure = f"Give a whole number from 0 to {MAX_PRIORITY}, {MUST}, or Low, Medium, High or Urgent"
                raise self._refusal(index, cell, cure)
            if is_graded and grade_of(cell) is None and 0 < value < math.inf:
                raise self._refusal(index, cell, "Others are words. Give only numbers or only words")
            meanings[cell] = value
        if is_graded:  # a stop that nobody has marked is not below those marked Low
            meanings[""] = NORMAL
        return meanings

    def _refusal(self, index: int, cell: str, cure: str) -> InputError:
        table = self._table
        line = table.rows[table.column(index).index(cell)].line
        return line.error(f"the priority is {cell[:40]!r}. {cure}, or plan without: {table.without(index)}.")


def on_priorities(header: str, by_cell: Mapping[str, float]) -> Note:
    words = [
        f"{repr(cell) if cell else 'an empty cell'} is {MUST if value == math.inf else value}"
        for cell, value in sorted(by_cell.items(), key=lambda reading: reading[1])
        if not cell.lstrip("'")[:1].isdecimal() and cell.casefold() != MUST
    ]
    text = f"With unserved=allow, a higher {header!r} counts more"
    if words:
        return Note("priority", f"{text}, and they add up: {', '.join(words)}. For other weights, write numbers.")
    return Note("priority", f"{text}. If 1 is your most urgent, turn the numbers round.")


def _names_priority(header: str) -> bool:
    parts = set(main_words(header))
    return bool(parts & _OF_PRIORITY) and parts <= _OF_PRIORITY | _BESIDE
