"""When a planner's search ends by itself: its gap is small, or more time has stopped paying."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from fairvrp_kit import schedule
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.knowledge import Knowledge

TO_GO_ON = "To search on, give a time_limit, such as time_limit=60."
SMALL_GAP = f"The search ended since no plan is more than {schedule.SMALL_GAP_OF_VALUE:.1%} better. {TO_GO_ON}"
NO_GAIN = f"The search ended since more time had stopped paying. {TO_GO_ON}"


class Patience:
    """It counts only the time of its own search. A gain is a clearly better plan, or a clearly smaller gap."""

    def __init__(self, clock: Clock, customers: int) -> None:
        self.why_ended: str | None = None
        self._clock = clock
        self._least_wait = max(schedule.PATIENCE_SECONDS, customers * schedule.PATIENCE_PER_CUSTOMER_SECONDS)
        self._spent, self._due = 0.0, math.inf  # it waits for a first plan as long as there is time
        self._value = self._gap = math.inf  # at the last gain

    def seconds_left(self, known: Knowledge) -> float:
        """Unless there is another gain."""
        self._note_gain(*known.figures)
        return max(self._due - self._spent, 0)

    def try_another_method(self) -> None:
        if self.why_ended == NO_GAIN:
            self.why_ended, self._due = None, self._spent + schedule.LAST_TRY_OF_PATIENCE * self._least_wait

    @contextmanager
    def watching(self, known: Knowledge) -> Iterator[None]:
        """Once it has ended, no time is left within the block."""
        born = self._clock.elapsed - self._spent

        def has_ended() -> bool:
            self._spent = self._clock.elapsed - born
            self.why_ended = self.why_ended or self._judge(known)
            return self.why_ended is not None

        with self._clock.until(has_ended):
            yield

    def _judge(self, known: Knowledge) -> str | None:
        value, bound = known.figures
        self._note_gain(value, bound)
        has_small_gap = value - bound <= schedule.SMALL_GAP_OF_VALUE * abs(value) < math.inf
        if has_small_gap and self._spent > schedule.PATIENCE_SECONDS:
            return SMALL_GAP
        return NO_GAIN if self._spent >= self._due else None

    def _note_gain(self, value: float, bound: float) -> None:
        has_better_plan = self._value - value > schedule.GAIN_OF_VALUE * abs(value)
        if has_better_plan or value - bound < (1 - schedule.GAIN_OF_GAP) * self._gap:
            self._value, self._gap = value, value - bound
            self._due = self._spent + max(self._least_wait, self._spent)
