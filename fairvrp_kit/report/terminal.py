"""A run in the terminal: live progress and a table, or plain lines in a pipe."""

import os
import sys
from functools import cache
from types import TracebackType
from typing import Self, TextIO

from rich import box
from rich.console import Console
from rich.live import Live
from rich.table import Table
from rich.text import Text

from fairvrp_kit.problem.result import Result

PIPE_SECONDS = 5  # between progress lines, unless the plan improves
_TOUR = {True: "shortest", False: "detour", None: "unproved"}


class Terminal:
    """Use it as a context manager around the run."""

    def __init__(self) -> None:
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
        # A name from a file must not be able to send the terminal commands.
        self._console.print("".join(c if c.isprintable() else " " for c in text), soft_wrap=True)

    def say_once(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            self.say(text)

    def compiling(self) -> None:
        self.say_once("Compiling the kernels. This takes up to a minute, once, and is not on the clock.")

    def progress(self, result: Result) -> None:
        for note in result.notes:
            self.say_once(note)
        gap = "-" if result.gap is None else f"{result.gap:.1%}"
        line = (
            f"{result.seconds:7.1f} s  nodes {result.stats['nodes']}  bound {_known(result.lower_bound)}  "
            f"best {_known(result.objective)}  gap {gap}"
        )
        last = self._shown
        if self._console.is_terminal:
            self._live.update(Text(line), refresh=True)
        elif not last or result.seconds >= last.seconds + (
            1 if result.routes != last.routes else PIPE_SECONDS
        ):
            self.say(line)
            self._shown = result

    def finish(self, result: Result) -> None:
        if result.routes and self._console.is_terminal:
            self._console.print(_table(result))
        else:
            for number, route in enumerate(result.routes, start=1):
                self.say(
                    f"route {number}: distance {route.distance}, load {route.load}, "
                    f"tour {_TOUR[route.tsp_optimal]}: {' '.join(map(str, route.customers))}"
                )
        for note in result.notes:
            self.say_once(note)
        self.say(_verdict(result))


@cache
def _own_stdout() -> TextIO:
    """A second handle on standard output, which still works while a backend has silenced the first."""
    return os.fdopen(os.dup(1), "w", encoding=sys.stdout.encoding, errors="replace")


def _known(value: float | None) -> str:
    return "-" if value is None else str(value)


def _table(result: Result) -> Table:
    table = Table(box=box.SIMPLE_HEAD)
    for heading in ("Route", "Distance", "Load"):
        table.add_column(heading, justify="right")
    table.add_column("Tour")
    table.add_column("Customers", overflow="fold")
    for number, route in enumerate(result.routes, start=1):
        cells = (
            number,
            route.distance,
            route.load,
            _TOUR[route.tsp_optimal],
            " ".join(map(str, route.customers)),
        )
        table.add_row(*map(str, cells))
    return table


def _verdict(result: Result) -> str:
    if not result.routes:
        return f"{result.status}: no plan, after {result.seconds:.2f} s"
    proof = (
        "proved" if result.status == "optimal" else f"lower bound {result.lower_bound}, gap {result.gap:.1%}"
    )
    budget = "no budget" if result.budget is None else f"budget {result.budget}"
    return (
        f"{result.status}: range {result.objective} ({proof}), total distance {result.total_distance} "
        f"({budget}), in {result.seconds:.2f} s"
    )
