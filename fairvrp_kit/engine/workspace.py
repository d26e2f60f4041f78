"""What all the searches of one run share."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, TypeVar

import psutil

from fairvrp_kit.engine.audit import Audit
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.statistics import SearchRecord
from fairvrp_kit.engine.tours.cache import TourCache
from fairvrp_kit.kit import Rounds, Shared
from fairvrp_kit.notes import Note, Section

LABELS_PER_LP = 2000
START_UP_BYTES = 500_000_000  # what loading the solvers and compiling the kernels can take

Item = TypeVar("Item")
Value = TypeVar("Value")


class Workspace:
    def __init__(self, tours: TourCache, clock: Clock, seed: int, threads: int, memory: int) -> None:
        self.clock = clock
        self.seed = seed
        self.threads = threads
        self.memory = memory  # the bytes that the run's large arrays may take together
        self.tours = tours
        self.audit = Audit()
        self.ends_when_done = False  # else a search may use all its time
        self.shared: dict[Rounds, dict[Shared[Any], Any]] = defaultdict(dict)  # by the vehicles it is for
        self.notes: list[Note] = []
        self.records: dict[str, SearchRecord] = {}
        self.stats: Counter[str] = Counter(nodes=0, cuts=0, columns=0)
        self._process = psutil.Process()
        self._memory_before = self._process.memory_info().rss
        self._pool = ThreadPoolExecutor(threads)

    @property
    def work(self) -> float:
        """The effort spent on trees so far, in a way that is the same on every machine."""
        return self.stats["lps"] + self.stats["labels"] / LABELS_PER_LP

    @property
    def memory_share(self) -> float:
        """Of the limit. Open nodes and their pools have none of their own, so the process's growth is watched."""
        return float(self._process.memory_info().rss - self._memory_before) / max(self.memory, START_UP_BYTES)

    def note(self, kind: str, text: str, section: Section = "attention") -> None:
        """Tell the user something, once."""
        if text not in self.notes:
            self.notes.append(Note(kind, text, section))

    def map(self, work: Callable[[Item], Value], items: Iterable[Item]) -> list[Value]:
        """Run kernels side by side. The answers keep the order of the items."""
        items = list(items)
        if min(self.threads, len(items)) <= 1:
            return list(map(work, items))
        first, *others = items
        pending = [self._pool.submit(work, item) for item in others]
        try:
            return [work(first), *(job.result() for job in pending)]
        finally:
            wait(pending)  # after an error too, so that no work outlives the step that it belongs to

    def close(self) -> None:
        self._pool.shutdown()
        self.shared.clear()
