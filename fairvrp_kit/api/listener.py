"""A program's hold on its run: it is told of each better result, and may end the search."""

import math
from collections.abc import Callable
from threading import Event
from typing import Any

from fairvrp_kit.errors import InputError
from fairvrp_kit.model.result import Result

OnProgress = Callable[[Any], object]


class Listener:
    def __init__(
        self, on_progress: OnProgress | None = None, stop: Event | None = None, accept: Event | None = None
    ) -> None:
        if not (on_progress is None or callable(on_progress)):
            raise InputError("on_progress must be a function, which is called with each better result.")
        if not all(event is None or hasattr(event, "is_set") for event in (stop, accept)):
            raise InputError("stop and accept must each be a threading.Event.")
        self._on_progress = on_progress
        self._stop, self._accept = stop or Event(), accept or Event()
        self._best: Result | None = None

    @property
    def accepts(self) -> bool:
        return self._accept.is_set() and not self._stop.is_set()

    @property
    def has_ended_run(self) -> bool:
        return self._accept.is_set() or self._stop.is_set()

    def check(self) -> None:
        """The run is ended by the same means as by Ctrl-C."""
        if self.has_ended_run:
            raise KeyboardInterrupt

    def compiled(self, share: float) -> None:
        pass

    def compiling(self) -> None:
        pass

    def progress(self, result: Result) -> None:
        self.tell(result)
        self.check()

    def tell(self, result: Result) -> None:
        if self._on_progress and result.routes and (self._best is None or _is_better(result, self._best)):
            self._best = result
            self._on_progress(result)


def _is_better(result: Result, best: Result) -> bool:
    """Plans that are fair enough are equally fair. On a frontier, any other plan is news."""

    def rank(each: Result) -> tuple[float, float]:
        return max(each.objective or 0, result.enough or -math.inf), each.total_travel or 0

    return rank(result) != rank(best) if result.is_of_frontier else rank(result) < rank(best)
