"""The hook through which a test or a certificate sees each step of a search."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from fairvrp_kit.engine.steps import Step
from fairvrp_kit.kit import Node, Priced, Prices, Search

if TYPE_CHECKING:
    from fairvrp_kit.engine.search import SearchState


class Audit:
    """Told of each step that could lose a plan. This one takes them all on trust; `fairvrp_kit.testing` does not."""

    def priced(self, author: str, search: Search, node: Node, prices: Prices, answer: Priced) -> None:
        """A pricing stage has answered. These answers are too large to be kept as steps."""

    def stepped(self, search: SearchState, step: Step) -> None:
        """The search has taken this step."""


class Audits(Audit):
    def __init__(self, members: Sequence[Audit]) -> None:
        self._members = members

    def priced(self, author: str, search: Search, node: Node, prices: Prices, answer: Priced) -> None:
        for member in self._members:
            member.priced(author, search, node, prices, answer)

    def stepped(self, search: SearchState, step: Step) -> None:
        for member in self._members:
            member.stepped(search, step)
