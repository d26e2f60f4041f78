"""What components learn from one node for the next, and a log of the accesses to it.

A node that is solved ahead of its turn reads this state too early. It is valid if its reads still get the same answers.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

AdaptiveState = Mapping[object, Any]


class Recalled(NamedTuple):
    key: object
    question: Callable[[Any], Any]
    answer: Any
    asked_of: Any


class Learnt(NamedTuple):
    key: object
    update: Callable[[Any], Any]


Access = Recalled | Learnt


def replayed(state: AdaptiveState, accesses: Iterable[Access]) -> AdaptiveState | None:
    """The state after these accesses, or None if a question now gets another answer."""
    for access in accesses:
        known = state.get(access.key)
        if isinstance(access, Learnt):
            state = {**state, access.key: access.update(known)}
        elif known is not access.asked_of and access.question(known) != access.answer:
            return None
    return state
