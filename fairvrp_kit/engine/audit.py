"""Where a test can look over the components' shoulders."""

from collections.abc import Sequence

from fairvrp_kit.kit import Cut, Node, Priced, Prices, Search


class Audit:
    """Told of each step that could lose a plan. This one takes them all on trust; `fairvrp_kit.testing` does not."""

    def priced(self, author: str, search: Search, node: Node, prices: Prices, answer: Priced) -> None:
        """A pricing stage has answered."""

    def separated(self, author: str, search: Search, node: Node | None, cuts: Sequence[Cut]) -> None:
        """A separator has found cuts. With no node, it says that they hold for every plan."""

    def replaced(self, author: str, search: Search, node: Node, children: Sequence[Node | None]) -> None:
        """A bound, a reduction or a branching rule has put other nodes in the node's place."""
