"""Cells that hold times: windows, shifts and limits."""

import math
import re

from fairvrp_kit.formats.tables.amounts import is_blank
from fairvrp_kit.formats.tables.headers import unit_in
from fairvrp_kit.formats.tables.numbers import NumberStyle, check_saved, is_numeric
from fairvrp_kit.formats.tables.table import Table
from fairvrp_kit.formats.text import Line
from fairvrp_kit.problem.model.times import MINUTES_IN, TIME_UNITS, time_of_day

_DASH = re.compile(r"\s*(?:[-\u2013\u2014]|\bto\b)\s*")


class TimeCells:
    """Reads a table's times, and remembers whether any had a unit, which makes all of them minutes."""

    def __init__(self, style: NumberStyle) -> None:
        self._style = style
        self.in_minutes = self.on_clock = False

    def read(self, line: Line, cell: str, header: str, cure: str = "") -> float | None:
        if is_blank(cell):
            return None
        if is_numeric(cell):
            unit = unit_in(header, TIME_UNITS)
            self.in_minutes |= unit is not None
            return self._style.number(line, cell, repr(header)) * float(MINUTES_IN[unit or "min"])
        if (moment := time_of_day(cell)) is None:
            check_saved(line, cell, repr(header))
            raise line.error(f"{header!r} is {cell[:40]!r}. Give a time such as 8:30 or 2 PM, or a number{cure}.")
        self.in_minutes = self.on_clock = True
        return float(moment)

    def span(self, line: Line, earliest: float | None, latest: float | None) -> tuple[float, float]:
        if latest is not None and latest < (earliest or 0):
            raise line.error(
                "the latest time is before the earliest. Swap them, or write 2 AM of the next day as 26:00."
            )
        return earliest or 0, math.inf if latest is None else latest


def read_windows(table: Table, times: TimeCells) -> list[list[tuple[float, float]]] | None:
    """For each row its windows, from two columns or from one that has both."""
    columns = [column for column in ("earliest", "latest", "window") if column in table.places]
    if not columns:
        return None
    cures: dict[str, str] = {
        column: f". To plan without it, give {table.setting({table.heading(column): 'none'})}" for column in columns
    }
    windows = []
    for row in table.rows:

        def moment(column: str, text: str, line: Line = row.line) -> float | None:
            return times.read(line, text, table.heading(column), cures[column])

        cells = {column: row.cell(table.places[column]) for column in columns}
        first, last = times.span(
            row.line, *(moment(end, cells[end]) if end in cells else None for end in ("earliest", "latest"))
        )
        parts = [
            _ends(row.line, part, cures.get("window", "")) for part in cells.get("window", "").strip("; ").split(";")
        ]
        spans = [
            times.span(row.line, *(moment("window", text) if text else None for text in ends.values()))
            for ends in parts
        ]
        merged: list[tuple[float, float]] = []
        for opens, closes in sorted((max(opens, first), min(closes, last)) for opens, closes in spans):
            if merged and opens <= min(closes, merged[-1][1]):
                merged[-1] = merged[-1][0], max(closes, merged[-1][1])
            elif opens <= closes:
                merged.append((opens, closes))
        windows.append(merged or [times.span(row.line, 1, 0)])
    return windows


def _ends(line: Line, cell: str, cure: str) -> dict[str, str]:
    ends = ["", ""] if is_blank(cell) else _DASH.split(cell[:100].strip())
    if len(ends) != 2:
        raise line.error(f"the window is {cell[:40]!r}. Write it like 8:00-12:00, or 8:00-10:00; 14:00-16:00{cure}.")
    earliest, latest = ends
    # In "1-3 PM" the start borrows the end's half of the day.
    if (half := re.search(r"[ap]\.?m\.?$", latest, re.IGNORECASE)) and not re.search("[a-z]", earliest, re.IGNORECASE):
        borrowed, end = time_of_day(f"{earliest} {half[0]}"), time_of_day(latest)
        if borrowed is not None and end is not None:
            earliest += f" {half[0]}" if borrowed <= end else " am"
    return {"earliest": earliest, "latest": latest}
