"""Time limits and interruption."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from weakref import WeakSet

import numpy as np

from fairvrp_kit.kit import Stopped


class Clock:
    """Counts solving time. A watching thread calls `tick`, which raises the `flag` that kernels poll."""

    def __init__(self, time_limit: float) -> None:
        self.flag = np.zeros(1, dtype=np.int64)
        self.interrupted = False
        self.time_limit = self._deadline = time_limit
        self._started = time.perf_counter()
        self._paused_at: float | None = None
        self._watches: dict[Callable[[], bool], bool] = {}  # each with whether it has held
        self._lock = threading.RLock()
        self._followers: WeakSet[Clock] = WeakSet()

    @property
    def elapsed(self) -> float:
        with self._lock:
            return (self._paused_at or time.perf_counter()) - self._started

    @property
    def remaining(self) -> float:
        return 0.0 if self._is_stopped else max(0.0, self._deadline - self.elapsed)

    @property
    def _is_stopped(self) -> bool:
        return self.interrupted or True in self._watches.values()

    def tick(self) -> None:
        with self._lock:
            self._watches = {is_futile: has_held or is_futile() for is_futile, has_held in self._watches.items()}
            self.flag[0] = self.remaining == 0
            for follower in self._followers:
                follower.tick()

    def follower(self) -> "Clock":
        """A clock for another thread. It tells the same time, but can be stopped or given a deadline by itself."""
        follower = _Follower(self)
        with self._lock:
            self._followers.add(follower)
        return follower

    def check(self) -> None:
        """Call this after a kernel that polls the flag: if it raises, the kernel's answer is void."""
        if self.remaining == 0:
            raise Stopped

    def interrupt(self) -> None:
        self.interrupted = True
        self.tick()

    @contextmanager
    def within(self, seconds: float) -> Iterator[None]:
        """Bring the deadline forward for a while."""
        deadline = self._deadline
        self._deadline = min(deadline, self.elapsed + seconds)
        try:
            yield
        finally:
            self._deadline = deadline
            self.tick()

    @contextmanager
    def until(self, is_futile: Callable[[], bool]) -> Iterator[None]:
        """From the first tick at which that holds, no time is left within the block. Followers stop too."""
        with self._lock:
            self._watches = {**self._watches, is_futile: False}
        try:
            yield
        finally:
            with self._lock:
                self._watches = {other: held for other, held in self._watches.items() if other is not is_futile}
                self.tick()

    def pause(self) -> None:
        with self._lock:
            self._paused_at = self._paused_at or time.perf_counter()

    def resume(self) -> None:
        with self._lock:
            self._started = time.perf_counter() - self.elapsed
            self._paused_at = None


class _Follower(Clock):
    def __init__(self, leader: Clock) -> None:
        super().__init__(leader.time_limit)
        self._leader, self._deadline, self._lock = leader, leader._deadline, leader._lock

    @property
    def elapsed(self) -> float:
        return self._leader.elapsed

    @property
    def _is_stopped(self) -> bool:
        return self._leader._is_stopped or super()._is_stopped
