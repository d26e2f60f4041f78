"""A run in the terminal: live progress and a table, or plain lines in a pipe."""

import math
import os
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Self, TextIO

from rich import box
from rich.columns import Columns
from rich.console import Console
from rich.live import Live
from rich.padding import Padding
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from fairvrp_kit.model.result import Result
from fairvrp_kit.report import tables
from fairvrp_kit.report.folder import save_failure
from fairvrp_kit.report.wording import conclusion, progress_line

COMPILING = "Compiling the kernels for their first use"
PIPE_SECONDS = 5  # between progress lines, unless the plan improves
COLUMN_GAP = 2
FOLDED_WIDTH = 30  # characters, to which a column of text may be folded
SHORT_ROUTE = 40  # characters; longer lists of stops are left to the report
MOST_ROWS = 8  # of reasons for left-over stops, and of changes
_OF_TEXT = {"Driver", "Plan", "Customers", "Status", "Left over", "Why", "Stop", "Change", "Was", "Now"}
_OF_TEXT |= {"Search", "Slot", "Component", "Figure"}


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

    def __exit__(self, *_: object) -> None:
        self._live.stop()

    def say(self, *lines: str) -> None:
        for line in lines:
            self._console.print(_printable(line), soft_wrap=True)

    def say_once(self, *lines: str) -> None:
        for line in lines:
            if line not in self._said:
                self._said.add(line)
                self.say(line)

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
        share = Text(f"{done / total:.0%}" if total else "")
        self._live.update(Columns([Text(_printable(what)), ProgressBar(total, done, width=30), share]), refresh=True)

    def compiled(self, share: float) -> None:
        self.waiting_for(COMPILING, int(100 * min(share, 0.99)), 100)

    def compiling(self) -> None:
        self.say_once("Compiling a kernel for its first use, off the clock.")

    def progress(self, result: Result) -> None:
        self.say_once(*result.notes)
        line = progress_line(result, self._time_limit)
        last = self._shown
        if self._console.is_terminal:
            self.status(line)
        elif not last or result.seconds >= last.seconds + (1 if result.routes != last.routes else PIPE_SECONDS):
            self.say(line)
            self._shown = result

    def finish(self, results: Sequence[Result]) -> None:
        last = results[-1]
        if last.shows_stats:
            for table in (tables.exact_table(last), *tables.statistics_tables(last.stats)):
                if table.rows:
                    self._draw(table)
        if last.routes and last.is_of_frontier:
            self._show(tables.frontier_table(results))
        elif last.routes:
            self._show(_drivers(last, self._console.is_terminal))
        self._show_some(tables.unserved_table(last), "unserved.csv")
        self._show_some(tables.changes_table(last), "changes.csv")
        failure = save_failure(last)  # it is said last, as the run's error
        self.say_once(*(note for note in last.notes if note is not failure))
        self.say(*conclusion(last))

    def _show_some(self, table: tables.TextTable, file: str) -> None:
        if table.rows:
            self._show(table._replace(rows=table.rows[:MOST_ROWS]))
        if len(table.rows) > MOST_ROWS:
            self.say(f"The rest is in {file}.")

    def _show(self, table: tables.TextTable) -> None:
        """In a pipe, each row is one line that names its figures, however long it is."""
        if self._console.is_terminal:
            for part in _side_by_side(table, self._console.width):
                self._draw(part)
            return
        for row in table.rows:
            cells = zip(map(str.lower, table.header), row, strict=True)
            subject, *figures = (f"{name} {cell}" for name, cell in cells if cell != tables.NOTHING)
            self.say(f"{subject}: {', '.join(figures)}")

    def _draw(self, table: tables.TextTable) -> None:
        drawn = Table(box=box.SIMPLE_HEAD, padding=(0, 0, 0, COLUMN_GAP - 1), pad_edge=False, show_edge=False)
        for name in table.header:
            drawn.add_column(name, justify="left" if name in _OF_TEXT else "right", overflow="fold")
        for row in table.rows:
            drawn.add_row(*map(_printable, row))
        self._console.print(Padding(drawn, (1, 0), expand=False))


def _drivers(result: Result, is_drawn: bool) -> tables.TextTable:
    """With the stops where they are few, or where no file has them."""
    table, stops = tables.driver_table(result), tables.stops_in_order(result)
    if save_failure(result) or max(map(len, stops)) <= SHORT_ROUTE:
        table = table.with_column("Customers", stops)
    if is_drawn:
        return table
    # Other programs look for lines that start like "route 1: vehicle Ada".
    rows = [
        [str(number), tables.NOTHING if route.vehicle == str(number) else route.vehicle, *row[1:]]
        for number, (route, row) in enumerate(zip(result.routes, table.rows, strict=True), start=1)
    ]
    return tables.TextTable(["Route", "Vehicle", *table.header[1:]], rows)


def _side_by_side(table: tables.TextTable, width: int) -> Iterator[tables.TextTable]:
    """As many columns as fit, then the next ones. Each part starts with the first column."""
    header, rows = table
    widths = [COLUMN_GAP + min(max(map(len, column)), FOLDED_WIDTH) for column in zip(header, *rows, strict=True)]
    parts = [[0, 1]]
    for column in range(2, len(header)):
        if sum(widths[each] for each in (*parts[-1], column)) > width + COLUMN_GAP:
            parts.append([0])
        parts[-1].append(column)
    for part in parts:
        yield tables.TextTable([header[column] for column in part], [[row[column] for column in part] for row in rows])


def _printable(text: str) -> str:
    """A name from a file must not be able to send the terminal commands."""
    return "".join(character if character.isprintable() else " " for character in text)


@cache
def _own_stdout() -> TextIO:
    """A second handle on standard output, which still works while a backend has silenced the first."""
    return os.fdopen(os.dup(1), "w", encoding=sys.stdout.encoding, errors="replace")
