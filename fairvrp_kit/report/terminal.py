"""A run in the terminal: live progress and a table, or plain lines in a pipe."""

import math
import os
import sys
from collections.abc import Container, Iterator, Sequence
from functools import cache
from types import TracebackType
from typing import Self, TextIO

from rich import box
from rich.columns import Columns
from rich.console import Console
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from fairvrp_kit.problem.result import Result
from fairvrp_kit.report import tables
from fairvrp_kit.report.wording import all_measures, conclusion, progress_line, the_day

PIPE_SECONDS = 5  # between progress lines, unless the plan improves
COLUMN_GAP = 3
LEAST_FOR_STOPS = 24  # characters, since that column may be folded


class Terminal:
    """Use it as a context manager around the run."""

    def __init__(self, time_limit: float = math.inf) -> None:
        self._time_limit = time_limit
        self._console = Console(file=_own_stdout(), highlight=False, markup=False, emoji=False)
        self._live = Live(console=self._console, transient=True, auto_refresh=False)
        self._said: set[str] = set()
        self._shown: Result | None = None

    def __enter__(self) -> Self:
        if self._console.is_terminal:
            self._live.start()
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._live.stop()

    def say(self, text: str) -> None:
        self._console.print(_printable(text), soft_wrap=True)

    def say_once(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            self.say(text)

    def status(self, text: str) -> None:
        """A line that replaces the last such line in a terminal."""
        if self._console.is_terminal:
            self._live.update(Text(text), refresh=True)
        else:
            self.say_once(text)

    def waiting_for(self, what: str, done: int = 0, total: int | None = None) -> None:
        if not self._console.is_terminal:
            self.say_once(f"{what}: {4 * done // total * 25}%" if total and 4 * done >= total else f"{what}.")
            return
        self._live.update(Columns([Text(_printable(what)), ProgressBar(total, done, width=30)]), refresh=True)

    def compiling(self) -> None:
        self.say_once("Compiling the kernels for their first use. This takes up to a minute, off the clock.")

    def progress(self, result: Result) -> None:
        for note in result.notes:
            self.say_once(note)
        line = progress_line(result, self._time_limit)
        last = self._shown
        if self._console.is_terminal:
            self.status(line)
        elif not last or result.seconds >= last.seconds + (1 if result.routes != last.routes else PIPE_SECONDS):
            self.say(line)
            self._shown = result

    def finish(self, results: Sequence[Result]) -> None:
        last = results[-1]
        is_frontier = last.config["task"] == "frontier" and last.routes
        if last.config.get("stats"):
            for table in tables.statistics_tables(last.stats):
                self._draw(table, left=("Search", "Slot", "Component", "Count"))
        if last.routes:
            self._show(tables.frontier_table(results) if is_frontier else tables.route_table(last))
        for note in last.notes:
            self.say_once(note)
        for line in (*all_measures(last), *the_day(last), *conclusion(last)):
            self.say(line)

    def _show(self, table: tables.Table) -> None:
        """In a pipe, each row is one line that names its figures, however long it is."""
        header, rows = table
        if self._console.is_terminal:
            for part in _side_by_side(table, self._console.width):
                self._draw(part, left=header[-1:])
            return
        for number, *cells in rows:
            figures = ", ".join(f"{name.lower()} {cell}" for name, cell in zip(header[1:], cells, strict=True))
            self.say(f"{header[0].lower()} {number}: {figures}")

    def _draw(self, table: tables.Table, left: Container[str]) -> None:
        header, rows = table
        drawn = Table(box=box.SIMPLE_HEAD)
        for name in header:
            drawn.add_column(name, justify="left" if name in left else "right", overflow="fold")
        for row in rows:
            drawn.add_row(*map(_printable, row))
        self._console.print(drawn)


def _side_by_side(table: tables.Table, width: int) -> Iterator[tables.Table]:
    """As many columns as fit, then the next ones. Each part starts with the first column."""
    header, rows = table
    widths = [COLUMN_GAP + max(map(len, column)) for column in zip(header, *rows, strict=True)]
    widths[-1] = min(widths[-1], LEAST_FOR_STOPS)
    parts = [[0, 1]]
    for column in range(2, len(header)):
        if sum(widths[each] for each in (*parts[-1], column)) >= width:
            parts.append([0])
        parts[-1].append(column)
    for part in parts:
        yield [header[column] for column in part], [[row[column] for column in part] for row in rows]


def _printable(text: str) -> str:
    """A name from a file must not be able to send the terminal commands."""
    return "".join(character if character.isprintable() else " " for character in text)


@cache
def _own_stdout() -> TextIO:
    """A second handle on standard output, which still works while a backend has silenced the first."""
    return os.fdopen(os.dup(1), "w", encoding=sys.stdout.encoding, errors="replace")
