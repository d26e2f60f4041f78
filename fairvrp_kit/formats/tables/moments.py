"""Cells that hold times: windows, shifts and limits."""

import math
import re

import numpy as np

from fairvrp_kit.formats.tables.amounts import is_blank
from fairvrp_kit.formats.tables.headers import unit_in
from fairvrp_kit.formats.tables.numbers import NumberStyle, check_saved, is_numeric
from fairvrp_kit.formats.tables.table import Table
from fairvrp_kit.formats.text import Line
from fairvrp_kit.problem.arrays import Floats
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


def read_windows(table: Table, times: TimeCells) -> Floats | None:
    """For each row its earliest and its latest, from two columns or from one that has both."""
    columns = [column for column in ("earliest", "latest", "window") if column in table.places]
    if not columns:
        return None
    cures = {
        column: f". To plan without it, give {table.setting({table.heading(column): 'none'})}" for column in columns
    }
    windows = []
    for row in table.rows:
        found: dict[str, list[float]] = {"earliest": [], "latest": []}
        for column in columns:
            cell, header = row.cell(table.places[column]), table.heading(column)
            ends = {column: cell} if column != "window" else _ends(row.line, cell, cures[column])
            for end, text in ends.items():
                if (moment := times.read(row.line, text, header, cures[column])) is not None:
                    found[end].append(moment)
        windows.append(times.span(row.line, max(found["earliest"], default=None), min(found["latest"], default=None)))
    return np.array(windows, dtype=np.float64)


def _ends(line: Line, cell: str, cure: str) -> dict[str, str]:
    ends = ["", ""] if is_blank(cell) else _DASH.split(cell[:100])
    if len(ends) != 2:
        raise line.error(f"the window is {cell[:40]!r}. Give one, such as 8:00-12:00: several are not supported{cure}.")
    earliest, latest = ends
    # In "1-3 PM" the start borrows the end's half of the day.
    if (half := re.search(r"[ap]\.?m\.?$", latest, re.IGNORECASE)) and not re.search("[a-z]", earliest, re.IGNORECASE):
        borrowed, end = time_of_day(f"{earliest} {half[0]}"), time_of_day(latest)
        if borrowed is not None and end is not None:
            earliest += f" {half[0]}" if borrowed <= end else " am"
    return {"earliest": earliest, "latest": latest}
